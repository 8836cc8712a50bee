//! Compares conflicts with `%expect` and `%expect-rr`.

use grammar_core::lr::{ConflictKind, Table};
use grammar_syntax::Directive;
use grammar_syntax::ast::{Node, PartKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Span;
use crate::model::{Expectation, Model};
use crate::problem::{Finding, Problem};

/// Stating one kind implies none of the other.
fn expected(expectation: &Expectation, kind: ConflictKind) -> Option<(usize, Span)> {
    let stated = if kind == ConflictKind::ShiftReduce { expectation.shift_reduce } else { expectation.reduce_reduce };
    let is_implied = kind == ConflictKind::ShiftReduce || !expectation.ignores_reduce_reduce;
    stated.or(expectation.span().filter(|_| is_implied).map(|span| (0, span)))
}

/// Each `%expect` with what it covers (the whole grammar, or one alternative) and the conflicts found there.
pub(crate) struct Tally {
    pub(crate) alternative: Option<Span>,
    pub(crate) kind: ConflictKind,
    pub(crate) found: usize,
    pub(crate) expected: usize,
    pub(crate) directive: Span,
}

/// Those on alternatives come first.
pub(crate) fn tallies(model: &Model, table: &Table) -> Vec<Tally> {
    let mut found =
        if model.local_expectations.is_empty() { FxHashMap::default() } else { by_alternative(model, table) };
    found.insert((None, ConflictKind::ShiftReduce), table.stated[0]);
    found.insert((None, ConflictKind::ReduceReduce), table.stated[1]);

    let mut seen = FxHashSet::default();
    let local = model.local_expectations.iter().filter(|(origin, _)| seen.insert(*origin));
    let mut all = Vec::new();
    for (alternative, expectation) in
        local.map(|(origin, it)| (Some(*origin), it)).chain([(None, &model.directives.expectation)])
    {
        for kind in [ConflictKind::ShiftReduce, ConflictKind::ReduceReduce] {
            let found = found.get(&(alternative, kind)).copied().unwrap_or(0);
            all.extend(expected(expectation, kind).map(|(expected, directive)| Tally {
                alternative,
                kind,
                found,
                expected,
                directive,
            }));
        }
    }
    all
}

/// As Bison counts for one rule: a reduce/reduce conflict once for each other rule in it.
pub(crate) fn by_alternative(model: &Model, table: &Table) -> FxHashMap<(Option<Span>, ConflictKind), usize> {
    let mut counts = FxHashMap::default();
    for conflict in &table.conflicts {
        let mut count = |production| *counts.entry((Some(model.origin(production)), conflict.kind)).or_default() += 1;
        for &token in &conflict.tokens {
            match conflict.kind {
                ConflictKind::ShiftReduce => count(conflict.production),
                ConflictKind::ReduceReduce => {
                    for earlier in table.reductions_on(conflict.state, token).take_while(|&it| it < conflict.production)
                    {
                        count(earlier);
                        count(conflict.production);
                    }
                }
            }
        }
    }
    counts
}

/// Where conflicts of a kind are no more than expected. `None` is the whole grammar.
pub(super) fn covered(model: &Model, table: &Table) -> FxHashSet<(Option<Span>, ConflictKind)> {
    tallies(model, table).into_iter().filter(|it| it.found <= it.expected).map(|it| (it.alternative, it.kind)).collect()
}

pub(super) fn report(model: &Model, table: &Table, out: &mut Vec<Finding>) {
    for Tally { alternative, kind, found, expected, directive } in tallies(model, table) {
        if found != expected {
            let (is_local, is_loose) = (alternative.is_some(), model.directives.expectation.is_loose);
            out.push(Problem::ExpectMismatch { is_local, is_loose, kind, found, expected }.at(directive));
        }
    }
}

/// Every `%expect-rr` of a grammar that is not GLR.
pub(super) fn ignored(model: &Model, out: &mut Vec<Finding>) {
    // A file that could not be read may hold the `%glr-parser`.
    if model.directives.can_expect_reduce_reduce(model.sources()) || model.sources().lacks_files() {
        return;
    }
    for at in model.sources().items() {
        let mut report = |range| out.push(Problem::ExpectRrWithoutGlr.at(at.span(range)));
        match at.item.node() {
            Node::Declaration(declaration) if declaration.directive == Directive::ExpectRr => {
                if let Some(number) = declaration.arguments.first() {
                    report(declaration.keyword.through(number.range));
                }
            }
            Node::Rule(rule) if rule.has_annotations => {
                for alternative in &rule.alternatives {
                    alternative.walk(&mut |part| {
                        if matches!(part.kind, PartKind::Annotation(Directive::ExpectRr, _)) {
                            report(part.range);
                        }
                    });
                }
            }
            _ => {}
        }
    }
}
