//! Where ANTLR's scanner and ours differ, and what a conversion does about it.

use crate::importing::{Imported, refusal};
use crate::support::Folder;

fn antlr(rules: &str) -> Imported {
    Imported::of(&format!("grammar G; {rules}"))
}

#[test]
fn a_non_greedy_loop_leaves_the_longest_match_to_the_other_alternatives() {
    antlr("s: T; T: 'a' | 'ab' | '<' .*? '>';").has(&["a", "ab", "<a>"], &["<a>>"]);
    antlr("s: T; T: 'a' | 'ab' | TAG; fragment TAG: '<' .+? '>';").has(&["ab", "<>>"], &["<a>>"]);
    antlr(r#"s: S; S: '"' ~["]* '"' | '"""' .*? '"""';"#).has(&[r#""""a"b""""#, r#""""#], &[r#""""a"""""#]);
    assert!(antlr("s: C; C: '/*' .*? '*/';").text.contains(r"/\/\*[\s\S]*?\*\//"));
}

#[test]
fn an_earlier_alternative_that_ends_cuts_a_non_greedy_loop_off() {
    let comments = |both| antlr(&format!("s: ID; ID: [a-z]+; C: ({both}) -> skip;"));
    comments(r"'--[[' .*? ']]' | '--' ~[\n]*").has(&["--[[a\nb]]c"], &["--[[a\nb]]"]);
    let cut_off = comments(r"'--' ~[\n]* | '--[[' .*? ']]'");
    assert!(cut_off.has(&["c--[[a"], &["--[[a]]c"]).notes.contains("put that alternative first"), "{}", cut_off.notes);
}

#[test]
fn a_comment_that_nests_hides_no_token_unnoticed() {
    let comment = "ID: [a-z]+; C: '/*' (C | .)*? '*/' -> skip;";
    let hint = antlr(&format!("s: H ID; H: '/*+' ~[*]* '*/'; {comment}"));
    assert!(hint.has(&["/*+h*//*a/*b*/c*/x"], &["/*h*/x"]).notes.contains("`H` can start with `/*`"), "{}", hint.notes);
    antlr(&format!("s: '/**/' ID; {comment}")).has(&["/**/x"], &["x"]);
    assert!(antlr(&format!("s: '/' '*' ID; {comment}")).notes.contains("`/*` without its `*/` is an error"));
    assert_eq!(antlr(&format!("s: '/' ID; {comment}")).notes, "");
}

#[test]
fn a_command_holds_for_its_own_alternative() {
    antlr("s: A B; A: 'a' -> skip | 'b' | 'c'; B: '<' A '>';").has(&["b<a>", "aca<b>"], &["a<a>", "bb<a>"]);
    antlr("s: X; X: 'x'; A: 'a' -> skip | 'b' -> skip;").has(&["axb"], &[]);
    assert!(refusal("grammar G; s: A; A: ('a' -> skip | 'b');", &[]).contains("cannot stand in a group"));
}

#[test]
fn a_rule_that_ends_the_input_is_the_start() {
    antlr("a: 'x' b; b: 'y'; c: 'z' EOF;").has(&["z"], &["xy"]);
}

#[test]
fn a_result_that_does_not_load_says_so() {
    let chain: String = (0..150).map(|it| format!("fragment A{it}: 'a' A{};\n", it + 1)).collect();
    let text = format!("grammar G; s: T; T: A0; {chain} fragment A150: 'a';");
    let run = Folder::with(&[("g", &text)]).run(&["convert", "g", "--to", "lr"]);
    assert!(run.err.contains("does not load") && run.err.contains("limit of 100"), "{}", run.err);
    assert!(run.out.starts_with("// NOTE: the result does not load"));
}
