" Highlighting for literate Happy, where a line without `>` is prose, even inside code.
if exists('b:current_syntax')
  finish
endif

runtime! syntax/happy.vim

syntax match lhappyProse /^[^>].*/ containedin=happyCode,happyBlockComment contains=@Spell
syntax match lhappyMargin /^>/ containedin=happyCode,happyBlockComment

highlight default link lhappyProse Comment
highlight default link lhappyMargin Delimiter

let b:current_syntax = 'lhappy'
