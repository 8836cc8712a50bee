//! One conflict, with how far each strategy has come on it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::cause::Verdict;
use super::examples::{Likeness, trimmed};
use crate::lr::{ConflictKind, Move, State, Table};
use crate::{Budget, Derivation, Grammar, Production, Stop, Token};

/// The conflicts that are searched, the nearest to the start first.
pub const MAX_CONFLICTS: usize = 200_000;

/// One reduction against one rival, in one state and on one token.
pub(super) struct Question {
    pub(super) at: (State, Token),
    pub(super) reduction: Production,
    pub(super) rival: Move,
    /// Bison counts one shift/reduce conflict however many reductions meet the shift.
    pub(super) is_counted: bool,
    pub(super) verdict: Verdict,
    pub(super) evidence: Option<Arc<Evidence>>,
    pub(super) efforts: Efforts,
}

#[derive(Default)]
pub(super) struct Efforts {
    pub(super) examples: Effort,
    pub(super) ambiguity: Effort,
    pub(super) lookahead: Effort,
    pub(super) endless: Effort,
}

/// The greatest budget that a strategy has had in full; the greatest of all, once more could not help.
#[derive(Default)]
pub(super) struct Effort(u64);

impl Effort {
    /// Runs `work` with `steps`, unless it has had as many before. `None` if it did not run, or did not finish.
    /// If `budget` itself ends first, the attempt does not count, and can be made again.
    pub(super) fn attempt<T>(
        &mut self,
        steps: u64,
        budget: &Budget,
        work: impl FnOnce(&Budget) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        if steps <= self.0 {
            return Ok(None);
        }
        let result = budget.within(steps, work)?;
        self.0 = if result.is_some() { u64::MAX } else { steps };
        Ok(result)
    }
}

pub(super) struct Evidence {
    pub(super) whole: [Derivation; 2],
    pub(super) shown: [Derivation; 2],
    /// A stack on which both moves are possible.
    pub(super) stack: Option<Vec<State>>,
}

impl Evidence {
    pub(super) fn of(
        grammar: &Grammar,
        whole: [Derivation; 2],
        token: Token,
        likeness: Likeness,
        stack: Option<Vec<State>>,
    ) -> Option<Arc<Evidence>> {
        Some(Arc::new(Evidence { shown: trimmed(grammar, &whole, token, likeness)?, whole, stack }))
    }
}

impl Question {
    pub(super) fn all(table: &Table) -> Vec<Question> {
        let (mut counted, mut questions) = (FxHashSet::default(), Vec::new());
        for conflict in &table.conflicts {
            for &token in conflict.tokens.iter().take(MAX_CONFLICTS - questions.len()) {
                let (at, reduction) = ((conflict.state, token), conflict.production);
                let earliest = || table.reductions_on(conflict.state, token).next().unwrap_or(reduction);
                let (rival, is_counted) = match conflict.kind {
                    ConflictKind::ShiftReduce => (Move::Shift, counted.insert(at)),
                    ConflictKind::ReduceReduce => (Move::Reduce(earliest()), true),
                };
                let efforts = Efforts::default();
                questions.push(Question {
                    at,
                    reduction,
                    rival,
                    is_counted,
                    verdict: Verdict::Unknown,
                    evidence: None,
                    efforts,
                });
            }
        }
        questions
    }

    /// Whether a stronger verdict may still be found.
    pub(super) fn is_open(&self) -> bool {
        matches!(self.verdict, Verdict::Unknown | Verdict::UnboundedLookahead)
    }

    pub(super) fn moves(&self) -> [Move; 2] {
        [Move::Reduce(self.reduction), self.rival]
    }
}
