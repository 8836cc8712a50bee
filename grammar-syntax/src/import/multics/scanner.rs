//! The terminals that the system's default scanner has built in.

use crate::import::{Entry, Term};

const DECIMAL: &str = r"[0-9]+\.[0-9]*|\.[0-9]+";
const FIXED: &str = "fixed-point literal";
const FLOATING: &str = "floating-point literal";

/// On a tie the earlier wins, so that digits alone are a number and not a `<symbol>`.
pub(super) const BUILT_IN: [&str; 6] = ["integer", FIXED, FLOATING, "symbol", "string", "EOL"];

/// The declarations of those that a grammar `uses`.
pub(super) fn declarations(uses: impl Fn(&str) -> bool) -> Vec<Entry> {
    // A number that lacks its own terminal is read as the next kind that the grammar has.
    let number = |letter: char, takes_plain: bool| match (takes_plain, uses("integer")) {
        (true, true) => format!("({DECIMAL})({letter}[+-]?[0-9]+)?"),
        (true, false) => format!("({DECIMAL})({letter}[+-]?[0-9]+)?|[0-9]+"),
        (false, _) => format!("({DECIMAL}){letter}[+-]?[0-9]+"),
    };
    let patterns = [
        "[0-9]+".to_owned(),
        number('f', true),
        number('e', !uses(FIXED)),
        "[A-Za-z0-9]+".to_owned(),
        r#""([^"]|"")*""#.to_owned(),
        r"\n".to_owned(),
    ];
    let used = BUILT_IN.into_iter().zip(patterns).filter(|(name, _)| uses(name));
    let tokens = used.map(|(name, pattern)| {
        Entry::Directive("%token", vec![Term::Name(name.to_owned()), Term::Verbatim(format!("/{pattern}/"))])
    });
    tokens.chain(uses("EOL").then(|| Entry::Verbatim(r"%skip /[^\S\n]+/".to_owned()))).collect()
}
