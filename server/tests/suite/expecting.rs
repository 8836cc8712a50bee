//! The fixes for `%expect` and `%expect-rr`.

use expect_test::expect;

use crate::support::{Editor, check, told};

/// One shift/reduce conflict, and two reduce/reduce conflicts: in front of `+` and at the end.
const BOTH: &str = "e : e '+' e | 'n' | t ;\nt : 'm' | 'n' ;\n";

/// The actions whose titles start so, with the texts that they give.
fn offered(marked: &str, title: &str) -> Vec<(String, String)> {
    Editor::open(marked).actions().into_iter().filter(|(found, _)| found.starts_with(title)).collect()
}

fn check_setting(marked: &str, title: &str, expected: &str) {
    assert_eq!(offered(marked, "Set %expect"), [(title.to_owned(), expected.to_owned())], "{marked}");
    let left = told(&check("a.lr", expected));
    assert!(!left.contains("error"), "{expected}\n{left}");
}

#[test]
fn outside_glr_no_number_is_offered_for_a_reduce_reduce_conflict() {
    for marked in [format!("‸%expect 0\n{BOTH}"), format!("‸%expect 1\n{BOTH}")] {
        assert!(told(&check("a.lr", &marked.replace('‸', ""))).contains("expect-mismatch"));
        assert_eq!(offered(&marked, "Set %expect"), [], "{marked}");
    }
}

#[test]
fn under_glr_one_fix_states_both_numbers() {
    let both = "Set %expect to 1 and %expect-rr to 2";
    for (before, title, after) in [
        ("‸%expect 0 // why", both, "%expect 1 // why\n%expect-rr 2"),
        ("‸%expect 1", "Set %expect-rr to 2", "%expect 1\n%expect-rr 2"),
        ("‸%expect-rr 2", "Set %expect to 1", "%expect-rr 2\n%expect 1"),
        ("%expect 5\n‸%expect-rr 5", both, "%expect 1\n%expect-rr 2"),
    ] {
        check_setting(&format!("%glr-parser\n{before}\n{BOTH}"), title, &format!("%glr-parser\n{after}\n{BOTH}"));
    }
}

#[test]
fn an_alternative_gets_its_own_numbers() {
    let grammar = |stated: &str| format!("%glr-parser\ns : t | 'n' ;\nt : 'm' | 'n' {stated} ;\n");
    let title = "Set %expect to 0 and %expect-rr to 1";
    check_setting(&grammar("%expect ‸3"), title, &grammar("%expect 0 %expect-rr 1"));
}

#[test]
fn expect_rr_gets_a_warning_outside_glr() {
    let grammar = "%expect-rr 0\n%%\ns : 'a' %expect-rr 0 ;\n";
    expect![[r#"
        1:1 warning ignored-declaration: `%expect-rr` has no effect without `%glr-parser`
        3:9 warning ignored-declaration: `%expect-rr` has no effect without `%glr-parser`
    "#]]
    .assert_eq(&told(&check("a.y", grammar)));
    assert_eq!(told(&check("a.y", &format!("%glr-parser\n{grammar}"))), "");
}

#[test]
fn an_ignored_expect_rr_is_removed() {
    for (marked, expected) in [
        ("%token A\r\n‸%expect-rr 1;\r\ns : A ;", "%token A\r\ns : A ;"),
        ("‸%expect-rr 1 // why\ns : 'a' ;", "// why\ns : 'a' ;"),
        ("s : 'a' ‸%expect-rr 1 | 'b' ;", "s : 'a' | 'b' ;"),
        ("s : 'a' // why\n    ‸%expect-rr 1\n  ;", "s : 'a' // why\n  ;"),
    ] {
        assert_eq!(offered(marked, "Remove %expect-rr"), [("Remove %expect-rr".to_owned(), expected.to_owned())]);
    }
}
