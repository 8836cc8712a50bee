//! Writes yacc that Bison reads.

use grammar_syntax::literal;

use crate::notation::printer::Printer;

#[derive(Debug)]
pub(super) struct YaccPrinter;

impl Printer for YaccPrinter {
    fn literal(&self, value: &str) -> String {
        literal::quote(value, if value.len() == 1 { '\'' } else { '"' })
    }
}
