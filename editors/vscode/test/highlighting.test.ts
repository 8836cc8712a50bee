// The TextMate grammars, in the tokenizer that VS Code uses.

import { test } from "node:test";

import { expectScopes, type ScopeCase } from "./support/textMate";

const CASES: ScopeCase[] = [
  ["%token <std::map<int, T>> A", "> A", "entity.name.type.lr"],
  ['%token PATH /[/"]+/ // note', '"]', "string.regexp.lr"],
  ['%token PATH /[/"]+/ // note', "note", "comment.line.double-slash.lr"],
  ["%define lr.type ielr", "%define", "keyword.control.directive.lr"],
  ['%accept "(1) + " ("2 * 3")', '("2', "punctuation.section.group.lr"],
  ['%accept "(1) + " ("2 * 3")', "(1", "string.quoted.double.lr"],
  ["/// Sums.", "Sums", "comment.line.documentation.lr"],
  ["E'->E' 'x' item", "E'->", "entity.name.function.lr"],
  ["E'->E' 'x' item", "item", "meta.symbol.lr"],
  ["größe(X) → ε", "größe", "entity.name.function.lr"],
  ["a ::= errors error", "errors", "meta.symbol.lr"],
  ["a : '{' b", "b", "meta.symbol.lr"],
  ["a : { if (x) { f($<t>1); } }", "if", "keyword.control.c"],
  ["a : { if (x) { f($<t>1); } }", "$", "variable.language.reference.lr"],
  ["a : { f(\"}\", '}'); /* } */ return; }", "return", "keyword.control.c"],
  ["a : { half(1'000, } next", "next", "meta.symbol.lr"],
  ['a : "open\nb : c', "b", "entity.name.function.lr"],
  ['%{\nchar *s = "%}";\nstatic int n;', "static", "storage.modifier.c"],
  ["%%\nstatic : a ;", "static", "entity.name.function.lr"],
  ["%%\na : { open\n%%\nstatic int n;", "static", "storage.modifier.c"],
  ["%%\na : {\n%%\n} ;\nstatic : a ;", "static", "entity.name.function.lr"],
  ["%%\na : { {\n%%\n} /*\n%%\n*/ } ;\nstatic : a ;", "static", "entity.name.function.lr"],
  ["%{\n%%\n%}\n%%\nstatic : a ;", "static", "entity.name.function.lr"],
];

for (const language of ["source.lr", "source.lr.yacc"]) {
  test(`each form has its scope in ${language}`, () => expectScopes(language, CASES));
}
