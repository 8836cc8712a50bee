//! Strings of symbols, each with the start symbol that it is derived from.

use super::symbols::{Nonterminal, Symbol, Token};

/// An input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sentence {
    /// `None` is the first start symbol.
    pub start: Option<Nonterminal>,
    pub tokens: Vec<Token>,
}

/// A sentence in which some phrases are still nonterminals.
#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub(crate) start: Option<Nonterminal>,
    pub(crate) symbols: Vec<Symbol>,
}
