//! Why each conflict is there, what input precedence loses, and which fixes work.
//!
//! What the searches find holds no names and no positions, so it outlives edits that leave the grammar equal.

mod ambiguity;
mod builder;
mod causes;
mod contexts;
mod examples;

pub mod inputs;
pub mod lost;
mod operators;
#[cfg(test)]
mod properties;

use std::sync::{Arc, Mutex, PoisonError};

use crate::lr::{ConflictKind, Machine, Move, State, Table};
use crate::run::{Fallbacks, Parser};
use crate::sets::Sets;
use crate::{Budget, Cancel, Derivation, Derived, Grammar, Production, Stop, Symbol, Token};

/// Searches count steps, so that their results are repeatable. This many take up to about a second.
const STEPS_PER_SECOND: f64 = 100e6;

/// What the searches of one grammar may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    steps: u64,
    bytes: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { steps: 0, bytes: 0 }.with_seconds(10.0).with_megabytes(500)
    }
}

impl Limits {
    pub fn with_seconds(self, seconds: f64) -> Limits {
        Limits { steps: (seconds * STEPS_PER_SECOND) as u64, ..self }
    }

    pub fn with_megabytes(self, megabytes: usize) -> Limits {
        Limits { bytes: megabytes.saturating_mul(1 << 20), ..self }
    }

    pub fn budget(self, cancel: &Cancel) -> Budget {
        Budget::with_steps(cancel, self.steps).with_bytes(self.bytes)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    Ambiguous,
    LalrMerge,
    NeedsLookahead(usize),
    UnboundedLookahead,
    /// The token never follows the reduction in this state, which only SLR and LR(0) overlook.
    Spurious,
    Unknown,
}

/// The conflicts between one reduction and one rival that have the same verdict.
#[derive(Clone, Debug)]
pub struct Cause {
    pub reduction: Production,
    /// The production that reads on, or the one that is reduced instead.
    pub rival: Production,
    pub is_shift_reduce: bool,
    pub verdict: Verdict,
    pub tokens: Vec<Token>,
    pub count: usize,
    /// The state and token of the examples, and those of all its conflicts.
    pub at: (State, Token),
    pub places: Vec<(State, Token)>,
    /// The one that makes the reduction comes first.
    pub examples: Option<[Derivation; 2]>,
    /// A sentence that brings the resolved parser to the choice.
    pub input: Option<Vec<Token>>,
    /// A sentence that the resolved parser loses by the choice.
    pub rejected: Option<Vec<Token>>,
}

impl Cause {
    pub fn loses_input(&self) -> bool {
        self.rejected.is_some()
    }

    pub fn kind(&self) -> ConflictKind {
        if self.is_shift_reduce { ConflictKind::ShiftReduce } else { ConflictKind::ReduceReduce }
    }

    pub fn rival_move(&self) -> Move {
        if self.is_shift_reduce { Move::Shift } else { Move::Reduce(self.rival) }
    }

    /// The reduction, and the rival if that is one too.
    pub fn reductions(&self) -> impl Iterator<Item = Production> + Clone + use<> {
        std::iter::once(self.reduction).chain(self.rival_move().reduction())
    }

    pub fn state(&self) -> usize {
        self.at.0.index()
    }
}

#[derive(Default)]
pub struct Explanations {
    pub causes: Vec<Cause>,
    pub lost: Vec<lost::Lost>,
}

impl Explanations {
    pub fn is_empty(&self) -> bool {
        self.causes.is_empty() && self.lost.is_empty()
    }
}

/// A table with what the searches need to know of its grammar.
#[derive(Clone, Copy)]
pub struct Automaton<'a> {
    derived: &'a Derived,
    pub table: &'a Table,
    /// Of the useful rules alone.
    sets: &'a Sets,
}

impl<'a> Automaton<'a> {
    pub fn of(derived: &'a Derived, budget: &Budget) -> Result<Option<Automaton<'a>>, Stop> {
        let Some(table) = derived.table(&budget.fresh())? else { return Ok(None) };
        Ok(Some(Automaton { derived, table, sets: derived.useful_sets()? }))
    }

    fn grammar(self) -> &'a Grammar {
        self.derived.grammar()
    }

    fn machine(self) -> &'a Machine {
        &self.table.machine
    }

    /// Without `%fallback`, which is no part of the grammar.
    fn parser(self) -> Parser<'a> {
        Parser::new(self.grammar(), self.table, Fallbacks::NONE)
    }

    fn can_start(self, symbols: &[Symbol], token: Token) -> bool {
        self.sets.can_start(self.derived.usefulness(), symbols, token)
    }

    fn can_vanish(self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.derived.usefulness().is_nullable(symbol))
    }
}

/// Runs the searches of one grammar, and keeps what they find.
pub struct Explainer {
    derived: Arc<Derived>,
    explanations: Mutex<Option<(Limits, Arc<Explanations>)>>,
}

impl Explainer {
    pub fn new(derived: Arc<Derived>) -> Explainer {
        Explainer { derived, explanations: Mutex::default() }
    }
    /// Those of the latest search that came to its end.
    pub fn known_explanations(&self) -> Option<Arc<Explanations>> {
        self.explanations.lock().unwrap_or_else(PoisonError::into_inner).as_ref().map(|(_, known)| known.clone())
    }

    /// Searches, unless that has been done with these limits. Fails only if cancelled, or if there is no table.
    pub fn explain(
        &self,
        limits: Limits,
        cancel: &Cancel,
        progress: &mut dyn FnMut(usize, usize),
    ) -> Result<Arc<Explanations>, Stop> {
        let kept = || self.explanations.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = kept().as_ref().filter(|(used, _)| *used == limits) {
            return Ok(known.clone());
        }
        let explanations = Arc::new(self.search(limits, cancel, progress)?);
        *kept() = Some((limits, explanations.clone()));
        Ok(explanations)
    }

    /// Those that are known, or else the best that a short search finds.
    pub fn explain_briefly(&self, cancel: &Cancel) -> Result<Arc<Explanations>, Stop> {
        let brief = || self.search(Limits::default().with_seconds(1.0), cancel, &mut |_, _| {}).map(Arc::new);
        self.known_explanations().map_or_else(brief, Ok)
    }

    fn search(
        &self,
        limits: Limits,
        cancel: &Cancel,
        progress: &mut dyn FnMut(usize, usize),
    ) -> Result<Explanations, Stop> {
        // Each phase keeps to its own share of the steps.
        let budget = Limits { steps: u64::MAX, ..limits }.budget(cancel);
        let mut explanations = Explanations::default();
        if let Some(automaton) = Automaton::of(&self.derived, &budget)?.filter(|it| !it.table.is_exact()) {
            let inputs = inputs::Inputs::new(automaton, &budget)?;
            explanations.causes = causes::find(automaton, &inputs, limits.steps / 10 * 9, &budget, progress)?;
            budget.within(limits.steps / 10, |budget| {
                lost::search(automaton, &inputs, |_, _| true, 2, &mut explanations.lost, budget)
            })?;
        }
        Ok(explanations)
    }
}
