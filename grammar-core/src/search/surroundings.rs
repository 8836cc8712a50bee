//! Sentential forms around a rule: the shortest, and others through each place that uses it.
//!
//! Dijkstra's algorithm runs down from a root. Going from a rule to one that it uses costs the shortest input of
//! what else stands in that alternative.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashSet;

use super::inputs::{start_of, written};
use crate::grammar::Form;
use crate::{Budget, Derived, Grammar, Nonterminal, Production, Stop, Symbol};

/// For looking at one symbol of a production.
const SYMBOL_STEPS: usize = 6;

/// Where a symbol stands.
#[derive(Clone, Copy)]
struct Slot {
    production: Production,
    position: usize,
}

pub(crate) struct Surroundings<'a> {
    grammar: &'a Grammar,
    /// The rules that the root leads to by input that a user can type, the nearest first.
    pub(crate) reached: Vec<Nonterminal>,
    costs: Vec<u64>,
    /// The use of each rule on the cheapest way to it.
    ways: Vec<Option<Slot>>,
    /// Each use of each rule, with the cost of coming by it.
    uses: Vec<Vec<(u64, Slot)>>,
}

impl<'a> Surroundings<'a> {
    pub(crate) fn under(derived: &'a Derived, root: Nonterminal, budget: &Budget) -> Result<Surroundings<'a>, Stop> {
        let (grammar, count) = (derived.grammar(), derived.grammar().nonterminal_count());
        let mut found = Surroundings {
            grammar,
            reached: Vec::new(),
            costs: vec![u64::MAX; count],
            ways: vec![None; count],
            uses: vec![Vec::new(); count],
        };
        budget.spend(count)?;
        found.costs[root] = 0;
        let mut pending = BinaryHeap::from([Reverse((0, root))]);
        while let Some(Reverse((cost, rule))) = pending.pop() {
            if cost != found.costs[rule] {
                continue;
            }
            found.reached.push(rule);
            for &production in grammar.productions_of(rule) {
                let rhs = grammar.rhs(production);
                budget.spend(SYMBOL_STEPS * (1 + rhs.len()))?;
                let Some(whole) = derived.shortest().typed_length(grammar, &written(grammar, rhs.iter().copied()))
                else {
                    continue;
                };
                for (position, used) in
                    rhs.iter().enumerate().filter_map(|(place, it)| Some((place, it.nonterminal()?)))
                {
                    let others = whole - derived.shortest().input_length(used.into()).unwrap_or(0).min(whole);
                    let (through, slot) = (cost.saturating_add(others), Slot { production, position });
                    found.uses[used].push((through, slot));
                    if through < found.costs[used] {
                        (found.costs[used], found.ways[used]) = (through, Some(slot));
                        pending.push(Reverse((through, used)));
                    }
                }
            }
        }
        found.uses.iter_mut().for_each(|uses| uses.sort_by_key(|&(cost, _)| cost));
        Ok(found)
    }

    /// The shortest form of the root in which `rule` is `inner`.
    pub(crate) fn nearest(&self, rule: Nonterminal, inner: &[Symbol]) -> Form {
        self.form(Vec::new(), rule, inner)
    }

    /// Up to `most` such forms, which differ near `rule`: by each of its uses, then by each use of those users.
    pub(crate) fn forms(&self, rule: Nonterminal, inner: &[Symbol], most: usize) -> Vec<Form> {
        let (mut forms, mut seen) = (Vec::new(), FxHashSet::from_iter([rule]));
        let mut pending = VecDeque::from([(rule, Vec::new())]);
        while let Some((used, below)) = pending.pop_front() {
            // The cheapest way on from a user has been taken already.
            for &(_, slot) in &self.uses[used] {
                let (user, slots) = (self.grammar.lhs(slot.production), [&below[..], &[slot]].concat());
                let is_cheapest =
                    self.ways[used].is_some_and(|it| (it.production, it.position) == (slot.production, slot.position));
                if forms.len() == most {
                    return forms;
                } else if used == rule || !is_cheapest {
                    forms.push(self.form(slots.clone(), user, inner));
                }
                if seen.insert(user) && slots.len() < most {
                    pending.push_back((user, slots));
                }
            }
        }
        forms
    }

    /// `slots` lead up from `inner` to `rule`, and the cheapest way leads on from there.
    fn form(&self, mut slots: Vec<Slot>, rule: Nonterminal, inner: &[Symbol]) -> Form {
        let grammar = self.grammar;
        slots.extend(std::iter::successors(self.ways[rule], |slot| self.ways[grammar.lhs(slot.production)]));
        let before = slots.iter().rev().flat_map(|slot| &grammar.rhs(slot.production)[..slot.position]);
        let after = slots.iter().flat_map(|slot| &grammar.rhs(slot.production)[slot.position + 1..]);
        let start = slots.last().and_then(|top| match grammar.lhs(top.production) {
            Nonterminal::ACCEPT => start_of(grammar, top.production),
            _ => None,
        });
        Form { start, symbols: written(grammar, before.chain(inner).chain(after).copied()) }
    }
}
