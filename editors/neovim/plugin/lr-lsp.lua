if vim.g.loaded_lr_lsp then
  return
end
vim.g.loaded_lr_lsp = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('lr-lsp: the plugin needs Neovim 0.11 or later', vim.log.levels.WARN)
  return
end

vim.api.nvim_create_user_command('Lr', function(call)
  require('lr-lsp.command').run(call.args)
end, {
  nargs = '?',
  desc = 'Show a view of the grammar at the cursor',
  complete = function(prefix)
    return require('lr-lsp.command').complete(prefix)
  end,
})

local group = vim.api.nvim_create_augroup('lr-lsp', {})

vim.api.nvim_create_autocmd('LspNotify', {
  group = group,
  callback = function(event)
    require('lr-lsp.notation').follow(event.data)
  end,
})
-- Reading a file again detects its filetype again.
vim.api.nvim_create_autocmd('BufReadPre', { group = group, command = 'unlet! b:lr_lsp_filetype' })

if vim.g.lr_lsp_autostart ~= false then
  -- Neovim itself only writes a missing program to its log.
  vim.api.nvim_create_autocmd('FileType', {
    group = group,
    pattern = { 'lr', 'yacc', 'lrama', 'lemon', 'racc', 'happy', 'lhappy', 'grmtools' },
    callback = function()
      require('lr-lsp.server').warn_if_missing()
    end,
  })
  vim.lsp.enable('lr_lsp')
end
