// The TextMate grammars of the other generators' notations, with no grammar of a host language installed.

import { test } from "node:test";

import { expectScopes, type ScopeCase } from "./support/textMate";

const HEAD = "entity.name.function.lr";
const SYMBOL = "meta.symbol.lr";
const DIRECTIVE = "keyword.control.directive.lr";
const REFERENCE = "variable.language.reference.lr";

const CASES: Record<string, ScopeCase[]> = {
  lrama: [
    ["%rule %inline pair(X) <node> : X X ;", "pair", HEAD],
    ["%rule %inline pair(X) <node> : X X ;", "%inline", DIRECTIVE],
    ["/* %rule pair */", "pair", "comment.block.lr"],
    ["%%\na : b? { f($:1); }", "?", "keyword.operator.quantifier.lr"],
    ["%%\na : b? { f($:1); }", "$", REFERENCE],
  ],
  lemon: [
    ["// note", "note", "comment.line.double-slash.lr"],
    ["%token_type { int }", "_type", DIRECTIVE],
    ["%token_type { int }", "int", "storage.type.c"],
    ["sum(A) ::= sum(B) PLUS.", "sum(A", HEAD],
    ["sum(A) ::= sum(B) PLUS.", "B", "variable.other.label.lr"],
    ["sum(A) ::= sum(B) PLUS.", ".", "punctuation.terminator.rule.lr"],
    ["a ::= B(X). { if (x) { f(@X, '}'); } } b ::= .", "@", REFERENCE],
    ["a ::= B(X). { if (x) { f(@X, '}'); } } b ::= .", "b", HEAD],
  ],
  racc: [
    ["# it's a rule", "rule", "comment.line.number-sign.lr"],
    ["class A::B\n  prechigh", "prechigh", DIRECTIVE],
    ["class A\nrule\n  a: /* empty */ | token", "empty", "comment.block.lr"],
    ["class A\nrule\n  a: /* empty */ | token", "token", SYMBOL],
    ["class A\nrule\n  class", "class", HEAD],
    ["rule\n  a: { if x then result = 1 end }\n  b: c", "b", HEAD],
    ["rule\n  a: { if x then result = 1 end }", "end", "keyword.control.ruby"],
    ["rule\n  a: { f(/'}/, %w(}), \"#{g \"}\"}\", $') # }\n  } next", "next", SYMBOL],
    ["rule\n  a: { open\n---- inner\ndef f", "def", "keyword.control.ruby"],
    ["rule\nend\n---- header\n'open\n---- inner", "inner", "keyword.control.section.lr"],
  ],
  happy: [
    ["-- it's a note", "note", "comment.line.double-dash.lr"],
    ["{- a {- b -} c -} %name", "c", "comment.block.lr"],
    ["{- a {- b -} c -} %name", "%name", DIRECTIVE],
    ["{\n{-# LANGUAGE CPP #-}\nmodule A where", "module", "keyword.control.haskell"],
    ["%%\nmany(p)", "many", HEAD],
    ["%%\nSum :: { Int }", "Sum", HEAD],
    ["%%\nSum :: { Int }", "Int", "entity.name.type.haskell"],
    ["%%\na : '{' {% f' '}' \"}\" $1 } next", "$", REFERENCE],
    ["%%\na : '{' {% f' '}' \"}\" $1 } next", "next", SYMBOL],
    ["%%\na : { 1 -- one } next", "next", SYMBOL],
  ],
  "literate-happy": [
    ["A brace { in prose", "brace", "comment.line.prose.lr"],
    ["A brace { in prose\n> %name sums", "%name", DIRECTIVE],
    ["> {\nprose }\n> module A", "module", "keyword.control.haskell"],
    ["> %%\n> many(p)", "many", HEAD],
  ],
  grmtools: [
    ["%avoid_insert 'INT'", "_insert", DIRECTIVE],
    ["%parse-param p: &'a str\n%start Sum", "%start", DIRECTIVE],
    ["%%\nSum -> a::Tree<'input>: Term", "Sum", HEAD],
    ["%%\nSum -> a::Tree<'input>: Term", "Tree", "entity.name.type.rust"],
    ["%%\nSum -> a::Tree<'input>: Term", "Term", SYMBOL],
    ["%%\nA : '\\' next", "next", SYMBOL],
    ["%%\nA : { f::<'a>($lexer) } 'b' next", "$", REFERENCE],
    ["%%\nA : { f::<'a>($lexer) } 'b' next", "next", SYMBOL],
    ["%%\nA : ;\n%%\nfn f() {}", "fn", "storage.type.rust"],
  ],
};

for (const [notation, cases] of Object.entries(CASES)) {
  test(`each form has its scope in ${notation}`, () => expectScopes(`source.lr.${notation}`, cases));
}
