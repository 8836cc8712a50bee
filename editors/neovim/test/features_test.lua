-- The server's features, through Neovim's default keys.
local expect = require('expect')

local CONFLICT = 'shift-reduce: "if" TEST "then" stmt'

---@type table<string, fun(editor: lr-lsp.test.Editor)>
local tests = {}

tests['diagnostics follow the typing'] = function(editor)
  editor:open('dangling-else.lr')
  editor:expect_diagnostics({ CONFLICT })
  editor:type('ggO%right "then" "else"<Esc>')
  editor:expect_diagnostics({})
  editor:type('u')
  editor:expect_diagnostics({ CONFLICT })
  expect.equal(editor:eval('messages'), {})
end

tests['a range is right after wide characters'] = function(editor)
  editor:write('wide.lr', 'größe → "😀" fehlt ;')
  editor:open('wide.lr')
  editor:expect_diagnostics({ 'undefined-symbol: fehlt' })
end

tests['a yacc file is served'] = function(editor)
  editor:write('sum.y', "%token N\n%%\ne : e '+' e | N ;")
  editor:open('sum.y')
  editor:expect_diagnostics({ "shift-reduce: e '+' e" })
end

tests['a rename in a scanner changes its grammar, and sees unsaved text'] = function(editor)
  editor:write('sum.y', '%token N\n%%\ne : N ;')
  editor:write('sum.l', '%%\n1 return N;')
  editor:open('sum.l')
  editor:type('Go2 return N;<Esc>h')
  editor:run([[vim.lsp.buf.rename('NUM')]])
  expect.soon(function()
    expect.equal(editor:eval([[vim.fn.getbufline('sum.y', 1, '$')]]), { '%token NUM', '%%', 'e : NUM ;' })
    expect.equal(editor:eval([[vim.fn.getline(1, '$')]]), { '%%', '1 return NUM;', '2 return NUM;' })
  end)
  expect.equal(editor:eval('{ vim.bo.formatexpr, messages, vim.diagnostic.get() }'), { '', {}, {} })
end

tests['hover shows the comment and the sets'] = function(editor)
  editor:open('calc.lr')
  editor:find('expr %prec')
  editor:type('K')
  expect.soon(function()
    for _, part in ipairs({ 'An arithmetic expression.', 'FIRST', 'FOLLOW' }) do
      expect.contains(editor:other_window(), part)
    end
  end)
end

tests['go to definition lands on the rule'] = function(editor)
  editor:open('calc.lr')
  editor:find('separated(expr')
  editor:type('<C-]>')
  expect.equal(editor:eval([[vim.fn.getline('.')]]), 'separated(Item, Separator)')
end

tests['a quick fix corrects a typo'] = function(editor)
  editor:open('calc.lr')
  editor:find('expr %prec')
  editor:type('cwexrp<Esc>')
  editor:expect_diagnostics({ 'undefined-symbol: exrp' })
  editor:run('vim.ui.select = function(actions, _, choose) choose(actions[1], 1) end')
  editor:type('gra')
  editor:expect_diagnostics({})
  expect.contains(editor:eval([[vim.fn.getline('.')]]), '"-" expr %prec')
end

local TWO_CONFLICTS = [[
%%
s : a | b | 'c' o | 'd' p ;
a : 'a' o 'x' | 'a' 'x' 'y' ;
o : %empty | 'o' ;
b : 'b' p 'x' | 'b' 'x' 'y' ;
p : %empty | 'p' ;]]

tests['one quick fix applies all safe fixes'] = function(editor)
  editor:write('two.y', TWO_CONFLICTS)
  editor:open('two.y')
  editor:expect_diagnostics({ 'shift-reduce: %empty', 'shift-reduce: %empty' })
  editor:find('%empty')
  editor:run([[vim.ui.select = function(items, _, choose)
    choose(vim.iter(items):find(function(it) return it.action.title == 'Apply all safe fixes' end))
  end]])
  -- It is offered once the search for remedies has ended.
  expect.soon(function()
    editor:type('gra')
    vim.wait(300)
    expect.equal(editor:diagnostics(), {})
  end)
end

tests['the source action applies all safe fixes'] = function(editor)
  editor:write('two.y', TWO_CONFLICTS)
  editor:open('two.y')
  editor:expect_diagnostics({ 'shift-reduce: %empty', 'shift-reduce: %empty' })
  editor:run([[vim.lsp.buf.code_action({ context = { only = { 'source.fixAll' } }, apply = true })]])
  editor:expect_diagnostics({})
  expect.equal(editor:eval('messages'), {})
end

tests['settings reach the server'] = function(editor)
  editor:open('dangling-else.lr', {
    init = [[vim.lsp.config('lr_lsp', { settings = { ['lr-lsp'] = { diagnostics = { ['shift-reduce'] = 'error' } } } })]],
  })
  expect.soon(function()
    expect.equal(editor:eval('vim.diagnostic.get(0)[1].severity'), vim.diagnostic.severity.ERROR)
  end)
end

return tests
