//! A machine with its lookaheads after precedence and preferences: the parser that the user gets, and its conflicts.
//!
//! This file answers questions about a finished table. `tabulate.rs` builds one.

use rustc_hash::FxHashMap;

use super::deep::{Branch, DecisionTrees, Move, Separation};
use super::lookaheads::Lookaheads;
use super::machine::{Machine, State};
use super::precedence::{Decision, Outcome};
use crate::base::{Lists, bits};
use crate::{Method, Production, Symbol, Token};

/// A [`Conflict`] and the allocation of its list, besides the tokens in it.
pub(super) const CONFLICT_BYTES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ConflictKind {
    ShiftReduce,
    ReduceReduce,
}

/// A reduction that loses by default on some tokens: to the shift, or to another rule.
#[derive(Debug)]
pub struct Conflict {
    pub kind: ConflictKind,
    pub state: State,
    pub production: Production,
    pub tokens: Vec<Token>,
}

/// A token that a state can read in several ways, as a member of classes or as itself.
#[derive(Clone, Copy, Debug)]
pub struct DoubleShift {
    pub state: State,
    pub token: Token,
    /// Two of the productions that read it in different ways. The first does so through a class.
    pub readers: [Production; 2],
}

/// A reduction that has lost a token to a preferred one, or under some arbiters to one of higher precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overruled {
    pub state: State,
    pub token: Token,
    pub production: Production,
}

pub struct Table {
    pub machine: Machine,
    pub(super) lookaheads: Lookaheads,
    pub(super) decisions: Lists<Decision>,
    /// Sorted by state.
    pub(super) overruled: Vec<Overruled>,
    pub method: Method,
    pub lookahead: usize,
    /// Under `%lookahead`, what further tokens say of each conflict.
    pub further: FxHashMap<(State, Token), Separation>,
    pub trees: DecisionTrees,
    /// The states that count, the nearest to the start first.
    pub live_states: Vec<State>,
    /// The last step of a shortest way to each state but the first.
    pub(super) arrivals: Vec<Option<(State, Symbol)>>,
    /// In the order of `live_states`.
    pub conflicts: Vec<Conflict>,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    /// The same two, as the grammar's arbiter counts them.
    pub stated: [usize; 2],
    pub double_shifts: Vec<DoubleShift>,
    /// The reductions that win a conflict by default although an earlier one is in it.
    pub(super) favourites: FxHashMap<(State, Token), Production>,
    /// Whether each production wins anywhere.
    pub(super) reduced: Vec<bool>,
}

impl Table {
    /// The tree that decides a conflict by further tokens, if `%lookahead` allows enough of them.
    pub(crate) fn decision_tree(&self, state: State, token: Token) -> Option<Branch> {
        match self.further.get(&(state, token)) {
            Some(&Separation::Decided(branch, tokens)) if tokens <= self.lookahead => Some(branch),
            _ => None,
        }
    }

    /// What the parser does, with every conflict resolved. `None` is an error.
    pub fn choice(&self, state: State, token: Token) -> Option<Branch> {
        if !self.machine.is_inadequate(state) {
            return match self.machine.reductions(state).first() {
                Some(&only) => Some(Branch::Take(Move::Reduce(only))),
                None => bits::contains(self.machine.shifted(state), token).then_some(Branch::Take(Move::Shift)),
            };
        }
        if self.forbids(state, token) {
            None
        } else if let Some(tree) = self.decision_tree(state, token) {
            Some(tree)
        } else if self.shift(state, token).is_some() {
            Some(Branch::Take(Move::Shift))
        } else {
            self.reductions_on(state, token).next().map(|earliest| Branch::Take(Move::Reduce(earliest)))
        }
    }

