-- The one read-only split in which views are shown.
local M = {}

---@type integer?
local buffer

---@return integer
local function scratch_buffer()
  if not (buffer and vim.api.nvim_buf_is_loaded(buffer)) then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.bo[buffer].bufhidden = 'wipe'
    vim.bo[buffer].filetype = 'lr-view'
    vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer, desc = 'Close the view' })
  end
  return buffer
end

---@return boolean
function M.is_visible()
  return buffer ~= nil and vim.fn.bufwinid(buffer) ~= -1
end

---Leaves the cursor in the grammar, where the next view will be asked for.
---@param title string
---@param text string
---@param wrap boolean
---@return integer buffer
function M.show(title, text, wrap)
  local view = scratch_buffer()
  local lines = vim.split(text, '\n', { trimempty = true })
  vim.bo[view].modifiable = true
  vim.api.nvim_buf_set_lines(view, 0, -1, true, lines)
  vim.bo[view].modifiable = false

  local window = vim.fn.bufwinid(view)
  if window == -1 then
    window = vim.api.nvim_open_win(view, false, { split = 'below', style = 'minimal' })
  end
  -- The title holds grammar text, and 'winbar' would evaluate a token such as "%{f()}".
  vim.wo[window][0].winbar = title:gsub('%%', '%%%%')
  vim.wo[window][0].wrap = wrap
  vim.wo[window][0].linebreak = true
  local rows = vim.api.nvim_win_text_height(window, {}).all + 1
  vim.api.nvim_win_set_height(window, math.min(rows, math.floor(vim.o.lines / 2)))
  vim.api.nvim_win_set_cursor(window, { 1, 0 })
  return view
end

return M
