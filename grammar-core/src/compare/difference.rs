//! How two parsers differ on one input.

use std::cmp::Reverse;
use std::ops::Range;

use crate::Token;
use crate::run::Parser;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Difference {
    /// Only the old parser accepts it.
    Lost,
    /// Both accept it, and a phrase of one tree overlaps a phrase of the other.
    Regrouped,
    Gained,
    /// By both.
    Rejected,
}

/// Each parser has the input in its own numbers. `None` where both group it alike, and where one gives up.
pub(super) fn difference([old, new]: &[Parser<'_>; 2], [before, after]: [&[Token]; 2]) -> Option<Difference> {
    match (old.decide(before)?, new.decide(after)?) {
        (true, false) => Some(Difference::Lost),
        (false, true) => Some(Difference::Gained),
        (false, false) => Some(Difference::Rejected),
        (true, true) => overlap(old.phrases(before), new.phrases(after)).then_some(Difference::Regrouped),
    }
}

/// Whether two phrases overlap and neither holds the other. Within one tree, none do.
fn overlap(mut phrases: Vec<Range<usize>>, others: Vec<Range<usize>>) -> bool {
    phrases.extend(others);
    phrases.sort_unstable_by_key(|phrase| (phrase.start, Reverse(phrase.end)));
    let mut open_ends: Vec<usize> = Vec::new();
    for phrase in phrases {
        while open_ends.pop_if(|end| *end <= phrase.start).is_some() {}
        if open_ends.last().is_some_and(|&end| end < phrase.end) {
            return true;
        }
        open_ends.push(phrase.end);
    }
    false
}
