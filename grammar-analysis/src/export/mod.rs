//! A grammar as other tools take it: plain Bison, parse tables, and a Rust parser.

mod bison;
mod from_yacc;
mod packing;
mod plain;
mod refusal;
mod rust;
mod rust_text;
mod tables;
mod typed;
mod words;

pub use bison::{Converted, as_bison};
pub use from_yacc::yacc_as_lr;
pub use plain::as_plain_lr;
pub use refusal::Refusal;
pub use rust::{RustModule, as_rust};
pub use tables::{ExportedPattern, ExportedScanner, ExportedTables, tables};
pub use typed::Offer;
