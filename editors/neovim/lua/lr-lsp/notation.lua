-- Gives each grammar the filetype of its notation, which the name of a .y file does not tell.
local server = require('lr-lsp.server')

local M = {}

local FILETYPES = {
  lr = 'lr',
  yacc = 'yacc',
  lrama = 'lrama',
  lemon = 'lemon',
  racc = 'racc',
  happy = 'happy',
  ['literate-happy'] = 'lhappy',
  grmtools = 'grmtools',
}

---The `last_set_sid` of an option that a modeline has set.
local MODELINE = -1

---A buffer that has neither the last notation's filetype nor, before that, the detected one, has it from the user.
---@param buffer integer
---@return boolean
local function has_automatic_filetype(buffer)
  local expected = vim.b[buffer].lr_lsp_filetype or vim.filetype.match({ buf = buffer })
  local setter = vim.api.nvim_get_option_info2('filetype', { buf = buffer }).last_set_sid
  return vim.bo[buffer].filetype == expected and setter ~= MODELINE
end

---@param client vim.lsp.Client
---@param buffer integer
local function ask(client, buffer)
  if vim.bo[buffer].filetype == 'lex' then
    return
  end
  local argument = { textDocument = { uri = vim.uri_from_bufnr(buffer) }, position = { line = 0, character = 0 } }
  local params = { command = 'lr-lsp.notation', arguments = { argument } }
  client:request('workspace/executeCommand', params, function(err, answer)
    if not vim.lsp.buf_is_attached(buffer, client.id) then
      return
    elseif err and err.code == vim.lsp.protocol.ErrorCodes.ContentModified then
      return ask(client, buffer)
    end
    local filetype = answer and FILETYPES[answer.text]
    if not filetype then
      return
    end
    local is_automatic = has_automatic_filetype(buffer)
    vim.b[buffer].lr_lsp_filetype = filetype
    if is_automatic and vim.bo[buffer].filetype ~= filetype then
      vim.bo[buffer].filetype = filetype
    end
  end, buffer)
end

---For when the settings may have changed.
---@param client_id integer
function M.renew(client_id)
  local client = vim.lsp.get_client_by_id(client_id)
  if not client then
    return
  end
  for buffer in pairs(client.attached_buffers) do
    ask(client, buffer)
  end
end

---Asks once the server has been sent a new text.
---@param notice { client_id: integer, method: string, params: table } The data of |LspNotify|.
function M.follow(notice)
  local client = vim.lsp.get_client_by_id(notice.client_id)
  local is_text = notice.method == 'textDocument/didOpen' or notice.method == 'textDocument/didChange'
  if not (is_text and client and client.name == server.NAME) then
    return
  end
  for buffer in pairs(client.attached_buffers) do
    if vim.uri_from_bufnr(buffer) == notice.params.textDocument.uri then
      ask(client, buffer)
    end
  end
end

return M
