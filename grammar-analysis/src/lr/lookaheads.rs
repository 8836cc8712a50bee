//! The tokens in front of which each reduction is made.

use super::machine::{Machine, State};
use crate::base::BitMatrix;
use crate::{Budget, Grammar, Production, Stop};

/// Only inadequate states have lookaheads. Any other reduces without looking, as Bison's parsers do.
#[derive(Clone)]
pub(crate) struct Lookaheads {
    /// For each inadequate state, the row of its first reduction. The others' rows follow it.
    first_rows: Vec<Option<u32>>,
    pub(super) sets: BitMatrix,
}

impl Lookaheads {
    pub(super) fn empty(grammar: &Grammar, machine: &Machine, budget: &Budget) -> Result<Lookaheads, Stop> {
        let mut rows = 0;
        let mut allot = |state| {
            let first = rows as u32;
            rows += machine.reductions(state).len();
            first
        };
        let first_rows = machine.states().map(|state| machine.is_inadequate(state).then(|| allot(state))).collect();
        Ok(Lookaheads { first_rows, sets: BitMatrix::new(rows, grammar.token_count(), budget)? })
    }

    pub(super) fn row(&self, machine: &Machine, state: State, production: Production) -> Option<usize> {
        Some(self.first_rows[state]? as usize + machine.reductions(state).binary_search(&production).ok()?)
    }

    /// Each reduction of an inadequate state with its row, in rule order.
    pub(super) fn rows<'m>(
        &self,
        machine: &'m Machine,
        state: State,
    ) -> impl Iterator<Item = (Production, usize)> + Clone + use<'m> {
        let first = self.first_rows[state];
        let reductions = first.map_or(&[][..], |_| machine.reductions(state));
        reductions.iter().copied().zip(first.unwrap_or_default() as usize..)
    }
}
