-- The :Lr command: asks the server for a view at the cursor.
local fixes = require('lr-lsp.fixes')
local places = require('lr-lsp.places')
local server = require('lr-lsp.server')
local split = require('lr-lsp.split')
local views = require('lr-lsp.views')

local M = {}

---Asks again for what the split shows.
---@type fun()?
local renew

---@param message string
local function warn(message)
  vim.notify('lr-lsp: ' .. message, vim.log.levels.WARN)
end

---@class lr-lsp.Question
---@field client vim.lsp.Client
---@field buffer integer
---@field window integer Where it was asked.
---@field view lr-lsp.View
---@field argument table

---@param question lr-lsp.Question
---@param answer table
---@param apply fun(fix: lr-lsp.Fix, basis: table): boolean
local function show(question, answer, apply)
  local offered = answer.fixes or {}
  local links = question.view.has_places and answer.links or {}
  local hint = #offered > 0 and fixes.HINT or #links > 0 and places.HINT
  local title = hint and ('%s    %s'):format(answer.title, hint) or answer.title
  local shown = split.show(title, answer.text, question.view.is_aligned ~= true)
  fixes.bind(shown, offered, function(fix)
    return apply(fix, answer.basis)
  end)
  if #links > 0 then
    places.bind(shown, links, question.window, question.client.offset_encoding)
  end
end

---@param question lr-lsp.Question
---@param is_renewal? boolean
local function request(question, is_renewal)
  local apply, renewed = fixes.applier(question.client), renew
  local params = { command = question.view.command, arguments = { question.argument } }
  question.client:request('workspace/executeCommand', params, function(err, answer)
    if not is_renewal then
      if err then
        return warn(err.message)
      end
      renew = function()
        request(question, true)
      end
    elseif renew ~= renewed or not split.is_visible() then
      return
    end
    show(question, answer or { title = 'Nothing to show', text = err and err.message or '' }, apply)
  end, question.buffer)
end

---For when a closed file, a setting or the baseline has changed.
function M.renew()
  if renew and split.is_visible() then
    renew()
  end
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
    if not typed then
      return
    end
    local further, reason = {}, nil
    if view.arguments then
      further, reason = view.arguments(typed)
    end
    if not further then
      return warn(assert(reason))
    end
    local argument, window = vim.tbl_extend('error', at, further), vim.api.nvim_get_current_win()
    request({ client = client, buffer = buffer, window = window, view = view, argument = argument })
  end
  if text == '' and view.prompt then
    vim.ui.input({ prompt = view.prompt }, ask)
  else
    ask(text)
  end
end

return M
