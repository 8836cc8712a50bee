//! Answers to the requests that only read.

use grammar_core::Budget;
use grammar_syntax::{TextRange, TextSize};
use serde_json::{Value, json};
use tower_lsp::lsp_types as lsp;

use super::backend::Request;
use super::capabilities::SEMANTIC_TYPES;
use super::commands::DESCRIBE;
use super::convert::Convert;
use crate::ide::calls::Call;
use crate::ide::inlay_hints::Hint;
use crate::ide::outline::{Entry, Kind};
use crate::ide::views::View;
use crate::ide::{calls, folding, hover, inlay_hints, lenses, navigation, outline, selection, semantic_tokens};
use crate::show::markdown;

impl Request<'_> {
    pub(super) fn hover(&self, position: lsp::Position) -> Option<lsp::Hover> {
        let hover = hover::hover(&self.context, self.offset(position))?;
        let contents = lsp::HoverContents::Markup(match self.convert.client.hovers_in_plain_text {
            true => lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value: markdown::as_text(&hover.markdown) },
            false => lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value: hover.markdown },
        });
        Some(lsp::Hover { contents, range: Some(self.range(hover.range)) })
    }

    pub(super) fn definitions(&self, position: lsp::Position) -> lsp::GotoDefinitionResponse {
        self.convert.locations(&navigation::definitions(&self.context, self.offset(position))).into()
    }

    pub(super) fn references(&self, position: lsp::Position, with_definitions: bool) -> Vec<lsp::Location> {
        self.convert.locations(&navigation::references(&self.context, self.offset(position), with_definitions))
    }

    pub(super) fn highlights(&self, position: lsp::Position) -> Vec<lsp::DocumentHighlight> {
        let highlight = |(range, defines)| {
            let kind = if defines { lsp::DocumentHighlightKind::WRITE } else { lsp::DocumentHighlightKind::READ };
            lsp::DocumentHighlight { range: self.range(range), kind: Some(kind) }
        };
        navigation::highlights(&self.context, self.offset(position)).into_iter().map(highlight).collect()
    }

    #[expect(deprecated, reason = "the type has no default for its deprecated field")]
    pub(super) fn outline(&self) -> lsp::DocumentSymbolResponse {
        let entries = outline::outline(self.context.file());
        if !self.convert.client.nests_symbols {
            return symbols(self.convert, entries).into();
        }
        let symbol = |entry: Entry| lsp::DocumentSymbol {
            name: entry.name,
            detail: Some(entry.detail),
            kind: symbol_kind(entry.kind),
            tags: None,
            deprecated: None,
            range: self.range(entry.whole),
            selection_range: self.range(entry.at.range),
            children: None,
        };
        entries.into_iter().map(symbol).collect::<Vec<_>>().into()
    }

    pub(super) fn folds(&self) -> Vec<lsp::FoldingRange> {
        let fold = |fold: folding::Fold| lsp::FoldingRange {
            start_line: fold.first_line,
            end_line: fold.last_line,
            kind: fold.is_comment.then_some(lsp::FoldingRangeKind::Comment),
            ..lsp::FoldingRange::default()
        };
        folding::folds(self.context.file()).into_iter().map(fold).collect()
    }

    pub(super) fn selection(&self, position: lsp::Position) -> lsp::SelectionRange {
        let ranges = selection::ranges(self.context.file().tree(), self.offset(position)).into_iter();
        let nested =
            ranges.fold(None, |parent, range| Some(Box::new(lsp::SelectionRange { range: self.range(range), parent })));
        nested.map(|innermost| *innermost).unwrap_or_default()
    }

    pub(super) fn call_item(&self, position: lsp::Position) -> Option<lsp::CallHierarchyItem> {
        call_item(self.convert, calls::prepare(&self.context, self.offset(position))?)
    }

    pub(super) fn incoming_calls(&self, position: lsp::Position) -> Vec<lsp::CallHierarchyIncomingCall> {
        let calls = self.calls(calls::incoming(&self.context, self.offset(position)));
        calls.map(|(from, from_ranges)| lsp::CallHierarchyIncomingCall { from, from_ranges }).collect()
    }

    pub(super) fn outgoing_calls(&self, position: lsp::Position) -> Vec<lsp::CallHierarchyOutgoingCall> {
        let calls = self.calls(calls::outgoing(&self.context, self.offset(position)));
        calls.map(|(to, from_ranges)| lsp::CallHierarchyOutgoingCall { to, from_ranges }).collect()
    }

    fn calls(&self, calls: Vec<Call>) -> impl Iterator<Item = (lsp::CallHierarchyItem, Vec<lsp::Range>)> {
        calls.into_iter().filter_map(|call| {
            let ranges = call.places.iter().map(|place| self.convert.range(&place.file, place.range)).collect();
            Some((call_item(self.convert, call.other)?, ranges))
        })
    }

    pub(super) fn inlay_hints(&self, range: lsp::Range) -> Vec<lsp::InlayHint> {
        let file = self.context.file();
        let hint = |Hint { offset, label, follows }| lsp::InlayHint {
            position: self.convert.position(file, offset),
            label: label.into(),
            kind: Some(if follows { lsp::InlayHintKind::TYPE } else { lsp::InlayHintKind::PARAMETER }),
            text_edits: None,
            tooltip: None,
            padding_left: follows.then_some(true),
            padding_right: None,
            data: None,
        };
        let hints = self
            .settings()
            .inlay_hints
            .then(|| inlay_hints::hints(&self.context, self.convert.text_range(file, range)));
        hints.into_iter().flatten().map(hint).collect()
    }

    pub(super) fn view(&self, view: View) -> Value {
        let mut answer = json!({"title": view.title, "text": view.text, "basis": self.basis()});
        if let Some(page) = view.html {
            let fixes = view.fixes.into_iter().map(|fix| {
                let edit = self.convert.workspace_edit(fix.edits);
                json!({"title": fix.title, "edit": edit, "diff": fix.diff, "lines": fix.lines})
            });
            answer["html"] = page.into();
            answer["css"] = crate::show::html::STYLE.into();
            answer["links"] = view.links.iter().map(|place| json!(self.convert.location(place))).collect();
            answer["fixes"] = fixes.collect();
        }
        for (key, value) in view.data.as_object().into_iter().flatten() {
            answer[key] = value.clone();
        }
        answer
    }

    /// `None` if the text has changed meanwhile.
    pub(super) fn lenses(&self) -> Option<Vec<lsp::CodeLens>> {
        let outdated = &self.context.snapshot.outdated;
        let uri = self.convert.uri(self.context.file());
        let lens = |(range, title)| {
            let range = self.range(range);
            let argument = json!({"textDocument": {"uri": uri}, "position": range.start});
            let command = lsp::Command::new(title, DESCRIBE.to_owned(), Some(vec![argument]));
            lsp::CodeLens { range, command: Some(command), data: None }
        };
        let lenses = if self.settings().hides_lenses {
            Vec::new()
        } else {
            lenses::lenses(&self.context, &Budget::new(outdated))
        };
        (!outdated.is_cancelled()).then(|| lenses.into_iter().map(lens).collect())
    }

    pub(super) fn semantic_tokens(&self, range: Option<lsp::Range>) -> lsp::SemanticTokens {
        let file = self.context.file();
        let range =
            range.map_or(TextRange::up_to(TextSize::of(file.text())), |range| self.convert.text_range(file, range));
        let mut previous = lsp::Position::default();
        let token = |(range, kind, defines)| {
            let token_type = SEMANTIC_TYPES.iter().position(|&(known, _)| known == kind)? as u32;
            let lsp::Range { start, end } = self.range(range);
            let before = std::mem::replace(&mut previous, start);
            Some(lsp::SemanticToken {
                delta_line: start.line - before.line,
                delta_start: start.character - if start.line == before.line { before.character } else { 0 },
                length: end.character - start.character,
                token_type,
                token_modifiers_bitset: u32::from(defines),
            })
        };
        lsp::SemanticTokens {
            result_id: None,
            data: semantic_tokens::names(&self.context, range).into_iter().filter_map(token).collect(),
        }
    }
}

fn symbol_kind(kind: Kind) -> lsp::SymbolKind {
    if kind == Kind::Token { lsp::SymbolKind::CONSTANT } else { lsp::SymbolKind::FUNCTION }
}

#[expect(deprecated, reason = "the type has no default for its deprecated field")]
pub(super) fn symbols(convert: Convert<'_>, entries: Vec<Entry>) -> Vec<lsp::SymbolInformation> {
    let symbol = |entry: Entry| {
        let (location, kind) = (convert.location(&entry.at)?, symbol_kind(entry.kind));
        Some(lsp::SymbolInformation {
            name: entry.name,
            kind,
            tags: None,
            deprecated: None,
            location,
            container_name: None,
        })
    };
    entries.into_iter().filter_map(symbol).collect()
}

fn call_item(convert: Convert<'_>, entry: Entry) -> Option<lsp::CallHierarchyItem> {
    let lsp::Location { uri, range: selection_range } = convert.location(&entry.at)?;
    let (range, kind) = (convert.range(&entry.at.file, entry.whole), symbol_kind(entry.kind));
    Some(lsp::CallHierarchyItem {
        name: entry.name,
        kind,
        tags: None,
        detail: None,
        uri,
        range,
        selection_range,
        data: None,
    })
}
