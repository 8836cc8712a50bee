require('lr-lsp.ftplugin').set_comments('-- %s', 's1fl:{-,mb:-,ex:-},:--')
