//! An old production as its author wrote it.

use grammar_core::Production;
use grammar_syntax::Directive;
use grammar_syntax::ast::{Part, PartKind};

use super::code::Code;
use crate::Written;
use crate::model::actions::each_action;
use crate::model::{Model, Provenance};
use crate::rewrite::printed::Obstacle;

#[derive(Clone, Copy)]
pub(super) struct Source<'m> {
    pub(super) written: Written<'m>,
    /// Whether each written value is one symbol of the production. Otherwise there are no actions to carry.
    pub(super) is_plain: bool,
}

impl<'m> Source<'m> {
    pub(super) fn of(model: &'m Model, production: Production) -> Result<Source<'m>, Obstacle> {
        let origin = model.origin(production);
        let written = Written::holding(model.sources(), origin).ok_or(Obstacle::Layout)?;
        let is_plain = match model.provenance(production) {
            Provenance::Written => true,
            Provenance::Sugar => {
                written.alternative().values().all(|it| !it.optional && !matches!(it.kind, PartKind::Group { .. }))
            }
            _ => false,
        };
        let (mut has_action, mut is_annotated) = (false, false);
        written.alternative().walk(&mut |part| {
            let is_own = model.provenance(production) != Provenance::Helper || origin.contains(written.span_of(part));
            has_action |= is_own && part.is_action();
            is_annotated |= matches!(part.kind, PartKind::Annotation(directive, _) if directive != Directive::Prec);
        });
        match (is_annotated, has_action && !is_plain) {
            (true, _) => Err(Obstacle::Annotation),
            (_, true) => Err(Obstacle::Sugar),
            _ => Ok(Source { written, is_plain }),
        }
    }

    /// The part that is the symbol at `index` of the production.
    pub(super) fn part(self, index: usize) -> Option<&'m Part> {
        if self.is_plain { self.written.alternative().values().nth(index) } else { None }
    }

    pub(super) fn final_action(self) -> Option<&'m Part> {
        if self.is_plain { self.written.alternative().final_action() } else { None }
    }

    pub(super) fn actions(self) -> impl Iterator<Item = &'m Part> {
        self.written.alternative().values().filter(move |part| self.is_plain && part.is_action())
    }

    /// The text between the braces of an action, with each reference and what it means.
    pub(super) fn code(self, action: &Part) -> Result<Code<'m>, Obstacle> {
        let (Written { at, rule, .. }, mut found) = (self.written, Err(Obstacle::Layout));
        each_action(at.item, rule, self.written.alternative(), &mut |it| {
            if it.part.range == action.range {
                found = Code::of(at, &it);
            }
        });
        found
    }
}
