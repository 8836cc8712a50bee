" Highlighting for Lrama, whose templates and operators are written as in .lr.
if exists('b:current_syntax')
  finish
endif

runtime! syntax/lr.vim

syntax match lrDirective /%rule\>\%(\s\+%inline\>\)\=/ nextgroup=lramaTemplate skipwhite
syntax match lramaTemplate /\h[[:alnum:]_.-]*/ contained
syntax match lrReference /\$:\%(\$\|-\=\d\+\|\h\w*\|\[[^]]*\]\)/ contained containedin=cParen,cBracket,cBlock

highlight default link lramaTemplate lrRule

let b:current_syntax = 'lrama'
