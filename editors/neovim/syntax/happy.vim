" Highlighting for Happy. The server's semantic tokens then tell tokens from rules.
if exists('b:current_syntax')
  finish
endif

syntax include @happyHaskell syntax/haskell.vim
unlet! b:current_syntax

" A block of code can be of any length.
syntax sync clear
syntax sync fromstart

" Where two items start at one place, the later one wins. The `>` is the margin of a literate file.
syntax match happyRule /\<\h\w*\ze\s*\%(([[:alnum:]_, \t]*)\)\=\%(\s\|\n>\=\)*:/
syntax match happyDelimiter /[:|;(),]/
syntax match happyPredefined /\<error\>/
syntax match happyDirective /%\a[[:alnum:]_.]*/
syntax match happyDivider /%%/
syntax region happyLiteral start=/\z(["']\)/ skip=/\\./ end=/\z1/ oneline

syntax region happyCode matchgroup=happyDelimiter start=/{-\@!\%(%[%^]\=\)\=/ end=/}/ contains=@happyInCode
syntax cluster happyInCode contains=@happyHaskell,happyCode,happyReference,happyCodeComment
syntax match happyReference /\\\@1<!\$\%(\d\+\|[$>]\)/ contained
" Happy counts the braces in a comment too.
silent! syntax clear hsLineComment
syntax match happyCodeComment /--\+[-!#$%&*+./<=>?@\\^|~:]\@!\%([^{}]\|{[^{}]*}\)*/ contained contains=@Spell

syntax match happyComment /--.*/ contains=@Spell
syntax region happyBlockComment start=/{-/ end=/-}/ contains=happyBlockComment,@Spell

highlight default link happyRule Function
highlight default link happyDelimiter Delimiter
highlight default link happyPredefined Special
highlight default link happyDirective Keyword
highlight default link happyDivider PreProc
highlight default link happyLiteral String
highlight default link happyReference Special
highlight default link happyComment Comment
highlight default link happyCodeComment Comment
highlight default link happyBlockComment Comment

let b:current_syntax = 'happy'
