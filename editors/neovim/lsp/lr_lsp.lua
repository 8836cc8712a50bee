---@type vim.lsp.Config
return {
  cmd = { 'lr-lsp' },
  -- A scanner is sent so that a rename sees its unsaved text, and can start there.
  filetypes = { 'lr', 'yacc', 'lrama', 'lemon', 'racc', 'happy', 'lhappy', 'grmtools', 'lex' },
  root_markers = { 'lr-lsp.toml', '.git' },
  -- Neovim does not say so, but it refuses an edit that names an older version of the buffer.
  capabilities = { workspace = { workspaceEdit = { documentChanges = true } } },
  handlers = {
    ['$/lr-lsp/outdated'] = function(_, _, context)
      require('lr-lsp.command').renew()
      require('lr-lsp.notation').renew(context.client_id)
    end,
  },
  on_attach = function(_, buffer)
    if vim.bo[buffer].filetype == 'lex' then
      -- The server does not format a scanner, so `gq` keeps its own meaning.
      vim.bo[buffer].formatexpr = ''
      return
    end
    -- Before 0.12, Neovim does not keep lenses up to date.
    if vim.lsp.codelens.enable then
      vim.lsp.codelens.enable(true, { bufnr = buffer })
    end
  end,
}
