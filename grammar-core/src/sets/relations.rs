//! Van Vliet's eight relations between symbols (1973, section 2).
//!
//! Each is found by a walk from the one symbol asked about, so no table of all pairs is ever built.

use super::Usefulness;
use crate::base::Lists;
use crate::grammar::Item;
use crate::{Budget, Grammar, Nonterminal, Stop, Symbol};

/// Clearing a flag for each symbol goes a word at a time.
const FLAGS_PER_STEP: usize = 8;
/// Callers spell and sort each relative, which costs far more than the walk.
const RELATIVE_STEPS: usize = 100;
/// Each neighbour is stored, and later looked up and walked from.
const NEIGHBOUR_STEPS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    MayContain,
    MayBeContainedIn,
    MayBeginWith,
    MayBeTheBeginOf,
    MayEndWith,
    MayBeTheEndOf,
    MayFollow,
    MayPrecede,
}

#[derive(Clone, Copy, Debug)]
pub struct Relative {
    pub symbol: Symbol,
    /// The paper's asterisk. Every other relative is reached through one that has it.
    pub is_direct: bool,
}

/// Where a neighbour stands, seen from the symbol asked about.
#[derive(Clone, Copy)]
enum Direction {
    Before,
    After,
}

/// One step of a relation, from a rule down to its members, and its transpose.
struct Edges {
    down: Lists<Symbol>,
    up: Lists<Symbol>,
}

pub struct Relations<'a> {
    grammar: &'a Grammar,
    usefulness: &'a Usefulness,
    /// For each nonterminal, whether it is looked through, as a helper for sugar or an action is.
    is_transparent: Vec<bool>,
    within: Edges,
    first: Edges,
    last: Edges,
    /// For each symbol, the items that stand in front of it.
    places: Lists<Item>,
}

impl<'a> Relations<'a> {
    pub fn of(
        grammar: &'a Grammar,
        usefulness: &'a Usefulness,
        is_transparent: impl Fn(Nonterminal) -> bool,
    ) -> Relations<'a> {
        let written =
            grammar.productions().filter(|&it| grammar.lhs(it) != Nonterminal::ACCEPT && !grammar.is_stand_in(it));
        let step = |members: &dyn Fn(&[Symbol]) -> Vec<Symbol>| {
            let pairs = written.clone().flat_map(|it| {
                members(grammar.rhs(it)).into_iter().map(move |member| (grammar.lhs(it).into(), member))
            });
            let pairs: Vec<(Symbol, Symbol)> = pairs.collect();
            let count = grammar.symbol_count();
            Edges {
                down: Lists::grouped(count, pairs.iter().map(|&(rule, member)| (grammar.symbol_index(rule), member))),
                up: Lists::grouped(count, pairs.iter().map(|&(rule, member)| (grammar.symbol_index(member), rule))),
            }
        };
        let places = written.clone().flat_map(|production| grammar.items_of(production).zip(grammar.rhs(production)));
        Relations {
            grammar,
            usefulness,
            is_transparent: grammar.nonterminals().map(is_transparent).collect(),
            within: step(&|rhs| rhs.to_vec()),
            first: step(&|rhs| usefulness.leading(rhs.iter()).collect()),
            last: step(&|rhs| usefulness.leading(rhs.iter().rev()).collect()),
            places: Lists::grouped(
                grammar.symbol_count(),
                places.map(|(item, &symbol)| (grammar.symbol_index(symbol), item)),
            ),
        }
    }

    /// Each `x` for which "`symbol` *relation* `x`" holds.
    pub fn relatives(&self, symbol: Symbol, relation: Relation, budget: &Budget) -> Result<Vec<Relative>, Stop> {
        let grammar = self.grammar;
        let transitive =
            |step: &'_ Lists<Symbol>| self.spread(step.get(grammar.symbol_index(symbol)).to_vec(), step, budget);
        match relation {
            Relation::MayContain => transitive(&self.within.down),
            Relation::MayBeContainedIn => transitive(&self.within.up),
            Relation::MayBeginWith => transitive(&self.first.down),
            Relation::MayBeTheBeginOf => transitive(&self.first.up),
            Relation::MayEndWith => transitive(&self.last.down),
            Relation::MayBeTheEndOf => transitive(&self.last.up),
            // may follow = FIRST*ᵀ FOLLOW LAST*
            Relation::MayFollow => {
                self.spread(self.neighbours(symbol, Direction::Before, budget)?, &self.last.down, budget)
            }
            Relation::MayPrecede => {
                self.spread(self.neighbours(symbol, Direction::After, budget)?, &self.first.down, budget)
            }
        }
    }

    /// `direct`, and all that `step` leads to from there. What a transparent symbol leads to counts as direct too.
    fn spread(&self, direct: Vec<Symbol>, step: &Lists<Symbol>, budget: &Budget) -> Result<Vec<Relative>, Stop> {
        let grammar = self.grammar;
        let is_named = |symbol: Symbol| symbol.nonterminal().is_none_or(|it| !self.is_transparent[it]);
        let mut seen = vec![false; grammar.symbol_count()];
        let direct = closure(grammar, direct, step, &mut seen, |symbol| !is_named(symbol));
        let next = direct.iter().flat_map(|&symbol| step.get(grammar.symbol_index(symbol))).copied().collect();
        let indirect = closure(grammar, next, step, &mut seen, |_| true);
        budget.spend(seen.len() / FLAGS_PER_STEP + RELATIVE_STEPS * (direct.len() + indirect.len()))?;
        let marked = direct.into_iter().map(|it| (it, true)).chain(indirect.into_iter().map(|it| (it, false)));
        Ok(marked
            .filter(|&(symbol, _)| is_named(symbol))
            .map(|(symbol, is_direct)| Relative { symbol, is_direct })
            .collect())
    }

    /// What is written before (or after) `symbol`, or before a rule that begins with it.
    fn neighbours(&self, symbol: Symbol, direction: Direction, budget: &Budget) -> Result<Vec<Symbol>, Stop> {
        let (grammar, usefulness) = (self.grammar, self.usefulness);
        let outwards = match direction {
            Direction::Before => &self.first.up,
            Direction::After => &self.last.up,
        };
        let mut found = Vec::new();
        for outer in closure(grammar, vec![symbol], outwards, &mut vec![false; grammar.symbol_count()], |_| true) {
            for &item in self.places.get(grammar.symbol_index(outer)) {
                let (left, right) = grammar.rhs(grammar.production_of(item)).split_at(grammar.position(item));
                let count = found.len();
                match direction {
                    Direction::Before => found.extend(usefulness.leading(left.iter().rev())),
                    Direction::After => found.extend(usefulness.leading(right[1..].iter())),
                }
                budget.spend(1 + NEIGHBOUR_STEPS * (found.len() - count))?;
            }
        }
        Ok(found)
    }
}

/// The symbols not yet `seen` that `pending` leads to, going on only from those that it `passes`.
fn closure(
    grammar: &Grammar,
    mut pending: Vec<Symbol>,
    step: &Lists<Symbol>,
    seen: &mut [bool],
    passes: impl Fn(Symbol) -> bool,
) -> Vec<Symbol> {
    let mut found = Vec::new();
    while let Some(symbol) = pending.pop() {
        let index = grammar.symbol_index(symbol);
        if !std::mem::replace(&mut seen[index], true) {
            found.push(symbol);
            if passes(symbol) {
                pending.extend(step.get(index));
            }
        }
    }
    found
}
