//! The theory: grammars as plain numbers, their sets and automata, parsers, and searches.
//! No syntax, names, spans, English or I/O.
//!
//! This crate is internal to `lr-lsp`: its interface may change in any release.

pub mod base;
mod classify;
pub mod compare;
mod derived;
mod grammar;
pub mod lr;
pub mod remedy;
pub mod run;
pub mod search;
pub mod sets;
#[cfg(test)]
mod testing;

pub use base::{Budget, Cancel, Stop};
pub use classify::{Classes, QUESTION_STEPS};
pub use derived::Derived;
pub use grammar::{
    Arbiter, Associativity, Derivation, Grammar, Item, Method, Nonterminal, Options, Piece, Precedence, Production,
    Sentence, Symbol, SymbolKind, Token,
};
