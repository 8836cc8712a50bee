-- Finds the server: its program on disk, and its client in a buffer.
local M = {}

M.NAME = 'lr_lsp'
M.INSTALL = 'cargo install --locked --path server'

---@return string? program nil if the user's configuration starts the server with a function
function M.program()
  local cmd = vim.lsp.config[M.NAME].cmd
  return type(cmd) == 'table' and cmd[1] or nil
end

function M.warn_if_missing()
  local program = M.program()
  if program and vim.fn.executable(program) == 0 then
    local message = 'lr-lsp: `%s` not found. In a clone of lr-lsp, run: %s'
    vim.notify_once(message:format(program, M.INSTALL), vim.log.levels.WARN)
  end
end

---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  return vim.lsp.get_clients({ name = M.NAME, bufnr = buffer })[1]
end

return M
