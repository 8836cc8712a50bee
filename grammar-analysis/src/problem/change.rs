//! Input that an edit has lost, gained or regrouped. It speaks of two versions, so it holds spellings.

use grammar_core::Associativity;
use grammar_core::compare::Difference;

#[derive(Clone, Debug)]
pub struct ChangedInput {
    pub difference: Difference,
    /// Whether it is lost just because it needs an alternative that was removed.
    pub is_deleted: bool,
    pub input: String,
    /// Where it is not the first start symbol.
    pub start: Option<String>,
    /// The old parser's and the new one's.
    pub readings: [Reading; 2],
    pub reason: Reason,
    /// The baseline's revision, if it is one.
    pub since: Option<String>,
}

#[derive(Clone, Debug)]
pub enum Reading {
    /// The tokens, with parentheses around each phrase.
    Groups(String),
    /// The tokens, with a dot in front of the one that cannot be read.
    Stops(String),
}

/// The part of the edit that is to blame. Most hold an alternative.
#[derive(Clone, Debug)]
pub enum Reason {
    Added(String),
    Revised([String; 2]),
    Removed(String),
    /// Of this token, with whether it has one now.
    Precedence(String, bool),
    /// Of this token, as it is now.
    Associativity(String, Associativity),
    Annotation(String),
    Order(String),
    /// Of the example's start symbol, with whether it is one now.
    Entry(String, bool),
    /// With the first start symbol as it is now.
    Setting(Setting, String),
}

/// What holds for a whole grammar.
#[derive(Clone, Copy, Debug)]
pub enum Setting {
    Start,
    Lookahead,
    Method,
    Fallback,
    DefaultPrecedence,
    Other,
}
