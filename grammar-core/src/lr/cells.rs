//! The ACTION table cell by cell, with all that met in each cell and what became of it.

use std::collections::BTreeMap;

use super::deep::{Branch, Move};
use super::items::ItemSets;
use super::machine::State;
use super::precedence::Decision;
use super::table::Table;
use crate::{Production, Token};

/// What a state does in front of one token.
#[derive(Default)]
pub struct ActionCell {
    /// What precedence and preferences have left. The default comes first.
    pub moves: Vec<Move>,
    pub decisions: Vec<Decision>,
    /// The reductions that lost to a preferred one.
    pub overruled: Vec<Production>,
    /// How further tokens choose among the moves, if they do.
    pub further: Option<Branch>,
}

/// Some strings of lookahead that lead to one move.
pub struct Continuation {
    /// For each further token, what it may be.
    pub tokens: Vec<Vec<Token>>,
    pub taken: Move,
}

impl ItemSets<'_> {
    /// The parser reduces without looking where a state can do nothing else. Here that has its lookaheads too.
    pub fn actions(&self, state: State) -> BTreeMap<Token, ActionCell> {
        let (table, mut cells) = (self.table, BTreeMap::<Token, ActionCell>::new());
        for &decision in table.decisions_in(state) {
            cells.entry(decision.token).or_default().decisions.push(decision);
        }
        for overruled in table.overruled_in(state) {
            cells.entry(overruled.token).or_default().overruled.push(overruled.production);
        }
        let mut tokens: Vec<Token> = table.machine.shifts(state).iter().filter_map(|it| it.symbol.token()).collect();
        if table.machine.is_inadequate(state) {
            tokens.extend(table.reducing_tokens(state));
        } else if let Some(&only) = table.machine.reductions(state).first() {
            for token in self.reducing_tokens(state, self.grammar.last_item(only)) {
                cells.entry(token).or_default().moves.push(Move::Reduce(only));
            }
        }
        for token in tokens {
            let cell = cells.entry(token).or_default();
            (cell.moves, cell.further) = (table.moves(state, token), table.decision_tree(state, token));
        }
        // LR(0) reduces in front of anything, but the mark that chooses a start symbol only ever comes first.
        cells.retain(|&token, _| state == State::START || !self.grammar.is_hidden(token));
        cells
    }
}

impl Table {
    /// The ways down a tree of decisions. Subtrees are shared, so there can be exponentially many.
    pub fn continuations(&self, root: Branch) -> impl Iterator<Item = Continuation> {
        let mut pending = vec![(Vec::new(), root)];
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    (tokens, Branch::Take(taken)) => return Some(Continuation { tokens, taken }),
                    (tokens, Branch::Peek(node)) => {
                        let mut alike: BTreeMap<Branch, Vec<Token>> = BTreeMap::new();
                        for &(token, branch) in self.trees.branches.get(node) {
                            alike.entry(branch).or_default().push(token);
                        }
                        for (branch, next) in alike.into_iter().rev() {
                            pending.push(([&tokens[..], &[next]].concat(), branch));
                        }
                    }
                }
            }
        })
    }
}
