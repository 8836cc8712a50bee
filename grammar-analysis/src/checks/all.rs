//! Runs every check.

use std::sync::Arc;

use grammar_core::lr::Table;
use grammar_core::remedy::Remedies;
use grammar_core::{Arbiter, Budget, Stop};

use super::conflicts::Blamed;
use super::summary::Summary;
use super::{
    conflicts, declarations, ebnf, expectations, layout, ll1, lost, pasted, repeats, shadows, tokens, useless, values,
};
use crate::input::check_sample;
use crate::model::Model;
use crate::problem::{Finding, Problem, Work};
use crate::{Analysis, FileId, Span};

#[derive(Default)]
pub struct Checked {
    /// What the searches had found by then.
    pub searched: Option<Arc<Remedies>>,
    /// In no particular order.
    pub findings: Vec<Finding>,
    /// `None` where no automaton was built.
    pub summary: Option<Summary>,
    /// Whether a check was cut short that a whole budget might finish.
    pub is_provisional: bool,
}

impl Checked {
    fn give_up(&mut self, work: Work, stop: Stop, span: Option<Span>) {
        self.findings.extend(span.map(|span| Problem::GivenUp(work, stop).at(span)));
        self.is_provisional |= !stop.is_final();
    }
}

pub fn without_automaton(analysis: &Analysis) -> Vec<Finding> {
    if let Some(foreign) = analysis.sources().file(FileId::ROOT).foreign() {
        return vec![Problem::Foreign(foreign).at(Span::TOP)];
    }
    let (model, derived) = (analysis.model(), analysis.derived());
    let mut findings = model.problems();

    values::check(model, &mut findings);
    useless::rules(model, derived.usefulness(), &mut findings);
    used_start(model, &mut findings);
    declarations::report(model, &mut findings);
    tokens::report(model, &mut findings);
    expectations::ignored(model, &mut findings);
    repeats::report(model, derived.repeats(), &mut findings);
    layout::report(model, &mut findings);
    let blocks = pasted::blocks(model, &findings);
    ebnf::report(model, &mut findings);
    findings.extend(blocks.iter().map(pasted::Pasted::finding));
    findings
}

fn used_start(model: &Model, out: &mut Vec<Finding>) {
    let starts = model.directives.starts.iter().filter(|_| model.grammar().options.arbiter == Arbiter::Lemon);
    out.extend(starts.filter_map(|&(start, _)| Some(Problem::StartIsUsed.at(model.names()[start].first_use?))));
}

/// Each check has a budget of its own, of the size of `budget`.
pub fn all(analysis: &Analysis, budget: &Budget) -> Checked {
    if analysis.sources().file(FileId::ROOT).foreign().is_some() {
        return Checked { findings: without_automaton(analysis), ..Checked::default() };
    }
    // The checks that need no automaton have the second core.
    std::thread::scope(|scope| {
        let quick = scope.spawn(|| without_automaton(analysis));
        let mut checked = with_automaton(analysis, budget);
        checked.findings.extend(quick.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        declarations::mark_unreached(&mut checked.findings);
        checked
    })
}

fn with_automaton(analysis: &Analysis, budget: &Budget) -> Checked {
    let (mut checked, directives) = (Checked::default(), &analysis.model().directives);
    shadows::report(analysis.model(), &budget.renewed(), &mut checked.findings);
    if directives.ll1.is_some() {
        match ll1::check(analysis.model(), &budget.renewed()) {
            Ok(findings) => checked.findings.extend(findings),
            Err(stop) => checked.give_up(Work::Ll1, stop, directives.ll1),
        }
    }
    match analysis.derived().table(&budget.renewed()) {
        Ok(None) => checked.summary = Summary::without_table(analysis.derived(), &budget.renewed()),
        Ok(Some(table)) => {
            check_table(analysis, table, &Budget::new(budget.cancel()), &mut checked);
            check_samples(analysis, &budget.renewed(), &mut checked);
        }
        Err(stop) => {
            let start = directives.starts.first().map(|&(_, span)| span);
            checked.give_up(Work::Automaton, stop, directives.lookahead.or(directives.method).or(start));
        }
    }
    checked
}

fn check_table(analysis: &Analysis, table: &Table, budget: &Budget, checked: &mut Checked) {
    let (model, findings) = (analysis.model(), &mut checked.findings);
    checked.searched = analysis.searched();
    let searched = checked.searched.clone().unwrap_or_default();
    conflicts::report(model, table, &searched, &Blamed::default(), budget, findings);
    conflicts::report_double_shifts(model, table, findings);
    lost::report(model, table, &searched.explanations.lost, budget, findings);
    if model.is_whole() {
        expectations::report(model, table, findings);
        useless::never_reduced(model, analysis.derived().usefulness(), table, findings);
        useless::precedences(model, table, findings);
        useless::preferences(model, table, findings);
    }
    checked.summary = Some(Summary::of(analysis, table));
}

fn check_samples(analysis: &Analysis, budget: &Budget, checked: &mut Checked) {
    for sample in analysis.model().samples() {
        match check_sample(analysis, sample, budget) {
            Ok(outcome) => checked.findings.extend(outcome.finding),
            Err(stop) => return checked.give_up(Work::Samples, stop, Some(sample.literal)),
        }
    }
}
