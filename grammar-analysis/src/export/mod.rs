//! A grammar as other tools take it: plain Bison, parse tables, and a Rust parser.

mod bison;
mod from_yacc;
mod packing;
mod refusal;
mod rust;
mod tables;
mod words;

pub use bison::{Converted, as_bison};
pub use from_yacc::yacc_as_lr;
pub use refusal::Refusal;
pub use rust::as_rust;
pub use tables::{ExportedTables, tables};
