//! The states of an LR automaton and the transitions between them, without lookaheads.

use std::sync::OnceLock;

use crate::base::{BitMatrix, Lists, bits};
use crate::grammar::Item;
use crate::{Budget, Grammar, Nonterminal, Production, Stop, Symbol, index_type};

/// Even LR(0) can have exponentially many states, so every construction gives up somewhere.
pub(super) const MAX_STATES: usize = 500_000;

index_type! { pub State }
index_type! {
    /// A list of shifts. Hundreds of states in a real grammar can shift the same keywords to the same
    /// states, and share one. States that share a row have gotos on the same nonterminals too.
    pub Row
}

impl State {
    pub(crate) const START: State = State::new(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub symbol: Symbol,
    pub target: State,
}

/// Every list is sorted.
#[derive(Clone, Default)]
pub struct Machine {
    pub(super) kernels: Lists<Item>,
    pub(super) rows: Lists<Transition>,
    pub(super) row_of: Vec<Row>,
    pub(super) gotos: Lists<Transition>,
    pub(super) reductions: Lists<Production>,
    /// The tokens of each [`Row`], once [`Machine::finished`].
    pub(super) shifted: BitMatrix,
    /// For each state, also then.
    pub(super) inadequate: Vec<bool>,
    pub(super) predecessors: OnceLock<Lists<State>>,
}

impl Machine {
    pub(crate) fn state_count(&self) -> usize {
        self.kernels.len()
    }

    pub fn states(&self) -> impl Iterator<Item = State> + Clone + use<> {
        State::below(self.state_count())
    }

    pub fn kernel(&self, state: State) -> &[Item] {
        self.kernels.get(state)
    }

    pub fn shifts(&self, state: State) -> &[Transition] {
        self.rows.get(self.row_of[state])
    }

    /// States with one row have the same shifts.
    pub(crate) fn row(&self, state: State) -> Row {
        self.row_of[state]
    }

    pub fn gotos(&self, state: State) -> &[Transition] {
        self.gotos.get(state)
    }

    pub fn reductions(&self, state: State) -> &[Production] {
        self.reductions.get(state)
    }

    /// The number of a goto among all gotos.
    #[inline]
    pub(super) fn goto_id(&self, state: State, symbol: Symbol) -> Option<usize> {
        Some(self.gotos.range(state).start + find(self.gotos(state), symbol)?)
    }

    #[inline]
    pub fn target(&self, state: State, symbol: Symbol) -> Option<State> {
        let transitions = if symbol.token().is_some() { self.shifts(state) } else { self.gotos(state) };
        find(transitions, symbol).map(|index| transitions[index].target)
    }

    /// Whether the state needs lookahead to choose its action. DeRemer calls it inadequate.
    pub fn is_inadequate(&self, state: State) -> bool {
        self.inadequate[state]
    }

    pub(crate) fn shifted(&self, state: State) -> &[u64] {
        self.shifted.row(self.row_of[state])
    }

    /// The symbol that every transition to the state reads. `None` for the first state.
    pub fn symbol_before(&self, grammar: &Grammar, state: State) -> Option<Symbol> {
        if state == State::START {
            return None;
        }
        grammar.next_symbol(self.kernel(state).first()?.retreated())
    }

    /// Whether the start symbol and the end of the input have been read.
    pub fn accepts(&self, grammar: &Grammar, state: State) -> bool {
        self.reductions(state).first().is_some_and(|&first| grammar.lhs(first) == Nonterminal::ACCEPT)
    }

    pub fn transitions(&self, state: State) -> impl Iterator<Item = &Transition> + Clone {
        self.shifts(state).iter().chain(self.gotos(state))
    }

    pub fn predecessors(&self, state: State) -> &[State] {
        let edges = || self.states().flat_map(|from| self.transitions(from).map(move |it| (it.target, from)));
        self.predecessors.get_or_init(|| Lists::grouped(self.state_count(), edges())).get(state)
    }

    /// Sorted, and once each.
    pub(crate) fn all_predecessors(&self, states: &[State]) -> Vec<State> {
        let mut all: Vec<State> = states.iter().flat_map(|&state| self.predecessors(state)).copied().collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    pub(super) fn finished(mut self, grammar: &Grammar, budget: &Budget) -> Result<Machine, Stop> {
        let actions = |state: State| self.reductions(state).len() + usize::from(!self.shifts(state).is_empty());
        self.inadequate = self.states().map(|state| actions(state) > 1).collect();
        self.shifted = BitMatrix::new(self.rows.len(), grammar.token_count(), budget)?;
        for row in 0..self.rows.len() {
            let set = self.shifted.row_mut(row);
            self.rows.get(row).iter().for_each(|shift| bits::insert(set, grammar.symbol_index(shift.symbol)));
        }
        Ok(self)
    }
}

#[inline]
fn find(transitions: &[Transition], symbol: Symbol) -> Option<usize> {
    transitions.binary_search_by_key(&symbol, |transition| transition.symbol).ok()
}
