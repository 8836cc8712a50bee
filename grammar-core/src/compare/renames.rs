//! Finds the symbols that have only changed their names.
//!
//! A production's shape is its symbols' keys, with a disguise in the place of each key that the other version lacks.
//! Where both versions have equally many productions of one shape, these are taken to be the same, and so vote that
//! their disguised symbols are. Each pair that wins makes more shapes distinct for the next round.
//!
//! For rules this is a guess, which can only make a difference harder to place: no proof rests on it. For tokens it
//! says what "the same input" means, so a token is paired only where all uses of one side agree.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::{Comparison, Key, compare, distinct};
use crate::{Budget, Grammar, Production, Stop};

/// Names seldom need more than three. The last rounds pair what is left in the order written.
const MAX_ROUNDS: usize = 24;
const CAREFUL_ROUNDS: usize = 20;
/// For hashing one symbol.
const SYMBOL_STEPS: usize = 12;

/// A grammar, and what its symbols are known by.
pub struct Keyed<'a> {
    pub grammar: &'a Grammar,
    /// By [`Grammar::symbol_index`].
    pub keys: &'a [Key],
    /// For each token, what a rename leaves as it is, such as its text.
    pub disguises: &'a [Key],
}

/// One version, while its symbols are being paired.
struct Side<'a> {
    version: &'a Keyed<'a>,
    keys: Vec<Key>,
    is_unpaired: Vec<bool>,
}

/// As [`compare`], but a renamed symbol is paired too.
pub(super) fn compare_with_renames(old: &Keyed<'_>, new: &Keyed<'_>, budget: &Budget) -> Result<Comparison, Stop> {
    let tokens = ..old.grammar.token_count();
    if old.grammar == new.grammar && old.keys[tokens] == new.keys[tokens] {
        // Even two rules that have swapped their names.
        return Ok(compare(old.grammar, new.keys, new.grammar, new.keys));
    }
    let (old_keys, new_keys) = (distinct(old.keys.iter().copied()), distinct(new.keys.iter().copied()));
    let (mut old, mut new) = (Side::of(old, &old_keys, &new_keys), Side::of(new, &new_keys, &old_keys));
    for round in 0..MAX_ROUNDS {
        if !old.is_unpaired.contains(&true) || !new.is_unpaired.contains(&true) {
            break;
        }
        budget.spend(SYMBOL_STEPS * (old.version.grammar.item_count() + new.version.grammar.item_count()))?;
        let shapes = [old.shapes(), new.shapes()];
        let has_paired = round < CAREFUL_ROUNDS && pair_by_votes(&mut old, &mut new, &shapes, 1);
        if !has_paired && !pair_by_votes(&mut old, &mut new, &shapes, usize::MAX) {
            break;
        }
    }
    Ok(compare(old.version.grammar, &old.keys, new.version.grammar, &new.keys))
}

type Shapes = FxHashMap<Key, Vec<Production>>;

impl<'a> Side<'a> {
    fn of(version: &'a Keyed<'a>, keys: &[Key], others: &[Key]) -> Side<'a> {
        let others: FxHashSet<&Key> = others.iter().collect();
        Side { version, keys: keys.to_vec(), is_unpaired: keys.iter().map(|key| !others.contains(key)).collect() }
    }

    /// The left side and then the right, by [`Grammar::symbol_index`].
    fn symbols(&self, production: Production) -> impl Iterator<Item = usize> + use<'a> {
        let grammar = self.version.grammar;
        let all = std::iter::once(grammar.lhs(production).into()).chain(grammar.rhs(production).iter().copied());
        all.map(|symbol| grammar.symbol_index(symbol))
    }

    /// Of the productions that have an unpaired symbol.
    fn shapes(&self) -> Shapes {
        let look = |symbol: usize| match self.is_unpaired[symbol] {
            true => (None, self.version.disguises.get(symbol)),
            false => (Some(self.keys[symbol]), None),
        };
        let mut shapes = Shapes::default();
        for production in self.version.grammar.productions() {
            if self.symbols(production).any(|symbol| self.is_unpaired[symbol]) {
                let shape = Key::of(self.symbols(production).map(look).collect::<Vec<_>>());
                shapes.entry(shape).or_default().push(production);
            }
        }
        shapes
    }

    fn use_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.keys.len()];
        self.version.grammar.productions().flat_map(|it| self.symbols(it)).for_each(|symbol| counts[symbol] += 1);
        counts
    }
}

/// Only shapes with at most `most` productions vote. Says whether any symbols were paired.
fn pair_by_votes(old: &mut Side<'_>, new: &mut Side<'_>, [old_shapes, new_shapes]: &[Shapes; 2], most: usize) -> bool {
    let mut votes: FxHashMap<(usize, usize), usize> = FxHashMap::default();
    for (shape, olds) in old_shapes {
        let Some(news) = new_shapes.get(shape).filter(|it| it.len() == olds.len() && it.len() <= most) else {
            continue;
        };
        let symbols = olds.iter().zip(news).flat_map(|(&one, &other)| old.symbols(one).zip(new.symbols(other)));
        symbols.filter(|&(one, _)| old.is_unpaired[one]).for_each(|pair| *votes.entry(pair).or_default() += 1);
    }
    let mut ranking: Vec<((usize, usize), usize)> = votes.into_iter().collect();
    ranking.sort_unstable_by_key(|&(pair, count)| (Reverse(count), pair));
    let (old_uses, new_uses, mut has_paired) = (old.use_counts(), new.use_counts(), false);
    for ((one, other), count) in ranking {
        let is_token = one < old.version.grammar.token_count();
        let has_enough_votes = !is_token || count == old_uses[one].min(new_uses[other]);
        if has_enough_votes && old.is_unpaired[one] && new.is_unpaired[other] {
            old.keys[one] = new.keys[other];
            (old.is_unpaired[one], new.is_unpaired[other], has_paired) = (false, false, true);
        }
    }
    has_paired
}
