//! The notations that grammars are written in. Each is one folder: a reader, conventions and a printer.
//! Nothing outside its folder asks which notation a file has, only what that notation does.

mod foreign;
mod lr;
mod method;
mod printer;
mod scanner;
mod seam;
mod yacc;

use std::path::Path;

pub use foreign::Foreign;
pub use lr::LR;
pub use method::{method_name, method_named};
pub(crate) use printer::Printer;
pub use scanner::{FLEX, is_scanner, is_scanner_buffer};
pub use seam::{Conventions, Notation};
pub use yacc::YACC;

pub static ALL: &[&Notation] = &[&LR, &YACC];

/// `None` where the extension is not one of a grammar.
pub fn of_path(path: &Path) -> Option<&'static Notation> {
    let extension = path.extension()?.to_str()?.to_ascii_lowercase();
    ALL.iter().copied().find(|notation| notation.extensions.contains(&extension.as_str()))
}

/// By the name that an editor has for the language of a buffer.
pub fn of_language(id: &str) -> Option<&'static Notation> {
    ALL.iter().copied().find(|notation| notation.language_ids.contains(&id))
}
