//! Places in the files of a grammar, and edits to them.

use grammar_core::index_type;
use grammar_syntax::{TextRange, TextSize};

index_type! {
    /// A file within one [`Sources`].
    pub FileId
}

impl FileId {
    pub const ROOT: FileId = FileId::new(0);
    /// The flex file, which is none of the grammar's own.
    pub const SCANNER: FileId = FileId::new(1 << 20);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: FileId,
    pub range: TextRange,
}

impl Span {
    /// Where a finding about the grammar as a whole stands.
    pub const TOP: Span = Span { file: FileId::ROOT, range: TextRange::empty(TextSize::new(0)) };

    /// Orders spans by file, then by place.
    pub fn key(self) -> (FileId, TextSize, TextSize) {
        (self.file, self.range.start(), self.range.end())
    }

    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.range.contains_range(inner.range)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TextEdit {
    pub span: Span,
    pub text: String,
}

impl TextEdit {
    pub fn replace(span: Span, text: impl Into<String>) -> TextEdit {
        TextEdit { span, text: text.into() }
    }

    pub fn insert(file: FileId, offset: TextSize, text: impl Into<String>) -> TextEdit {
        TextEdit::replace(Span { file, range: TextRange::empty(offset) }, text)
    }
}
