//! The text of a grammar: its files, and places in them.

mod companions;
mod file;
mod pairing;
mod sources;
mod span;
mod text;
mod written;

pub use companions::{Companions, Neighbours};
pub use file::SourceFile;
pub use sources::{Include, Placed, Sources};
pub use span::{FileId, Span, TextEdit};
pub use text::shortened;
pub use written::Written;
