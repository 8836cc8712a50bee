-- In front of the `>`, it makes prose of the line.
require('lr-lsp.ftplugin').set_comments('-- %s', ':>')
