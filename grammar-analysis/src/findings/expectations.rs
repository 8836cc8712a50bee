//! Compares conflicts with `%expect` and `%expect-rr`.

use grammar_core::Budget;
use grammar_core::lr::{ConflictKind, Table};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::Expectation;
use crate::rewrite::{Fix, TextEdit};
use crate::wording::counted;
use crate::{Analysis, Code, Diagnostic, Span};

pub(super) fn noun(kind: ConflictKind) -> &'static str {
    match kind {
        ConflictKind::ShiftReduce => "shift/reduce conflict",
        ConflictKind::ReduceReduce => "reduce/reduce conflict",
    }
}

/// Stating one kind implies none of the other.
fn expected(expectation: &Expectation, kind: ConflictKind) -> Option<(usize, Span)> {
    let stated = if kind == ConflictKind::ShiftReduce { expectation.shift_reduce } else { expectation.reduce_reduce };
    stated.or(expectation.span().map(|span| (0, span)))
}

/// Each `%expect` with what it covers (the whole grammar, or one alternative) and the conflicts found there.
struct Comparison {
    alternative: Option<Span>,
    kind: ConflictKind,
    found: usize,
    expected: usize,
    directive: Span,
}

fn comparisons(analysis: &Analysis, table: &Table) -> Vec<Comparison> {
    let model = analysis.model();
    let mut found =
        if model.local_expectations.is_empty() { FxHashMap::default() } else { by_alternative(analysis, table) };
    found.insert((None, ConflictKind::ShiftReduce), table.shift_reduce);
    found.insert((None, ConflictKind::ReduceReduce), table.reduce_reduce);

    let mut seen = FxHashSet::default();
    let local = model.local_expectations.iter().filter(|(origin, _)| seen.insert(*origin));
    let mut all = Vec::new();
    for (alternative, expectation) in
        local.map(|(origin, it)| (Some(*origin), it)).chain([(None, &model.directives.expectation)])
    {
        for kind in [ConflictKind::ShiftReduce, ConflictKind::ReduceReduce] {
            let found = found.get(&(alternative, kind)).copied().unwrap_or(0);
            all.extend(expected(expectation, kind).map(|(expected, directive)| Comparison {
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
fn by_alternative(analysis: &Analysis, table: &Table) -> FxHashMap<(Option<Span>, ConflictKind), usize> {
    let mut counts = FxHashMap::default();
    for conflict in &table.conflicts {
        let mut count =
            |production| *counts.entry((Some(analysis.model().origin(production)), conflict.kind)).or_default() += 1;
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
pub(super) fn covered(analysis: &Analysis, table: &Table) -> FxHashSet<(Option<Span>, ConflictKind)> {
    comparisons(analysis, table)
        .into_iter()
        .filter(|it| it.found <= it.expected)
        .map(|it| (it.alternative, it.kind))
        .collect()
}

pub(super) fn report(analysis: &Analysis, table: &Table, out: &mut Vec<Diagnostic>) {
    for comparison in comparisons(analysis, table).into_iter().filter(|it| it.found != it.expected) {
        let Comparison { alternative, kind, found, expected, directive } = comparison;
        let subject = if alternative.is_some() { "this alternative" } else { "the grammar" };
        let stated = crate::wording::shortened(analysis.sources().text(directive), 40);
        let message = format!("{subject} has {}, and `{stated}` expects {expected}", counted(found, noun(kind)));
        out.push(Diagnostic::new(Code::ExpectMismatch, directive, message));
    }
}

impl Comparison {
    /// `None` where the number is only implied by a directive for the other kind.
    fn restated(&self, analysis: &Analysis, count: usize) -> Option<TextEdit> {
        let written = analysis.sources().text(self.directive);
        let keyword = written.split(|it: char| it.is_whitespace() || it == '/').next()?;
        (keyword.ends_with("rr") == (self.kind == ConflictKind::ReduceReduce))
            .then(|| TextEdit::replace(self.directive, format!("{keyword} {count}")))
    }
}

/// Edits to the old text that keep each `%expect` met. One that was too low already is never raised.
pub(crate) fn updated(old: (&Analysis, &Table), new: (&Analysis, &Table)) -> Vec<TextEdit> {
    let pairs = comparisons(old.0, old.1).into_iter().rev().zip(comparisons(new.0, new.1).into_iter().rev());
    let outdated = pairs.filter(|(before, after)| {
        after.found != before.expected && (before.found == before.expected || after.found < before.expected)
    });
    outdated.filter_map(|(before, after)| before.restated(old.0, after.found)).collect()
}

impl Analysis {
    /// For each `%expect` that is not met: its place, and the fix.
    pub fn expectation_fixes(&self, budget: &Budget) -> Vec<(Span, Fix)> {
        let Ok(Some(table)) = self.derived().table(budget) else { return Vec::new() };
        let unmet =
            comparisons(self, table).into_iter().filter(|it| it.found != it.expected && self.model().is_whole());
        let edits = unmet.filter_map(|it| it.restated(self, it.found));
        edits
            .map(|edit| {
                (edit.span, Fix { title: format!("Set {}", edit.text.replace(' ', " to ")), edits: vec![edit] })
            })
            .collect()
    }
}
