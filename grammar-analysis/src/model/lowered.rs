//! A grammar under construction, with the way back from it to the text.

use grammar_core::{Grammar, Nonterminal, Production, Symbol, Token};
use rustc_hash::FxHashMap;

use super::directives::Expectation;
use super::meaning::{Meaning, Origin};
use super::ways::Tracer;
use crate::Span;

pub(super) struct Lowered {
    pub(super) grammar: Grammar,
    pub(super) meanings: Vec<Meaning>,
    pub(super) origins: Vec<Origin>,
    pub(super) local_expectations: Vec<(Span, Expectation)>,
    /// Each `%prefer`, with the productions that it marks.
    pub(super) preferences: FxHashMap<Span, Vec<Production>>,
    /// By the first production of an alternative: for each written value, the length of each way to expand it.
    pub(super) shapes: FxHashMap<Production, Vec<Vec<usize>>>,
    pub(super) tracer: Tracer,
    pub(super) is_whole: bool,
}

impl Lowered {
    pub(super) fn add_nonterminal(&mut self, meaning: Meaning) -> Nonterminal {
        self.meanings.push(meaning);
        self.grammar.add_nonterminal()
    }

    pub(super) fn add_production(
        &mut self,
        lhs: Nonterminal,
        rhs: &[Symbol],
        ranked_as: Option<Token>,
        origin: Origin,
    ) {
        self.grammar.add_production(lhs, rhs, ranked_as);
        self.origins.push(origin);
    }

    pub(super) fn next_production(&self) -> Production {
        Production::new(self.origins.len())
    }

    /// `marks` are the places of the `%prefer`s that apply to the production, if any do.
    pub(super) fn prefer(&mut self, production: Production, marks: &[Span]) {
        for &mark in marks {
            self.grammar.prefer(production);
            self.preferences.entry(mark).or_default().push(production);
        }
    }
}
