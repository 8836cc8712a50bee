require('lr-lsp.ftplugin').set_comments('// %s', 's1:/*,mb:*,ex:*/,:///,://')
