//! The states of an LR automaton and the transitions between them, without lookaheads.

use crate::base::{BitMatrix, Lists, index_type};
use crate::grammar::Item;
use crate::{Budget, Grammar, Production, Stop, Symbol};

pub(super) const MAX_STATES: usize = 500_000;

index_type! { pub(crate) State }
index_type! {
    /// A list of shifts. Hundreds of states in a real grammar can shift the same keywords to the same
    /// states, and share one. States that share a row have gotos on the same nonterminals too.
    pub(crate) Row
}

impl State {
    pub(crate) const START: State = State::new(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Transition {
    pub(crate) symbol: Symbol,
    pub(crate) target: State,
}

/// Every list is sorted.
#[derive(Clone, Default)]
pub(crate) struct Machine {
    pub(super) kernels: Lists<Item>,
    pub(super) rows: Lists<Transition>,
    pub(super) row_of: Vec<Row>,
    pub(super) gotos: Lists<Transition>,
    pub(super) reductions: Lists<Production>,
}

impl Machine {
    pub(crate) fn state_count(&self) -> usize {
        self.kernels.len()
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = State> + Clone + use<> {
        State::below(self.state_count())
    }

    pub(crate) fn kernel(&self, state: State) -> &[Item] {
        self.kernels.get(state)
    }

    pub(crate) fn shifts(&self, state: State) -> &[Transition] {
        self.rows.get(self.row_of[state])
    }

    pub(crate) fn gotos(&self, state: State) -> &[Transition] {
        self.gotos.get(state)
    }

    pub(crate) fn reductions(&self, state: State) -> &[Production] {
        self.reductions.get(state)
    }

    /// The number of a goto among all gotos.
    pub(super) fn goto_id(&self, state: State, symbol: Symbol) -> Option<usize> {
        Some(self.gotos.range(state).start + find(self.gotos(state), symbol)?)
    }

    pub(crate) fn target(&self, state: State, symbol: Symbol) -> Option<State> {
        let transitions = if symbol.token().is_some() { self.shifts(state) } else { self.gotos(state) };
        find(transitions, symbol).map(|index| transitions[index].target)
    }

    /// Whether the state needs lookahead to choose its action. DeRemer calls it inadequate.
    pub(crate) fn is_inadequate(&self, state: State) -> bool {
        match self.reductions(state).len() {
            0 => false,
            1 => !self.shifts(state).is_empty(),
            _ => true,
        }
    }

    /// The tokens of each [`Row`].
    pub(super) fn shifted_tokens(&self, grammar: &Grammar, budget: &Budget) -> Result<BitMatrix, Stop> {
        let mut tokens = BitMatrix::new(self.rows.len(), grammar.token_count(), budget)?;
        for row in 0..self.rows.len() {
            let set = tokens.row_mut(row);
            for shift in self.rows.get(row) {
                crate::base::bits::insert(set, grammar.symbol_index(shift.symbol));
            }
        }
        Ok(tokens)
    }
}

fn find(transitions: &[Transition], symbol: Symbol) -> Option<usize> {
    transitions.binary_search_by_key(&symbol, |transition| transition.symbol).ok()
}
