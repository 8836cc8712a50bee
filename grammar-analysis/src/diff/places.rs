//! Where in the new text a part of an edit stands.

use grammar_core::compare::{Edit, Side, Trigger};
use grammar_core::{Nonterminal, Production, Token};
use grammar_syntax::Directive;

use super::baseline::Diff;
use crate::problem::Setting;
use crate::{Placed, Span};

/// Calls of templates can nest, and can go round in a circle.
const MAX_CALLS: usize = 32;

impl Diff<'_> {
    pub(super) fn place_of(&self, trigger: Trigger) -> Span {
        match trigger {
            Trigger::Annotation(_) if self.has_other_default_precedence() => {
                self.place_of_setting(Setting::DefaultPrecedence)
            }
            Trigger::Edit(Edit::Added(production) | Edit::Revised { new: production, .. }) => {
                self.place_of_edited(production)
            }
            Trigger::Annotation(production) | Trigger::Order(production) => {
                self.place_of_alternative(Side::New, production)
            }
            Trigger::Edit(Edit::Removed(production)) => self.place_of_gap(production),
            Trigger::Precedence(token) => self.place_of_precedence(token).unwrap_or(Span::TOP),
            Trigger::Entry => self.place_of_setting(Setting::Start),
            Trigger::Settings => self.place_of_setting(self.changed_setting()),
        }
    }

    /// One place for an alternative with its sugar and its mid-rule actions.
    pub(super) fn place_of_alternative(&self, side: Side, production: Production) -> Span {
        let written = self.alternative(side, production);
        written.map_or(self.analysis(side).model().origin(production), |it| {
            it.at.span(it.alternative().range_without_action())
        })
    }

    /// A template's text is the same for a call with other arguments, so that call is what was edited.
    fn place_of_edited(&self, production: Production) -> Span {
        let outermost = std::iter::successors(Some(production), |&it| self.new_caller(self.new.grammar().lhs(it)));
        self.place_of_alternative(Side::New, outermost.take(MAX_CALLS).last().unwrap_or(production))
    }

    /// For a rule that a template makes, and did not make in the old version: an alternative that uses it.
    pub(super) fn new_caller(&self, rule: Nonterminal) -> Option<Production> {
        let (grammar, old) = (self.new.grammar(), self.pairing().comparison.to_old.nonterminal(rule));
        let written = self.alternative(Side::New, *grammar.productions_of(rule).first()?)?;
        if written.rule.parameters.is_empty()
            || old.is_some_and(|old| self.old.model().spell(old) == self.new.model().spell(rule))
        {
            return None;
        }
        grammar.productions().find(|&it| grammar.lhs(it) != rule && grammar.rhs(it).contains(&rule.into()))
    }

    /// For an old production that is gone: what is left of its alternative, or else the name of its rule.
    fn place_of_gap(&self, removed: Production) -> Span {
        let (old, rule) = (self.old.model(), self.old.grammar().lhs(removed));
        let heir = self.pairing().comparison.to_new.nonterminal(rule);
        if let Some(caller) = heir.and_then(|it| self.new_caller(it)) {
            return self.place_of_edited(caller);
        }
        let siblings =
            old.grammar().productions_of(rule).iter().filter_map(|&it| Some((it, self.pairing().successor(it)?)));
        let nearest = siblings
            .min_by_key(|&(it, _)| (old.origin(it) != old.origin(removed), it.index().abs_diff(removed.index())));
        if let Some((_, successor)) = nearest.filter(|&(it, _)| old.origin(it) == old.origin(removed)) {
            return self.place_of_alternative(Side::New, successor);
        }
        let any = || self.new.grammar().productions_of(heir?).first().copied();
        let neighbour =
            nearest.map(|(_, successor)| successor).or_else(any).and_then(|it| self.alternative(Side::New, it));
        neighbour.map_or(Span::TOP, |it| it.at.span(it.rule.name))
    }

    /// For a token that has lost its precedence: the level that is nearest to where it stood.
    fn place_of_precedence(&self, token: Token) -> Option<Span> {
        let (model, to_old) = (self.new.model(), &self.pairing().comparison.to_old);
        let old_level = |token: Token| Some(self.old.grammar().precedence(to_old.token(token)?)?.level);
        let nearest_level = || {
            let level = old_level(token)?;
            let ranked = Token::below(model.grammar().token_count())
                .filter_map(|it| Some((old_level(it)?, model.place_of_precedence(it)?)));
            let (_, span) = ranked.min_by_key(|&(other, _)| (other.abs_diff(level), other < level))?;
            let at = model.sources().item_at(span.file, span.range.start())?;
            Some(at.span(at.item.declaration()?.keyword))
        };
        model
            .place_of_precedence(token)
            .or_else(nearest_level)
            .or_else(|| model.names()[model.name_of(token.into())?].home)
    }

    pub(super) fn has_other_default_precedence(&self) -> bool {
        self.old.model().directives.only_explicit_precedence != self.new.model().directives.only_explicit_precedence
    }

    /// Of several, the one with the greatest effect.
    pub(super) fn changed_setting(&self) -> Setting {
        let (old, new) = (self.old.grammar(), self.new.grammar());
        let start = old.start_symbols().next().and_then(|it| self.pairing().comparison.to_new.nonterminal(it));
        let has_fallbacks = Side::BOTH.iter().any(|&side| !self.analysis(side).model().lexicon.fallbacks.0.is_empty());
        let changes = [
            (start != new.start_symbols().next(), Setting::Start),
            (old.options.lookahead != new.options.lookahead, Setting::Lookahead),
            (old.options.method != new.options.method, Setting::Method),
            (has_fallbacks, Setting::Fallback),
        ];
        changes.into_iter().find_map(|(has_changed, setting)| has_changed.then_some(setting)).unwrap_or(Setting::Other)
    }

    /// A directive that was deleted has no place, and the top of the file stands for it.
    fn place_of_setting(&self, setting: Setting) -> Span {
        let directives = &self.new.model().directives;
        let first = |wanted: &[Directive]| {
            let is_wanted = |at: &Placed<'_>| at.item.declaration().is_some_and(|it| wanted.contains(&it.directive));
            self.new.sources().items().find(is_wanted).map(|at| at.span(at.item.content()))
        };
        let place = match setting {
            Setting::Start => directives.starts.first().map(|&(_, span)| span),
            Setting::Lookahead => directives.lookahead,
            Setting::Method => directives.method,
            Setting::Fallback => first(&[Directive::Fallback]),
            Setting::DefaultPrecedence => first(&[Directive::DefaultPrec, Directive::NoDefaultPrec]),
            Setting::Other => None,
        };
        place.unwrap_or(Span::TOP)
    }
}
