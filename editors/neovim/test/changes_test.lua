-- What an edit did, in a folder that is a git repository.
local expect = require('expect')

local GRAMMAR = [[
%token TEST CALL N
%expect 1
%left "-"

stmt : "if" TEST "then" stmt
     | "if" TEST "then" stmt "else" stmt
     | CALL expr
     ;
expr : expr "-" expr
     | N
     ;]]
local KNOWN = '5: HINT shift-reduce'
local CURSOR = [[{ vim.fn.expand('%:t'), vim.fn.line('.'), vim.fn.col('.') }]]

---@type table<string, fun(editor: lr-lsp.test.Editor)>
local tests = {}

---@param editor lr-lsp.test.Editor
---@param expected string[] Sorted as text, each as `11: ERROR shift-reduce new`.
local function expect_findings(editor, expected)
  expect.soon(function()
    local findings = vim.tbl_map(function(it)
      local mark = vim.startswith(it.message, 'new') and ' new' or ''
      return ('%d: %s %s%s'):format(it.lnum + 1, vim.diagnostic.severity[it.severity], it.code, mark)
    end, editor:eval('vim.diagnostic.get(0)'))
    table.sort(findings)
    expect.equal(findings, expected)
  end)
end

---@param editor lr-lsp.test.Editor
---@param options? lr-lsp.test.Options
local function open_committed(editor, options)
  editor:write('calls.lr', GRAMMAR)
  editor:commit('calls.lr')
  editor:open('calls.lr', options)
  expect_findings(editor, { KNOWN })
end

tests['a new conflict is the one finding, on the edited line, until it is committed'] = function(editor)
  open_committed(editor)
  editor:type('10Go| expr "?" expr<Esc>')
  expect_findings(editor, { '11: ERROR shift-reduce new', KNOWN })
  editor:type(':Lr diff<CR>')
  editor:expect_view('New conflicts\n  calls.lr:11: ')
  editor:expect_view('Newly accepted\n  calls.lr:11: CALL N ? N')

  editor:type(':write<CR>')
  editor:commit('calls.lr')
  -- Once the search has grouped the conflicts of the new operator.
  expect_findings(editor, { '11: WARN shift-reduce', '2: ERROR expect-mismatch', '5: WARN shift-reduce' })
  editor:type(':Lr diff<CR>')
  editor:expect_view('4 conflicts, as before')
end

tests[':Lr diff does not wrap its trees, and <CR> goes from an entry to its place'] = function(editor)
  open_committed(editor)
  editor:type(':%s/left/right/<CR>G')
  expect_findings(editor, { '3: WARN regrouped', KNOWN })
  editor:type(':Lr diff<CR>')
  editor:expect_view('Grouped differently\n  calls.lr:3: CALL N - N - N')
  editor:type('<C-w>j')
  expect.equal(editor:eval('vim.wo.wrap'), false)
  editor:type('<CR>')
  expect.contains(editor:eval('messages[1]'), 'no place')
  for _, text in ipairs({ 'calls.lr:3', '└expr┘' }) do
    editor:find(text)
    editor:type('<CR>')
    expect.equal(editor:eval(CURSOR), { 'calls.lr', 3, 8 })
    editor:type('G<C-w>j')
  end
  editor:type('<C-w>kggdG<C-w>j<CR>')
  expect.contains(editor:eval('messages[2]'), 'has changed')
end

tests[':Lr diff leads into an included file, and keeps its split'] = function(editor)
  vim.fn.mkdir(editor.folder .. '/parts')
  editor:write('main.lr', '%include "parts/atom.lr"\n%start list\nlist : atom | list atom ;')
  editor:write('parts/atom.lr', 'atom : "a" ;')
  editor:commit('*.lr')
  editor:write('parts/atom.lr', 'atom : "a"\n     | "b" ;')
  editor:open('main.lr')
  editor:type(':Lr diff<CR>')
  editor:expect_view('atom.lr:2: b')
  editor:type('<C-w>j')
  editor:find('atom.lr:2')
  editor:type('<CR>')
  expect.equal(editor:eval(CURSOR), { 'atom.lr', 2, 8 })
  expect.contains(editor:other_window(), 'Newly accepted')
end

tests[':Lr diff says so if the baseline is off'] = function(editor)
  open_committed(editor, { init = [[vim.lsp.config('lr_lsp', { settings = { ['lr-lsp'] = { baseline = 'off' } } })]] })
  editor:type(':Lr diff<CR>')
  expect.soon(function()
    expect.contains(editor:eval('messages[1]'), 'is off')
  end)
end

return tests
