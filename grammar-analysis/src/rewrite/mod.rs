//! Turns changes into edits of a grammar's text: renames, removals, declarations and refactorings.

mod changes;
mod comments;
mod conditions;
pub(crate) mod declarations;
pub(crate) mod ebnf;
mod extract;
mod inline;
mod ladder;
pub(crate) mod layout;
mod printed;
pub(crate) mod punctuation;
mod references;
pub(crate) mod remove;
mod rename;
mod replacement;
pub(crate) mod reshaping;
pub(crate) mod tags;

pub(crate) use changes::print;
pub(crate) use comments::{Removed, keep_comments};
pub(crate) use extract::extract;
pub(crate) use inline::inline;
pub(crate) use printed::{Obstacle, Printed};
pub use rename::{RenameRefusal, Renamed, rename, renamed_at};
pub(crate) use replacement::{Naming, shortened_sugar, sketch};
