//! The theory: from syntax trees to a grammar, its sets, its automaton and what is wrong with them.
//! No I/O, no async and no LSP.
//!
//! This crate is internal to `lr-lsp`: its interface may change in any release.

mod analysis;
mod base;
mod classify;
mod derived;
mod diagnostic;
pub mod explain;
pub mod export;
mod findings;
mod grammar;
pub mod input;
pub mod listing;
mod lr;
mod method;
pub mod model;
pub mod rewrite;
mod run;
mod search;
pub mod sets;
mod source;
#[cfg(test)]
mod testing;
pub mod wording;

pub use analysis::{Analysis, Reusable};
pub use base::{Budget, Cancel, Stop};
pub use classify::Classes;
pub use derived::Derived;
pub use diagnostic::{Code, Diagnostic, Related, Severity};
pub use findings::{Findings, Summary};
pub use grammar::{
    Associativity, Derivation, Grammar, Method, Nonterminal, Piece, Precedence, Production, Symbol, SymbolKind, Token,
};
pub use lr::MAX_LOOKAHEAD;
pub use method::method_name;
pub use source::{FileId, Include, Placed, SourceFile, Sources, Span};
