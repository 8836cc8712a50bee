" Highlighting for .lr grammars. The server's semantic tokens then tell tokens from rules.
if exists('b:current_syntax')
  finish
endif

syntax include @lrC syntax/c.vim
unlet! b:current_syntax

" Only the count of %% lines says where the epilogue starts.
syntax sync clear
syntax sync fromstart

let s:name = '\%(\h\|[^\x00-\x7f→]\)\%(\w\|\.\|->\@!\|[^\x00-\x7f→]\)*'
let s:arrow = '\%(::=\|:\|->\|→\)'
let s:primes = '\%(''\+\%(\_s\|[|;]\|' . s:arrow . '\)\@=\)\='

" Where two items start at one place, the later one wins.
" A plain name is matched so that its digits and primes start nothing.
execute 'syntax match lrName /' . s:name . s:primes . '/'
execute 'syntax match lrRule /' . s:name . s:primes . '\ze\%(([^()"'']*)\)\=\%(\[[^]]*\]\)\=\_s*' . s:arrow . '/'
execute 'syntax match lrDelimiter /[|;()]\|' . s:arrow . '/'
syntax match lrOperator /[?*+]/
syntax match lrNumber /\<\%(0[xX]\x\+\|\d\+\)\>/
syntax match lrPredefined /\%(error\|ε\)\%(\k\|[.-]\)\@!/
syntax match lrDirective /%\a[[:alnum:]_-]*/
syntax match lrLabel /\[\h[[:alnum:]_.-]*\]/
syntax region lrTag start=/</ skip=/->/ end=/>/ oneline contains=lrTag
syntax region lrLiteral start=/\z(["']\)/ skip=/\\./ end=/\z1/ oneline
syntax match lrPattern +/[/*]\@!\%(\\.\|\[\%(\\.\|[^]\\]\)*\]\|[^/\\[]\)*/+
syntax match lrComment +//.*+ contains=@Spell
syntax match lrDocComment +///.*+ contains=@Spell
syntax region lrComment start=+/\*+ end=+\*/+ contains=@Spell

syntax region lrCode matchgroup=lrBrace start=/\%(%?\)\={/ end=/}/ contains=@lrC,lrInnerCode,lrReference
syntax region lrInnerCode matchgroup=lrBrace start=/{/ end=/}/ contained contains=@lrC,lrInnerCode,lrReference
syntax match lrReference /[$@]\%(<[^>]*>\)\=\%(\$\|-\=\d\+\|\h\w*\|\[[^]]*\]\)/ contained containedin=cParen,cBracket,cBlock
" keepend, because a prologue may open a namespace that the epilogue closes.
syntax region lrPrologue matchgroup=lrDivider start=/%{/ skip=/"\%(\\.\|[^"\\]\)*"/ end=/%}/ keepend contains=@lrC

syntax cluster lrGrammar contains=lrName,lrRule,lrDelimiter,lrOperator,lrNumber,lrPredefined,lrDirective,lrLabel
syntax cluster lrGrammar add=lrTag,lrLiteral,lrPattern,lrComment,lrDocComment,lrCode,lrPrologue
syntax region lrRules matchgroup=lrDivider start=/^\s*%%/ end=/\%$/ contains=@lrGrammar,lrEpilogue
syntax region lrEpilogue matchgroup=lrDivider start=/^\s*%%/ end=/\%$/ contained contains=@lrC

highlight default link lrRule Function
highlight default link lrDelimiter Delimiter
highlight default link lrOperator Operator
highlight default link lrNumber Number
highlight default link lrPredefined Special
highlight default link lrDirective Keyword
highlight default link lrLabel Label
highlight default link lrTag Type
highlight default link lrLiteral String
highlight default link lrPattern Special
highlight default link lrComment Comment
highlight default link lrDocComment SpecialComment
highlight default link lrBrace Delimiter
highlight default link lrReference Special
highlight default link lrDivider PreProc

let b:current_syntax = 'lr'
