" Highlighting for Lemon. The server's semantic tokens then tell tokens from rules.
if exists('b:current_syntax')
  finish
endif

syntax include @lemonC syntax/c.vim
unlet! b:current_syntax

" A block of code can be of any length.
syntax sync clear
syntax sync fromstart

syntax match lemonRule /\<\l\w*\ze\s*\%((\s*\w\+\s*)\)\=\_s*::=/
syntax match lemonLabel /(\s*\w\+\s*)/
syntax match lemonDelimiter /::=\|[|.[\]]/
syntax match lemonPredefined /\<error\>/
syntax match lemonDirective /%\h\w*/
syntax region lemonLiteral start=/"/ end=/"/ oneline
syntax match lemonComment +//.*+ contains=@Spell
syntax region lemonComment start=+/\*+ end=+\*/+ contains=@Spell

syntax region lemonCode matchgroup=lemonDelimiter start=/{/ end=/}/ contains=@lemonC,lemonCode,lemonReference
syntax match lemonReference /\$\$\|@\h\w*/ contained containedin=cParen,cBracket,cBlock

highlight default link lemonRule Function
highlight default link lemonLabel Label
highlight default link lemonDelimiter Delimiter
highlight default link lemonPredefined Special
highlight default link lemonDirective Keyword
highlight default link lemonLiteral String
highlight default link lemonComment Comment
highlight default link lemonReference Special

let b:current_syntax = 'lemon'
