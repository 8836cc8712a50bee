-- A Neovim of its own for each test, which starts from an init.lua and takes keys as a user's does.
local expect = require('expect')

---@class lr-lsp.test.Editor
---@field folder string Its home and working directory.
---@field private channel? integer
local Editor = {}
Editor.__index = Editor

Editor.REPOSITORY = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h:h:h')
Editor.SERVER = vim.fn.fnamemodify(vim.env.LR_LSP or Editor.REPOSITORY .. '/target/release/lr-lsp', ':p')
assert(vim.fn.executable(Editor.SERVER) == 1, Editor.SERVER .. ' is missing: build it, or set LR_LSP')

local RECORD_MESSAGES = [[
  _G.messages = {}
  vim.notify = function(message) table.insert(_G.messages, message) end
]]

---@return lr-lsp.test.Editor
function Editor.new()
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder .. '/bin', 'p')
  assert(vim.uv.fs_symlink(Editor.SERVER, folder .. '/bin/lr-lsp'))
  for _, name in ipairs({ 'calc.lr', 'dangling-else.lr' }) do
    assert(vim.uv.fs_copyfile(Editor.REPOSITORY .. '/examples/' .. name, folder .. '/' .. name))
  end
  return setmetatable({ folder = folder }, Editor)
end

---@param name string
---@param text string
function Editor:write(name, text)
  vim.fn.writefile(vim.split(text, '\n'), self.folder .. '/' .. name)
end

---Commits saved files. The folder becomes a git repository if it is none.
---@param pathspec string
function Editor:commit(pathspec)
  local git = { 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.invalid' }
  local env = { PATH = vim.env.PATH, HOME = self.folder, GIT_CONFIG_NOSYSTEM = '1' }
  for _, arguments in ipairs({ { 'init' }, { 'add', pathspec }, { 'commit', '--message=Change the grammar' } }) do
    local command = vim.list_extend(vim.list_slice(git), arguments)
    local result = vim.system(command, { cwd = self.folder, env = env, clear_env = true }):wait()
    assert(result.code == 0, result.stdout .. result.stderr)
  end
end

---@class lr-lsp.test.Options
---@field install? string Lua that installs the plugin. By default, this checkout goes on the runtime path.
---@field init? string More Lua for init.lua.

---@param file string
---@param options? lr-lsp.test.Options
function Editor:start(file, options)
  options = options or {}
  local install = options.install or ('vim.opt.runtimepath:prepend(%q)'):format(Editor.REPOSITORY)
  self:write('init.lua', table.concat({ RECORD_MESSAGES, install, options.init }, '\n'))
  local env = { PATH = self.folder .. '/bin:' .. vim.env.PATH }
  for _, kind in ipairs({ 'CONFIG', 'DATA', 'STATE', 'CACHE' }) do
    env['XDG_' .. kind .. '_HOME'] = self.folder .. '/' .. kind:lower()
  end
  local command = { vim.v.progpath, '--embed', '--headless', '-n', '-u', 'init.lua', file }
  self.channel = vim.fn.jobstart(command, { rpc = true, cwd = self.folder, env = env })
  expect.soon(function()
    expect.equal(self:eval('vim.v.vim_did_enter'), 1)
  end)
end

---Starts, and waits for the server.
---@param file string
---@param options? lr-lsp.test.Options
function Editor:open(file, options)
  self:start(file, options)
  expect.soon(function()
    expect.equal(self:eval('#vim.lsp.get_clients({ bufnr = 0 })'), 1)
  end)
end

---@param code string Lua, which gets the other arguments as `...`.
---@return any
function Editor:run(code, ...)
  return vim.rpcrequest(self.channel, 'nvim_exec_lua', code, { ... })
end

---@param expression string
---@return any
function Editor:eval(expression, ...)
  return self:run('return ' .. expression, ...)
end

---@param keys string
function Editor:type(keys)
  self:run([[vim.api.nvim_feedkeys(vim.keycode(...), 'mtx', false)]], keys)
end

---Puts the cursor where `text` first starts.
---@param text string
function Editor:find(text)
  self:type('gg0')
  assert(self:eval([[vim.fn.search('\\V' .. vim.fn.escape(..., '\\'), 'cW')]], text) > 0, 'no such text: ' .. text)
end

---@return string[] # The code of each diagnostic, and the text that it marks.
function Editor:diagnostics()
  return self:eval([[vim.tbl_map(function(it)
    return it.code .. ': ' .. vim.api.nvim_buf_get_text(0, it.lnum, it.col, it.end_lnum, it.end_col, {})[1]
  end, vim.diagnostic.get(0))]])
end

---@param expected string[]
function Editor:expect_diagnostics(expected)
  expect.soon(function()
    expect.equal(self:diagnostics(), expected)
  end)
end

---@return string # The text of the second window, a split or a float.
function Editor:other_window()
  return self:eval([[table.concat(vim.fn.getbufline(vim.fn.winbufnr(2), 1, '$'), '\n')]])
end

---@param part string
function Editor:expect_view(part)
  expect.soon(function()
    expect.contains(self:other_window(), part)
  end)
end

---@return string # The report of :checkhealth.
function Editor:health()
  self:run([[vim.cmd('silent checkhealth lr-lsp')]])
  return self:eval([[table.concat(vim.fn.getline(1, '$'), '\n')]])
end

function Editor:close()
  if self.channel then
    vim.fn.jobstop(self.channel)
    vim.fn.jobwait({ self.channel })
  end
  vim.fn.delete(self.folder, 'rf')
end

return Editor
