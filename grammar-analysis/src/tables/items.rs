//! The item sets, with closures and lookaheads.

use grammar_core::base::bits;
use grammar_core::lr::State;
use grammar_core::{Budget, Item, Stop, Symbol, Token};
use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::grid::{Extent, LeftOut};
use crate::Span;

/// A state that is begun may have so many, whatever the extent.
const MAX_ENTRIES_OF_STATE: usize = 100_000;

pub struct Items {
    pub title: String,
    pub sets: Vec<ItemSet>,
    /// Each set of lookaheads once, as thousands of items can share one of hundreds of tokens.
    pub lookaheads: Vec<Vec<String>>,
    pub left_out: Option<LeftOut>,
}

pub struct ItemSet {
    pub state: usize,
    /// The kernel comes first.
    pub items: Vec<ShownItem>,
    /// How many more items it has, past the limit.
    pub left_out: usize,
}

pub struct ShownItem {
    pub text: String,
    pub production: usize,
    /// How many symbols stand before the dot.
    pub position: usize,
    pub is_kernel: bool,
    /// A place in [`Items::lookaheads`].
    pub lookaheads: Option<usize>,
    /// The state after the next symbol, unless that is to accept or precedence has taken the shift away.
    pub target: Option<usize>,
    pub origin: Span,
}

impl Automaton<'_> {
    pub fn item_sets(&self, extent: &Extent, budget: &Budget) -> Result<Items, Stop> {
        let (wanted, mut sets, mut entries) = (self.wanted(extent), Vec::new(), 0);
        let (mut lookaheads, mut places) = (Vec::<Vec<String>>::new(), FxHashMap::<&[u64], usize>::default());
        while let Some(&(_, state)) = wanted.get(sets.len()).filter(|_| entries < extent.entries) {
            let (all, mut items) = (self.sets.items(state), Vec::new());
            // One state can have as many sets of lookaheads as the grammar has rules.
            let most = entries + extent.entries.max(MAX_ENTRIES_OF_STATE);
            while let Some(&item) = all.get(items.len()).filter(|_| entries < most) {
                let place = self.sets.lookaheads(state, item).map(|tokens| {
                    *places.entry(tokens).or_insert_with(|| {
                        let names = self.names(tokens);
                        entries += names.len();
                        lookaheads.push(names);
                        lookaheads.len() - 1
                    })
                });
                entries += 1;
                items.push(self.shown(state, item, place));
            }
            budget.spend(all.len())?;
            sets.push(ItemSet { state: self.number(state), left_out: all.len() - items.len(), items });
        }
        let (title, left_out) = (format!("Item sets, {}", self.method()), LeftOut::after(&wanted, sets.len()));
        Ok(Items { title, sets, lookaheads, left_out })
    }

    fn names(&self, tokens: &[u64]) -> Vec<String> {
        let mut symbols: Vec<Symbol> = bits::ones(tokens).map(|it| Token::new(it).into()).collect();
        symbols.sort_unstable_by_key(|&it| self.numbering.rank(it));
        symbols.into_iter().map(|it| self.numbering.name(it)).collect()
    }

    fn shown(&self, state: State, item: Item, lookaheads: Option<usize>) -> ShownItem {
        let (model, machine) = (self.numbering.model, &self.table.machine);
        let production = model.grammar().production_of(item);
        let target = model.grammar().next_symbol(item).and_then(|next| match next.token() {
            Some(token) => self.table.shift(state, token),
            None => machine.target(state, next),
        });
        ShownItem {
            text: self.numbering.item(item),
            production: self.numbering.number(production),
            position: model.grammar().position(item),
            is_kernel: machine.kernel(state).binary_search(&item).is_ok(),
            lookaheads,
            target: target.filter(|&it| !self.accepts(it)).map(|it| self.number(it)),
            origin: model.origin(production),
        }
    }
}
