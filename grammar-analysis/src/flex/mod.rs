//! A flex scanner: read from its file, and run on text as far as its actions can be followed.

mod dictionary;
mod file;
mod layout;
mod lexer;
mod machine;
mod matcher;
mod outcome;
mod path;
mod pattern;
mod value;
mod vocabulary;

pub(crate) use file::Flex;
pub use layout::Defect;
pub(crate) use lexer::{Lexer, is_open};
pub use outcome::Doubt;
pub(crate) use vocabulary::{Term, Vocabulary, forms};
