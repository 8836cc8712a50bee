//! An alternative as its author wrote it.

use grammar_syntax::TextSize;
use grammar_syntax::ast::{Alternative, Part, Rule};

use super::sources::{Placed, Sources};
use super::span::{FileId, Span};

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
