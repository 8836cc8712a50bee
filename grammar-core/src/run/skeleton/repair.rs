//! The twelve local repairs of the Multics LALR system (Prange and Margulies 1982).

use super::branches::{Branch, distance};
use super::driver::{Ahead, Tables};

/// Repairs that fit are ranked by how many of so many further tokens they let the parser read.
pub(crate) const HORIZON: usize = 12;

/// A change to the input that lets parsing go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair<Token> {
    /// The places of the tokens to take out. For an insertion, the empty range in front of a token.
    pub removed: std::ops::Range<usize>,
    /// What to put there. Two tokens are the removed ones, swapped.
    pub inserted: Vec<Token>,
    /// Whether each of the twelve kinds of repair that was found to fit gives this same input.
    pub is_unique: bool,
}

#[derive(Clone, Copy)]
enum Insertion {
    Nothing,
    AnyToken,
    Swapped,
}

/// Whether it starts at the token before the bad one, how many tokens it removes, and what it inserts.
type RepairKind = (bool, usize, Insertion);

/// The first rank that has a fitting repair is used.
const RANKS: [&[RepairKind]; 9] = [
    &[
        (false, 2, Insertion::Swapped),
        (false, 1, Insertion::Nothing),
        (false, 0, Insertion::AnyToken),
        (false, 1, Insertion::AnyToken),
    ],
    &[(true, 2, Insertion::Swapped)],
    &[(true, 1, Insertion::Nothing)],
    &[(true, 0, Insertion::AnyToken)],
    &[(true, 1, Insertion::AnyToken)],
    &[(true, 2, Insertion::Nothing)],
    &[(false, 2, Insertion::Nothing)],
    &[(false, 2, Insertion::AnyToken)],
    &[(true, 2, Insertion::AnyToken)],
];

/// `branches` are in front of the token at `bad`, and `earlier` in front of the one before, if that may be changed.
pub(super) fn find_repair<T: Tables>(
    tables: &T,
    tokens: &[T::Token],
    bad: usize,
    branches: &[Branch<'_, T>],
    earlier: &[Branch<'_, T>],
) -> Option<Repair<T::Token>> {
    let mut ranks = RANKS.iter().map(|kinds| {
        let mut fitting: Vec<(usize, Repair<T::Token>)> = Vec::new();
        for &(starts_earlier, count, insertion) in *kinds {
            let branches = if starts_earlier { earlier } else { branches };
            if branches.is_empty() {
                continue;
            }
            let start = bad - usize::from(starts_earlier);
            let Some(removed) = tokens.get(start..start + count) else { continue };
            let insertions: Vec<Vec<T::Token>> = match insertion {
                Insertion::Nothing => vec![Vec::new()],
                Insertion::Swapped => vec![vec![removed[1], removed[0]]],
                Insertion::AnyToken => {
                    tables.tokens().iter().filter(|&&token| token != T::END).map(|&token| vec![token]).collect()
                }
            };
            // The proof ends at one place wherever the repair starts, and a token later where two were thrown away.
            let drops_two = count == 2 && !matches!(insertion, Insertion::Swapped);
            let proof = bad + 1 + tables.depths().local_reads + usize::from(drops_two);
            for inserted in insertions {
                let most = inserted.len() + bad + HORIZON - start - count;
                let read = distance(tables, branches, &Ahead(&inserted, &tokens[start + count..]), most);
                let reached = (start + count + read).saturating_sub(inserted.len());
                if reached >= proof {
                    fitting.push((reached, Repair { removed: start..start + count, inserted, is_unique: true }));
                }
            }
        }
        fitting
    });
    let first = ranks.find(|fitting| !fitting.is_empty())?;
    let (_, best) = first.iter().min_by_key(|(reached, _)| std::cmp::Reverse(*reached))?.clone();
    // Two repairs can give the same input, as deleting either of two equal tokens does.
    let near = bad.saturating_sub(1)..tokens.len().min(bad + 2);
    let outcome = |repair: &Repair<T::Token>| {
        [&tokens[near.start..repair.removed.start], &repair.inserted, &tokens[repair.removed.end..near.end]].concat()
    };
    let is_unique = first.into_iter().chain(ranks.flatten()).all(|(_, other)| outcome(&other) == outcome(&best));
    Some(Repair { is_unique, ..best })
}
