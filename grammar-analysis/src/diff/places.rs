//! Where in the new text a part of an edit stands.

use grammar_core::Production;
use grammar_core::compare::{Edit, Side, Trigger};
use grammar_syntax::Directive;

use super::baseline::Diff;
use crate::{Placed, Span};

impl Diff<'_> {
    pub(super) fn place_of(&self, trigger: Trigger) -> Span {
        let model = self.new.model();
        match trigger {
            Trigger::Edit(Edit::Added(production) | Edit::Revised { new: production, .. })
            | Trigger::Annotation(production)
            | Trigger::Order(production) => self.place_of_alternative(Side::New, production),
            Trigger::Edit(Edit::Removed(production)) => self.place_of_gap(production),
            Trigger::Precedence(token) => {
                let home = || model.names()[model.name_of(token.into())?].home;
                model.place_of_precedence(token).or_else(home).unwrap_or(Span::TOP)
            }
            Trigger::Settings => self.place_of_settings(),
        }
    }

    /// One place for an alternative with its sugar and its mid-rule actions.
    pub(super) fn place_of_alternative(&self, side: Side, production: Production) -> Span {
        let written = self.alternative(side, production);
        written.map_or(self.analysis(side).model().origin(production), |it| {
            it.at.span(it.alternative().range_without_action())
        })
    }

    /// For an old production that is gone: what is left of its alternative, or else the name of its rule.
    fn place_of_gap(&self, removed: Production) -> Span {
        let (old, rule) = (self.old.model(), self.old.grammar().lhs(removed));
        let siblings =
            old.grammar().productions_of(rule).iter().filter_map(|&it| Some((it, self.pairing().successor(it)?)));
        let nearest = siblings
            .min_by_key(|&(it, _)| (old.origin(it) != old.origin(removed), it.index().abs_diff(removed.index())));
        if let Some((_, successor)) = nearest.filter(|&(it, _)| old.origin(it) == old.origin(removed)) {
            return self.place_of_alternative(Side::New, successor);
        }
        let any =
            || self.new.grammar().productions_of(self.pairing().comparison.to_new.nonterminal(rule)?).first().copied();
        let neighbour =
            nearest.map(|(_, successor)| successor).or_else(any).and_then(|it| self.alternative(Side::New, it));
        neighbour.map_or(Span::TOP, |it| it.at.span(it.rule.name))
    }

    fn place_of_settings(&self) -> Span {
        let (old, new, directives) = (self.old.grammar(), self.new.grammar(), &self.new.model().directives);
        let starts = old.start_symbols().map(|it| self.pairing().comparison.to_new.nonterminal(it));
        let place = if !starts.eq(new.start_symbols().map(Some)) {
            None
        } else if old.options.lookahead != new.options.lookahead {
            directives.lookahead
        } else if old.options.method != new.options.method {
            directives.method
        } else {
            let is_fallback =
                |at: &Placed<'_>| at.item.declaration().is_some_and(|it| it.directive == Directive::Fallback);
            self.new.sources().items().find(is_fallback).map(|at| at.span(at.item.content()))
        };
        place.or(directives.starts.first().map(|&(_, span)| span)).unwrap_or(Span::TOP)
    }
}
