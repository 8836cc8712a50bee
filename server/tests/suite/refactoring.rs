//! Quick fixes and refactorings.

use serde_json::json;

use crate::support::Editor;

/// The text after the action whose title starts so.
fn outcome(marked: &str, title: &str) -> Option<String> {
    Editor::open(marked).actions().into_iter().find(|(found, _)| found.starts_with(title)).map(|(_, text)| text)
}

fn check_action(marked: &str, title: &str, expected: &str) {
    assert_eq!(outcome(marked, title).as_deref(), Some(expected), "{marked}");
}

#[test]
fn an_undefined_name_is_corrected_declared_or_defined() {
    let text = "%token NUM // n\ns : ‸NUN ;\n";
    check_action(text, "Change to `NUM`", "%token NUM // n\ns : NUM ;\n");
    check_action(text, "Declare the token", "%token NUM // n\n%token NUN\ns : NUN ;\n");
    check_action(text, "Create the rule", "%token NUM // n\ns : NUN ;\n\nNUN : %empty ;\n");
    check_action("/// Top.\r\ns : ‸A ;", "Declare the token", "%token A\r\n/// Top.\r\ns : A ;");
}

#[test]
fn bare_punctuation_is_quoted() {
    check_action("e : e ‸<= \"n\" | \"n\" ;", "Quote it", "e : e \"<=\" \"n\" | \"n\" ;");
    check_action("e : ‸(e) | \"n\" ;", "Quote the", "e : \"(\" e \")\" | \"n\" ;");
}

#[test]
fn a_useless_rule_goes_with_what_needs_it() {
    check_action(
        "%type <t> s old\ns : \"a\" ;\n\n/// Old.\n‸old : s ;\n",
        "Remove the rule",
        "%type <t> s\ns : \"a\" ;\n\n",
    );
    check_action(
        "s : loop | \"a\" | \"b\" loop ;\n‸loop : loop \"c\" ;\n",
        "Remove the rule `loop` and 2 dead",
        "s : \"a\" ;\n",
    );
    check_action("s : \"a\" | ‸\"a\" ;", "Remove this alternative", "s : \"a\" ;");
    check_action("%token A ‸B 7 \"b\"\ns : A ;", "Remove the token", "%token A\ns : A ;");
}

#[test]
fn extracting_renumbers_references_and_keeps_precedence() {
    check_action(
        "s : «\"a\" \"b\"» \"c\" { $3; } ;",
        "Extract",
        "s : s_part \"c\" { $2; } ;\n\ns_part : \"a\" \"b\" ;",
    );
    let extracted = "%left \"+\"\ne : e e_part %prec \"+\" e | \"n\" ;\n\ne_part : \"+\" ;";
    check_action("%left \"+\"\ne : e «\"+\"» e | \"n\" ;", "Extract", extracted);
    check_action(
        "s : f(\"a\") ;\nf(X) : «X X» \"b\" ;",
        "Extract",
        "s : f(\"a\") ;\nf(X) : f_part(X) \"b\" ;\n\nf_part(X) : X X ;",
    );
}

#[test]
fn inlining_copies_alternatives_and_renumbers_each() {
    check_action(
        "s : ‸o \"x\" { $2; } ;\no : | \"a\" \"b\" ;\n",
        "Inline",
        "s : \"x\" { $1; } | \"a\" \"b\" \"x\" { $3; } ;\n",
    );
    check_action("s : o* ;\n‸o : \"a\" | \"b\" ;\n", "Inline", "s : (\"a\" | \"b\")* ;\n");
    check_action(
        "s : ‸o { $1; }\n  | \"c\" o ;\no : \"a\" | \"b\" ;",
        "Inline `o` here",
        "s : \"a\" { $1; }\n  | \"b\" { $1; }\n  | \"c\" o ;\no : \"a\" | \"b\" ;",
    );
}

#[test]
fn nothing_is_offered_that_would_damage_an_action() {
    for (marked, title) in [
        ("s : «\"a\" \"b\"» { $2; } ;", "Extract"),
        ("s : «\"a\" \"b\"» t ;\nt : { $0; } ;", "Extract"),
        ("s : ‸o { @1; } ;\no : \"a\" \"b\" ;", "Inline"),
        ("s : ‸o { $1; } ;\no : | \"a\" ;", "Inline"),
        ("s : ‸o t ;\no : \"a\" { go(); } ;\nt : { stop(); } ;", "Inline"),
        ("s : ‸o \"b\" ;\no : \"a\" { go(); } ;", "Inline"),
        ("s : ‸o ;\no : \"a\" o | ;", "Inline"),
    ] {
        assert_eq!(outcome(marked, title), None, "{marked}");
    }
}

#[test]
fn no_inlined_name_is_captured_by_a_parameter() {
    assert_eq!(outcome("s : f(\"a\") x ;\nf(x) : ‸o x ;\no : x ;\nx : \"b\" ;", "Inline"), None);
    check_action(
        "s : f(\"a\") ;\nf(y) : ‸o y ;\no : x ;\nx : \"b\" ;",
        "Inline",
        "s : f(\"a\") ;\nf(y) : x y ;\nx : \"b\" ;",
    );
}

#[test]
fn a_refactoring_keeps_how_input_groups() {
    let ladder = "%left '-'\n%left '*'\n";
    check_action(
        &format!("{ladder}e : e '*' ‸sign e | e '-' e | 'n' ;\nsign : '-' ;\n"),
        "Inline",
        &format!("{ladder}e : e '*' '-' e %prec '*' | e '-' e | 'n' ;\n"),
    );
    check_action(
        &format!("{ladder}e : e '-' e | e '*' e | ‸minus | 'n' ;\nminus : '-' e %prec '*' ;\n"),
        "Inline",
        &format!("{ladder}e : e '-' e | e '*' e | '-' e %prec '*' | 'n' ;\n"),
    );
    // The new rule would have the precedence of its `-`.
    assert_eq!(outcome(&format!("{ladder}e : e '*' e | '!' «'-' e» %prec '*' | 'n' ;\n"), "Extract"), None);
}

#[test]
fn a_file_that_goes_without_the_mark_for_empty_gets_none() {
    let created = |rules: &str| {
        Editor::among(&[], "a.y", &format!("%%\ns : t ‸more ;\n{rules}"), json!({})).actions().remove(0).1
    };
    assert!(created("t : | 't' ;\n").contains("more : /* empty */ ;"));
    assert!(created("t : %empty | 't' ;\n").contains("more : %empty ;"));
}
