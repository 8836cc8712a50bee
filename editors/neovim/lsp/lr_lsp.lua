---@type vim.lsp.Config
return {
  cmd = { 'lr-lsp' },
  filetypes = { 'lr', 'yacc' },
  root_markers = { 'lr-lsp.toml', '.git' },
  -- Neovim does not say so, but it refuses an edit that names an older version of the buffer.
  capabilities = { workspace = { workspaceEdit = { documentChanges = true } } },
  on_attach = function(_, buffer)
    -- Before 0.12, Neovim does not keep lenses up to date.
    if vim.lsp.codelens.enable then
      vim.lsp.codelens.enable(true, { bufnr = buffer })
    end
  end,
}
