//! Cuts sets of characters that overlap into pieces that do not.
//!
//! Two characters are in one piece if each set has both or neither, so every set is a union of pieces, and there are
//! as few pieces as can be.

use std::collections::{BTreeMap, BTreeSet};

use crate::import::spec::characters::Characters;

/// Pairs of a set and a run of characters in it.
const MAX_MEMBERSHIPS: usize = 5_000_000;

pub(super) struct Partition {
    /// In the order of their first characters.
    pub(super) pieces: Vec<Characters>,
    pub(super) pieces_of: BTreeMap<Characters, Vec<usize>>,
}

impl Partition {
    /// `None` past the limit.
    pub(super) fn of(sets: BTreeSet<&Characters>) -> Option<Partition> {
        let bounds = sets.iter().flat_map(|set| set.ranges()).flat_map(|&(from, to)| [from, to + 1]);
        let bounds: Vec<u32> = bounds.collect::<BTreeSet<_>>().into_iter().collect();
        // Of the run that starts at each bound.
        let mut owners: Vec<Vec<usize>> = vec![Vec::new(); bounds.len()];
        let mut left = MAX_MEMBERSHIPS;
        for (index, set) in sets.iter().enumerate() {
            for &(from, to) in set.ranges() {
                let runs = bounds.partition_point(|&it| it < from)..bounds.partition_point(|&it| it <= to);
                left = left.checked_sub(runs.len())?;
                owners[runs].iter_mut().for_each(|owners| owners.push(index));
            }
        }
        let (mut numbers, mut pieces, mut members) = (BTreeMap::new(), Vec::new(), vec![Vec::new(); sets.len()]);
        for (run, owners) in bounds.windows(2).zip(&owners).filter(|(_, owners)| !owners.is_empty()) {
            let piece = *numbers.entry(owners).or_insert_with(|| {
                owners.iter().for_each(|&set| members[set].push(pieces.len()));
                pieces.push(Vec::new());
                pieces.len() - 1
            });
            pieces[piece].push((run[0], run[1] - 1));
        }
        let pieces = pieces.into_iter().map(Characters::new).collect();
        Some(Partition { pieces, pieces_of: sets.into_iter().cloned().zip(members).collect() })
    }
}
