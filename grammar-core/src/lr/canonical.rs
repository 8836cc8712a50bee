//! Knuth's canonical LR(1): states are one only where all their lookaheads are equal.

use super::flow::Flow;
use super::input::Input;
use super::machine::{Machine, State};
use super::split::{self, Policy};
use crate::{Budget, Stop};

struct Equal;

impl Policy for Equal {
    const IS_EXACT: bool = true;

    fn matters(&self, _: State) -> bool {
        true
    }

    fn is_compatible(&self, _: State, known: &[u64], new: &[u64], _: &Budget) -> Result<bool, Stop> {
        Ok(known == new)
    }
}

pub(super) fn split(input: Input<'_>, cores: &Machine) -> Result<Machine, Stop> {
    split::split(&Flow::of(input, cores)?, Equal, input.budget)
}
