//! Sets of small numbers, as rows of one matrix so that a union is a loop over adjacent words.

use super::{Budget, Stop};

const WORD_BITS: usize = u64::BITS as usize;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BitMatrix {
    words: Vec<u64>,
    width: usize,
}

impl BitMatrix {
    pub fn new(rows: usize, columns: usize, budget: &Budget) -> Result<BitMatrix, Stop> {
        let width = columns.div_ceil(WORD_BITS).max(1);
        budget.reserve(rows * width * size_of::<u64>())?;
        Ok(BitMatrix { words: vec![0; rows * width], width })
    }

    /// The words in a row.
    pub fn width(&self) -> usize {
        self.width
    }

    pub fn row(&self, row: impl Into<usize>) -> &[u64] {
        &self.words[row.into() * self.width..][..self.width]
    }

    pub(crate) fn row_mut(&mut self, row: impl Into<usize>) -> &mut [u64] {
        &mut self.words[row.into() * self.width..][..self.width]
    }

    pub fn insert(&mut self, row: impl Into<usize>, column: impl Into<usize>) {
        insert(self.row_mut(row), column);
    }

    /// Adds row `from` to row `to`.
    pub(crate) fn union_rows(&mut self, to: usize, from: usize) {
        let width = self.width;
        if let Ok([to, from]) =
            self.words.get_disjoint_mut([to * width..(to + 1) * width, from * width..(from + 1) * width])
        {
            union(to, from);
        }
    }
}

pub fn empty_row(columns: usize) -> Vec<u64> {
    vec![0; columns.div_ceil(WORD_BITS).max(1)]
}

pub fn contains(row: &[u64], bit: impl Into<usize>) -> bool {
    let bit = bit.into();
    row[bit / WORD_BITS] >> (bit % WORD_BITS) & 1 == 1
}

pub fn insert(row: &mut [u64], bit: impl Into<usize>) {
    let bit = bit.into();
    row[bit / WORD_BITS] |= 1 << (bit % WORD_BITS);
}

pub fn remove(row: &mut [u64], bit: impl Into<usize>) {
    let bit = bit.into();
    row[bit / WORD_BITS] &= !(1 << (bit % WORD_BITS));
}

pub fn union(to: &mut [u64], from: &[u64]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to |= from;
    }
}

/// Whether the sets have a member in common.
pub fn meet(one: &[u64], other: &[u64]) -> bool {
    one.iter().zip(other).any(|(one, other)| one & other != 0)
}

/// The members of a set, in rising order.
pub fn ones(row: &[u64]) -> impl Iterator<Item = usize> {
    ones_of(row.iter().copied())
}

/// The members of both sets.
pub fn common(one: &[u64], other: &[u64]) -> impl Iterator<Item = usize> {
    ones_of(one.iter().zip(other).map(|(one, other)| one & other))
}

pub fn ones_of(mut words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    let (mut word, mut end) = (0u64, 0);
    std::iter::from_fn(move || {
        while word == 0 {
            word = words.next()?;
            end += WORD_BITS;
        }
        let bit = word.trailing_zeros() as usize;
        // Clears the lowest bit that is set.
        word &= word - 1;
        Some(end - WORD_BITS + bit)
    })
}
