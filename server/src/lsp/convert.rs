//! Between our positions and places, and the protocol's.

use std::collections::{BTreeMap, HashMap};

use grammar_analysis::SourceFile;
use grammar_syntax::{ColumnUnit, LineColumn, TextRange, TextSize};
use tower_lsp::lsp_types as lsp;

use super::capabilities::ClientTraits;
use super::uri;
use crate::ide::FileEdit;
use crate::report::Location;
use crate::workspace::Snapshot;

pub(super) fn line_column(position: lsp::Position) -> LineColumn {
    LineColumn { line: position.line, column: position.character }
}

/// Converts for one client, at one moment.
#[derive(Clone, Copy)]
pub(super) struct Convert<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) client: ClientTraits,
}

impl Convert<'_> {
    fn unit(self) -> ColumnUnit {
        self.client.unit()
    }

    pub(super) fn offset(self, file: &SourceFile, position: lsp::Position) -> TextSize {
        file.lines().offset(file.text(), line_column(position), self.unit())
    }

    pub(super) fn text_range(self, file: &SourceFile, range: lsp::Range) -> TextRange {
        TextRange::empty(self.offset(file, range.start)).cover_offset(self.offset(file, range.end))
    }

    pub(super) fn position(self, file: &SourceFile, offset: TextSize) -> lsp::Position {
        let LineColumn { line, column } = file.lines().line_column(offset, self.unit());
        lsp::Position::new(line, column)
    }

    pub(super) fn range(self, file: &SourceFile, range: TextRange) -> lsp::Range {
        lsp::Range::new(self.position(file, range.start()), self.position(file, range.end()))
    }

    pub(super) fn uri(self, file: &SourceFile) -> Option<lsp::Url> {
        uri::from_path(file.path(), self.snapshot.document(file.path()).map(|document| &*document.uri))
    }

    pub(super) fn version(self, file: &SourceFile) -> Option<i32> {
        self.snapshot.document(file.path()).map(|document| document.version)
    }

    pub(super) fn location(self, at: &Location) -> Option<lsp::Location> {
        Some(lsp::Location::new(self.uri(&at.file)?, self.range(&at.file, at.range)))
    }

    pub(super) fn locations(self, places: &[Location]) -> Vec<lsp::Location> {
        places.iter().filter_map(|place| self.location(place)).collect()
    }

    pub(super) fn workspace_edit(self, edits: Vec<FileEdit>) -> lsp::WorkspaceEdit {
        let mut changes: HashMap<lsp::Url, Vec<lsp::TextEdit>> = HashMap::new();
        for FileEdit { at, text } in edits {
            if let Some(lsp::Location { uri, range }) = self.location(&at) {
                changes.entry(uri).or_default().push(lsp::TextEdit::new(range, text));
            }
        }
        lsp::WorkspaceEdit::new(changes)
    }

    /// A client that can will refuse the edit if the text of an open document is newer than the server knows.
    pub(super) fn with_versions(self, edit: lsp::WorkspaceEdit) -> lsp::WorkspaceEdit {
        if !self.client.checks_versions {
            return edit;
        }
        let versioned = |(uri, edits): (lsp::Url, Vec<lsp::TextEdit>)| {
            let version = self.snapshot.document(&uri::to_path(&uri)).map(|document| document.version);
            lsp::TextDocumentEdit {
                text_document: lsp::OptionalVersionedTextDocumentIdentifier { uri, version },
                edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
            }
        };
        let changes = BTreeMap::from_iter(edit.changes.into_iter().flatten()).into_iter().map(versioned).collect();
        lsp::WorkspaceEdit { document_changes: Some(lsp::DocumentChanges::Edits(changes)), ..Default::default() }
    }
}
