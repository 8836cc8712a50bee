//! Reads the text of a grammar into a tree. Knows nothing of LR parsing.
//!
//! This crate is internal to `lr-lsp`: its interface may change in any release.
//!
//! Parsing never fails. A [`Tree`] is a list of items (rules, declarations and the like) whose tokens
//! hold every byte of the text, with errors beside them.

pub mod ast;
mod dialect;
mod directive;
mod error;
pub mod format;
pub mod identifier;
pub mod import;
mod lexer;
mod line_index;
pub mod literal;
mod parser;
pub mod peers;
mod skeleton;
mod token;
mod tree;
mod variable;
pub mod visible;

pub use dialect::Dialect;
pub use directive::{Directive, DirectiveInfo, Placement};
pub use error::{Flaw, SyntaxError, excerpt};
pub use lexer::{Sigils, is_name};
pub use line_index::{ColumnUnit, LineColumn, LineIndex};
pub use skeleton::Skeleton;
pub use text_size::{TextRange, TextSize};
pub use token::{Local, Token, TokenKind};
pub use tree::{Item, ItemRef, Reader, Section, Size, Tree};
pub use variable::{CODE_PLACES, KNOWN_BISON, UNLISTED_CODE_PLACES, VARIABLES, Values, Variable};

/// How deep groups and template calls may nest. Every walk over a rule recurses at most this far.
pub const MAX_NESTING: usize = 100;

/// How many unclosed braces and comments a file may have. Each costs a scan to the end of the file.
pub const MAX_UNCLOSED: usize = 100;

/// How many names, literals, actions, comments and marks a grammar may have. Every analysis takes memory for each.
pub const MAX_WORDS: usize = 2_000_000;

/// How many rules and declarations a grammar may have.
pub const MAX_ITEMS: usize = 200_000;

/// The longest text, in bytes, that callers may hand to [`Tree::parse`].
pub const MAX_TEXT_LEN: usize = 32 << 20;
