//! Unreserved keywords: tokens that the parser reads as another where they cannot stand as themselves.

use std::collections::BTreeMap;

use crate::Token;

/// For each keyword, the token that it falls back to; and a wildcard, which is tried if that fails too.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Fallbacks(pub BTreeMap<Token, Token>, pub Option<Token>);

impl Fallbacks {
    pub(crate) const NONE: &Fallbacks = &Fallbacks(BTreeMap::new(), None);

    pub fn of(&self, token: Token) -> Option<Token> {
        self.0.get(&token).copied()
    }

    /// The token, and what else it may be read as.
    pub(crate) fn readings(&self, token: Token) -> impl Iterator<Item = Token> + Clone + use<> {
        std::iter::once(token)
            .chain(self.of(token))
            .chain(self.of(token).and_then(|fallback| self.1.filter(|&it| it != fallback)))
    }
}
