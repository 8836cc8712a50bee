//! A machine with its lookaheads after precedence: the parser that the user gets, and its conflicts.

use super::lookaheads::Lookaheads;
use super::machine::{Machine, State, Transition};
use super::precedence::{self, Decision, Outcome};
use super::{lalr, lr0};
use crate::base::{BitMatrix, Lists, bits};
use crate::sets::Usefulness;
use crate::{Budget, Grammar, Production, Stop, Symbol, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum ConflictKind {
    ShiftReduce,
    ReduceReduce,
}

/// A reduction that loses by default on some tokens: to the shift, or to an earlier rule.
#[derive(Debug)]
pub(crate) struct Conflict {
    pub(crate) kind: ConflictKind,
    pub(crate) state: State,
    pub(crate) production: Production,
    pub(crate) tokens: Vec<Token>,
}

pub(crate) struct Table {
    pub(crate) machine: Machine,
    lookaheads: Lookaheads,
    decisions: Lists<Decision>,
    /// The states that count, the nearest to the start first.
    pub(crate) live_states: Vec<State>,
    /// The last step of a shortest way to each state but the first.
    arrivals: Vec<Option<(State, Symbol)>>,
    /// In the order of `live_states`.
    pub(crate) conflicts: Vec<Conflict>,
    pub(crate) shift_reduce: usize,
    pub(crate) reduce_reduce: usize,
    /// Whether each production wins anywhere.
    reduced: Vec<bool>,
}

impl Table {
    pub(crate) fn build(grammar: &Grammar, usefulness: &Usefulness, budget: &Budget) -> Result<Table, Stop> {
        let machine = lr0::build(grammar, usefulness, budget)?;
        let shifted = machine.shifted_tokens(grammar, budget)?;
        let lookaheads = lalr::lookaheads(grammar, usefulness, &machine, &shifted, budget)?;
        Table::resolve(grammar, machine, &shifted, lookaheads, budget)
    }

    fn resolve(
        grammar: &Grammar,
        machine: Machine,
        shifted: &BitMatrix,
        mut lookaheads: Lookaheads,
        budget: &Budget,
    ) -> Result<Table, Stop> {
        let decisions = precedence::apply(grammar, &machine, shifted, &mut lookaheads, budget)?;
        let mut table = Table {
            live_states: vec![State::START],
            arrivals: vec![None; machine.state_count()],
            conflicts: Vec::new(),
            shift_reduce: 0,
            reduce_reduce: 0,
            // A GLR parser keeps every action of a conflict.
            reduced: vec![grammar.options.glr; grammar.production_count()],
            machine,
            lookaheads,
            decisions,
        };
        table.explore(grammar, true);
        if grammar.options.keep_unreachable_states {
            table.explore(grammar, false);
        }
        for index in 0..table.live_states.len() {
            table.tally(table.live_states[index], grammar, shifted);
        }
        Ok(table)
    }

    /// Adds to `live_states`, breadth first, what they lead to. With `resolved`, not by shifts that lost.
    fn explore(&mut self, grammar: &Grammar, resolved: bool) {
        let mut next = 0;
        let mut row_is_done = vec![false; self.machine.rows.len()];
        let mut lost = bits::empty_row(grammar.token_count());
        while let Some(&state) = self.live_states.get(next) {
            next += 1;
            let decisions = if resolved { self.decisions.get(state) } else { &[] };
            let losses = decisions.iter().filter(|decision| decision.outcome != Outcome::Shift);
            losses.clone().for_each(|decision| bits::insert(&mut lost, decision.token));
            let row = self.machine.row_of[state];
            let shifts = if row_is_done[row] { &[] } else { self.machine.shifts(state) };
            row_is_done[row] |= losses.clone().next().is_none();
            for &Transition { symbol, target } in shifts.iter().chain(self.machine.gotos(state)) {
                if self.arrivals[target].is_none() && !symbol.token().is_some_and(|token| bits::contains(&lost, token))
                {
                    self.arrivals[target] = Some((state, symbol));
                    self.live_states.push(target);
                }
            }
            losses.for_each(|decision| bits::remove(&mut lost, decision.token));
        }
    }

    /// Counts a state's conflicts, and notes which of its reductions win somewhere.
    fn tally(&mut self, state: State, grammar: &Grammar, shifted: &BitMatrix) {
        if !self.machine.is_inadequate(state) {
            return self.machine.reductions(state).iter().for_each(|&only| self.reduced[only] = true);
        }
        let mut shifts = shifted.row(self.machine.row_of[state]).to_vec();
        // An error entry wins by default, then the shift, then the earliest rule.
        let mut taken = shifts.clone();
        for decision in self.decisions.get(state).iter().filter(|decision| decision.outcome != Outcome::Shift) {
            bits::remove(&mut shifts, decision.token);
            if decision.outcome == Outcome::Reduce {
                bits::remove(&mut taken, decision.token);
            }
        }
        let written = |one: &[u64], other: &[u64]| -> Vec<Token> {
            bits::common(one, other).map(Token::new).filter(|&token| !grammar.is_hidden(token)).collect()
        };
        let mut earlier = bits::empty_row(grammar.token_count());
        for (production, row) in self.lookaheads.rows(&self.machine, state) {
            let lookahead = self.lookaheads.sets.row(row);
            for (kind, rivals) in [(ConflictKind::ShiftReduce, &shifts), (ConflictKind::ReduceReduce, &earlier)] {
                let tokens = written(lookahead, rivals);
                if kind == ConflictKind::ReduceReduce {
                    self.reduce_reduce += tokens.len();
                }
                if !tokens.is_empty() {
                    self.conflicts.push(Conflict { kind, state, production, tokens });
                }
            }
            self.reduced[production] |= lookahead.iter().zip(&taken).any(|(wanted, taken)| wanted & !taken != 0);
            bits::union(&mut taken, lookahead);
            bits::union(&mut earlier, lookahead);
        }
        self.shift_reduce += written(&earlier, &shifts).len();
    }

    pub(crate) fn is_reduced(&self, production: Production) -> bool {
        self.reduced[production]
    }

    /// What precedence decided, in states that it then made unreachable too.
    pub(crate) fn all_decisions(&self) -> &[Decision] {
        self.decisions.values()
    }

    /// The productions that an inadequate state may reduce in front of `token`, in rule order.
    pub(crate) fn reductions_on(&self, state: State, token: Token) -> impl Iterator<Item = Production> {
        let rows = self.lookaheads.rows(&self.machine, state);
        rows.filter(move |&(_, row)| bits::contains(self.lookaheads.sets.row(row), token))
            .map(|(production, _)| production)
    }

    /// Whether `%nonassoc` has made `token` an error here.
    pub(crate) fn forbids(&self, state: State, token: Token) -> bool {
        self.decisions.get(state).iter().any(|decision| decision.token == token && decision.outcome == Outcome::Error)
    }

    /// The state after `token`, unless precedence has taken that shift away.
    pub(crate) fn shift(&self, state: State, token: Token) -> Option<State> {
        let lost = |decision: &Decision| decision.token == token && decision.outcome != Outcome::Shift;
        self.machine.target(state, token.into()).filter(|_| !self.decisions.get(state).iter().any(lost))
    }

    /// A shortest string of symbols that leads to a live state, from its last symbol to its first.
    pub(crate) fn way_back(&self, state: State) -> impl Iterator<Item = Symbol> {
        std::iter::successors(self.arrivals[state], |&(before, _)| self.arrivals[before]).map(|(_, symbol)| symbol)
    }
}
