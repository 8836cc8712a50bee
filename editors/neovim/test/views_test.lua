-- The :Lr command.
local expect = require('expect')

---@type table<string, fun(editor: lr-lsp.test.Editor)>
local tests = {}

tests[':Lr relations reuses one split, which q closes'] = function(editor)
  editor:open('dangling-else.lr')
  for _, symbol in ipairs({ 'stmt', 'CALL' }) do
    editor:find(symbol)
    editor:type(':Lr relations<CR>')
    expect.soon(function()
      expect.equal(editor:other_window():match('^[^\n]*'), symbol)
    end)
    expect.contains(editor:other_window(), '"else"')
  end
  expect.equal(editor:eval([[vim.fn.winnr('$')]]), 2)
  editor:type('<C-w>jq')
  expect.equal(editor:eval([[vim.fn.winnr('$')]]), 1)
end

tests[':Lr conflict shows both derivations and a fix'] = function(editor)
  editor:open('dangling-else.lr')
  editor:find('"if" TEST')
  editor:type(':Lr conflict<CR>')
  editor:expect_view('• "else"')
  for _, part in ipairs({ 'reduce stmt :', 'shift, in stmt :', 'fix: rank "else"' }) do
    expect.contains(editor:other_window():lower(), part)
  end
end

---Leaves the cursor on the view's first fix.
---@param editor lr-lsp.test.Editor
local function go_to_fix(editor)
  editor:open('dangling-else.lr')
  editor:find('"if" TEST')
  editor:type(':Lr conflict<CR>')
  editor:expect_view('fix: ')
  editor:type('<C-w>j<Tab>')
  expect.contains(editor:eval([[vim.fn.getline('.')]]), 'fix: ')
end

tests[':Lr conflict previews a fix as a diff, and applies it from there'] = function(editor)
  go_to_fix(editor)
  editor:type('<CR>')
  expect.equal(editor:eval('vim.bo.filetype'), 'diff')
  expect.contains(editor:eval([[table.concat(vim.fn.getline(1, '$'), '\n')]]), '\n+%')
  editor:type('q')
  expect.equal(editor:eval([[vim.fn.getbufvar('dangling-else.lr', '&modified')]]), 0)
  editor:type('<CR>a')
  expect.equal(editor:eval([[{ vim.fn.winnr('$'), vim.bo.modified }]]), { 1, true })
  editor:expect_diagnostics({})
end

tests[':Lr conflict applies only the fix under the cursor, and only to the text it was made for'] = function(editor)
  go_to_fix(editor)
  editor:type('gga')
  expect.contains(editor:eval('messages[1]'), 'no fix on this line')
  editor:type('<C-w>kggO// moved<Esc><C-w>j<Tab>a')
  expect.contains(editor:eval('messages[2]'), 'has changed')
  editor:type('q')
  editor:find('"if" TEST')
  editor:type(':Lr conflict<CR>')
  editor:expect_view('fix: ')
  editor:type('<C-w>j<Tab>a')
  editor:expect_diagnostics({})
end

tests[':Lr conflict wraps no line at 80 columns'] = function(editor)
  local head = 'IF_KEYWORD LEFT_PARENTHESIS CONDITION RIGHT_PARENTHESIS THEN_KEYWORD statement'
  local tokens = '%token IF_KEYWORD LEFT_PARENTHESIS CONDITION RIGHT_PARENTHESIS THEN_KEYWORD ELSE CALL'
  editor:write('wide.y', ('%s\n%%%%\nstatement : %s\n| %s ELSE statement | CALL ;'):format(tokens, head, head))
  editor:open('wide.y', { init = 'vim.o.columns = 80' })
  editor:find('statement :')
  editor:type(':Lr conflict<CR>')
  editor:expect_view('↳ statement :')
  local rows = editor:eval('vim.api.nvim_win_text_height(vim.fn.win_getid(2), {}).all')
  expect.equal(rows, #vim.split(editor:other_window(), '\n'))
end

tests[':Lr state shows the state at the cursor, or the one named'] = function(editor)
  editor:open('dangling-else.lr')
  editor:find('"do"')
  editor:type(':Lr state<CR>')
  editor:expect_view('TEST • "do"')
  editor:type(':Lr state 0<CR>')
  editor:expect_view('• stmt')
  expect.equal(editor:eval([[vim.fn.getwinvar(2, '&winbar')]]), 'State 0')
  editor:type(':Lr state first<CR>:Lr state 999<CR>')
  expect.contains(editor:eval('messages[1]'), 'takes the number')
  expect.soon(function()
    expect.contains(editor:eval('messages[2]'), 'no such state')
  end)
end

tests[':Lr tables shows those of the grammar, or of the method named'] = function(editor)
  editor:open('dangling-else.lr')
  editor:type(':Lr tables<CR>')
  editor:expect_view('ACTION and GOTO, LALR(1)')
  editor:type(':Lr tables slr 2<CR>')
  editor:expect_view('ACTION and GOTO, SLR(1)')
  expect.equal(editor:eval([[vim.fn.getwinvar(2, '&winbar')]]), 'Tables by slr, from state 2')
end

tests[':Lr parse takes its input from the line, or asks for it'] = function(editor)
  editor:open('calc.lr')
  editor:type(':Lr parse 12 + 345<CR>')
  editor:expect_view('345')
  editor:type(':Lr parse<CR>1 + * 2<CR>')
  editor:expect_view('1:5')
end

tests['a code lens gives the class and the conflicts'] = function(editor)
  editor:open('dangling-else.lr')
  expect.soon(function()
    local lenses = 'vim.inspect(vim.lsp.codelens.get({ bufnr = 0 }))'
    expect.contains(editor:eval(lenses), '1 conflict')
  end)
end

tests['grammar text in a title stays text'] = function(editor)
  editor:write('odd.lr', 's : "%{1+1}" ;')
  editor:open('odd.lr')
  editor:find('1+1')
  editor:type(':Lr relations<CR>')
  expect.soon(function()
    local shown = [[vim.api.nvim_eval_statusline(vim.fn.getwinvar(2, '&winbar'), {}).str]]
    expect.contains(editor:eval(shown), '"%{1+1}"')
  end)
end

tests[':Lr says why there is nothing to show'] = function(editor)
  editor:open('calc.lr')
  editor:type(':Lr relations<CR>')
  expect.soon(function()
    expect.contains(editor:eval('messages[1]'), 'no symbol')
  end)
  editor:type(':Lr nonsense<CR>:Lr relations expr<CR>:enew<CR>:Lr relations<CR>')
  expect.contains(editor:eval('messages[2]'), 'takes one of')
  expect.contains(editor:eval('messages[3]'), 'takes no argument')
  expect.contains(editor:eval('messages[4]'), 'not attached')
end

tests[':Lr completes its subcommands'] = function(editor)
  editor:start('calc.lr')
  expect.equal(editor:eval([[vim.fn.getcompletion('Lr rel', 'cmdline')]]), { 'relations' })
  expect.equal(editor:eval([[vim.fn.getcompletion('Lr zz', 'cmdline')]]), {})
end

return tests
