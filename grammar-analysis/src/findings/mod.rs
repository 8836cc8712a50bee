//! Turns an analysis into diagnostics and figures.

mod conflicts;
mod expectations;
mod ll1;
mod repeats;
mod useless;

use std::sync::Arc;

pub(crate) use expectations::updated as updated_expectations;
use grammar_core::lr::Table;
use grammar_core::search::Explanations;
use grammar_core::{Budget, Nonterminal, Production, Stop};
use grammar_syntax::TextRange;

use crate::wording::stopped;
use crate::{Analysis, Code, Diagnostic, FileId, Span};

/// Figures as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    pub rules: usize,
    pub states: usize,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    pub useless_nonterminals: usize,
    pub useless_rules: usize,
    pub never_reduced_rules: usize,
}

#[derive(Default)]
pub struct Findings {
    /// What the searches had found by then.
    pub explanations: Option<Arc<Explanations>>,
    /// In no particular order.
    pub diagnostics: Vec<Diagnostic>,
    /// `None` where no automaton was built.
    pub summary: Option<Summary>,
    /// Why the automaton was given up, if it was.
    pub stopped: Option<Stop>,
}

impl Findings {
    fn give_up(&mut self, span: Option<Span>, stop: Stop, message: String) {
        self.diagnostics.extend(span.map(|span| Diagnostic::new(Code::Limit, span, message)));
        self.stopped = Some(stop);
    }
}

impl Analysis {
    /// All that can be said without an automaton.
    pub fn quick_diagnostics(&self) -> Vec<Diagnostic> {
        if let Some(foreign) = self.sources().file(FileId::ROOT).foreign() {
            let message = format!("this looks like {}, which lr-lsp does not read", foreign.description());
            return vec![Diagnostic::new(
                Code::UnsupportedDialect,
                Span { file: FileId::ROOT, range: TextRange::default() },
                message,
            )];
        }
        let mut diagnostics = self.model().problems();
        useless::rules(self, &mut diagnostics);
        useless::tokens(self, &mut diagnostics);
        repeats::report(self, &mut diagnostics);
        diagnostics
    }

    pub fn findings(&self, budget: &Budget) -> Findings {
        if self.sources().file(FileId::ROOT).foreign().is_some() {
            return Findings { diagnostics: self.quick_diagnostics(), ..Findings::default() };
        }
        // The checks that need no automaton have the second core.
        std::thread::scope(|scope| {
            let quick = scope.spawn(|| self.quick_diagnostics());
            let mut findings = self.slow_findings(budget);
            findings.diagnostics.extend(quick.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            findings
        })
    }

    fn slow_findings(&self, budget: &Budget) -> Findings {
        let mut findings = Findings::default();
        let directives = &self.model().directives;
        if let Some(span) = directives.ll1 {
            match self.ll1_violations(budget) {
                Ok(violations) => findings.diagnostics.extend(violations),
                Err(stop) => {
                    findings.give_up(Some(span), stop, format!("the LL(1) check {}, and was left out", stopped(stop)))
                }
            }
        }
        match self.derived().table(budget) {
            Ok(None) => {}
            Ok(Some(table)) => {
                findings.explanations = self.explainer().known_explanations().filter(|_| self.model().is_whole());
                let explanations = findings.explanations.as_deref();
                conflicts::report(
                    self,
                    table,
                    explanations.map_or(&[], |it| &it.causes),
                    budget,
                    &mut findings.diagnostics,
                );
                findings.diagnostics.extend(explanations.into_iter().flat_map(|it| self.lost_inputs(it, budget)));
                if self.model().is_whole() {
                    expectations::report(self, table, &mut findings.diagnostics);
                    useless::never_reduced(self, table, &mut findings.diagnostics);
                    useless::precedences(self, table, &mut findings.diagnostics);
                }
                findings.summary = Some(self.summary(table));
                for sample in self.samples() {
                    match self.check_sample(sample, budget) {
                        Ok(outcome) => findings.diagnostics.extend(outcome.diagnostic),
                        Err(stop) => {
                            findings.give_up(
                                Some(sample.literal),
                                stop,
                                format!("checking the samples {}, from this one on", stopped(stop)),
                            );
                            break;
                        }
                    }
                }
            }
            Err(stop) => {
                let span =
                    directives.lookahead.or(directives.method).or(directives.starts.first().map(|&(_, span)| span));
                findings.give_up(span, stop, format!("the automaton {}, so conflicts were not checked", stopped(stop)));
            }
        }
        findings
    }

    /// The productions that the summary counts: the useful ones, after expansion.
    pub fn rules(&self) -> impl Iterator<Item = Production> {
        let (grammar, usefulness) = (self.grammar(), self.derived().usefulness());
        grammar.productions().filter(move |&it| {
            grammar.lhs(it) != Nonterminal::ACCEPT
                && !grammar.is_stand_in(it)
                && usefulness.is_useful_production(grammar, it)
        })
    }

    fn summary(&self, table: &Table) -> Summary {
        let (grammar, usefulness) = (self.grammar(), self.derived().usefulness());
        let written =
            grammar.productions().filter(|&it| grammar.lhs(it) != Nonterminal::ACCEPT && !grammar.is_stand_in(it));
        let rules = self.rules().count();
        Summary {
            rules,
            states: table.live_states.len(),
            shift_reduce: table.shift_reduce,
            reduce_reduce: table.reduce_reduce,
            useless_nonterminals: grammar.nonterminals().filter(|&it| !usefulness.is_useful(it)).count(),
            useless_rules: written.count() - rules,
            never_reduced_rules: usefulness
                .productions()
                .iter()
                .filter(|&&it| !table.is_reduced(it) && !grammar.is_stand_in(it))
                .count(),
        }
    }
}
