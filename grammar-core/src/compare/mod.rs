//! Two versions of a grammar: what became of each symbol and production, and where their parsers differ.

mod parsers;
mod rules;

pub use parsers::{Difference, Versions};
pub use rules::{Comparison, Correspondence, Key, compare};
