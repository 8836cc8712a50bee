-- The key that goes from an entry in a view to its place in the grammar.
local M = {}

M.HINT = '<CR> go to place'

---An entry gives only the end of its file's path, so the links supply the rest.
---@param links lsp.Location[]
---@return lsp.Location? # That of the entry under the cursor. nil if it is in the old text.
local function at_cursor(links)
  -- An entry is indented by two spaces, and its details and trees by more.
  local entry = vim.fn.getline(vim.fn.search([[^ \{,2}\S]], 'bcnW'))
  local path, line = entry:match('^  (.-):(%d+): ')
  local ending = path and '/' .. vim.fs.normalize(path, { expand_env = false }):gsub('%.%./', '')
  return vim.iter(links):find(function(link)
    local whole = '/' .. vim.fs.normalize(vim.uri_to_fname(link.uri), { expand_env = false })
    return tonumber(line) == link.range.start.line + 1 and vim.endswith(whole, ending)
  end)
end

---@param view integer Its buffer.
---@param links lsp.Location[]
---@param origin integer The window from which the view was asked for.
---@param encoding string
function M.bind(view, links, origin, encoding)
  vim.keymap.set('n', '<CR>', function()
    local link = at_cursor(links)
    if not link then
      return vim.notify('lr-lsp: this line has no place in the present grammar', vim.log.levels.WARN)
    end
    local buffer = vim.uri_to_bufnr(link.uri)
    vim.fn.bufload(buffer)
    if link.range.start.line >= vim.api.nvim_buf_line_count(buffer) then
      return vim.notify('lr-lsp: the grammar has changed; run :Lr diff again', vim.log.levels.WARN)
    end
    -- Or else a file that is in no window would take the view's.
    vim.fn.win_gotoid(origin)
    vim.lsp.util.show_document(link, encoding, { reuse_win = true })
  end, { buffer = view, desc = 'Go to the place of this entry' })
end

return M
