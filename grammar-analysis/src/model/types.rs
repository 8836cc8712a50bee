//! The `<tag>` that says what type a value has. Each span has its angle brackets.

use grammar_syntax::ast::{Part, PartKind, Reference};
use grammar_syntax::{TextRange, TextSize, TokenKind};

use super::Model;
use super::actions::{Action, Referent};
use crate::{Placed, Span};

impl Model {
    /// That of a symbol's declaration, or the one in front of a mid-rule action.
    pub fn tag_of(&self, at: Placed<'_>, part: &Part) -> Option<Span> {
        match part.kind {
            PartKind::Action { .. } => {
                let first = at.item.tokens().partition_point(|token| token.range.is_before(part.range));
                at.item
                    .tokens()
                    .get(first)
                    .filter(|token| token.kind == TokenKind::Tag)
                    .map(|token| at.span(token.range))
            }
            _ => self.tag_at(at.span(part.plain_symbol()?.range)),
        }
    }

    /// Of the name that is spelled at `span`.
    pub fn tag_at(&self, span: Span) -> Option<Span> {
        self.names()[self.names().spelled_at(span)?].tag
    }

    /// The one that a `$` reference states, or else that of what it refers to.
    pub fn tag_of_reference(&self, at: Placed<'_>, action: &Action<'_, '_>, reference: &Reference) -> Option<Span> {
        stated_tag(at, reference).or_else(|| match action.resolve(reference).ok()? {
            Referent::Result if action.is_final => self.tag_at(at.span(action.rule.name)),
            Referent::Result => self.tag_of(at, action.part),
            Referent::Part(index) => self.tag_of(at, action.before[index]),
            Referent::Outside => None,
        })
    }
}

/// The tag in `$<tag>1`.
pub fn stated_tag(at: Placed<'_>, reference: &Reference) -> Option<Span> {
    let (whole, text) = (at.span(reference.range), at.text(reference.range));
    let end = text.strip_prefix("$<")?.rfind('>')? + "$<>".len();
    Some(Span { range: TextRange::new(1.into(), TextSize::new(end as u32)) + whole.range.start(), ..whole })
}
