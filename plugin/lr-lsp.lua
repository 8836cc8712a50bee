-- Plugin managers load the repository's root, and the plugin is in editors/neovim.
local this_file = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p')
local plugin = vim.fs.dirname(vim.fs.dirname(this_file)) .. '/editors/neovim'
vim.opt.runtimepath:append(plugin)

-- Neovim has already listed the scripts that it runs at startup.
dofile(plugin .. '/ftdetect/lr.lua')
dofile(plugin .. '/plugin/lr-lsp.lua')

-- Plugin managers index only the root's doc/.
if not vim.uv.fs_stat(plugin .. '/doc/tags') then
  vim.cmd('silent! helptags ' .. vim.fn.fnameescape(plugin .. '/doc'))
end
