//! The notations of other generators, which share yacc's tree and little of its syntax.
//!
//! Each has a file that cuts its words, where those are more than a few lines, and one that reads its items through
//! a [`cursor::Cursor`].

mod alternatives;
mod cursor;
mod grmtools;
mod happy;
mod lemon;
mod racc;
mod words;

pub use grmtools::Grmtools;
pub use happy::Happy;
pub use lemon::{Lemon, inactive_names};
pub use racc::Racc;
