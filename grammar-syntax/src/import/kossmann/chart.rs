//! Which pieces of one notion each metanotion produces, and so which heads fit it.
//!
//! The chart is filled from the last place to the first, at each place until nothing is added. So metarules may be
//! recursive in any way.

use std::collections::BTreeMap;

use super::notion::{Metanotion, key, meta_of};

/// Sets of places in a notion are the bits of one number.
pub(super) const MAX_NOTION_LEN: usize = 120;
pub(super) const MAX_STEPS: usize = 20_000_000;

pub(super) struct Chart<'n> {
    notion: &'n str,
    pub(super) marks: Vec<char>,
    /// Where each mark stands in the notion.
    offsets: Vec<usize>,
    /// By metanotion and start, the ends.
    ends: Vec<Vec<u128>>,
}

type Bindings<'n> = BTreeMap<usize, &'n str>;

impl<'n> Chart<'n> {
    pub(super) fn of(notion: &'n str, metanotions: &[Metanotion], steps: &mut usize) -> Chart<'n> {
        let (mut offsets, marks): (Vec<usize>, Vec<char>) = notion.char_indices().filter(|it| it.1 != ' ').unzip();
        offsets.push(notion.len());
        let mut chart = Chart { notion, ends: vec![vec![0; offsets.len()]; metanotions.len()], marks, offsets };
        for start in (0..chart.offsets.len()).rev() {
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) && *steps <= MAX_STEPS {
                for (meta, alternative) in metanotions
                    .iter()
                    .enumerate()
                    .flat_map(|(meta, it)| it.alternatives.iter().map(move |it| (meta, it)))
                {
                    *steps += 1 + alternative.len();
                    let ends = alternative
                        .chars()
                        .filter(|&it| it != ' ')
                        .fold(1 << start, |starts, mark| chart.after(starts, mark));
                    has_grown |= ends & !chart.ends[meta][start] != 0;
                    chart.ends[meta][start] |= ends;
                }
            }
        }
        chart
    }

    /// The places that `mark` can reach from one of `starts`.
    fn after(&self, mut starts: u128, mark: char) -> u128 {
        let mut ends = 0;
        while starts != 0 {
            let start = starts.trailing_zeros() as usize;
            ends |= u128::from(self.marks.get(start) == Some(&mark)) << (start + 1);
            ends |= meta_of(mark).map_or(0, |meta| self.ends[meta][start]);
            starts &= starts - 1;
        }
        ends
    }

    /// Each way to give the metanotions of `head` values that make it this notion.
    pub(super) fn bindings(&self, head: &[char], steps: &mut usize) -> Vec<Bindings<'n>> {
        let (mut found, mut pending) = (Vec::new(), vec![(0, 0, Bindings::new())]);
        while let Some((read, start, bindings)) = pending.pop().filter(|_| *steps <= MAX_STEPS) {
            let Some(&mark) = head.get(read) else {
                found.extend((start == self.marks.len()).then_some(bindings));
                continue;
            };
            let mut ends = self.after(1 << start, mark);
            while ends != 0 {
                let (end, mut bindings) = (ends.trailing_zeros() as usize, bindings.clone());
                let value = self.notion[self.offsets[start]..self.offsets[end]].trim_end();
                let earlier = meta_of(mark).and_then(|meta| bindings.insert(meta, value));
                pending.extend(earlier.is_none_or(|it| key(it) == key(value)).then_some((read + 1, end, bindings)));
                (*steps, ends) = (*steps + 1, ends & (ends - 1));
            }
        }
        found
    }
}
