//! What `parse` says of many files, ambiguity, recovery, what was expected, and tokens.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Editor, Folder, fields, list, text_of};

const STATEMENTS: &str = r#"%token NAME /[a-z]+/ NUMBER /[0-9]+/ TEXT /'[^']*'/
%recover ";"
block : statement+ ;
statement : NAME "=" expression ";" | "if" NAME statement | "if" NAME statement "else" statement | error ";" ;
expression : expression "+" unary | unary ;
unary : "-" unary | "!" unary | "(" expression ")" | "[" expression? "]" | NAME | NUMBER | TEXT | "true" | "false" ;
"#;

fn parsed(grammar: &str, text: &str, flags: &[&str]) -> Value {
    Folder::with(&[("a.lr", grammar)]).json(&[&["parse", "a.lr", "--text", text], flags].concat())
}

fn printed(grammar: &str, text: &str, flags: &[&str]) -> String {
    Folder::with(&[("a.lr", grammar)]).run(&[&["parse", "a.lr", "--text", text], flags].concat()).out
}

#[test]
fn many_files_get_a_line_each_and_a_count() {
    let folder = Folder::with(&[
        ("a.lr", STATEMENTS),
        ("good", "a = 1;"),
        ("bad", "a = 1;\nb 2;\nc 3;"),
        ("unclear", "if a if b c = 1; else c = 2;"),
    ]);
    let all = ["parse", "a.lr", "good", "missing", "bad", "unclear"];
    expect![[r#"
        good: accepted
        cannot read missing: there is no such file
        bad:2:3: rejected: unexpected `2`; expected "=" (and 1 more error)
        unclear:1:1: accepted, but `if a if b c = 1; else c = 2;` has two parses in `statement`
        4 files: 2 accepted, 1 rejected, 1 unreadable; 1 ambiguous
    "#]]
    .assert_eq(&folder.run(&all).out);
    assert_eq!(
        [&all[..], &["parse", "a.lr", "good", "bad"], &["parse", "a.lr", "good", "unclear"]]
            .map(|it| folder.run(it).status),
        [2, 1, 0]
    );

    let answer = folder.json(&all);
    assert_eq!(fields(&answer["files"], "path"), all[2..]);
    assert!(answer["files"][1]["error"].is_string() && list(&answer["files"][2]["errors"]).len() == 2, "{answer}");
    let counts = json!({"files": 4, "accepted": 2, "rejected": 1, "unknown": 0, "unreadable": 1, "ambiguous": 1});
    assert_eq!(answer["summary"], counts);
    assert_eq!(
        folder.output(&["parse", "a.lr", "good", "--brief"]),
        "good: accepted\n1 file: 1 accepted, 0 rejected\n"
    );
    assert_eq!(folder.run(&["parse", "a.lr", "good", "bad", "--trace"]).status, 2);
}

#[test]
fn an_ambiguity_is_shown_at_its_smallest_phrase() {
    let input = "a = 1;\nif a if b if c x = 1 + 2; else y = 3;\nb = 2;";
    let output = printed(STATEMENTS, input, &[]);
    expect![[r#"
        text:2:6: ambiguous: `if b if c x = 1 + 2; else y = 3;` has two parses in `statement`
          statement
            "if"
            NAME b
            statement
              "if"
              NAME c
              statement `x = 1 + 2;`
            "else"
            statement `y = 3;`
        or
          statement
            "if"
            NAME b
            statement
              "if"
              NAME c
              statement `x = 1 + 2;`
              "else"
              statement `y = 3;`
        text: accepted; the rules alone give it more than one parse
    "#]]
    .assert_eq(&output[output.find("text:").unwrap()..]);
    let found = parsed(STATEMENTS, input, &[])["ambiguity"].take();
    assert_eq!(
        json!([found["symbol"], found["line"], found["column"], found["end_column"]]),
        json!(["statement", 2, 6, 38])
    );
    assert_ne!(found["parses"][0], found["parses"][1]);
}

#[test]
fn an_ambiguous_list_is_shown_without_the_elements_that_are_clear() {
    for list in ["s : item+ ;", "s : s item | item ;"] {
        let found =
            parsed(&format!("{list}\nitem : 'x' | 'a' | 'b' | 'a' 'b' ;"), "x x x a b x", &[])["ambiguity"].take();
        assert_eq!(json!([found["column"], found["end_column"]]), json!([7, 10]), "{list}");
    }
    let found = parsed("s : item s | ;\nitem : 'x' | 'a' | 'b' | 'a' 'b' ;", "x a b x x", &[])["ambiguity"].take();
    assert_eq!(json!([found["column"], found["end_column"]]), json!([3, 6]));
    assert!(
        printed("s : 'x' a 'y' ;\na : b | c ;\nb : ;\nc : ;", "x y", &[]).contains("1:3: ambiguous: the empty text")
    );
}

#[test]
fn what_recovery_invented_is_marked_in_every_tree() {
    let input = "a 1; b = = ) ) ; = c 2;";
    expect![[r#"
        the tree after recovery:
        block
          statement
            NAME a
            "=" (invented)
            expression
              unary
                NUMBER 1
            ";"
          statement
            NAME b
            "="
            expression
              unary
                NAME c
            ";"
        text:1:3: error: unexpected `1`; expected "="
          to go on: insert "=" (the only local repair found)
        text:1:10: error: unexpected `=`; expected an expression
          to go on: skip 4 tokens
        text:1:22: error: unexpected `2`; expected "+" or ";"
          to go on: delete NUMBER (one of several repairs)
        text: rejected
    "#]]
    .assert_eq(&printed(STATEMENTS, input, &[]));
    let answer = parsed(STATEMENTS, input, &[]);
    let statements = &answer["recovered_tree"]["children"];
    assert_eq!(statements[0]["children"][1], json!({"symbol": "\"=\"", "text": "", "invented": true}));
    assert_eq!(answer["tree"], Value::Null);

    let mut editor = Editor::open(&format!("%accept \"‸a 1;\"\n{STATEMENTS}"));
    assert!(editor.hover().contains("\"=\" (invented)"), "{}", editor.hover());
    let view = editor.command("lr-lsp.parse", json!({"text": "a 1;"}));
    assert_eq!(text_of(&view["html"]).matches("<text class=\"invented\"").count(), 1);
}

#[test]
fn a_long_list_of_expected_tokens_names_rules() {
    let error = |text: &str| parsed(STATEMENTS, text, &[])["errors"][0].take();
    let message = |text: &str| text_of(&error(text)["message"]).split_once("expected `").unwrap().1.to_owned();
    assert_eq!(message("a = ;"), ";`; expected an expression");
    assert_eq!(message("a = [ ;"), ";`; expected an expression or \"]\"");
    // Every token that starts an expression can stand here, but not every expression can.
    assert_eq!(message("a = - ;"), ";`; expected a unary");
    assert_eq!(
        (list(&error("a = ;")["expected"]).len(), &error("a = ;")["expected_rules"]),
        (9, &json!(["expression"]))
    );

    let later = parsed(STATEMENTS, "a b c = ;", &["--recovery", "fragment"]);
    assert_eq!(list(&later["errors"]).last().unwrap()["expected_rules"], json!(["expression"]));
}

#[test]
fn a_rule_is_not_named_where_precedence_forbids_some_of_it() {
    let digits = "'0' | '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8'";
    let grammar =
        format!("%nonassoc '<' '!'\ns : '<' | s value | '<' value ;\nvalue : '!' | digit ;\ndigit : {digits} ;");
    let error = parsed(&grammar, "< <", &["--parser", "lr"])["errors"][0].take();
    assert_eq!(error["message"], "unexpected `<`; expected a digit or $end");
}

#[test]
fn tokens_are_listed_with_their_modes_and_what_none_matches() {
    let grammar = r#"%token NAME /[a-z]+/ WORDS /[^>]+/
%enter quoted "<"
%mode quoted WORDS
%leave quoted ">"
s : NAME ;"#;
    expect![[r#"
        1:1  main    NAME        say
        1:5  main    "<"         <
        1:6  quoted  WORDS       a\tb\nc
        2:2  quoted  ">"         >
        2:4          (no token)  ??
        2:7  main    NAME        x
        text: 5 tokens, and 1 place that no token matches
    "#]]
    .assert_eq(&printed(grammar, "say <a\tb\nc> ?? x", &["--tokens"]));
    let tokens = parsed(grammar, "é <a>", &["--tokens"])["tokens"].take();
    let place = |it: &Value| json!([it["column"], it["end_column"], it["symbol"], it["text"], it["mode"]]);
    assert_eq!(
        [place(&tokens[0]), place(&tokens[2])],
        [json!([1, 2, null, "é", null]), json!([4, 5, "WORDS", "a", "quoted"])]
    );
    let status =
        |text: &str| Folder::with(&[("a.lr", grammar)]).run(&["parse", "a.lr", "--tokens", "--text", text]).status;
    assert_eq!(["a b", "a ?"].map(status), [0, 1]);
}

#[test]
fn a_flex_scanner_lists_its_tokens_with_their_start_conditions() {
    let scanner = "%{\n#include \"a.tab.h\"\n%}\n%s SET\n%%\n<SET>[0-9]+ { BEGIN(INITIAL); return SIZE; }\n\
                   \"set\" { BEGIN(SET); return KEY; }\n[0-9]+ return NUMBER;\n\" \" ;\n%%\n";
    let folder = Folder::with(&[("a.y", "%token KEY SIZE NUMBER\n%%\ns : KEY SIZE NUMBER ;"), ("a.l", scanner)]);
    expect![[r#"
        1:1  INITIAL  KEY     set
        1:5  SET      SIZE    12
        1:8  INITIAL  NUMBER  34
        text: 3 tokens
    "#]]
    .assert_eq(&folder.output(&["parse", "a.y", "--tokens", "--text", "set 12 34"]));
}

#[test]
fn a_repair_is_the_only_one_if_no_other_kind_fits() {
    let is_unique = |grammar: &str, input: &str| {
        Folder::with(&[("g.lr", grammar)]).json(&["parse", "g.lr", "--text", input])["errors"][0]["unique"].clone()
    };
    assert_eq!(is_unique(r#"s : "a" "=" "n" ";" | "print" "n" ";" ;"#, "a n ;"), false);
    assert_eq!(is_unique(r#"s : "a" "=" "n" ";" ;"#, "a n ;"), true);
    assert_eq!(is_unique(r#"s : "a" "=" "n" ";" ;"#, "a = = n ;"), true);
}

#[test]
fn a_rejected_file_that_is_counted_as_ambiguous_says_so() {
    let folder = Folder::with(&[("g.lr", "%nonassoc \"<\"\ne : e \"<\" e | \"n\" ;"), ("in", "n < n < n")]);
    expect![[r#"
        in:1:7: rejected, though the rules allow it: unexpected `<`; expected end of input; by the rules alone it is ambiguous
        1 file: 0 accepted, 1 rejected; 1 ambiguous
    "#]]
    .assert_eq(&folder.run(&["parse", "g.lr", "in", "--brief"]).out);
}
