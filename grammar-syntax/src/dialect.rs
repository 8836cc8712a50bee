//! The variants of yacc that one parser reads.

use crate::DirectiveInfo;
use crate::parser::parse_item;
use crate::tree::{Item, Reader, Section};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Lr,
    /// Read as Bison reads it: what `.lr` adds is an error.
    Yacc,
    /// Yacc with fewer directives, and with `%rule`, calls and operators.
    Lrama,
}

impl Reader for Dialect {
    fn item(&self, text: &str, section: Section, at_file_start: bool) -> Item {
        parse_item(text, *self, section, at_file_start)
    }

    fn directives(&self) -> Vec<&'static DirectiveInfo> {
        match self {
            Dialect::Lr | Dialect::Yacc => DirectiveInfo::all().iter().collect(),
            Dialect::Lrama => DirectiveInfo::in_lrama().collect(),
        }
    }

    fn directive(&self, spelling: &str) -> Option<&'static DirectiveInfo> {
        match self {
            Dialect::Lr | Dialect::Yacc => DirectiveInfo::find(spelling),
            Dialect::Lrama => DirectiveInfo::in_lrama().find(|info| info.name == spelling),
        }
    }
}
