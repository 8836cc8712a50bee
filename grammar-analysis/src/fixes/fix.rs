//! What a user is offered.

use crate::TextEdit;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// They do not overlap.
    pub edits: Vec<TextEdit>,
}
