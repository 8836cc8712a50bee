//! Grammars and inputs that are large in one way each.

use std::fmt::Write;

pub(super) struct Family {
    pub(super) name: &'static str,
    /// The larger of the two sizes.
    pub(super) size: usize,
    pub(super) extension: &'static str,
    /// Its rules start in column 1, and the last one ends in a semicolon.
    pub(super) grammar: fn(usize) -> String,
    pub(super) input: fn(usize) -> String,
    /// Whether the automaton itself has a hundred times the entries at ten times the size.
    pub(super) has_square_automaton: bool,
}

const fn lr(name: &'static str, size: usize, grammar: fn(usize) -> String, input: fn(usize) -> String) -> Family {
    Family { name, size, extension: "lr", grammar, input, has_square_automaton: false }
}

const fn yacc(name: &'static str, size: usize, grammar: fn(usize) -> String, input: fn(usize) -> String) -> Family {
    Family { extension: "y", ..lr(name, size, grammar, input) }
}

const fn square(family: Family) -> Family {
    Family { has_square_automaton: true, ..family }
}

pub(super) const ALL: &[Family] = &[
    lr("alternatives", 99_000, alternatives, |_| "x".into()),
    lr("alternatives-1mb", 500_000, alternatives, |_| "x".into()),
    lr("alternatives-4mb", 2_000_000, alternatives, |_| "x".into()),
    lr("symbols", 16_000_000, |size| format!("s : {};\na : 'x' ;\n", "a ".repeat(size)), |_| "x".into()),
    lr("tokens", 16_000_000, |_| "s : \"a\"+ ;\n".into(), |size| "a ".repeat(size)),
    lr("name", 30_000, |size| rule(&"r".repeat(size), size, |it| format!("'k{it}'")), |_| "k1".into()),
    lr("ambiguous", 5_000, ambiguous, |_| "k1 + k1 + k1".into()),
    lr("rivals", 10_000, rivals, |_| "x".into()),
    square(lr("levels", 3_000, levels, |_| "x o1 x o2 ( x )".into())),
    square(lr("precedences", 3_000, precedences, |_| "x o1 x o2 x".into())),
    yacc("wide", 20_000, wide, |size| each(size, |it| format!("K{it} "))),
    yacc("long", 100_000, |size| format!("%%\ns : {};\n", "'a' ".repeat(size)), |size| "a ".repeat(size)),
    lr("actions", 20_000, actions, |size| format!("A x {}", "A ".repeat(size))),
    yacc("undefined", 20_000, undefined, |_| "x".into()),
    lr("samples", 20_000, samples, |size| "1 + + ".repeat(size)),
    yacc("statements", 10_000, statements, |_| "K1 K1 ID = NUM ; ".repeat(1000)),
];

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

fn rule(name: &str, count: usize, alternative: impl Fn(usize) -> String) -> String {
    format!("{name} : {} ;\n", (0..count).map(alternative).collect::<Vec<_>>().join("\n  | "))
}

fn alternatives(size: usize) -> String {
    format!("s : {}a ;\na : 'x' ;\n", "a|".repeat(size - 1))
}

/// Rules that have nothing to do with one another.
fn ambiguous(size: usize) -> String {
    rule("s", size, |it| format!("e{it}")) + &each(size, |it| format!("e{it} : e{it} '+' e{it} | 'k{it}' ;\n"))
}

/// Rules that all meet in one conflict.
fn rivals(size: usize) -> String {
    rule("s", size, |it| format!("r{it}")) + &each(size, |it| format!("r{it} : 'x' ;\n"))
}

/// Operators, with a rule for each.
fn levels(size: usize) -> String {
    each(size, |it| format!("e{it} : e{it} 'o{it}' e{0} | e{0} ;\n", it + 1))
        + &format!("e{size} : 'x' | '(' e0 ')' ;\n")
}

/// Operators, with a declaration for each.
fn precedences(size: usize) -> String {
    each(size, |it| format!("%left 'o{it}'\n")) + &rule("e", size, |it| format!("e 'o{it}' e")) + "e : 'x' ;\n"
}

fn wide(size: usize) -> String {
    each(size, |it| format!("%token K{it}\n"))
        + "%%\ns : s word | word ;\n"
        + &rule("word", size, |it| format!("K{it}"))
}

/// In mid-rule, after a group, and with a reference by name.
fn actions(size: usize) -> String {
    format!("%token A\ns : A[first] ('x' | 'y'){} ;\n", " { use($first); } A".repeat(size))
}

/// Each is one letter from a rule's name, and close to many others.
fn undefined(size: usize) -> String {
    "%%\n".to_owned()
        + &rule("s", size, |it| format!("rule{it}"))
        + &each(size, |it| format!("rule{it} : rules{it} ;\n"))
}

/// Half of them fail.
fn samples(size: usize) -> String {
    each(size / 2, |it| format!("%accept \"{it} + 1\"\n%accept \"{it} +\"\n"))
        + "%token N /[0-9]+/\ne : e '+' N | N ;\n"
}

/// An ordinary language, with many forms of statement.
fn statements(size: usize) -> String {
    let mut text = each(size / 10 + 10, |it| format!("%token K{it}\n"));
    text += "%token ID NUM\n%left '+'\n%left '*'\n%%\nscript : %empty | script command ';' ;\n";
    text += &rule("command", size, |it| format!("form{it}"));
    for form in 0..size {
        _ = writeln!(text, "form{form} : K{} K{} ID rest{form} {{ $$ = make($3, $4); }} ;", form / 10, form % 10);
        _ = writeln!(text, "rest{form} : %empty | '=' value | '[' values ']' ;");
    }
    text + "values : value | values ',' value ;\nvalue : value '+' value | value '*' value | ID | NUM ;\n"
}
