//! Values that need a type and have none, or not that of their rule.
//!
//! Once a grammar has any type, every value that an action mentions needs one. What gives it a first type can
//! stand anywhere, so the untyped references are kept until the end.

use grammar_syntax::ast::PartKind;
use rustc_hash::FxHashMap;

use super::body::Body;
use super::setup::Setup;
use crate::Span;
use crate::model::{Generator, Model};
use crate::problem::{Finding, Holder, Problem, Untyped, ValueProblem};

pub(super) struct Types<'a> {
    model: &'a Model,
    setup: &'a Setup,
    untyped: Vec<UntypedReference>,
    /// The first `$<tag>1`.
    first_stated: Option<Span>,
    has_typed_action: bool,
    clashes: Vec<(Span, ValueProblem)>,
}

struct UntypedReference {
    holder: Holder,
    span: Span,
    /// For `$$` in mid-rule, other yaccs take the type of the rule.
    can_borrow_type: bool,
}

impl<'a> Types<'a> {
    pub(super) fn new(model: &'a Model, setup: &'a Setup) -> Types<'a> {
        Types { model, setup, untyped: Vec::new(), first_stated: None, has_typed_action: false, clashes: Vec::new() }
    }

    pub(super) fn check(&mut self, body: &Body<'_, '_>, out: &mut Vec<Finding>) {
        for mention in body.dollars() {
            let (holder, span) = (mention.value.holder, body.at.span(mention.reference.range));
            if mention.stated.is_some() {
                self.first_stated.get_or_insert(span);
            } else if mention.value.tag.is_none() && !self.is_in_doubt(holder) {
                let can_borrow_type = mention.is_result && body.result.tag.is_some();
                self.untyped.push(UntypedReference { holder, span, can_borrow_type });
            }
        }
        self.check_typed_actions(body, out);
        if body.final_action.is_none() {
            self.check_default_action(body, out);
        }
    }

    fn is_in_doubt(&self, holder: Holder) -> bool {
        matches!(holder, Holder::Symbol(name) if self.setup.is_in_doubt(name))
    }

    fn check_typed_actions(&mut self, body: &Body<'_, '_>, out: &mut Vec<Finding>) {
        for part in &body.alternative.parts {
            let PartKind::Action { code, .. } = part.kind else { continue };
            if part.range == code {
                continue;
            }
            let Some(tag) = self.model.tag_of(body.at, part) else { continue };
            if body.final_action.is_some_and(|it| it.range == part.range) {
                out.push(Problem::Value(ValueProblem::TypedFinalAction).at(tag));
            } else {
                self.has_typed_action = true;
            }
        }
    }

    fn check_default_action(&mut self, body: &Body<'_, '_>, out: &mut Vec<Finding>) {
        let Some(wanted) = body.result.tag else { return };
        let (sources, rule, range) = (self.model.sources(), body.head, body.alternative.range);
        let Some(first) = body.values.first() else {
            return out.push(Problem::Value(ValueProblem::EmptyWithoutAction { rule }).at(body.at.span(range)));
        };
        if first.tag.map(|it| sources.text(it)) != Some(sources.text(wanted)) && !self.is_in_doubt(first.holder) {
            let is_alone = body.values.len() == 1;
            let clash = ValueProblem::Clash { rule, first: first.holder, tag: first.tag, is_alone };
            self.clashes.push((body.opening(range), clash));
        }
    }

    pub(super) fn finish(self, out: &mut Vec<Finding>) {
        let mut missing = self.missing(out);
        let places: FxHashMap<Holder, usize> = missing.iter().map(|(_, it)| it.holder).zip(0..).collect();
        for (span, clash) in self.clashes {
            // One declaration ends both, so they are one fact.
            match clash {
                ValueProblem::Clash { first, .. } if places.contains_key(&first) => {
                    missing[places[&first]].1.clashes.push(span)
                }
                _ => out.push(Problem::Value(clash).at(span)),
            }
        }
        out.extend(missing.into_iter().map(|(span, it)| Problem::Value(ValueProblem::Untyped(Box::new(it))).at(span)));
    }

    /// Each value that needs a type, at its first reference.
    fn missing(&self, out: &mut Vec<Finding>) -> Vec<(Span, Untyped)> {
        let (Some(first), Some(last)) = (self.untyped.first(), self.untyped.last()) else { return Vec::new() };
        let has_tags = self.setup.has_tags || self.has_typed_action;
        let follows_stated = |span: Span| self.first_stated.is_some_and(|it| it.key() < span.key());
        if has_tags || !self.setup.unions.is_empty() || follows_stated(first.span) {
            // Other yaccs ask for types from the first tag on, whether there is a `%union` or not.
            return self.grouped(|it| it.can_borrow_type || !(has_tags || follows_stated(it.span)));
        }
        if let Some(stated) = self.first_stated
            && let Some(is_fine_in_other_yaccs) = self.is_let_off(!follows_stated(last.span))
        {
            let plain = self.untyped.iter().map(|it| it.span).collect();
            let problem = ValueProblem::MixedReferences { plain, is_fine_in_other_yaccs };
            out.push(Problem::Value(problem).at(stated));
        }
        Vec::new()
    }

    fn grouped(&self, others_take: impl Fn(&UntypedReference) -> bool) -> Vec<(Span, Untyped)> {
        let (mut groups, mut places) = (Vec::<(Span, Untyped)>::new(), FxHashMap::default());
        for reference @ &UntypedReference { holder, span, .. } in &self.untyped {
            let Some(is_fine_in_other_yaccs) = self.is_let_off(others_take(reference)) else { continue };
            let place = *places.entry(holder).or_insert(groups.len());
            if let Some((_, group)) = groups.get_mut(place) {
                group.other_references.push(span);
                group.is_fine_in_other_yaccs &= is_fine_in_other_yaccs;
            } else {
                let (other_references, clashes) = Default::default();
                groups.push((span, Untyped { holder, other_references, clashes, is_fine_in_other_yaccs }));
            }
        }
        groups
    }

    /// Whether what Bison refuses is worth only a warning. `None` if it is worth nothing.
    fn is_let_off(&self, others_take_it: bool) -> Option<bool> {
        match self.setup.generator {
            generator if others_take_it && !generator.may_be_bison() => None,
            generator => Some(others_take_it && generator == Generator::Unknown),
        }
    }
}
