" Highlighting for grmtools. The server's semantic tokens then tell tokens from rules.
if exists('b:current_syntax')
  finish
endif

syntax include @grmtoolsRust syntax/rust.vim
unlet! b:current_syntax

" Only the count of %% lines says where the epilogue starts.
syntax sync clear
syntax sync fromstart

syntax match grmtoolsRule /\<\h[[:alnum:]_.]*\ze\_s*\%(:\|->\)/
syntax match grmtoolsDelimiter /[:|;]/
syntax region grmtoolsType matchgroup=grmtoolsDelimiter start=/->/ skip=/::/ end=/:\|\ze[{|]/
syntax match grmtoolsDirective /%\a[[:alnum:]_-]*/
syntax region grmtoolsType matchgroup=grmtoolsDirective start=/%\%(actiontype\|parse-param\|parse-generics\)\>/ end=/$/
" A literal has no escapes, and its first character may be the quote itself.
syntax match grmtoolsLiteral /'.[^']*'\|".[^"]*"/
syntax match grmtoolsComment +//.*+ contains=@Spell
syntax region grmtoolsComment start=+/\*+ end=+\*/+ contains=@Spell

syntax region grmtoolsCode matchgroup=grmtoolsDelimiter start=/{/ end=/}/ contains=@grmtoolsRust,grmtoolsCode,grmtoolsReference
syntax match grmtoolsReference /\$\%(\d\+\|\$\|lexer\>\|span\>\)/ contained

syntax cluster grmtoolsGrammar contains=grmtoolsRule,grmtoolsDelimiter,grmtoolsType,grmtoolsDirective
syntax cluster grmtoolsGrammar add=grmtoolsLiteral,grmtoolsComment,grmtoolsCode
syntax region grmtoolsRules matchgroup=grmtoolsDivider start=/^\s*%%/ end=/\%$/ contains=@grmtoolsGrammar,grmtoolsEpilogue
syntax region grmtoolsEpilogue matchgroup=grmtoolsDivider start=/^\s*%%/ end=/\%$/ contained contains=@grmtoolsRust

highlight default link grmtoolsRule Function
highlight default link grmtoolsDelimiter Delimiter
highlight default link grmtoolsType Type
highlight default link grmtoolsDirective Keyword
highlight default link grmtoolsLiteral String
highlight default link grmtoolsComment Comment
highlight default link grmtoolsReference Special
highlight default link grmtoolsDivider PreProc

let b:current_syntax = 'grmtools'
