//! What each fault in a grammar is told as.

use expect_test::{Expect, expect};
use serde_json::json;

use crate::support::{Editor, check, fields, list, told};

fn check_told(name: &str, text: &str, expected: Expect) {
    expected.assert_eq(&told(&check(name, text)));
}

#[test]
fn useless_text() {
    let text = "%token SPARE\n%left \"a\"\ns : \"a\" | \"b\" loop ;\nloop : \"c\" loop ;\nisland : \"i\" ;\n";
    check_told(
        "a.lr",
        text,
        expect![[r#"
        1:8 hint unused-token: no rule uses the token `SPARE`
        2:7 hint useless-precedence: the precedence of `"a"` settles no conflict
        3:11 warning unproductive-rule: this alternative can never match, because `loop` derives no finite input
        4:1 warning unproductive-rule: `loop` derives no finite input: every alternative needs `loop` again
        5:1 warning unreachable-rule: `island` is never used
    "#]],
    );
}

#[test]
fn repeats_and_cycles() {
    check_told(
        "a.lr",
        "s : t | ( \"a\" ) | \"a\" ;\nt : s ;\n",
        expect![[r#"
            1:5 warning cyclic-rule: `s` can derive itself and nothing else, through `t`, so what it matches has endless parses
            1:9 warning redundant-group: the parentheses in `( "a" )` group nothing; if they are tokens, quote them
            1:19 warning never-reduced: this alternative is never chosen, because of the way conflicts are resolved
            1:19 warning duplicate-alternative: `s` has this alternative already
            1:19 warning reduce-reduce: conflict on $end: at `"a" • $end`
            2:5 warning never-reduced: this alternative is never chosen, because of the way conflicts are resolved
            2:5 warning cyclic-rule: `t` can derive itself and nothing else, through `s`, so what it matches has endless parses
            2:5 warning shift-reduce: conflict on $end: at `s • $end`
        "#]],
    );
}

#[test]
fn bad_declarations_and_references() {
    let text = "%token T\n%left 'a'\n%right 'a'\n%%\ns : 'a' T { $3; $0; $T.x; $nope; \"$9\"; } ;\nT : 'a' ;\n";
    check_told(
        "a.y",
        text,
        expect![[r#"
        3:8 error invalid-declaration: `'a'` has a precedence already
        5:13 error bad-reference: `$3` refers to nothing: this action has 2 symbols before it
        5:27 error bad-reference: `$nope` refers to nothing: no symbol before this action is named `nope`
        6:1 error invalid-declaration: `T` is a token, so it cannot have rules
    "#]],
    );
}

#[test]
fn lr_notation_is_an_error_in_yacc() {
    check_told(
        "a.y",
        "%%\ns -> 'a'* | 'b' ;\n",
        expect![[r#"
            2:3 error syntax: an arrow other than `:` is `.lr` notation, which Bison does not read
            2:9 error syntax: Bison reads no operator after a symbol;
        "#]],
    );
}

#[test]
fn templates_that_cannot_be_expanded() {
    let text = "s : nest(\"x\") | two(\"a\", \"b\") ;\nnest(X) : X | nest(two(X)) ;\ntwo(X) : X X ;\n";
    check_told(
        "a.lr",
        text,
        expect![[r#"
        1:17 error template: `two` takes 1 argument, and is given 2
        2:15 error template: `nest(two(X))` expands for ever: each time round, its argument has grown
    "#]],
    );
}

#[test]
fn sugar_causes_no_conflict_of_its_own() {
    let checked = check("a.lr", "%token id\ns : \"mut\"? id \"=\" id* | id (\",\" id)* \":\" ;\n");
    assert_eq!((told(&checked).as_str(), &checked["summary"]["rules"]), ("", &json!(10)));
}

#[test]
fn expect_turns_conflicts_into_hints_or_fails() {
    let severities = |count: u32| {
        let checked = check("a.y", &format!("%expect {count}\n%%\ne : e '+' e | 'n' ;\n"));
        fields(&checked["diagnostics"], "severity").join(" ")
    };
    assert_eq!([0, 1, 2].map(severities), ["error warning", "hint", "error hint"]);
}

#[test]
fn a_conflict_stays_while_another_rule_is_broken() {
    let mut editor = Editor::open("top : stmt | sum ;\nstmt : \"p\" { open(\n  ;\nsum : «sum \"+\" sum» | \"n\" ;\n");
    let diagnostics = editor.expect_codes(&["syntax", "shift-reduce"]);
    assert_eq!(diagnostics[1]["range"], editor.ranges[0]);
    assert_eq!(diagnostics[1]["relatedInformation"][0]["location"]["range"], editor.ranges[0]);
}

#[test]
fn many_conflicts_make_one_diagnostic_for_each_alternative() {
    let checked =
        check("a.lr", &(0..200).fold("e : \"n\"".to_owned(), |text, op| format!("{text}\n | e \"op{op}\" e")));
    assert_eq!((&checked["summary"]["shift_reduce"], list(&checked["diagnostics"]).len()), (&json!(40_000), 200));
}

#[test]
fn diagnostics_follow_typing_and_go_with_the_document() {
    let mut editor = Editor::open("s : \"😀\" «tial» ;\ntail : \"t\" ;\n");
    assert_eq!(editor.expect_codes(&["undefined-symbol"])[0]["range"], editor.ranges[0]);
    editor.client.change(&editor.uri, 2, editor.ranges[0].clone(), "tail tail2");
    assert_eq!(
        editor.client.published(&editor.uri, |it| it["version"] == 2)["diagnostics"][0]["range"]["start"]["character"],
        14
    );
    editor.client.notify("textDocument/didClose", editor.params());
    editor.expect_codes(&[]);
}
