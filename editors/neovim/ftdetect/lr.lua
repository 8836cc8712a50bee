---Lektor names its pages contents.lr, and contents+de.lr in translation.
---@param path string
---@return string?
local function lr_unless_lektor(path)
  local name = vim.fs.basename(path)
  if name ~= 'contents.lr' and not vim.startswith(name, 'contents+') then
    return 'lr'
  end
end

vim.filetype.add({ extension = { lr = lr_unless_lektor, ypp = 'yacc', yacc = 'yacc' } })
