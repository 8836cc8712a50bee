//! The notations that grammars are written in. Each is one folder or file: a reader, conventions and a printer.
//! Nothing outside this module asks which notation a file has, only what that notation does.

mod foreign;
mod grmtools;
mod happy;
mod lemon;
mod library;
mod lr;
mod lrama;
mod method;
mod printer;
mod racc;
mod recognition;
mod scanner;
mod seam;
mod yacc;

use std::path::Path;

pub use foreign::Foreign;
pub use grmtools::GRMTOOLS;
pub use happy::{HAPPY, LITERATE_HAPPY};
pub use lemon::LEMON;
pub(crate) use library::{Stock, Term};
pub use lr::LR;
pub use lrama::LRAMA;
pub use method::{method_name, method_named};
pub(crate) use printer::Printer;
pub use racc::RACC;
pub(crate) use recognition::{Recognised, recognise};
pub use scanner::{FLEX, is_scanner, is_scanner_buffer};
pub use seam::{Conventions, Host, Layout, Notation};
pub(crate) use seam::{Expects, Repeats, Templates, Tokens};
pub use yacc::YACC;

pub static ALL: &[&Notation] = &[&LR, &YACC, &LRAMA, &LEMON, &RACC, &HAPPY, &LITERATE_HAPPY, &GRMTOOLS];

/// `None` where the extension is not one of a grammar.
pub fn of_path(path: &Path) -> Option<&'static Notation> {
    let extension = path.extension()?.to_str()?.to_ascii_lowercase();
    ALL.iter().copied().find(|notation| notation.extensions.contains(&extension.as_str()))
}

/// By the name that an editor has for the language of a buffer.
pub fn of_language(id: &str) -> Option<&'static Notation> {
    ALL.iter().copied().find(|notation| notation.language_ids.contains(&id))
}
