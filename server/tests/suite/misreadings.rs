//! Other notations, typed or pasted into a `.lr` file.

use expect_test::expect;

use crate::support::{Editor, check, told};

const SYMBOLS: &str = "%token a b\nt : a b ;\nlist(X, Y) : X Y ;\n";

fn first_action(marked: &str) -> (String, String) {
    Editor::open(marked).actions().swap_remove(0)
}

#[test]
fn brackets_of_ebnf_are_named() {
    expect![[r#"
        2:7 warning misread-notation: `{ "," a }` is an action, not EBNF's repetition; that is written `( … )*`
        2:21 warning misread-notation: `[a]` is a label, not EBNF's optional part; that is written `( … )?`
        2:27 error syntax: `[ a b ]` has no meaning here;
    "#]].assert_eq(&told(&check("a.lr", "%token a b\ns : a { \",\" a } | b [a] | [ a b ] b b ;\n")));
}

#[test]
fn brackets_of_ebnf_become_sugar() {
    for (written, sugar) in [
        ("a ‸{ t }", "a ( t )*"),
        ("a{‸t}+", "a (t)+"),
        ("a ‸{ \",\", t [b] { a | b } }", "a ( \",\" t (b)? ( a | b )* )*"),
        ("a ‸{ (+|-) t }", "a ( (\"+\"|\"-\") t )*"),
        ("a ‸{ list(a, b) }", "a ( list(a, b) )*"),
        ("a ‸{ \",\" unwritten }", "a ( \",\" unwritten )*"),
        ("a ‸{ \"x\" }", "a ( \"x\" )*"),
        ("a [‸b] t", "a (b)? t"),
        ("b a[‸t]", "b a (t)?"),
        ("[‸b] t", "(b)? t"),
        ("a ‸[ \";\" t | b ]", "a ( \";\" t | b )?"),
    ] {
        let (_, text) = first_action(&format!("s : {written} ;\n{SYMBOLS}"));
        assert_eq!(text, format!("s : {sugar} ;\n{SYMBOLS}"));
    }
}

#[test]
fn real_actions_and_labels_are_left_alone() {
    for body in [
        "a { t(); }",
        "a { t(b) }",
        "a { a++ }",
        "a { a + b }",
        "a { *t }",
        "a { None }",
        "a { return t }",
        "a { }",
        "a { \"a\" } | b { $1 }",
        "a[b] a[left] a [right]",
        "a [b] { use($b); }",
    ] {
        let told = told(&check("a.lr", &format!("s : t {body} ;\n{SYMBOLS}")));
        assert!(!told.contains("misread-notation"), "{body}: {told}");
    }
    assert!(!told(&check("a.y", "%token a\n%%\ns : a { a } a [s] ;\n")).contains("misread-notation"));
}
