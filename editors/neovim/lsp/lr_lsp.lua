---@type vim.lsp.Config
return {
  cmd = { 'lr-lsp' },
  filetypes = { 'lr', 'yacc' },
  root_markers = { 'lr-lsp.toml', '.git' },
}
