//! The C or C++ around a grammar: in its actions, and in its scanner.

mod expression;
mod macros;
mod program;
mod sieve;
mod statement;
mod uses;
mod words;

pub(crate) use expression::Expression;
pub(crate) use program::Program;
pub(crate) use sieve::Sieve;
pub(crate) use statement::{Loop, Statement};
pub use uses::names_in;
pub(crate) use uses::{aliases_in, is_identifier, looks_like_macro, returned_scopes, uses_of};
pub(crate) use words::{Kind, escape, words};
