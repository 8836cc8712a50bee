//! What a user is offered.

use crate::TextEdit;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// They do not overlap.
    pub edits: Vec<TextEdit>,
}

/// A change that applies, but is not made.
#[derive(Clone, Debug)]
pub struct Declined {
    pub title: String,
    pub reason: String,
}
