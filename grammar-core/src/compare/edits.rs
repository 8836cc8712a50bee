//! The alternatives that were added to, changed in and removed from the rules that both versions have.
//!
//! A rule that only one version has is no edit of its own. It comes and goes with the alternatives that use it.

use std::cmp::Reverse;

use super::renames::{Keyed, compare_with_renames};
use super::rules::{Comparison, Correspondence};
use crate::{Budget, Grammar, Nonterminal, Production, Stop, Symbol};

/// For hashing each symbol of both versions.
const ITEM_STEPS: usize = 12;

/// Each production is in the numbers of the version that has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Edit {
    Added(Production),
    Revised { old: Production, new: Production },
    Removed(Production),
}

impl Edit {
    pub fn in_old(self) -> Option<Production> {
        if let Edit::Revised { old, .. } | Edit::Removed(old) = self { Some(old) } else { None }
    }

    pub fn in_new(self) -> Option<Production> {
        if let Edit::Revised { new, .. } | Edit::Added(new) = self { Some(new) } else { None }
    }
}

/// How the rules of two versions relate.
pub struct Pairing {
    pub comparison: Comparison,
    /// Sorted, so that what a refactoring adds comes before what it removes.
    pub(super) edits: Vec<Edit>,
    /// For each production of the old version and of the new, the place of its edit.
    places: [Vec<Option<usize>>; 2],
}

impl Pairing {
    pub fn of(old: &Keyed<'_>, new: &Keyed<'_>, budget: &Budget) -> Result<Pairing, Stop> {
        budget.spend(ITEM_STEPS * (old.grammar.item_count() + new.grammar.item_count()))?;
        let comparison = compare_with_renames(old, new, budget)?;
        let (old, new, mut edits) = (old.grammar, new.grammar, Vec::new());
        for rule in old.nonterminals().filter(|&it| it != Nonterminal::ACCEPT) {
            let Some(its_new) = comparison.to_new.nonterminal(rule) else { continue };
            let removed = unpaired(old.productions_of(rule), &comparison.to_new);
            let added = unpaired(new.productions_of(its_new), &comparison.to_old);
            edits.extend(edits_of_rule([old, new], &comparison.to_new, removed, added, budget)?);
        }
        edits.sort_unstable();
        let mut places = [old, new].map(|grammar| vec![None; grammar.production_count()]);
        for (place, edit) in edits.iter().enumerate() {
            edit.in_old().iter().for_each(|&it| places[0][it] = Some(place));
            edit.in_new().iter().for_each(|&it| places[1][it] = Some(place));
        }
        Ok(Pairing { comparison, edits, places })
    }

    pub(super) fn place_of_old(&self, production: Production) -> Option<usize> {
        self.places[0][production]
    }

    pub(super) fn place_of_new(&self, production: Production) -> Option<usize> {
        self.places[1][production]
    }

    pub(super) fn edit_of_old(&self, production: Production) -> Option<Edit> {
        self.place_of_old(production).map(|place| self.edits[place])
    }

    pub(super) fn edit_of_new(&self, production: Production) -> Option<Edit> {
        self.place_of_new(production).map(|place| self.edits[place])
    }

    /// What an old production is now, be it changed or not.
    pub fn successor(&self, production: Production) -> Option<Production> {
        self.comparison.to_new.production(production).or_else(|| self.edit_of_old(production)?.in_new())
    }
}

/// An alternative that the other version lacks.
#[derive(Clone, Copy)]
struct Unpaired {
    production: Production,
    /// How many paired alternatives of its rule stand before it.
    gap: usize,
}

fn unpaired(alternatives: &[Production], to_other: &Correspondence) -> Vec<Unpaired> {
    let (mut found, mut gap) = (Vec::new(), 0);
    for &production in alternatives {
        match to_other.production(production) {
            Some(_) => gap += 1,
            None => found.push(Unpaired { production, gap }),
        }
    }
    found
}

/// A removed alternative was revised into the added one that it is most like, or else into one that took its place.
fn edits_of_rule(
    [old, new]: [&Grammar; 2],
    to_new: &Correspondence,
    removed: Vec<Unpaired>,
    added: Vec<Unpaired>,
    budget: &Budget,
) -> Result<Vec<Edit>, Stop> {
    /// Past it, the rule was rewritten, and likeness says nothing.
    const MAX_PAIRS: usize = 100_000;
    let mut candidates = Vec::new();
    for (one, was) in removed.iter().enumerate().take(MAX_PAIRS / added.len().max(1)) {
        let before: Vec<Option<Symbol>> = old.rhs(was.production).iter().map(|&it| to_new.symbol(it)).collect();
        budget.spend(added.len() * (1 + before.len()))?;
        for (other, is) in added.iter().enumerate() {
            let likeness = likeness(&before, new.rhs(is.production));
            if likeness >= 50 || was.gap == is.gap {
                candidates.push((Reverse(likeness), was.gap != is.gap, one, other));
            }
        }
    }
    candidates.sort_unstable();
    let left = |all: &[Unpaired]| -> Vec<Option<Production>> { all.iter().map(|it| Some(it.production)).collect() };
    let (mut removed, mut added, mut edits) = (left(&removed), left(&added), Vec::new());
    for (_, _, one, other) in candidates {
        if let (Some(old), Some(new)) = (removed[one], added[other]) {
            edits.push(Edit::Revised { old, new });
            (removed[one], added[other]) = (None, None);
        }
    }
    edits.extend(removed.into_iter().flatten().map(Edit::Removed));
    edits.extend(added.into_iter().flatten().map(Edit::Added));
    Ok(edits)
}

/// How many symbols in a hundred belong to a common start or end.
fn likeness(before: &[Option<Symbol>], after: &[Symbol]) -> usize {
    let is_same = |(one, other): &(&Option<Symbol>, &Symbol)| **one == Some(**other);
    let start = before.iter().zip(after).take_while(is_same).count();
    let end = before[start..].iter().rev().zip(after[start..].iter().rev()).take_while(is_same).count();
    200 * (start + end) / (before.len() + after.len()).max(1)
}
