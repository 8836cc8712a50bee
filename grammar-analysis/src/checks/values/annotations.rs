//! `%empty`, `%dprec` and `%merge`.

use grammar_syntax::ast::PartKind;
use grammar_syntax::{Directive, literal};
use rustc_hash::FxHashMap;

use super::body::Body;
use super::setup::Setup;
use crate::Span;
use crate::model::Model;
use crate::names::NameId;
use crate::problem::{Finding, Problem, ValueProblem};

pub(super) struct Annotations<'s> {
    model: &'s Model,
    setup: &'s Setup,
    uses_empty: bool,
    /// The empty alternatives without `%empty`, of which Bison warns only if another has it.
    unmarked: Vec<Span>,
    /// For each function of `%merge`, its first use in a rule that has a type.
    mergers: FxHashMap<&'s str, (NameId, Span)>,
}

impl<'s> Annotations<'s> {
    pub(super) fn new(model: &'s Model, setup: &'s Setup) -> Annotations<'s> {
        Annotations { model, setup, uses_empty: false, unmarked: Vec::new(), mergers: FxHashMap::default() }
    }

    pub(super) fn check(&mut self, body: &Body<'_, 's>, out: &mut Vec<Finding>) {
        let (mut empty, mut dprec, mut merge) = (None, None, None);
        for part in body.alternative.parts.iter().filter(|it| !it.has_value()) {
            let span = body.at.span(part.range);
            let mut report = |problem| out.push(Problem::Value(problem).at(span));
            if matches!(part.kind, PartKind::Annotation(Directive::Dprec | Directive::Merge, _)) && !self.setup.is_glr {
                report(ValueProblem::NeedsGlr);
            }
            let first = match part.kind {
                PartKind::Empty => &mut empty,
                PartKind::Annotation(Directive::Dprec, number) => {
                    if literal::number(body.at.text(number.range)) == Some(0) {
                        report(ValueProblem::ZeroDprec);
                        continue;
                    }
                    &mut dprec
                }
                PartKind::Annotation(Directive::Merge, function) if self.setup.is_glr => {
                    self.merge_clash(body, body.at.text(function.range), span).into_iter().for_each(&mut report);
                    &mut merge
                }
                _ => continue,
            };
            match *first {
                Some(earlier) => report(ValueProblem::SecondAnnotation { earlier }),
                None => *first = Some(span),
            }
        }
        self.uses_empty |= empty.is_some();
        if body.values.is_empty() && empty.is_none() {
            self.unmarked.push(body.opening(body.alternative.range));
        }
    }

    fn merge_clash(&mut self, body: &Body<'_, 's>, function: &'s str, span: Span) -> Option<ValueProblem> {
        let tag = |rule: NameId| self.model.names()[rule].tag.map(|it| self.model.sources().text(it));
        let rule = body.head;
        if tag(rule).is_some() {
            self.mergers.entry(function).or_insert((rule, span));
        }
        let &(earlier_rule, earlier) = self.mergers.get(function)?;
        let clashes = tag(rule) != tag(earlier_rule) && !self.setup.is_in_doubt(rule);
        clashes.then_some(ValueProblem::MergeClash { rule, earlier_rule, earlier })
    }

    pub(super) fn finish(self, out: &mut Vec<Finding>) {
        if self.uses_empty {
            out.extend(self.unmarked.into_iter().map(|span| Problem::Value(ValueProblem::UnmarkedEmpty).at(span)));
        }
    }
}
