//! Sees to it that edits lose no comment, and that one which silences a diagnostic stays with its rule.

mod finding;
mod keeping;

pub(super) use finding::{front_of, of_alternative};
pub(crate) use keeping::{Removed, keep_comments};
