-- The keys that find, preview and apply the fixes in a view.
local M = {}

M.HINT = '<Tab> next fix  <CR> preview  a apply'

local CONFIRM_PATIENCE_MS = 5000

---@class lr-lsp.Fix
---@field title string
---@field edit lsp.WorkspaceEdit
---@field diff string
---@field lines { start: integer, end: integer } In the view, from 0 and without the end.

---Call it when the view is asked for: the ranges of its edits would garble any later text.
---@param client vim.lsp.Client
---@return fun(fix: lr-lsp.Fix, basis: table): boolean apply
function M.applier(client)
  local ticks = {}
  for buffer in pairs(client.attached_buffers) do
    ticks[buffer] = vim.api.nvim_buf_get_changedtick(buffer)
  end
  local function has_changed(buffer)
    if not ticks[buffer] then
      return vim.bo[buffer].modified
    end
    return not vim.api.nvim_buf_is_loaded(buffer) or vim.api.nvim_buf_get_changedtick(buffer) ~= ticks[buffer]
  end
  ---Only the server knows of closed files, and only Neovim of edits that it has not sent.
  ---@return string? reason
  local function objection(fix, basis)
    local targets = vim.tbl_map(vim.uri_to_bufnr, vim.tbl_keys(fix.edit.changes))
    local buffers = { vim.tbl_keys(ticks), vim.tbl_keys(client.attached_buffers), targets }
    if vim.iter(buffers):flatten():any(has_changed) then
      return 'the grammar has changed since this fix was shown; run :Lr conflict again'
    end
    local params = { command = 'lr-lsp.confirm', arguments = { { basis = basis } } }
    local answer = client:request_sync('workspace/executeCommand', params, CONFIRM_PATIENCE_MS)
    if not answer then
      return 'the server does not say whether this fix still fits'
    end
    return answer.err and answer.err.message
  end
  return function(fix, basis)
    local reason = objection(fix, basis)
    if reason then
      vim.notify('lr-lsp: ' .. reason, vim.log.levels.WARN)
      return false
    end
    vim.lsp.util.apply_workspace_edit(fix.edit, client.offset_encoding)
    return true
  end
end

---@param fix lr-lsp.Fix
---@param take fun(fix: lr-lsp.Fix)
local function preview(fix, take)
  local lines = vim.split(fix.diff, '\r?\n', { trimempty = true })
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  vim.bo[buffer].bufhidden = 'wipe'
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].filetype = 'diff'

  local width, most_rows = math.max(vim.o.columns - 2, 1), math.max(vim.o.lines - 4, 1)
  local window = vim.api.nvim_open_win(buffer, true, {
    relative = 'editor',
    row = 0,
    col = 0,
    width = width,
    height = most_rows,
    style = 'minimal',
    border = 'rounded',
    footer = ' a apply  q close ',
  })
  vim.wo[window][0].wrap = true
  vim.api.nvim_win_set_height(window, math.min(vim.api.nvim_win_text_height(window, {}).all, most_rows))
  vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer, desc = 'Close the preview' })
  vim.keymap.set('n', 'a', function()
    vim.api.nvim_win_close(window, true)
    take(fix)
  end, { buffer = buffer, desc = 'Apply this fix' })
end

---Replaces the keys of the view that was shown before.
---@param view integer Its buffer.
---@param fixes lr-lsp.Fix[]
---@param apply fun(fix: lr-lsp.Fix): boolean
function M.bind(view, fixes, apply)
  local function take(fix)
    -- What the view says is out of date now.
    if apply(fix) and vim.api.nvim_buf_is_valid(view) then
      vim.api.nvim_buf_delete(view, { force = true })
    end
  end

  ---@param use fun(fix: lr-lsp.Fix, take: fun(fix: lr-lsp.Fix))
  local function at_cursor(use)
    return function()
      local line = vim.fn.line('.') - 1
      for _, fix in ipairs(fixes) do
        if fix.lines.start <= line and line < fix.lines['end'] then
          return use(fix, take)
        end
      end
      vim.notify('lr-lsp: there is no fix on this line; <Tab> goes to the next', vim.log.levels.WARN)
    end
  end

  local function go_to_next()
    local fix = vim.iter(fixes):find(function(it)
      return it.lines.start >= vim.fn.line('.')
    end) or fixes[1]
    vim.api.nvim_win_set_cursor(0, { fix.lines.start + 1, 0 })
    vim.cmd('normal! zz')
  end

  local keys = {
    ['<Tab>'] = { go_to_next, 'Go to the next fix' },
    ['<CR>'] = { at_cursor(preview), 'Preview the fix' },
    a = { at_cursor(take), 'Apply the fix' },
  }
  for key, binding in pairs(keys) do
    if #fixes > 0 then
      vim.keymap.set('n', key, binding[1], { buffer = view, desc = binding[2] })
    else
      pcall(vim.keymap.del, 'n', key, { buffer = view })
    end
  end
end

return M
