//! A grammar's tokens, as its scanner knows them.

use grammar_core::Token;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub(crate) token: Token,
    /// Empty for a literal.
    pub(crate) name: String,
    /// The value of its literal or alias.
    pub(crate) text: Option<String>,
    /// That of a character, or one that the grammar states.
    pub(crate) number: Option<i64>,
    /// Whether a rule has it.
    pub(crate) is_needed: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Vocabulary {
    pub(crate) terms: Vec<Term>,
    /// `api.token.prefix`
    pub(crate) prefix: String,
    /// The scanner's variables that the grammar's code names too, and so may change at any time.
    pub(crate) shared: Vec<String>,
}

/// The ways in which code writes a token: as a constant, and as the constructor of Bison's C++ parsers.
pub(crate) fn forms(prefix: &str, name: &str) -> [String; 2] {
    [format!("{prefix}{name}"), format!("make_{name}")]
}

impl Term {
    /// The word that it is by custom: its alias, or its name without what only keeps that from clashing in C.
    pub(crate) fn keyword(&self) -> &str {
        let is_word = |text: &&str| text.bytes().all(|it| it.is_ascii_alphanumeric() || b"_-".contains(&it));
        if let Some(alias) = self.text.as_deref().filter(is_word).filter(|it| it.starts_with(char::is_alphabetic)) {
            return alias;
        }
        let prefixes = ["K_", "KW_", "T_", "TK_", "TOK_", "TOKEN_"];
        let name = prefixes.iter().find_map(|it| self.name.strip_prefix(it)).unwrap_or(&self.name);
        ["_P", "_SYM", "_KW", "_TOK"].iter().find_map(|it| name.strip_suffix(it)).unwrap_or(name)
    }
}

impl Vocabulary {
    /// SQL's keywords match in either case.
    pub(crate) fn is_sql(&self) -> bool {
        let has = |keyword: &str| self.terms.iter().any(|it| it.keyword().eq_ignore_ascii_case(keyword));
        has("select") && has("from") && has("where")
    }
}
