-- What the ftplugin of each notation does.
local M = {}

---@param commentstring string
---@param comments string
function M.set_comments(commentstring, comments)
  if vim.b.did_ftplugin then
    return
  end
  vim.b.did_ftplugin = 1
  vim.bo.commentstring = commentstring
  vim.bo.comments = comments
  vim.b.undo_ftplugin = 'setlocal commentstring< comments<'
end

return M
