//! What authors add to BNF and EBNF beyond any standard.

use crate::importing::{Imported, refusal};

#[track_caller]
fn noted(text: &str, note: &str) -> Imported {
    let imported = Imported::of(text);
    assert!(imported.notes.contains(note), "{text}\n{}", imported.notes);
    imported
}

#[test]
fn what_ends_a_line_of_bnf_is_no_terminal() {
    for end in ["// it's [a-z]", "# the start", "-- the start", "; the start", ".", ". // done"] {
        let imported = Imported::of(&format!("<a> ::= <b> \"x\" {end}\n<b> ::= \"y\" | \"z\" {end}\n"));
        assert_eq!(imported.has(&["z x"], &[]).notes, "", "{end}");
    }
    Imported::of("<a> ::= \"x\" ; one\n | \"y\" ; two\n").has(&["y"], &[]);
    noted("<a> ::= \"x\" ID # the start", "read as a comment").has(&["x ID"], &[]);
    noted("<a> ::= \"x\" | <a> # <a>", "read as a terminal").has(&["x # x"], &[]);
    noted("<a> ::= x // the start", "read as a terminal");
    noted("<a> ::= x <b>.\n<b> ::= y | z .", "ends every rule").has(&["x z"], &[]);
}

#[test]
fn numbers_beside_bnf_are_left_out() {
    Imported::of("1. <a> ::= x <b>\n(2) <b> ::= y\n").has(&["x y"], &[]);
    noted("<a> ::= x <b>  (1)\n<b> ::= y  (2)\n | z (3)", "are left out").has(&["x y", "x z"], &[]);
    noted("<a> ::= f (1)", "read as terminals");
}

#[test]
fn ranges_steps_and_counts() {
    noted("<l> ::= a-z | A-Z", "range").has(&["q", "Q"], &["a-z"]);
    noted("<a> ::= x <b>\n<b> ::= y | epsilon", "nothing").has(&["x"], &["x epsilon"]);
    Imported::among(&[("g", "<a> ::= a-z | epsilon")], &["--from", "plain-bnf"]).has(&["a-z", "epsilon"], &[""]);
    for text in ["<d> ::= 0 | 2 | 4 | ... | 8", "d = '0' | '2' | ... | '8';"] {
        Imported::of(text).has(&["6", "8"], &["5", "7"]);
    }
    assert!(refusal("<d> ::= 0 | 2 | ... | 9", &[]).contains("ellipsis"));
    for text in ["<s> ::= <d>{2,3}\n<d> ::= \"x\"", "<s> ::= <d>{2,3}\n<d> ::= x", "s = 'x'{2,3};", "s ::= 'x'{2,3}"] {
        Imported::of(text).has(&["x x", "x x x"], &["x", "x x x x"]);
    }
}

#[test]
fn a_repeated_option_shows_the_sql_standard() {
    Imported::of("<e> ::= A <op> [ B ]...\n<op> ::= ||\n").has(&["A || B B"], &["A"]);
    assert!(refusal("<e> ::= A <op>\n<op> ::= ||\n", &[]).contains("--from sql"));
}

#[test]
fn escapes_and_doubled_quotes() {
    let text = r#"S = "\u00e9" "\x41B" "\"" ."#;
    noted(text, "Go's escapes").has(&["é AB \""], &[]);
    assert_eq!(Imported::among(&[("g", text)], &["--from", "go"]).has(&["é AB \""], &[]).notes, "");
    Imported::of(r#"S = "\" "a" ."#).has(&[r"\ a"], &[]);
    for text in [r#"S = """" "a" """" ."#, r#"S = """ "a" """ ."#, r#"S = """a""" ."#] {
        Imported::of(text).has(&["\"a\""], &["a"]);
    }
}

#[test]
fn ebnf_beyond_the_standard() {
    Imported::of("(* a (* b *) *)\na = 'x', 'y';").has(&["x y"], &[]);
    Imported::of("(* a (* b *)\na = 'x', 'y';").has(&["x y"], &[]);
    Imported::of("a = 'x'+ b? {'w'}+ ;\nb = 'y'* 'z' ;").has(&["x x w", "x y y z w"], &["w", "x"]);
    Imported::of("a = \"x\" b\nb = \"y\"\n  | \"z\"+\n").has(&["x z z"], &["X y"]);
    noted("a ::= [sign] digit+\nsign ::= \"+\" | \"-\"\ndigit ::= [0-9]", "set of characters")
        .has(&["-12", "5"], &["-"]);
}

#[test]
fn a_notation_that_the_text_does_not_show_is_noted() {
    noted("list = \"(\" [item] \")\"\nitem = \"a\"\n", "--from abnf").has(&["( a )"], &["(A)"]);
    Imported::of("list = \"(\" DIGIT \"a\"\n").has(&["(1A"], &["( 1 a"]);
    noted("s: 'a' | 'a' 'b'\n", "if this is a PEG");
}

#[test]
fn abnf_adds_to_a_core_rule() {
    assert_eq!(Imported::of("a = ALPHA\nalpha =/ \"_\"\n").has(&["q", "_"], &["1"]).notes, "");
}
