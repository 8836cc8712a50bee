//! Builds a [`Table`]: constructs the machine, applies precedence and preferences, and counts the conflicts left.
//!
//! Precedence can take away the only shift into a state. As in Bison, such a state and its conflicts do not count,
//! so the live states are found after precedence and before the count.

use rustc_hash::FxHashMap;

use super::deep::DecisionTrees;
use super::input::Input;
use super::machine::{State, Transition};
use super::method;
use super::precedence::{self, Outcome};
use super::table::{CONFLICT_BYTES, Conflict, ConflictKind, Table};
use crate::base::{Lists, bits};
use crate::sets::Usefulness;
use crate::{Arbiter, Budget, Grammar, Method, Nonterminal, Stop, Token};

/// What a walk does with the shifts that precedence has taken away.
#[derive(Clone, Copy)]
enum LostShifts {
    Skip,
    Follow,
}

/// Only Bison takes out the rules that derive nothing. For the other generators they are kept, by giving each an
/// alternative with a token of its own, which is in no conflict. `None` where there are none.
pub fn stated_with_barren_rules(
    grammar: &Grammar,
    usefulness: &Usefulness,
    method: Method,
    budget: &Budget,
) -> Result<Option<[usize; 2]>, Stop> {
    let is_barren = |&rule: &Nonterminal| rule != Nonterminal::ACCEPT && !usefulness.is_productive(rule);
    if grammar.options.arbiter == Arbiter::Bison || !grammar.nonterminals().any(|rule| is_barren(&rule)) {
        return Ok(None);
    }
    let mut whole = grammar.clone();
    for rule in grammar.nonterminals().filter(is_barren) {
        let token = whole.add_hidden_token();
        whole.add_production(rule, &[token.into()], None);
    }
    whole.index_productions();
    Ok(Some(Table::build(&whole, &Usefulness::of(&whole), method, 1, budget)?.stated))
}

impl Table {
    pub fn build(
        grammar: &Grammar,
        usefulness: &Usefulness,
        method: Method,
        lookahead: usize,
        budget: &Budget,
    ) -> Result<Table, Stop> {
        let (machine, mut lookaheads) = method::construct(Input { grammar, usefulness, budget }, method)?;
        let is_bison = grammar.options.arbiter == Arbiter::Bison;
        let decisions = match is_bison {
            true => precedence::apply(grammar, &machine, &mut lookaheads, budget)?,
            false => Lists::default(),
        };
        let mut table = Table {
            live_states: vec![State::START],
            arrivals: vec![None; machine.state_count()],
            overruled: Vec::new(),
            conflicts: Vec::new(),
            shift_reduce: 0,
            reduce_reduce: 0,
            stated: [0, 0],
            double_shifts: Vec::new(),
            favourites: FxHashMap::default(),
            // A GLR parser keeps every action of a conflict.
            reduced: vec![grammar.options.glr; grammar.production_count()],
            method,
            lookahead,
            further: FxHashMap::default(),
            trees: DecisionTrees::default(),
            machine,
            lookaheads,
            decisions,
        };
        if !is_bison {
            // The other generators count the conflicts of all states.
            let mut conflicts = table.arbitrate(grammar, budget)?;
            table.explore(grammar, LostShifts::Skip);
            table.explore(grammar, LostShifts::Follow);
            table.conflicts = table.live_states.iter().filter_map(|it| conflicts.remove(it)).flatten().collect();
            table.stated = stated_with_barren_rules(grammar, usefulness, method, budget)?.unwrap_or(table.stated);
            return Ok(table);
        }
        table.explore(grammar, LostShifts::Skip);
        if grammar.options.keep_unreachable_states {
            table.explore(grammar, LostShifts::Follow);
        }
        table.apply_preferences(grammar, budget)?;
        if lookahead > 1 {
            table.look_further(grammar, budget)?;
        }
        let mut rows = [(); 3].map(|()| bits::empty_row(grammar.token_count()));
        for index in 0..table.live_states.len() {
            table.tally(table.live_states[index], grammar, &mut rows, budget)?;
        }
        table.stated = [table.shift_reduce, table.reduce_reduce];
        Ok(table)
    }

    /// Adds to `live_states`, breadth first, what they lead to.
    fn explore(&mut self, grammar: &Grammar, lost_shifts: LostShifts) {
        let mut next = 0;
        let mut row_is_done = vec![false; self.machine.rows.len()];
        let mut lost = bits::empty_row(grammar.token_count());
        while let Some(&state) = self.live_states.get(next) {
            next += 1;
            let decisions = match lost_shifts {
                LostShifts::Skip => self.decisions.get(state),
                LostShifts::Follow => &[],
            };
            let losses = decisions.iter().filter(|decision| decision.outcome != Outcome::Shift);
            losses.clone().for_each(|decision| bits::insert(&mut lost, decision.token));
            // Many states share a row. Once it has been followed with no shift lost, it leads to nothing new.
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

    /// Counts a state's conflicts, and notes which of its reductions win somewhere. `rows` are room to work in.
    fn tally(
        &mut self,
        state: State,
        grammar: &Grammar,
        rows: &mut [Vec<u64>; 3],
        budget: &Budget,
    ) -> Result<(), Stop> {
        if !self.machine.is_inadequate(state) {
            self.machine.reductions(state).iter().for_each(|&only| self.reduced[only] = true);
            return Ok(());
        }
        let [shifts, taken, earlier] = rows;
        shifts.copy_from_slice(self.machine.shifted(state));
        // An error entry wins by default, then the shift, then the earliest rule.
        taken.copy_from_slice(shifts);
        for decision in self.decisions.get(state).iter().filter(|decision| decision.outcome != Outcome::Shift) {
            bits::remove(shifts, decision.token);
            if decision.outcome == Outcome::Reduce {
                bits::remove(taken, decision.token);
            }
        }
        // What further tokens decide is no conflict.
        let contested =
            if self.further.is_empty() { Vec::new() } else { self.lookaheads.contested(&self.machine, state) };
        let decided: Vec<Token> =
            contested.into_iter().filter(|&token| self.decision_tree(state, token).is_some()).collect();
        let written = |one: &[u64], other: &[u64]| -> Vec<Token> {
            bits::common(one, other)
                .map(Token::new)
                .filter(|&token| !grammar.is_hidden(token) && decided.binary_search(&token).is_err())
                .collect()
        };
        earlier.fill(0);
        for (production, row) in self.lookaheads.rows(&self.machine, state) {
            let lookahead = self.lookaheads.sets.row(row);
            for (kind, rivals) in [(ConflictKind::ShiftReduce, &*shifts), (ConflictKind::ReduceReduce, &*earlier)] {
                let tokens = written(lookahead, rivals);
                if kind == ConflictKind::ReduceReduce {
                    self.reduce_reduce += tokens.len();
                }
                if !tokens.is_empty() {
                    budget.reserve(CONFLICT_BYTES + size_of_val(&tokens[..]))?;
                    self.conflicts.push(Conflict { kind, state, production, tokens });
                }
            }
            self.reduced[production] |= lookahead.iter().zip(&*taken).any(|(wanted, taken)| wanted & !taken != 0);
            self.reduced[production] |= decided.iter().any(|&token| bits::contains(lookahead, token));
            bits::union(taken, lookahead);
            bits::union(earlier, lookahead);
        }
        // A token counts once, however many reductions meet its shift.
        self.shift_reduce += written(earlier, shifts).len();
        Ok(())
    }
}
