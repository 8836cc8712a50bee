//! `check` and `sets`.

use expect_test::expect;
use serde_json::json;

use crate::support::{Folder, example};

#[test]
fn check_prints_excerpts_and_figures() {
    let run = Folder::with(&[("a.lr", "%token num\nsum : sum \"+\" nun | num ;\n")]).run(&["check", "a.lr"]);
    assert_eq!(run.status, 1);
    expect![[r#"
        error[undefined-symbol]: `nun` is neither a token nor a rule; did you mean `num`?
         --> a.lr:2:15
          |
        2 | sum : sum "+" nun | num ;
          |               ^^^

        a.lr: 2 rules, 6 states, no conflicts, 1 error
    "#]]
    .assert_eq(&run.out);
}

#[test]
fn warnings_fail_only_when_denied() {
    let (folder, text) = (Folder::with(&[]), example("dangling-else.lr"));
    assert_eq!(folder.pipe(&["check", "-"], &text).status, 0);
    assert_eq!(folder.pipe(&["check", "--deny-warnings", "-"], &text).status, 1);
    assert_eq!(folder.run(&["check"]).status, 2);
}

#[test]
fn sets_cover_useless_rules_too() {
    let folder = Folder::with(&[("a.lr", "s : o \"x\" ;\no : ε | 'g' ;\nspare : o ;\n")]);
    let symbols = json!({
        "s": {"nullable": false, "first": ["\"x\"", "'g'"], "follow": ["$end"]},
        "o": {"nullable": true, "first": ["'g'"], "follow": ["\"x\""]},
        "spare": {"nullable": true, "first": ["'g'"], "follow": []},
    });
    assert_eq!(folder.json(&["sets", "a.lr"])["symbols"], symbols);
    assert_eq!(folder.run(&["sets", "a.lr", "nothing"]).status, 2);
}

#[test]
fn relations_mark_what_is_direct_and_reflexive() {
    let folder = Folder::with(&[("a.lr", "list : \"[\" item+ \"]\" ;\nitem : \"n\" | list ;\n")]);
    expect![[r#"
        item
          nullable: no
          FIRST:    "[" "n"
          FOLLOW:   "[" "]" "n"
        + may contain: "[" "]" *"n" item *list
        + may be contained in: item *list
          may begin with: "[" *"n" *list
          may end with: "]" *"n" *list
        + may follow: *"[" "]" "n" *item list
        + may precede: "[" *"]" "n" *item list

        * direct: every other symbol is reached through one of these; + holds for the symbol itself
    "#]]
    .assert_eq(&folder.run(&["sets", "--relations", "a.lr", "item"]).out);
}
