-- A closed file of the grammar changes on disk.
local expect = require('expect')

---@type table<string, fun(editor: lr-lsp.test.Editor)>
local tests = {}

local TOKENS = '%token N\n%left "*"'
local COMMENT = '/*\n * The tokens.\n */\n'

---The fix for the conflict goes into toks.lr, which is closed.
---@param editor lr-lsp.test.Editor
---@param init? string
local function open_at_conflict(editor, init)
  editor:write('toks.lr', TOKENS)
  editor:write('top.lr', '%include "toks.lr"\ne : e "+" e | e "*" e | N ;')
  editor:open('top.lr', { init = init })
  editor:find('e "+" e')
  expect.soon(function()
    expect.contains(table.concat(editor:diagnostics()), 'shift-reduce')
  end)
end

---@param editor lr-lsp.test.Editor
local function expect_refusal(editor)
  expect.soon(function()
    expect.contains(editor:eval([[table.concat(messages) .. vim.fn.execute('messages')]]), 'toks.lr has changed')
  end)
  expect.equal(editor:eval([[#vim.fn.getbufinfo({ bufmodified = 1, buflisted = 1 })]]), 0)
end

---@param editor lr-lsp.test.Editor
local function expect_fix_below_comment(editor)
  editor:expect_diagnostics({})
  local text = editor:eval([[table.concat(vim.fn.getbufline('toks.lr', 1, '$'), '\n')]])
  expect.equal(text:sub(1, #COMMENT), COMMENT)
  expect.contains(text, '"+"')
end

tests['a fix from a menu that was open meanwhile is refused, and one from a new menu is taken'] = function(editor)
  open_at_conflict(editor, 'vim.ui.select = function(items, _, take) _G.pick = function() take(items[1], 1) end end')
  local function open_menu()
    editor:run('_G.pick = nil')
    editor:type('gra')
    expect.soon(function()
      expect.equal(editor:eval('pick ~= nil'), true)
    end)
  end
  open_menu()
  editor:write('toks.lr', COMMENT .. TOKENS)
  editor:run('pick()')
  expect_refusal(editor)
  open_menu()
  editor:run('pick()')
  expect_fix_below_comment(editor)
end

tests['a fix that was previewed meanwhile is refused'] = function(editor)
  open_at_conflict(editor)
  editor:type(':Lr conflict<CR>')
  editor:expect_view('fix: ')
  editor:type('<C-w>j<Tab><CR>')
  editor:write('toks.lr', COMMENT .. TOKENS)
  editor:type('a')
  expect_refusal(editor)
end

tests['the split and the lens follow'] = function(editor)
  open_at_conflict(editor)
  editor:type(':Lr conflict<CR>')
  editor:expect_view('fix: ')
  editor:write('toks.lr', '%token N\n%left "+"\n%left "*"')
  editor:expect_view('no conflicts')
  expect.soon(function()
    expect.contains(editor:eval('vim.inspect(vim.lsp.codelens.get({ bufnr = 0 }))'), 'LR(0) with precedence · 8 states"')
  end)
end

return tests