    /// Whether precedence and preferences have left this move, be it the default or not.
    pub fn allows(&self, state: State, token: Token, wanted: Move) -> bool {
        !self.machine.is_inadequate(state)
            || (self.each_move(state, token).any(|it| it == wanted) && !self.forbids(state, token))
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

    /// What precedence decided on `token`. A state's decisions are sorted by production, and then by token.
    fn outcomes(&self, state: State, token: Token) -> impl Iterator<Item = Outcome> {
        let mut rest = self.decisions.get(state);
        let runs = std::iter::from_fn(move || {
            let (first, last) = (rest.first()?.production, rest.last()?.production);
            rest.split_off(..if first == last { rest.len() } else { rest.partition_point(|it| it.production == first) })
        });
        runs.filter_map(move |run| Some(run[run.binary_search_by_key(&token, |it| it.token).ok()?].outcome))
    }

    pub fn has_lost_shift(&self, state: State, token: Token) -> bool {
        self.outcomes(state, token).any(|outcome| outcome != Outcome::Shift)
    }

    pub(crate) fn is_decided_by_precedence(&self, state: State, token: Token) -> bool {
        self.outcomes(state, token).next().is_some()
    }

    /// What preferences decided, in the live states. The winners are the [`Table::reductions_on`] the same token.
    pub fn overruled(&self) -> &[Overruled] {
        &self.overruled
    }

    pub fn overruled_in(&self, state: State) -> &[Overruled] {
        let rest = &self.overruled[self.overruled.partition_point(|it| it.state < state)..];
        &rest[..rest.partition_point(|it| it.state == state)]
    }

    /// Whether the parser never has to choose, so that it accepts exactly what the rules allow.
    pub fn is_exact(&self) -> bool {
        self.conflicts.is_empty() && self.all_decisions().is_empty() && self.overruled.is_empty()
    }

    pub(crate) fn state_count(&self) -> usize {
        self.live_states.len()
    }

    /// What an inadequate state may do in front of `token`, after precedence and preferences. The default comes first.
    pub fn moves(&self, state: State, token: Token) -> Vec<Move> {
        self.each_move(state, token).collect()
    }

    /// As [`Table::moves`], where the first few of thousands may do.
    pub fn each_move(&self, state: State, token: Token) -> impl Iterator<Item = Move> {
        let shift = self.shift(state, token).is_some().then_some(Move::Shift);
        shift.into_iter().chain(self.reductions_on(state, token).map(Move::Reduce))
    }

    pub fn is_reduced(&self, production: Production) -> bool {
        self.reduced[production]
    }

    /// What precedence decided, in states that it then made unreachable too.
    pub fn all_decisions(&self) -> &[Decision] {
        self.decisions.values()
    }

    /// The productions that an inadequate state may reduce in front of `token`: the default, then the others in rule order.
    pub fn reductions_on(&self, state: State, token: Token) -> impl Iterator<Item = Production> {
        let favourite = if self.favourites.is_empty() { None } else { self.favourites.get(&(state, token)).copied() };
        let rows = self.lookaheads.rows(&self.machine, state);
        let left = rows
            .filter(move |&(it, row)| bits::contains(self.lookaheads.sets.row(row), token) && Some(it) != favourite);
        favourite.into_iter().chain(left.map(|(production, _)| production))
    }

    /// Whether `%nonassoc` has made `token` an error here.
    pub fn forbids(&self, state: State, token: Token) -> bool {
        self.outcomes(state, token).any(|outcome| outcome == Outcome::Error)
    }

    /// The state after `token`, unless precedence has taken that shift away.
    pub fn shift(&self, state: State, token: Token) -> Option<State> {
        let target = self.machine.target(state, token.into())?;
        if self.has_lost_shift(state, token) { None } else { Some(target) }
    }

    /// A shortest string of symbols that leads to a live state, from its last symbol to its first.
    pub fn way_back(&self, state: State) -> impl Iterator<Item = Symbol> {
        std::iter::successors(self.arrivals[state], |&(before, _)| self.arrivals[before]).map(|(_, symbol)| symbol)
    }
}
