//! The items of each state in full, as a textbook prints them: with their closure, and each with its lookaheads.
//!
//! A table keeps lookaheads only where it must choose, so they are worked out again. An item that the closure adds
//! has what follows the state's goto on its rule. A kernel item has the lookaheads of the same item, one symbol
//! earlier, in every state before. That is a union along the edges of a graph, which [`graph::propagate`] solves.

use rustc_hash::FxHashSet;

use super::input::Input;
use super::machine::{Machine, State};
use super::table::Table;
use super::{lalr, method};
use crate::base::{BitMatrix, bits, graph};
use crate::grammar::Item;
use crate::sets::{Sets, Usefulness};
use crate::{Budget, Grammar, Method, Nonterminal, Stop, Symbol, Token};

/// Finding a transition, or an item in a kernel, is a binary search.
const SEARCH_STEPS: usize = 8;

pub struct ItemSets<'a> {
    pub(super) grammar: &'a Grammar,
    usefulness: &'a Usefulness,
    pub(super) table: &'a Table,
    lookaheads: ItemLookaheads,
}

enum ItemLookaheads {
    /// One row, with every token that the rules use.
    Any(BitMatrix),
    Follow(Sets),
    /// See [`row_of`].
    Own(BitMatrix),
}

impl<'a> ItemSets<'a> {
    pub fn of(
        grammar: &'a Grammar,
        usefulness: &'a Usefulness,
        table: &'a Table,
        budget: &Budget,
    ) -> Result<ItemSets<'a>, Stop> {
        let input = Input { grammar, usefulness, budget };
        let lookaheads = match table.method {
            Method::Lr0 => ItemLookaheads::Any(method::tokens_in_use(input)?),
            Method::Slr => ItemLookaheads::Follow(Sets::of_useful(grammar, usefulness, budget)?),
            _ => ItemLookaheads::Own(propagated(input, &table.machine)?),
        };
        Ok(ItemSets { grammar, usefulness, table, lookaheads })
    }

    /// The kernel, and then what the closure adds, in the order in which one would add it by hand.
    pub fn items(&self, state: State) -> Vec<Item> {
        closure(self.grammar, self.usefulness, self.table.machine.kernel(state))
    }

    /// As a set of bits, and before precedence. `None` where a textbook prints none: under LR(0), under SLR for an
    /// item that has not ended, and for the added start rule, which reads the end of the input itself.
    pub fn lookaheads(&self, state: State, item: Item) -> Option<&[u64]> {
        let has_some = match self.lookaheads {
            ItemLookaheads::Any(_) => false,
            ItemLookaheads::Follow(_) => self.grammar.next_symbol(item).is_none(),
            ItemLookaheads::Own(_) => true,
        };
        (has_some && rule_of(self.grammar, item) != Nonterminal::ACCEPT).then(|| self.row(state, item))
    }

    /// The tokens in front of which the method reduces an item that has ended.
    pub(super) fn reducing_tokens(&self, state: State, item: Item) -> impl Iterator<Item = Token> {
        bits::ones(self.row(state, item)).map(Token::new)
    }

    fn row(&self, state: State, item: Item) -> &[u64] {
        match &self.lookaheads {
            ItemLookaheads::Any(tokens) => tokens.row(0usize),
            ItemLookaheads::Follow(sets) => sets.follow_row(rule_of(self.grammar, item)),
            ItemLookaheads::Own(rows) => rows.row(row_of(self.grammar, &self.table.machine, state, item)),
        }
    }

    /// The live states in the order in which one finds them by hand: the successors of each in the order of its items.
    pub fn textbook_order(&self, budget: &Budget) -> Result<Vec<State>, Stop> {
        let machine = &self.table.machine;
        let (mut order, mut next) = (vec![State::START], 0);
        let mut is_found = vec![false; machine.state_count()];
        while let Some(&state) = order.get(next) {
            next += 1;
            let items = self.items(state);
            budget.spend(items.len() * SEARCH_STEPS)?;
            for target in items.into_iter().filter_map(|it| machine.target(state, self.grammar.next_symbol(it)?)) {
                if self.table.is_live(target) && !std::mem::replace(&mut is_found[target], true) {
                    order.push(target);
                }
            }
        }
        Ok(order)
    }
}

/// See [`ItemSets::items`].
pub(crate) fn closure(grammar: &Grammar, usefulness: &Usefulness, kernel: &[Item]) -> Vec<Item> {
    let (mut items, mut added, mut next) = (kernel.to_vec(), FxHashSet::default(), 0);
    while let Some(&item) = items.get(next) {
        next += 1;
        if let Some(rule) = grammar.next_symbol(item).and_then(Symbol::nonterminal)
            && added.insert(rule)
        {
            items.extend(usefulness.productions_of(rule).iter().map(|&it| grammar.first_item(it)));
        }
    }
    items
}

fn rule_of(grammar: &Grammar, item: Item) -> Nonterminal {
    grammar.lhs(grammar.production_of(item))
}

/// There is a row for each goto, and after those for each item of each kernel.
fn row_of(grammar: &Grammar, machine: &Machine, state: State, item: Item) -> usize {
    match machine.kernel(state).binary_search(&item) {
        Ok(place) => machine.gotos.values().len() + machine.kernels.range(state).start + place,
        Err(_) => machine.goto_id(state, rule_of(grammar, item).into()).expect("a closure's items come from its gotos"),
    }
}

fn propagated(input: Input<'_>, machine: &Machine) -> Result<BitMatrix, Stop> {
    let Input { grammar, budget, .. } = input;
    let (gotos, follow) = (machine.gotos.values().len(), lalr::lookaheads(input, machine, lalr::Sharing::Never)?.1);
    let rows = gotos + machine.kernels.values().len();
    let mut known = BitMatrix::new(rows, grammar.token_count(), budget)?;
    (0..gotos).for_each(|goto| known.row_mut(goto).copy_from_slice(follow.row(goto)));

    let mut inherits = Vec::new();
    for state in machine.states() {
        for target in machine.transitions(state).map(|it| it.target) {
            let kernel = machine.kernel(target);
            budget.reserve(kernel.len() * lalr::EDGE_BYTES)?;
            budget.spend(kernel.len() * SEARCH_STEPS)?;
            let row = |state: State, item: Item| row_of(grammar, machine, state, item) as u32;
            inherits.extend(kernel.iter().map(|&item| (row(target, item), row(state, item.retreated()))));
        }
    }
    graph::propagate(known, &graph::from_edges(rows, &inherits), budget)
}
