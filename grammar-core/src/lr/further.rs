//! Asks of each choice that a table leaves open whether further tokens would decide it.

use rustc_hash::FxHashMap;

use super::deep::{Decider, MAX_LOOKAHEAD, Move, Separation};
use super::machine::State;
use super::stacks::Stacks;
use super::table::Table;
use crate::{Budget, Grammar, Method, Stop, Token};

/// For finding out how many tokens a conflict would need, where `%lookahead` allows too few.
const PROBE_STEPS: u64 = 1_000_000;

/// A state and a token with more than one move left after precedence.
struct OpenChoice {
    state: State,
    token: Token,
    moves: Vec<Move>,
}

impl Table {
    fn open_choices(&self, grammar: &Grammar) -> impl Iterator<Item = OpenChoice> {
        let inadequate = self.live_states.iter().filter(|&&state| self.machine.is_inadequate(state));
        let choices = inadequate.flat_map(move |&state| {
            self.lookaheads.contested(&self.machine, state).into_iter().map(move |token| OpenChoice {
                state,
                token,
                moves: self.moves(state, token),
            })
        });
        choices.filter(|choice| choice.moves.len() > 1 && !grammar.is_hidden(choice.token))
    }

    pub(crate) fn decider<'a>(&'a self, grammar: &'a Grammar, budget: &'a Budget) -> Decider<'a> {
        let stacks = Stacks::new(grammar, &self.machine, budget);
        Decider::new(if self.method == Method::Slr { stacks.forgetting_context() } else { stacks })
    }

    /// Fills in `further` and `trees`.
    pub(super) fn look_further(&mut self, grammar: &Grammar, budget: &Budget) -> Result<(), Stop> {
        let (mut decider, mut further) = (self.decider(grammar, budget), FxHashMap::default());
        for OpenChoice { state, token, moves } in self.open_choices(grammar) {
            if self.forbids(state, token) {
                continue;
            }
            let top = decider.stacks.any_ending_in(state);
            let mut separation = decider.decide(top, token, &moves, self.lookahead)?;
            if separation == Separation::Deeper {
                separation = budget
                    .within(PROBE_STEPS, |_| decider.decide(top, token, &moves, MAX_LOOKAHEAD))?
                    .unwrap_or(separation);
            }
            further.insert((state, token), separation);
        }
        (self.trees, self.further) = (decider.trees, further);
        Ok(())
    }

    /// The least k up to `limit` with which this table would have no conflict.
    pub(crate) fn least_lookahead(
        &self,
        grammar: &Grammar,
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<usize>, Stop> {
        let (mut decider, mut least) = (self.decider(grammar, budget), 1);
        for OpenChoice { state, token, moves } in self.open_choices(grammar) {
            match decider.decide(decider.stacks.any_ending_in(state), token, &moves, limit)? {
                // Even where one move can never read the token, the table for one token has the conflict.
                Separation::Decided(_, tokens) if limit > 1 && !self.forbids(state, token) => {
                    least = least.max(tokens).max(2)
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(least))
    }
}
