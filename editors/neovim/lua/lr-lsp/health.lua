-- :checkhealth lr-lsp
local server = require('lr-lsp.server')

local M = {}

local VERSION_TIMEOUT_MS = 5000

---@param program string
local function check_program(program)
  local advice = { 'In a clone of lr-lsp, run: ' .. server.INSTALL, 'Or set `cmd`: :help lr-lsp-settings' }
  if vim.fn.executable(program) == 0 then
    return vim.health.error(('`%s` not found'):format(program), advice)
  end
  local path = vim.fn.exepath(program)
  local started, process = pcall(vim.system, { path, '--version' }, { text = true })
  local version = started and (process:wait(VERSION_TIMEOUT_MS).stdout or ''):match('^lr%-lsp %S+')
  if version then
    vim.health.ok(('%s at %s'):format(version, path))
  else
    vim.health.error(('%s does not answer `--version` as lr-lsp does'):format(path), advice)
  end
end

function M.check()
  vim.health.start('lr-lsp')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('the plugin needs Neovim 0.11 or later')
  end

  local program = server.program()
  if program then
    check_program(program)
  else
    vim.health.info('`cmd` is a function, so the program was not checked')
  end

  local filetype = vim.filetype.match({ filename = 'grammar.lr' })
  if filetype == 'lr' then
    vim.health.ok('.lr files have the filetype `lr`')
  else
    vim.health.warn(('.lr files have the filetype `%s`, which the server is not started for'):format(filetype))
  end

  vim.health.info(('servers running: %d'):format(#vim.lsp.get_clients({ name = server.NAME })))
end

return M
