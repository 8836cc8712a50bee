//! What can be wrong with an input.

use std::ops::Range;

use grammar_core::run::{Expected, Misstep};
use grammar_core::{Nonterminal, Token};

use crate::Span;

/// Input that the rules allow and the parser rejects.
#[derive(Clone, Debug)]
pub struct LostInput {
    pub text: String,
    /// Where it is not the first start symbol.
    pub start: Option<Nonterminal>,
    pub misstep: Misstep,
    /// What the misstep's token had to be, where a rule is nothing but that token.
    pub role: Option<Nonterminal>,
    /// Further input that is lost for the same reason, each with its alternative.
    pub others: Vec<(Span, String)>,
    /// Whether the grammar has several others with shorter input.
    pub is_minor: bool,
}

#[derive(Clone, Debug)]
pub struct InputError {
    pub range: Range<usize>,
    /// The start of the text in that range, safe to print.
    pub excerpt: String,
    pub fault: InputFault,
    pub expected: Vec<Token>,
    /// The same by rules, where there are many and some rule stands for several.
    pub summed_up: Option<Expected>,
    pub recovered: Option<Recovered>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputFault {
    /// No token matches the text.
    Unmatched,
    /// A delimited token has no closer.
    Unclosed,
    Unexpected,
    Loops,
}

/// How the parser went on.
#[derive(Clone, Debug)]
pub enum Recovered {
    Skipped {
        tokens: usize,
    },
    Repaired {
        removed: Vec<Token>,
        inserted: Vec<Token>,
        /// The token before the bad one, if the repair starts there.
        previous: Option<Token>,
        is_unique: bool,
    },
}

impl InputError {
    /// For a local repair, whether it was the only one.
    pub fn is_unique(&self) -> Option<bool> {
        if let Some(Recovered::Repaired { is_unique, .. }) = self.recovered { Some(is_unique) } else { None }
    }
}
