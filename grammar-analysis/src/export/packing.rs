//! Lays sparse rows over one another in one array (Tarjan and Yao, 1979).
//!
//! Each row goes to the first base at which it fits, and 64 bases are tried at a time. Places are never freed, so a base
//! that has failed for some columns is not tried again for the same columns.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

/// So many places are tried for a row before it goes near the end, which keeps large tables from taking minutes.
const MAX_ATTEMPTS: usize = 20_000;
const WORD_BITS: usize = u64::BITS as usize;

/// Row `r` has a value in column `c` if `checks[bases[r] + c] == c`, and then it is `values[bases[r] + c]`.
pub(super) struct Packed {
    pub(super) bases: Vec<usize>,
    pub(super) checks: Vec<usize>,
    pub(super) values: Vec<usize>,
}

/// A set of numbers with no upper bound.
#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn insert(&mut self, bit: usize) {
        self.0.resize(self.0.len().max(bit / WORD_BITS + 1), 0);
        self.0[bit / WORD_BITS] |= 1 << (bit % WORD_BITS);
    }

    fn word_from(&self, bit: usize) -> u64 {
        let word = |index: usize| u128::from(self.0.get(index).copied().unwrap_or(0));
        ((word(bit / WORD_BITS + 1) << WORD_BITS | word(bit / WORD_BITS)) >> (bit % WORD_BITS)) as u64
    }
}

#[derive(Default)]
struct Taken {
    bases: Bits,
    places: Bits,
}

impl Taken {
    /// Starts no earlier than `tried`, and moves that on.
    fn first_fit(&self, row: &[(usize, usize)], bases: Range<usize>, tried: &mut usize) -> Option<usize> {
        let fit = |from: usize| {
            let narrow = |free: u64, &(column, _): &_| Some(free & !self.places.word_from(from + column));
            let free =
                row.iter().try_fold(!self.bases.word_from(from), |free, it| narrow(free, it).filter(|&it| it != 0));
            free.filter(|&it| it != 0).map(|it| from + it.trailing_zeros() as usize)
        };
        let found = (bases.start.max(*tried)..bases.end).step_by(WORD_BITS).find_map(fit).filter(|&it| it < bases.end);
        *tried = found.unwrap_or(bases.end);
        found
    }
}

/// Each row is sorted by column. Equal rows share a base, and no others do.
pub(super) fn pack(rows: &[Vec<(usize, usize)>], columns: usize) -> Packed {
    let mut packed = Packed { bases: vec![0; rows.len()], checks: Vec::new(), values: Vec::new() };
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_key(|&row| std::cmp::Reverse(rows[row].len()));
    let (mut base_of, mut taken, mut first_free) = (BTreeMap::<&[(usize, usize)], usize>::new(), Taken::default(), 0);
    // By a row's columns, how far the search has come from the start, and near the end.
    let mut tried = FxHashMap::<Vec<usize>, [usize; 2]>::default();
    for index in order {
        let (Packed { bases, checks, values }, row) = (&mut packed, &rows[index]);
        bases[index] = *base_of.entry(row).or_insert_with(|| {
            let [early, late] = tried.entry(row.iter().map(|&(column, _)| column).collect()).or_default();
            let lowest = first_free - row.first().map_or(0, |&(column, _)| column).min(first_free);
            let base = taken
                .first_fit(row, lowest..lowest + MAX_ATTEMPTS, early)
                .or_else(|| taken.first_fit(row, checks.len().saturating_sub(4 * columns)..usize::MAX, late))
                .unwrap_or_default();
            taken.bases.insert(base);
            checks.resize(checks.len().max(base + columns), columns);
            values.resize(checks.len(), 0);
            for &(column, value) in row {
                (checks[base + column], values[base + column]) = (column, value);
                taken.places.insert(base + column);
            }
            first_free += checks[first_free..].iter().take_while(|&&it| it != columns).count();
            base
        });
    }
    packed
}
