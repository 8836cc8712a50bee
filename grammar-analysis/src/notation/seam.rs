//! All that the rest of the program may know of a notation.

use grammar_core::{Arbiter, Grammar, Method, Symbol, Token};
use grammar_syntax::{Placement, Section, Tree};

use super::library::Library;
use super::printer::Printer;

#[derive(Debug)]
pub struct Notation {
    /// As settings and editors have it.
    pub name: &'static str,
    /// As a sentence has it.
    pub title: &'static str,
    /// In lower case.
    pub extensions: &'static [&'static str],
    pub(super) language_ids: &'static [&'static str],
    /// Never fails: what cannot be read is an error in the tree.
    pub(crate) read: fn(String) -> Tree,
    pub(crate) is_name: fn(&str) -> bool,
    pub conventions: Conventions,
    pub(crate) printer: &'static dyn Printer,
}

/// The rules of the game: what a generator makes of the text that was read.
#[derive(Debug)]
pub struct Conventions {
    /// Whether `'a'`, `"a"` and `"\x61"` are one token. Otherwise a string is known by its very spelling.
    pub(crate) quotes_are_alike: bool,
    pub(crate) tokens: Tokens,
    /// The names of the end of the input, of the token for errors, and of an unknown token.
    pub(crate) predefined: [&'static [&'static str]; 3],
    pub(crate) repeats: Repeats,
    /// Whether rules can have options, groups and repetitions that are expanded in place.
    pub(crate) has_sugar: bool,
    pub(crate) templates: Templates,
    /// The templates that every grammar has, and that operators stand for.
    pub(crate) library: Option<&'static Library>,
    pub has_includes: bool,
    /// Whether rules can stand only after a `%%`.
    pub needs_divider: bool,
    pub layout: Layout,
    /// What each line of the grammar starts with, in a file whose other lines are prose.
    pub(crate) margin_mark: &'static str,
    pub host: Host,

    pub(crate) expects: Expects,
    /// Whether the generator warns of conflicts that alternatives expect, unless the grammar expects them too.
    pub(crate) needs_total_of_conflicts: bool,
    /// Whether Bison or its like compiles the actions and obeys the directives for code generation, so that they can
    /// be wrong.
    pub(crate) generates_code: bool,
    /// The constructions that a grammar can ask for, and the one that it gets otherwise.
    pub methods: &'static [Method],
    pub(crate) default_method: Method,
    pub(crate) arbiter: Arbiter,
    /// The token whose precedence a production with these symbols has, unless it names one.
    pub(crate) default_rank: fn(&Grammar, &[Symbol]) -> Option<Token>,
    /// Whether a directive can stand in this section, and if the flag is set, right after symbols of a rule.
    pub allows: fn(Placement, Section, bool) -> bool,
}

/// What is a token, besides all that is declared as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tokens {
    Literals,
    /// The same, and a name in a declaration is the literal with that text.
    LiteralsAsNames,
    /// Names with a capital first letter. `A|B` is a class of them.
    Capitalised,
    /// Literals, and unless the file declares tokens, all names without rules.
    Ruleless,
    /// Nothing. Quotes are part of a name, and no code knows a token by it.
    OnlyDeclared,
}

/// What comes of giving a symbol a second precedence or type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Repeats {
    Refused,
    FirstHolds,
    LastHolds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Templates {
    None,
    ByName,
    /// Lrama's: known by name and number of parameters, apart from rules. The last definition holds, and has no
    /// actions in mid-rule. Elsewhere an action in front of `%prec` is one.
    ByArity,
}

/// What the formatter does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Fixed,
    /// Files come in many styles, so it follows the one that each has.
    Own,
    /// It declines. New lines get the margin of their neighbours.
    Untouched,
}

/// The language of actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    /// Taken for C, but compiled only if the grammar is exported.
    Any,
    C,
    /// One in which we can follow neither values nor tokens.
    Opaque,
}

/// What a stated number of shift/reduce conflicts says of the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expects {
    /// That there are none, unless a GLR grammar states them too.
    OthersUnderGlr,
    /// That there are none, unless they are stated too.
    Others,
    /// Nothing. With the right number the generator reports no shift/reduce conflict, and a wrong one does not stop it.
    Loosely,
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

/// A letter, and then letters, digits and `_`, all in ASCII.
pub(super) fn is_plain_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
