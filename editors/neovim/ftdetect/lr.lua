---Lektor names its pages contents.lr, and contents+de.lr in translation.
---@param path string
---@return string?
local function lr_unless_lektor(path)
  local name = vim.fs.basename(path)
  if name ~= 'contents.lr' and not vim.startswith(name, 'contents+') then
    return 'lr'
  end
end

---LilyPond's scores are .ly files too, but have no `> %%`.
---@param buffer? integer
---@return string?
local function lhappy_unless_score(_, buffer)
  local lines = buffer and vim.api.nvim_buf_is_valid(buffer) and vim.api.nvim_buf_get_lines(buffer, 0, -1, false)
  for _, line in ipairs(lines or {}) do
    if line:find('^>%s*%%%%') then
      return 'lhappy'
    end
  end
end

vim.filetype.add({
  extension = { lr = lr_unless_lektor, ypp = 'yacc', yacc = 'yacc', lemon = 'lemon', ry = 'racc' },
  -- Unlike an extension, a pattern that declines leaves the file to the other rules.
  pattern = { ['.*%.ly'] = lhappy_unless_score },
})
