-- Loading the plugin, and finding the server.
local expect = require('expect')

---@type table<string, fun(editor: lr-lsp.test.Editor)>
local tests = {}

tests['vim.pack.add loads a clone'] = function(editor)
  local install = ('vim.pack.add({ %q }, { confirm = false })'):format('file://' .. editor.REPOSITORY)
  editor:open('dangling-else.lr', { install = install })
  editor:expect_diagnostics({ 'shift-reduce: "if" TEST "then" stmt' })
  expect.equal(editor:eval('{ vim.b.current_syntax, vim.bo.commentstring }'), { 'lr', '// %s' })
  editor:type(':help :Lr<CR>')
  expect.contains(editor:eval('vim.api.nvim_buf_get_name(0)'), '/site/pack/')
end

tests[':checkhealth finds the server'] = function(editor)
  editor:open('calc.lr')
  local report = editor:health()
  expect.contains(report, 'OK lr-lsp ')
  expect.contains(report, 'servers running: 1')
  expect.equal(report:match('ERROR') or report:match('WARNING'), nil)
end

tests['a missing server gives one message, with the install command'] = function(editor)
  editor:start('calc.lr', { init = [[vim.env.PATH = vim.fn.getcwd()]] })
  editor:type(':edit dangling-else.lr<CR>')
  expect.equal(editor:eval('#messages'), 1)
  expect.contains(editor:eval('messages[1]'), 'cargo install')
  expect.contains(editor:health(), 'ERROR `lr-lsp` not found')
end

tests[':checkhealth notices another program'] = function(editor)
  editor:start('notes.txt', { init = [[vim.lsp.config('lr_lsp', { cmd = { 'true' } })]] })
  expect.contains(editor:health(), 'does not answer')
end

tests['g:lr_lsp_autostart keeps the server off'] = function(editor)
  editor:start('calc.lr', { init = 'vim.g.lr_lsp_autostart = false' })
  expect.equal(editor:eval([[{ vim.bo.filetype, vim.lsp.is_enabled('lr_lsp') }]]), { 'lr', false })
end

tests["Lektor's pages are left alone"] = function(editor)
  editor:start('notes.txt')
  for file, filetype in pairs({ ['contents.lr'] = '', ['contents+de.lr'] = '', ['contents2.lr'] = 'lr' }) do
    editor:type(':edit ' .. file .. '<CR>')
    expect.equal(editor:eval('vim.bo.filetype'), filetype)
  end
end

return tests
