//! Which productions a set of sentences has yet to use, and the ways to them.
//!
//! Each rule hangs under the first production that uses it, breadth first from the start. A production is open while
//! it is unused, or leads to an open one in that tree. Counts of what is open keep this up to date, so a sentence
//! costs only as much as the choices that it makes.

use std::collections::{BTreeSet, VecDeque};
use std::ops::Range;

use crate::base::Lists;
use crate::{Grammar, Nonterminal, Production};

/// Productions are known by their places in `order`.
pub(super) struct Coverage<'a> {
    grammar: &'a Grammar,
    /// The nearest to the start first.
    order: Vec<Production>,
    /// For each rule, its productions, and the one that it hangs under.
    places: Vec<Range<usize>>,
    parents: Vec<Option<usize>>,
    /// For each production, how many open ones hang right under it, as of the last whole sentence.
    open_below: Vec<usize>,
    unused: BTreeSet<usize>,
    /// Those with open ones under them. A sentence may take each once for that purpose.
    leading: BTreeSet<usize>,
    /// What the sentence at hand has taken from the two sets.
    news: Vec<usize>,
    taken: Vec<usize>,
}

impl<'a> Coverage<'a> {
    /// Of the `usable` productions that `start` leads to.
    pub(super) fn new(grammar: &'a Grammar, usable: &Lists<Production>, start: Nonterminal) -> Coverage<'a> {
        let (mut order, mut open_below) = (Vec::new(), Vec::new());
        let (mut places, mut parents) = (vec![0..0; usable.len()], vec![None; usable.len()]);
        let mut pending = VecDeque::from([start]);
        while let Some(rule) = pending.pop_front() {
            places[rule] = order.len()..order.len() + usable.get(rule).len();
            for &production in usable.get(rule) {
                let mut below = 0;
                for member in grammar.rhs(production).iter().filter_map(|symbol| symbol.nonterminal()) {
                    if member != start && parents[member].is_none() {
                        parents[member] = Some(order.len());
                        below += usable.get(member).len();
                        pending.push_back(member);
                    }
                }
                order.push(production);
                open_below.push(below);
            }
        }
        let unused = (0..order.len()).collect();
        let leading = (0..order.len()).filter(|&it| open_below[it] > 0).collect();
        Coverage { grammar, order, places, parents, open_below, unused, leading, news: Vec::new(), taken: Vec::new() }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.unused.is_empty()
    }

    /// Whether the sentence at hand uses a production that no earlier one did.
    pub(super) fn has_news(&self) -> bool {
        !self.news.is_empty()
    }

    /// The first production of `rule` that is unused, or else the first that leads on.
    pub(super) fn choose(&mut self, rule: Nonterminal) -> Option<Production> {
        let first = |set: &BTreeSet<usize>| set.range(self.places[rule].clone()).next().copied();
        let chosen = first(&self.unused).or_else(|| first(&self.leading))?;
        self.news.extend(self.unused.take(&chosen));
        self.taken.extend(self.leading.take(&chosen));
        Some(self.order[chosen])
    }

    pub(super) fn end_sentence(&mut self) {
        // A sentence with nothing new gives up the nearest production, so that the sentences come to an end.
        if !self.has_news() {
            self.news.extend(self.unused.pop_first());
        }
        self.leading.extend(self.taken.drain(..));
        let mut closed: Vec<usize> = self.news.drain(..).filter(|&it| self.open_below[it] == 0).collect();
        while let Some(place) = closed.pop() {
            let Some(parent) = self.parents[self.grammar.lhs(self.order[place])] else { continue };
            self.open_below[parent] -= 1;
            if self.open_below[parent] == 0 {
                self.leading.remove(&parent);
                closed.extend((!self.unused.contains(&parent)).then_some(parent));
            }
        }
    }
}
