-- The :Lr command: asks the server for a view at the cursor.
local fixes = require('lr-lsp.fixes')
local places = require('lr-lsp.places')
local server = require('lr-lsp.server')
local split = require('lr-lsp.split')
local views = require('lr-lsp.views')

local M = {}

---@param message string
local function warn(message)
  vim.notify('lr-lsp: ' .. message, vim.log.levels.WARN)
end

---@param client vim.lsp.Client
---@param buffer integer
---@param view lr-lsp.View
---@param at lsp.TextDocumentPositionParams
---@param text string
local function request(client, buffer, view, at, text)
  local argument = at
  if view.arguments then
    local further, reason = view.arguments(text)
    if not further then
      return warn(assert(reason))
    end
    argument = vim.tbl_extend('error', at, further)
  end
  local apply, window = fixes.applier(client), vim.api.nvim_get_current_win()
  client:request('workspace/executeCommand', { command = view.command, arguments = { argument } }, function(err, answer)
    if err then
      return warn(err.message)
    end
    local offered = answer.fixes or {}
    local links = view.has_places and answer.links or {}
    local hint = #offered > 0 and fixes.HINT or #links > 0 and places.HINT
    local title = hint and ('%s    %s'):format(answer.title, hint) or answer.title
    local shown = split.show(title, answer.text, view.is_aligned ~= true)
    fixes.bind(shown, offered, apply)
    if #links > 0 then
      places.bind(shown, links, window, client.offset_encoding)
    end
  end, buffer)
end

---@param prefix string
---@return string[] subcommands
function M.complete(prefix)
  local names = vim.tbl_filter(function(name)
    return vim.startswith(name, prefix)
  end, vim.tbl_keys(views))
  table.sort(names)
  return names
end

---@param line string Everything after `:Lr`.
function M.run(line)
  local name, text = line:match('^(%S*)%s*(.*)$')
  local view = views[name]
  if not view then
    return warn(':Lr takes one of: ' .. table.concat(M.complete(''), ', '))
  end
  if text ~= '' and not view.arguments then
    return warn((':Lr %s takes no argument'):format(name))
  end
  local buffer = vim.api.nvim_get_current_buf()
  local client = server.client(buffer)
  if not client then
    return warn('the server is not attached to this buffer; see :checkhealth lr-lsp')
  end

  local at = vim.lsp.util.make_position_params(0, client.offset_encoding)
  ---@param typed? string nil if the prompt was cancelled
  local function ask(typed)
    if typed then
      request(client, buffer, view, at, typed)
    end
  end
  if text == '' and view.prompt then
    vim.ui.input({ prompt = view.prompt }, ask)
  else
    ask(text)
  end
end

return M
