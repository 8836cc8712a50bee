//! Joins syntax and theory: from trees to a grammar, and from what is found in it back to words and edits.
//! No I/O, no async and no LSP.
//!
//! This crate is internal to `lr-lsp`: its interface may change in any release.

mod analysis;
mod diagnostic;
pub mod explain;
pub mod export;
mod findings;
pub mod input;
pub mod listing;
pub mod model;
pub mod notation;
pub mod rewrite;
mod source;
pub mod wording;

pub use analysis::{Analysis, Reusable};
pub use diagnostic::{Code, Diagnostic, Related, Severity};
pub use findings::{Findings, Summary};
pub use source::{FileId, Include, Placed, SourceFile, Sources, Span};
