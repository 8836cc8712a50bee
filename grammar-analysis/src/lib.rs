//! Joins syntax and theory: from trees to a grammar, and from what is found in it back to words and edits.
//! No I/O, no async and no LSP.
//!
//! This crate is internal to `lr-lsp`: its interface may change in any release.

mod analysis;
pub mod checks;
pub mod diff;
pub mod export;
pub mod fixes;
pub mod flex;
mod host;
pub mod input;
mod invention;
pub mod model;
pub mod names;
pub mod notation;
mod pattern;
pub mod problem;
pub mod rewrite;
mod source;
pub mod tables;
pub mod wording;

pub use analysis::{Analysis, Legacy};
pub use host::names_in;
pub use problem::{Code, Severity};
pub use source::{
    Companions, FileId, Include, Neighbours, Placed, SourceFile, Sources, Span, TextEdit, Written, shortened,
};
pub use wording::Diagnostic;
