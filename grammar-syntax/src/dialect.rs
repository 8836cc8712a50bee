//! The two variants of the reader that this crate has built in.

use crate::parser::parse_item;
use crate::tree::{Item, Reader, Section};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Lr,
    /// Read as Bison reads it: what `.lr` adds is an error.
    Yacc,
}

impl Reader for Dialect {
    fn item(&self, text: &str, section: Section, at_file_start: bool) -> Item {
        parse_item(text, *self, section, at_file_start)
    }
}
