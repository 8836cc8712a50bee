//! Where `.lr` is written differently from yacc.

use crate::notation::printer::Printer;

#[derive(Debug)]
pub(super) struct LrPrinter;

impl Printer for LrPrinter {
    fn lookahead(&self, tokens: usize) -> Option<String> {
        Some(format!("%lookahead {tokens}"))
    }

    fn preference(&self) -> Option<&'static str> {
        Some("%prefer")
    }
}
