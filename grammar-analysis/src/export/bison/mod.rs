//! Writes a grammar as plain Bison with the same automaton. Text that Bison reads already stays as it is.

mod actions;
mod expansion;
mod names;
mod writer;

pub use writer::{Converted, as_bison};
