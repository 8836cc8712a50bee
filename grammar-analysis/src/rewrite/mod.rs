//! Changes to a grammar's text: renames, quick fixes and refactorings. Each is a list of [`TextEdit`]s.

mod declarations;
mod extract;
mod inline;
mod references;
mod remove;
mod rename;

use std::sync::Arc;

pub(crate) use declarations::{add_declaration, line_after};
pub use declarations::{create_rule, declare_token};
pub use extract::extract;
use grammar_syntax::ast::{Alternative, Part, Rule};
use grammar_syntax::{TextRange, TextSize, format};
pub use inline::inline;
pub use remove::{remove_alternative, remove_rule, remove_token};
pub use rename::{Renamed, rename, renamed_at};

use crate::{Analysis, FileId, Placed, Severity, Sources, Span};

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// They do not overlap.
    pub edits: Vec<TextEdit>,
}

impl Analysis {
    /// The analysis of a copy with `edits` made. `None` if they overlap or bring a new error.
    pub(crate) fn after(&self, edits: &[TextEdit]) -> Option<Analysis> {
        let errors = |analysis: &Analysis| {
            analysis.model().problems().iter().filter(|it| it.severity == Severity::Error).count()
        };
        let edited = Analysis::new(Arc::new(self.sources().edited(edits)?), Some(self.reusable().clone()));
        (errors(&edited) <= errors(self)).then_some(edited)
    }
}

/// A top-level alternative of a rule, at its place.
#[derive(Clone, Copy)]
pub struct Written<'s> {
    pub at: Placed<'s>,
    pub rule: &'s Rule,
    pub index: usize,
}

impl<'s> Written<'s> {
    /// The alternative whose text, or the arrow or bar in front of it, holds `offset`.
    pub fn at(sources: &'s Sources, file: FileId, offset: TextSize) -> Option<Written<'s>> {
        let at = sources.item_at(file, offset)?;
        let rule = at.item.rule()?;
        let index = rule.alternatives.partition_point(|it| at.item.range(it.lead).start() <= offset).checked_sub(1)?;
        Some(Written { at, rule, index })
    }

    pub fn holding(sources: &'s Sources, span: Span) -> Option<Written<'s>> {
        Written::at(sources, span.file, span.range.start())
    }

    pub fn alternative(self) -> &'s Alternative {
        &self.rule.alternatives[self.index]
    }

    pub(crate) fn span_of(self, part: &Part) -> Span {
        self.at.span(part.range)
    }
}

pub(crate) fn line_end(sources: &Sources, file: FileId) -> &'static str {
    format::line_end(sources.file(file).text())
}

/// The text between the start of its line and `offset`.
fn line_before(sources: &Sources, file: FileId, offset: TextSize) -> &str {
    let before = &sources.file(file).text()[..offset.into()];
    before.rsplit(['\n', '\r', '\u{feff}']).next().unwrap_or_default()
}

/// The end of an item, past any comment on its last line.
fn end_with_comment(sources: &Sources, at: Placed<'_>) -> TextSize {
    let end = at.item.range(at.item.content()).end();
    let next = sources.item_at(at.file, end).filter(|next| !next.item.is_shared_with(at.item));
    let on_same_line = next.into_iter().flat_map(|next| {
        let trivia = next.item.tokens().iter().take_while(|token| token.kind.is_trivia());
        let same_line = trivia.take_while(move |token| !next.text(token.range).contains(['\n', '\r']));
        same_line
            .filter(|token| token.kind == grammar_syntax::TokenKind::Comment)
            .map(move |token| next.item.range(token.range).end())
    });
    on_same_line.last().unwrap_or(end)
}

/// A name that the grammar does not have yet.
pub(crate) fn fresh_name(analysis: &Analysis, stem: &str) -> String {
    let names = analysis.model().names();
    let taken: rustc_hash::FxHashSet<&str> =
        names.iter().map(|(_, name)| name.declared_spelling(analysis.sources())).collect();
    let numbered = (2..).map(|number| format!("{stem}{number}"));
    std::iter::once(stem.to_owned()).chain(numbered).find(|name| !taken.contains(name.as_str())).unwrap_or_default()
}
