//! The tokens in front of which each reduction is made.

use super::machine::{Machine, State};
use crate::base::{BitMatrix, bits};
use crate::{Budget, Grammar, Production, Stop, Token};

/// Only inadequate states have lookaheads. Any other reduces without looking, as Bison's parsers do.
#[derive(Clone)]
pub(super) struct Lookaheads {
    /// For each inadequate state, the row of its first reduction. The others' rows follow it.
    first_rows: Vec<Option<u32>>,
    pub(super) sets: BitMatrix,
}

impl Lookaheads {
    pub(super) fn empty(grammar: &Grammar, machine: &Machine, budget: &Budget) -> Result<Lookaheads, Stop> {
        let mut rows = 0;
        let mut first_rows = vec![None; machine.state_count()];
        for state in machine.states().filter(|&state| machine.is_inadequate(state)) {
            first_rows[state] = Some(rows as u32);
            rows += machine.reductions(state).len();
        }
        Ok(Lookaheads { first_rows, sets: BitMatrix::new(rows, grammar.token_count(), budget)? })
    }

    /// The tokens on which a state has more than one action, if no shift has been taken away.
    pub(super) fn contested(&self, machine: &Machine, state: State) -> Vec<Token> {
        let mut taken = machine.shifted(state).to_vec();
        let mut contested = vec![0; taken.len()];
        for (_, row) in self.rows(machine, state) {
            for ((contested, taken), wanted) in contested.iter_mut().zip(&mut taken).zip(self.sets.row(row)) {
                *contested |= *taken & wanted;
                *taken |= wanted;
            }
        }
        bits::ones(&contested).map(Token::new).collect()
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
        let reductions = if first.is_some() { machine.reductions(state) } else { &[] };
        reductions.iter().copied().zip(first.unwrap_or_default() as usize..)
    }
}
