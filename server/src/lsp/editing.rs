//! Answers to the requests that change text.

use grammar_analysis::names::NameKind;
use grammar_syntax::format::{Edit, Indentation};
use grammar_syntax::{TextRange, TextSize};
use tower_lsp::lsp_types as lsp;
use tower_lsp::lsp_types::CompletionItemKind;

use super::backend::Request;
use crate::ide::completion::{Candidate, Kind};
use crate::ide::snippets::Snippet;
use crate::ide::{completion, rename, snippets};

impl Request<'_> {
    pub(super) fn completions(&self, position: lsp::Position) -> Option<lsp::CompletionResponse> {
        let offset = self.offset(position);
        let items: Vec<_> = self.candidates(offset).into_iter().chain(self.snippets(offset)).flatten().collect();
        (!items.is_empty()).then(|| items.into())
    }

    fn snippets(&self, offset: TextSize) -> Option<Vec<lsp::CompletionItem>> {
        let (typed, snippets) = snippets::at(&self.context, offset).filter(|_| self.convert.client.expands_snippets)?;
        let item = |snippet: &Snippet| lsp::CompletionItem {
            label: snippet.name.to_owned(),
            kind: Some(CompletionItemKind::SNIPPET),
            detail: Some(snippet.description.to_owned()),
            insert_text_format: Some(lsp::InsertTextFormat::SNIPPET),
            text_edit: Some(lsp::TextEdit::new(self.range(typed), snippet.body.to_owned()).into()),
            ..lsp::CompletionItem::default()
        };
        Some(snippets.into_iter().map(item).collect())
    }

    fn candidates(&self, offset: TextSize) -> Option<Vec<lsp::CompletionItem>> {
        let (typed, candidates) = completion::complete(&self.context, offset)?;
        let range = self.range(typed);
        let item = |candidate: Candidate| lsp::CompletionItem {
            kind: Some(match candidate.kind {
                Kind::Name(NameKind::Rule | NameKind::Template) => CompletionItemKind::FUNCTION,
                Kind::Name(NameKind::Parameter) => CompletionItemKind::VARIABLE,
                Kind::Name(_) if self.convert.client.takes_any_item_kind => CompletionItemKind::ENUM_MEMBER,
                Kind::Name(_) => CompletionItemKind::ENUM,
                Kind::Directive => CompletionItemKind::KEYWORD,
                Kind::Value => CompletionItemKind::VALUE,
            }),
            sort_text: Some(format!("{}{}", candidate.rank(), candidate.text)),
            detail: Some(candidate.detail).filter(|detail| !detail.is_empty()),
            text_edit: Some(lsp::TextEdit::new(range, candidate.text.clone()).into()),
            label: candidate.text,
            ..lsp::CompletionItem::default()
        };
        Some(candidates.into_iter().map(item).collect())
    }

    pub(super) fn prepare_rename(&self, position: lsp::Position) -> Result<lsp::PrepareRenameResponse, String> {
        rename::prepare(&self.context, self.offset(position))
            .map(|range| lsp::PrepareRenameResponse::Range(self.range(range)))
    }

    pub(super) fn rename(&self, position: lsp::Position, new: &str) -> Result<lsp::WorkspaceEdit, String> {
        let edits = rename::rename(&self.context, self.offset(position), new)?;
        Ok(self.convert.with_versions(self.convert.workspace_edit(edits)))
    }

    /// `None` for a file with syntax errors, which its diagnostics show.
    pub(super) fn formatting(
        &self,
        range: Option<lsp::Range>,
        options: &lsp::FormattingOptions,
    ) -> Option<Vec<lsp::TextEdit>> {
        let file = self.context.file();
        let range = range.map(|range| self.convert.text_range(file, range));
        let indentation =
            if options.insert_spaces { Indentation::Spaces(options.tab_size as usize) } else { Indentation::Tabs };
        let edits = self.settings().format.edits(file, Some(indentation)).ok()?.into_iter();
        let wanted = edits.filter(|edit| range.is_none_or(|range| belongs_to(range, edit, file.text())));
        Some(wanted.map(|edit| lsp::TextEdit::new(self.range(edit.range), edit.text)).collect())
    }
}

/// Space belongs to the token after it, and blanks at the end of a line to that line.
fn belongs_to(range: TextRange, edit: &Edit, text: &str) -> bool {
    let ends_line = text[edit.range.end().into()..].starts_with(['\n', '\r']);
    range.contains(edit.range.end()) || (ends_line && range.contains_range(edit.range))
}
