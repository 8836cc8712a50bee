//! `lr.type`, `%lookahead`, `%ll1` and `classify`.

use expect_test::expect;
use harness::grammars;
use serde_json::json;

use crate::support::{Editor, Folder, check, fields, text_of, told};

/// LR(1), and LALR(k) for no k.
pub(crate) const CROSSED: &str =
    "s : \"<\" p \">\" | \"<\" q \"]\" | \"[\" p \"]\" | \"[\" q \">\" ;\np : \"x\" ;\nq : \"x\" ;\n";
/// Needs three tokens.
pub(crate) const LATE: &str = "s : p \",\" \",\" \"a\" | q \",\" \",\" \"b\" ;\np : \"x\" ;\nq : \"x\" ;\n";

#[test]
fn each_method_builds_its_own_table() {
    let figures = |method: &str| {
        let summary = check("a.lr", &format!("%define lr.type {method}\n{CROSSED}"))["summary"].take();
        (summary["states"].as_u64().unwrap(), summary["reduce_reduce"].as_u64().unwrap())
    };
    let methods = ["lr0", "slr", "lalr", "pager", "pager-strong", "ielr", "canonical-lr"];
    assert_eq!(methods.map(figures), [(14, 6), (14, 2), (14, 2), (15, 0), (15, 0), (15, 0), (15, 0)]);
}

#[test]
fn too_little_lookahead_says_what_would_do() {
    let last_line = |text: String| {
        fields(&check("a.lr", &text)["diagnostics"], "message").last().map(|it| it.lines().last().unwrap().to_owned())
    };
    assert_eq!(last_line(format!("%lookahead 3\n{LATE}")), None);
    assert_eq!(last_line(format!("%lookahead 2\n{LATE}")).unwrap(), "it needs 3 tokens, and `%lookahead` allows 2");
    let far = LATE.replace("\",\" \",\"", &"\",\" ".repeat(20));
    assert_eq!(
        last_line(format!("%lookahead 2\n{far}")).unwrap(),
        "it needs more than the 2 tokens that `%lookahead` allows"
    );
    for endless in [CROSSED.to_owned(), LATE.replace("\",\" \",\"", "\",\"+")] {
        assert!(last_line(format!("%lookahead 4\n{endless}")).unwrap().starts_with("no `%lookahead` will do"));
    }
}

#[test]
fn settings_that_cannot_hold_are_errors() {
    let all = told(&check("a.lr", "%lookahead 2\n%define lr.type ielr\ns : ;"))
        + &told(&check("a.y", "%define lr.type slr\n%%\ns : ;"));
    expect![[r#"
        1:1 error invalid-declaration: `%lookahead` needs `lalr` or `slr`, and `lr.type` is `ielr`
        1:1 error invalid-declaration: `lr.type` must be one of: lalr, ielr, canonical-lr
    "#]]
    .assert_eq(&all);
}

#[test]
fn ll1_violations_speak_of_the_rules_as_written() {
    let text = "%ll1\ns : \"a\" t | \"a\" u | \"b\"? \"b\" | \"c\" (\",\" \"c\")* \";\"+ ;\nt : u \"t\" ;\nu : t \"u\" | \"v\" v \"w\" ;\nv : \"w\" | ;\n";
    let found = told(&check("a.lr", text));
    expect![[r#"
        2:13 error ll1-conflict: not LL(1): in `s`, both `"a" t` and `"a" u` can start with "a"
        2:21 error ll1-conflict: not LL(1): "b" can both start `"b"?` and follow it
        3:5 error ll1-conflict: not LL(1): `t` is left-recursive: t → u → t
        4:5 error ll1-conflict: not LL(1): `u` is left-recursive: u → t → u
        5:5 error ll1-conflict: not LL(1): "w" can start `"w"`, and can follow `v` where that is `%empty`"#]]
    .assert_eq(&found.lines().filter(|line| line.contains("ll1")).collect::<Vec<_>>().join("\n"));
}

#[test]
fn classify_gives_the_least_k_and_the_states() {
    let folder = Folder::with(&[("late.lr", LATE), ("crossed.lr", CROSSED)]);
    let states = json!({"lalr": 14, "pager": 15, "pager-strong": 15, "ielr": 15, "canonical-lr": 15});
    assert_eq!(
        folder.json(&["classify", "crossed.lr"]),
        json!({"ll1": false, "lr0": false, "slr": null, "lalr": null, "lr1": true, "states": states})
    );
    assert_eq!(folder.json(&["classify", "late.lr"])["lalr"], 3);
    assert_eq!(folder.json(&["classify", "late.lr", "--max-lookahead", "2"]).get("lalr"), Some(&json!(null)));
}

#[test]
fn a_construction_that_explodes_leaves_the_rest_standing() {
    let folder = Folder::with(&[("a.y", &grammars::exploding(22))]);
    let classes = folder.json(&["classify", "a.y"]);
    assert_eq!(classes["ll1"], false);
    assert_eq!(classes["lalr"], "unknown");
    assert_eq!(classes["states"]["ielr"], "unknown");
}

#[test]
fn a_lens_on_the_start_rule_gives_the_class() {
    let mut editor = Editor::open(&CROSSED.replacen('s', "«s»", 1));
    let lens = editor.ask("codeLens")[0].take();
    assert_eq!(
        (&lens["range"], text_of(&lens["command"]["title"])),
        (&editor.ranges[0], "LR(1), not LALR(1) · 14 states · 2 conflicts")
    );
}
