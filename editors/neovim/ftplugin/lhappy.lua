if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

-- In front of the `>`, it makes prose of the line.
vim.bo.commentstring = '-- %s'
vim.bo.comments = ':>'

vim.b.undo_ftplugin = 'setlocal commentstring< comments<'
