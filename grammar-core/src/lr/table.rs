//! A machine with its lookaheads after precedence: the parser that the user gets, and its conflicts.

use rustc_hash::FxHashMap;

use super::deep::{Branch, Decider, DecisionTrees, MAX_LOOKAHEAD, Move, Separation};
use super::input::Input;
use super::lookaheads::Lookaheads;
use super::machine::{Machine, State, Transition};
use super::method;
use super::precedence::{self, Decision, Outcome};
use super::stacks::Stacks;
use crate::base::{Lists, bits};
use crate::sets::Usefulness;
use crate::{Budget, Grammar, Method, Production, Stop, Symbol, Token};

/// For finding out how many tokens a conflict would need, where `%lookahead` allows too few.
const PROBE_STEPS: u64 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ConflictKind {
    ShiftReduce,
    ReduceReduce,
}

/// A reduction that loses by default on some tokens: to the shift, or to an earlier rule.
#[derive(Debug)]
pub struct Conflict {
    pub kind: ConflictKind,
    pub state: State,
    pub production: Production,
    pub tokens: Vec<Token>,
}

pub struct Table {
    pub machine: Machine,
    lookaheads: Lookaheads,
    decisions: Lists<Decision>,
    pub method: Method,
    pub lookahead: usize,
    /// Under `%lookahead`, what further tokens say of each conflict.
    pub further: FxHashMap<(State, Token), Separation>,
    pub trees: DecisionTrees,
    /// The states that count, the nearest to the start first.
    pub live_states: Vec<State>,
    /// The last step of a shortest way to each state but the first.
    arrivals: Vec<Option<(State, Symbol)>>,
    /// In the order of `live_states`.
    pub conflicts: Vec<Conflict>,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    /// Whether each production wins anywhere.
    reduced: Vec<bool>,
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
        let decisions = precedence::apply(grammar, &machine, &mut lookaheads, budget)?;
        let mut table = Table {
            live_states: vec![State::START],
            arrivals: vec![None; machine.state_count()],
            conflicts: Vec::new(),
            shift_reduce: 0,
            reduce_reduce: 0,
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
        table.explore(grammar, true);
        if grammar.options.keep_unreachable_states {
            table.explore(grammar, false);
        }
        if lookahead > 1 {
            table.look_further(grammar, budget)?;
        }
        for index in 0..table.live_states.len() {
            table.tally(table.live_states[index], grammar, budget)?;
        }
        Ok(table)
    }

    /// Each state and token with more than one move left.
    fn open_choices(&self, grammar: &Grammar) -> impl Iterator<Item = (State, Token, Vec<Move>)> {
        let inadequate = self.live_states.iter().filter(|&&state| self.machine.is_inadequate(state));
        let choices = inadequate.flat_map(move |&state| {
            self.lookaheads
                .contested(&self.machine, state)
                .into_iter()
                .map(move |token| (state, token, self.moves(state, token)))
        });
        choices.filter(|(_, token, moves)| moves.len() > 1 && !grammar.is_hidden(*token))
    }

