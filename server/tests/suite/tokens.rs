//! A grammar's own scanner: fragments, case, delimited tokens, modes, and tokens that never match.

use expect_test::expect;
use serde_json::Value;

use crate::support::{Folder, list, text_of};

pub(crate) const FRAGMENTS: &str = r#"
%token FLOAT /{INTEGER}\.{DIGITS}{EXPONENT}/
%token INTEGER /-?{DIGITS}/
%token WORD /\p{Greek}{2}[{DIGITS}]?/
%fragment DIGITS /[0-9]+/
%fragment EXPONENT /(e|E){DIGITS}|/
s : (FLOAT | INTEGER | WORD)* ;
"#;
pub(crate) const CASELESS: &str = r#"
%token NAME /\w+/
%token HEX /#[a-f]+/
%caseless "select" "été" HEX
%precedence NEGATION
s : ("select" | "été" | "from" %prec NEGATION | NAME | HEX)* ;
"#;
pub(crate) const DELIMITED: &str = r#"
%token LONG /\[(=*)\[/ ... /\]\1\]/
%token HERE /<<([A-Z]+)\n/ … /(?m)^\1$/
%token QUOTED /'.*?'/
%token NAME /[a-z]+\b/
%skip /\s+|--.*/
%skip /--\[(=*)\[/ ... /\]\1\]/
%skip /\(\*/ ... /\*\)/ %nested
s : (LONG | HERE | QUOTED | NAME | "[" | "]" | "(" | "*" | ")")* ;
"#;
pub(crate) const MODES: &str = r#"
%token TEXT /[^"$]+/
%token NAME /[a-z]+/
%token DIGIT /[0-9]/
%token COMMA /,/
%mode string TEXT "${"
%enter string '"'
%leave string '"'
%enter main "${" "{"
%leave main "}"
%mode digits DIGIT COMMA
%switch digits "@"
%leave digits ";"
%skip COMMA
%skip / +/
s : value* ;
value : NAME | '"' (TEXT | "${" value "}")* '"' | "{" value "}" | "{" "@" DIGIT+ ";" ;
"#;

/// Each token of accepted input as `SYMBOL:text`, or else the first error.
fn tokens(grammar: &str, text: &str) -> String {
    fn leaves(node: &Value) -> Vec<String> {
        match node["text"].as_str() {
            Some(text) => vec![format!("{}:{text}", text_of(&node["symbol"]))],
            None => list(&node["children"]).iter().flat_map(leaves).collect(),
        }
    }
    let parsed = Folder::with(&[("a.lr", grammar)]).json(&["parse", "a.lr", "--text", text]);
    if parsed["accepted"] == true {
        leaves(&parsed["tree"]).join(" ")
    } else {
        text_of(&parsed["errors"][0]["message"]).into()
    }
}

fn messages(grammar: &str) -> String {
    let checked = Folder::with(&[("a.lr", grammar)]).check("a.lr");
    let line = |it: &Value| {
        let message = text_of(&it["message"]).lines().next().unwrap();
        format!("{}:{} {}: {message}\n", it["line"], it["column"], text_of(&it["code"]))
    };
    list(&checked["diagnostics"]).iter().filter(|it| it["severity"] != "hint").map(line).collect()
}

#[test]
fn a_pattern_uses_fragments_and_other_tokens() {
    assert_eq!(tokens(FRAGMENTS, "-1.5e3 1.5 22 αβ{"), "FLOAT:-1.5e3 FLOAT:1.5 INTEGER:22 WORD:αβ{");
}

#[test]
fn only_the_listed_tokens_are_caseless() {
    assert_eq!(
        tokens(CASELESS, "SeLect ÉTÉ FROM from selects #aF NEGATION"),
        r#""select":SeLect "été":ÉTÉ NAME:FROM "from":from NAME:selects HEX:#aF NAME:NEGATION"#
    );
    assert_eq!(tokens("%caseless\ns : \"a\" \"bc\" ;", "A Bc"), r#""a":A "bc":Bc"#);
}

#[test]
fn a_delimited_token_ends_at_its_own_closer() {
    assert_eq!(tokens(DELIMITED, "[==[ ]] ]=] ]==] ]"), r#"LONG:[==[ ]] ]=] ]==] "]":]"#);
    assert_eq!(tokens(DELIMITED, "a --[[ b ]] c -- d"), "NAME:a NAME:c");
    assert_eq!(tokens(DELIMITED, "(* (* a *) b *) c *)"), r#"NAME:c "*":* ")":)"#);
    assert_eq!(tokens(DELIMITED, "<<END\nENDS\nEND\na"), "HERE:<<END\nENDS\nEND NAME:a");
    assert_eq!(tokens(DELIMITED, "a (* (* b *)"), "nothing closes `(*`");
}

#[test]
fn modes_choose_the_tokens_and_the_white_space() {
    assert_eq!(
        tokens(MODES, r#""a ${ {b} } c" {@1,2; d"#),
        r#"'"':" TEXT:a  "${":${ "{":{ NAME:b "}":} "}":} TEXT: c '"':" "{":{ "@":@ DIGIT:1 DIGIT:2 ";":; NAME:d"#
    );
    assert_eq!(tokens(MODES, "{@1 2;"), "no token matches ` `");
    assert_eq!(tokens("%no-skip\ns : \"a\" \"b\" ;", "a b"), "no token matches ` `");
}

#[test]
fn the_new_forms_are_quiet_and_survive_the_other_subcommands() {
    for grammar in [FRAGMENTS, CASELESS, DELIMITED, MODES] {
        assert_eq!(messages(grammar), "", "{grammar}");
        let folder = Folder::with(&[("a.lr", grammar)]);
        folder.write("b.lr", folder.pipe(&["fmt", "-"], grammar).out);
        assert_eq!(folder.json(&["diff", "a.lr", "b.lr"])["same"], true, "{grammar}");
        folder.write("a.y", folder.output(&["convert", "a.lr", "--to", "bison"]));
        assert_eq!(folder.summary("a.y"), folder.summary("a.lr"));
        for sentence in list(&folder.json(&["sentences", "a.lr", "--cover"])["sentences"]) {
            assert_eq!(folder.json(&["parse", "a.lr", "--text", text_of(sentence)])["accepted"], true, "{sentence}");
        }
    }
}

#[test]
fn a_change_to_the_scanner_is_never_called_the_same() {
    for (grammar, old, new) in [
        (FRAGMENTS, "[0-9]", "[0-8]"),
        (CASELESS, "%caseless \"select\"", "%caseless"),
        (DELIMITED, " %nested", ""),
        (MODES, "%switch", "%enter"),
        (MODES, "%skip COMMA", ""),
    ] {
        let folder = Folder::with(&[("a.lr", grammar), ("b.lr", &grammar.replace(old, new))]);
        assert_eq!(folder.json(&["diff", "a.lr", "b.lr"])["same"], false, "{old}");
    }
}

#[test]
fn faults_in_the_declarations_are_named() {
    let grammar = r#"%fragment A /a{B}/
%fragment B /b{A}/
%fragment B /c/
%token T1 /{A}/
%token T2 /{NONE}/
%token T3 /(a)\1/
%token T4 /a|(b)/ ... /\1/
%token T5 /</ ... />/
%token T6 /{T5}/
%token T7 /</ ...
%nested
%enter nowhere "x"
%mode m "y"
%enter m "z"
%switch m "z"
s : "x" %as X %as Y ;
"#;
    expect![[r#"
        2:13 invalid-declaration: `{A}` is defined by itself
        3:11 invalid-declaration: `B` has a pattern already
        5:11 invalid-declaration: `{NONE}` names no `%fragment` and no token with a pattern; a brace is `\{`
        6:11 invalid-declaration: only a closer can repeat a group, as in `/\[(=*)\[/ ... /\]\1\]/`
        7:11 invalid-declaration: `\1` needs a group in the opener, and neither may be inside a group, a choice or a repetition
        9:11 invalid-declaration: `{T5}` has a closer, so it cannot be part of another pattern
        10:15 syntax: `...` must be followed by the closer's /pattern/
        11:1 syntax: `%nested` belongs after `/opener/ ... /closer/`
        12:8 invalid-declaration: no `%mode` or `%leave` declares the mode `nowhere`
        15:11 invalid-declaration: "z" changes the mode already
        16:15 invalid-declaration: this alternative has a name already
    "#]].assert_eq(&messages(grammar));
}

#[test]
fn fragments_that_explode_are_refused() {
    let chain = |step: &str, count: usize| {
        let fragments =
            (0..count).map(|it| format!("%fragment F{it} /{}/\n", step.replace('N', &format!("F{}", it + 1))));
        format!("{}%fragment F{count} /a/\n%token T /{{F0}}/\ns : T ;", fragments.collect::<String>())
    };
    assert!(messages(&chain("{N}", 2000)).contains("deeper than the limit"));
    assert!(messages(&chain("{N}{N}{N}{N}{N}{N}{N}{N}", 40)).contains("more than the limit"));
}

#[test]
fn a_token_that_never_wins_is_marked() {
    let grammar = r##"%token NAME /[a-z]+/
%token IF /if/
%token RARE /[a-z]+|[a-z]{30}!/
%token SIGN /[+-]/
%token LONG /\[\[/ ... /\]\]/
%token BLANK / /
%caseless "x" "X"
%skip BLANK
%skip /[a-c]/
%mode lost "#"
s : NAME IF RARE SIGN "+" "-" LONG "[[[" "x" "X" BLANK "#" ;
"##;
    expect![[r#"
        2:11 shadowed-token: `IF` can never match: `if` is read as `NAME`
        4:13 shadowed-token: `SIGN` can never match: `+` is read as `"+"`
        7:15 shadowed-token: `"X"` can never match: `X` is read as `"x"`
        9:7 shadowed-token: this `%skip` can never match: `a` is read as `NAME`
        10:7 shadowed-token: the scanner never gets to the mode `lost`
        11:36 shadowed-token: `"[[["` can never match: `[[[` is read as `LONG`
        11:50 shadowed-token: `%skip` passes over BLANK, so the parser never sees it
    "#]]
    .assert_eq(&messages(grammar));
}
