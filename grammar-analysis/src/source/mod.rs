//! The text of a grammar: its files, and places in them.

mod file;
mod sources;
mod span;
mod text;
mod written;

pub use file::SourceFile;
pub use sources::{Include, Placed, Sources};
pub use span::{FileId, Span, TextEdit};
pub use text::shortened;
pub use written::Written;