    fn decider<'a>(&'a self, grammar: &'a Grammar, budget: &'a Budget) -> Decider<'a> {
        let stacks = Stacks::new(grammar, &self.machine, budget);
        Decider::new(if self.method == Method::Slr { stacks.forgetting_context() } else { stacks })
    }

    fn look_further(&mut self, grammar: &Grammar, budget: &Budget) -> Result<(), Stop> {
        let (mut decider, mut further) = (self.decider(grammar, budget), FxHashMap::default());
        for (state, token, moves) in self.open_choices(grammar).filter(|&(state, token, _)| !self.forbids(state, token))
        {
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
    pub fn least_lookahead(&self, grammar: &Grammar, limit: usize, budget: &Budget) -> Result<Option<usize>, Stop> {
        let (mut decider, mut least) = (self.decider(grammar, budget), 1);
        for (state, token, moves) in self.open_choices(grammar) {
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

    /// The tree that decides a conflict by further tokens, if `%lookahead` allows enough of them.
    pub fn decision_tree(&self, state: State, token: Token) -> Option<Branch> {
        match self.further.get(&(state, token)) {
            Some(&Separation::Decided(branch, tokens)) if tokens <= self.lookahead => Some(branch),
            _ => None,
        }
    }

    /// What the parser does, with every conflict resolved. `None` is an error.
    pub fn choice(&self, state: State, token: Token) -> Option<Branch> {
        if !self.machine.is_inadequate(state) {
            let only = self.machine.reductions(state).first().map(|&production| Move::Reduce(production));
            return only
                .or_else(|| bits::contains(self.machine.shifted(state), token).then_some(Move::Shift))
                .map(Branch::Take);
        }
        let by_default = || {
            self.shift(state, token)
                .map(|_| Move::Shift)
                .or_else(|| self.reductions_on(state, token).next().map(Move::Reduce))
        };
        self.decision_tree(state, token)
            .or_else(|| by_default().map(Branch::Take))
            .filter(|_| !self.forbids(state, token))
    }

    /// Whether precedence has left this move, be it the default or not.
    pub fn allows(&self, state: State, token: Token, wanted: Move) -> bool {
        !self.machine.is_inadequate(state)
            || (self.moves(state, token).contains(&wanted) && !self.forbids(state, token))
    }

    pub fn is_live(&self, state: State) -> bool {
        state == State::START || self.arrivals[state].is_some()
    }

    /// The tokens in front of which an inadequate state has a reduction.
    pub fn reducing_tokens(&self, state: State) -> Vec<Token> {
        let mut tokens = vec![0; self.lookaheads.sets.width()];
        self.lookaheads
            .rows(&self.machine, state)
            .for_each(|(_, row)| bits::union(&mut tokens, self.lookaheads.sets.row(row)));
        bits::ones(&tokens).map(Token::new).collect()
    }

    pub fn decisions_in(&self, state: State) -> &[Decision] {
        self.decisions.get(state)
    }

    pub fn has_lost_shift(&self, state: State, token: Token) -> bool {
        self.decisions.get(state).iter().any(|decision| decision.token == token && decision.outcome != Outcome::Shift)
    }

    pub fn is_decided_by_precedence(&self, state: State, token: Token) -> bool {
        self.decisions.get(state).iter().any(|decision| decision.token == token)
    }

    /// Whether the parser never has to choose, so that it accepts exactly what the rules allow.
    pub fn is_exact(&self) -> bool {
        self.conflicts.is_empty() && self.all_decisions().is_empty()
    }

    pub fn state_count(&self) -> usize {
        self.live_states.len()
    }

    /// What an inadequate state may do in front of `token`, after precedence. The default comes first.
    pub fn moves(&self, state: State, token: Token) -> Vec<Move> {
        self.shift(state, token)
            .map(|_| Move::Shift)
            .into_iter()
            .chain(self.reductions_on(state, token).map(Move::Reduce))
            .collect()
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
    fn tally(&mut self, state: State, grammar: &Grammar, budget: &Budget) -> Result<(), Stop> {
        if !self.machine.is_inadequate(state) {
            self.machine.reductions(state).iter().for_each(|&only| self.reduced[only] = true);
            return Ok(());
        }
        let mut shifts = self.machine.shifted(state).to_vec();
        // An error entry wins by default, then the shift, then the earliest rule.
        let mut taken = shifts.clone();
        for decision in self.decisions.get(state).iter().filter(|decision| decision.outcome != Outcome::Shift) {
            bits::remove(&mut shifts, decision.token);
            if decision.outcome == Outcome::Reduce {
                bits::remove(&mut taken, decision.token);
            }
        }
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
        let mut earlier = bits::empty_row(grammar.token_count());
        for (production, row) in self.lookaheads.rows(&self.machine, state) {
            let lookahead = self.lookaheads.sets.row(row);
            for (kind, rivals) in [(ConflictKind::ShiftReduce, &shifts), (ConflictKind::ReduceReduce, &earlier)] {
                let tokens = written(lookahead, rivals);
                if kind == ConflictKind::ReduceReduce {
                    self.reduce_reduce += tokens.len();
                }
                if !tokens.is_empty() {
                    budget.reserve(64 + size_of_val(&tokens[..]))?;
                    self.conflicts.push(Conflict { kind, state, production, tokens });
                }
            }
            self.reduced[production] |= lookahead.iter().zip(&taken).any(|(wanted, taken)| wanted & !taken != 0);
            self.reduced[production] |= decided.iter().any(|&token| bits::contains(lookahead, token));
            bits::union(&mut taken, lookahead);
            bits::union(&mut earlier, lookahead);
        }
        self.shift_reduce += written(&earlier, &shifts).len();
        Ok(())
    }

    pub fn is_reduced(&self, production: Production) -> bool {
        self.reduced[production]
    }

    /// What precedence decided, in states that it then made unreachable too.
    pub fn all_decisions(&self) -> &[Decision] {
        self.decisions.values()
    }

    /// The productions that an inadequate state may reduce in front of `token`, in rule order.
    pub fn reductions_on(&self, state: State, token: Token) -> impl Iterator<Item = Production> {
        let rows = self.lookaheads.rows(&self.machine, state);
        rows.filter(move |&(_, row)| bits::contains(self.lookaheads.sets.row(row), token))
            .map(|(production, _)| production)
    }

    /// Whether `%nonassoc` has made `token` an error here.
    pub fn forbids(&self, state: State, token: Token) -> bool {
        self.decisions.get(state).iter().any(|decision| decision.token == token && decision.outcome == Outcome::Error)
    }

    /// The state after `token`, unless precedence has taken that shift away.
    pub fn shift(&self, state: State, token: Token) -> Option<State> {
        self.machine.target(state, token.into()).filter(|_| !self.has_lost_shift(state, token))
    }

    /// A shortest string of symbols that leads to a live state, from its last symbol to its first.
    pub fn way_back(&self, state: State) -> impl Iterator<Item = Symbol> {
        std::iter::successors(self.arrivals[state], |&(before, _)| self.arrivals[before]).map(|(_, symbol)| symbol)
    }
}
