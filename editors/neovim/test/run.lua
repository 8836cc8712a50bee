-- Runs every *_test.lua beside this file: nvim --clean --headless -l editors/neovim/test/run.lua
local folder = vim.fs.dirname(vim.fn.fnamemodify(arg[0], ':p'))
package.path = folder .. '/?.lua;' .. package.path
local Editor = require('editor')

local passed, failed = 0, 0
for _, file in ipairs(vim.fn.glob(folder .. '/*_test.lua', true, true)) do
  ---@type table<string, fun(editor: lr-lsp.test.Editor)>
  local tests = dofile(file)
  for name, test in vim.spairs(tests) do
    local editor = Editor.new()
    local ok, reason = xpcall(test, debug.traceback, editor)
    editor:close()
    if ok then
      passed = passed + 1
      io.write('ok    ', name, '\n')
    else
      failed = failed + 1
      io.write('FAIL  ', name, '\n', reason, '\n')
    end
  end
end
io.write(('%d passed, %d failed\n'):format(passed, failed))
os.exit((failed == 0 and passed > 0) and 0 or 1)
