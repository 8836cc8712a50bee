//! Which yacc a file is written for, as far as its text shows.

use grammar_syntax::Directive;
use grammar_syntax::ast::Node;

use crate::Sources;

/// Berkeley yacc reads these. Any other directive shows that a file is for Bison.
const OF_BYACC: &[&str] = &[
    "%binary",
    "%code",
    "%debug",
    "%destructor",
    "%error-verbose",
    "%expect",
    "%expect-rr",
    "%initial-action",
    "%left",
    "%lex-param",
    "%locations",
    "%nonassoc",
    "%parse-param",
    "%pure-parser",
    "%right",
    "%start",
    "%term",
    "%token",
    "%token-table",
    "%type",
    "%union",
    "%yacc",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Generator {
    Bison,
    Goyacc,
    Unknown,
}

impl Generator {
    pub(super) fn of(sources: &Sources) -> Generator {
        let mut found = Generator::Unknown;
        for at in sources.items() {
            match at.item.node() {
                Node::Declaration(it)
                    if it.directive != Directive::Unknown && !OF_BYACC.contains(&at.text(it.keyword)) =>
                {
                    return Generator::Bison;
                }
                // Java has packages too, and is asked for by a directive that only Bison has.
                Node::Prologue if at.text(at.item.content()).lines().any(|it| it.starts_with("package ")) => {
                    found = Generator::Goyacc
                }
                _ => {}
            }
        }
        found
    }

    pub(super) fn may_be_bison(self) -> bool {
        matches!(self, Generator::Bison | Generator::Unknown)
    }
}
