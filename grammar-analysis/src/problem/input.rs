//! What can be wrong with an input.

use std::ops::Range;

use grammar_core::Token;

#[derive(Clone, Debug)]
pub struct InputError {
    pub range: Range<usize>,
    /// The start of the text in that range, safe to print.
    pub excerpt: String,
    pub fault: InputFault,
    pub expected: Vec<Token>,
    pub recovered: Option<Recovered>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputFault {
    /// No token matches the text.
    Unmatched,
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
