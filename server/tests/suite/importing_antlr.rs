//! ANTLR 4.

use expect_test::expect;
use serde_json::Value;

use crate::importing::{Imported, refusal};
use crate::support::{list, text_of};

const SUMS: &str = r"grammar Sums;
@members { int depth = 0; /* } */ }
top : e EOF ;
e : <assoc=right> e '^' e      # Power
  | '-' e                      # Negate
  | left=e op=(TIMES | '/') e  # Binary
  | e ('+' | '-') e            # Binary
  | {depth < 9}? N {depth++;}  # Number
  ;
TIMES : '*' ;
N : DIGIT+ ;
fragment DIGIT : '0'..'9' ;
NOTE : '/*' (NOTE | .)*? '*/' -> channel(HIDDEN) ;
";

fn bracketed(tree: &Value) -> String {
    match tree.get("children").map(list) {
        None => text_of(&tree["text"]).to_owned(),
        Some([only]) => bracketed(only),
        Some(children) => format!("({})", children.iter().map(bracketed).collect::<String>()),
    }
}

#[test]
fn the_order_of_alternatives_becomes_precedence() {
    let sums = Imported::of(SUMS);
    expect![[r#"
        %no-default-prec
        %left "+" "-"
        %left TIMES "/"
        %left e_prefix
        %right "^"
        // NOTE, line 2: the code of `@members` is left out
        top : e ;
        // NOTE, line 8: the predicate `{depth < 9}?` is left out
        // NOTE, line 8: the action `{depth++;}` is left out
        e : e "^" e                     %as Power %prec "^"
          | "-" e                       %as Negate %prec e_prefix
          | e[left] (TIMES | "/")[op] e %as Binary %prec TIMES
          | e ("+" | "-") e             %as Binary_2 %prec "+"
          | N                           %as Number
          ;

        %token TIMES "*"
        %token N     /{DIGIT}+/
        %fragment DIGIT /[0-9]/
        // NOTE, line 13: `NOTE` nests, so `/*` without its `*/` is an error, where ANTLR would read other tokens
        %token NOTE /\/\*/ ... /\*\// %nested
        %skip NOTE
    "#]]
    .assert_eq(&sums.text);
    assert_eq!(bracketed(&sums.parse("-1^2^3*4/*/**/*/-5-6*7")["tree"]), "((((-(1^(2^3)))*4)-5)-(6*7))");
    sums.has(&[], &["1 + 2"]);
    let clash = Imported::of("grammar G; s : a b ; a : a '*' a | a '+' a | 'x' ; b : b '+' b | b '*' b | 'y' ;");
    assert!(clash.notes.contains("in `b` these may group differently"), "{}", clash.notes);
}

#[test]
fn a_parser_grammar_brings_in_its_lexer_and_imports() {
    let parser = "parser grammar P;\noptions { tokenVocab = L; }\nimport Parts;\nsay : 'say' part+ ('!' | EOF) ;\nfar : 'far' | '?' '?' '!' '!' ;";
    let parts = "parser grammar Parts;\npart : WORD | OPEN (TEXT | WORD)* CLOSE | '?' ~('!' | WORD) | far ;\nfar : WORD WORD WORD '?' ;";
    let lexer = r#"lexer grammar L;
options { caseInsensitive = true; }
SAY : 'say' ; FAR : 'far' ; BANG : '!' ; ASK : '?' ;
WORD : [`a-z\p{Greek}]+ {count();} ;
LATE : 'late' ;
OPEN : '"' -> pushMode(QUOTED) ;
BLANK : [ \t]+ -> skip ;
mode QUOTED;
CLOSE : '"' -> popMode ;
NAME : '$' [a-z]+ -> type(WORD) ;
END : '?!' -> popMode ;
TEXT : ~["$]* ;
"#;
    let split = Imported::among(&[("P.g4", parser), ("Parts.g4", parts), ("L.g4", lexer)], &[]);
    split.has(&["SAY Late λ ?far", "say ? ?!!", r#"say "a! $B" ? say far !"#], &["say ? !", r#"say "a"#, "say say"]);
    expect![[r#"
        L.g4:4: the action `{count();}` is left out
    "#]]
    .assert_eq(&split.notes);
    assert!(Imported::among(&[("P.g4", parser)], &[]).notes.contains("P.g4:2: L.g4 cannot be read"));
    assert!(refusal(lexer, &[]).contains("convert the parser grammar"));
}

#[test]
fn lexer_rules_that_use_themselves() {
    let nests = Imported::of(
        "grammar G; s : (RUN | RAW)+ ; RUN : [a-z] RUN? ; RAW : 'R' IN ; fragment IN : '#' IN '#' | '<' .*? '>' ;",
    );
    nests.has(&["abcdefghR##<a>b>##R<>"], &["R#<a>", "a b"]);
    expect![[r#"
        g:1: a pattern cannot be recursive, so in patterns `IN` nests only 4 deep
    "#]]
    .assert_eq(&nests.notes);
}
