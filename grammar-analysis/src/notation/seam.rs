//! All that the rest of the program may know of a notation.

use grammar_core::{Grammar, Method, Symbol, Token};
use grammar_syntax::{Placement, Section, Tree};

use super::foreign::Foreign;
use super::printer::Printer;

#[derive(Debug)]
pub struct Notation {
    /// In lower case.
    pub extensions: &'static [&'static str],
    pub(super) language_ids: &'static [&'static str],
    /// Never fails: what cannot be read is an error in the tree.
    pub(crate) read: fn(String) -> Tree,
    pub(crate) is_name: fn(&str) -> bool,
    /// Given a file's tree and name, the other notation that it is really in.
    pub(crate) foreign: fn(&Tree, &str) -> Option<Foreign>,
    pub conventions: Conventions,
    pub(crate) printer: &'static dyn Printer,
}

/// The rules of the game: what a generator makes of the text that was read.
#[derive(Debug)]
pub struct Conventions {
    /// Whether `'a'`, `"a"` and `"\x61"` are one token. Otherwise a string is known by its very spelling.
    pub(crate) quotes_are_alike: bool,
    /// Whether rules can have parameters, options, groups and repetitions.
    pub(crate) has_sugar: bool,
    pub has_includes: bool,
    /// Whether rules can stand only after a `%%`.
    pub needs_divider: bool,
    /// Whether files come in many styles, so that the formatter follows the one that each has.
    pub keeps_own_style: bool,

    /// Whether the generator warns of conflicts that alternatives expect, unless the grammar expects them too.
    pub(crate) needs_total_of_conflicts: bool,
    /// Whether a generator compiles the actions and obeys the directives for code generation, so that they can be wrong.
    pub(crate) generates_code: bool,
    /// The constructions that a grammar can ask for.
    pub methods: &'static [Method],
    /// The token whose precedence a production with these symbols has, unless it names one.
    pub(crate) default_rank: fn(&Grammar, &[Symbol]) -> Option<Token>,
    /// Whether a directive can stand in this section, and if the flag is set, right after symbols of a rule.
    pub allows: fn(Placement, Section, bool) -> bool,
}

impl Notation {
    pub fn is(&self, other: &Notation) -> bool {
        std::ptr::eq(self, other)
    }
}

/// As in yacc: even if that token has no precedence.
pub(super) fn last_token(_: &Grammar, symbols: &[Symbol]) -> Option<Token> {
    symbols.iter().rev().find_map(|symbol| symbol.token())
}
