//! What every construction works from.

use crate::sets::Usefulness;
use crate::{Budget, Grammar};

#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) usefulness: &'a Usefulness,
    pub(super) budget: &'a Budget,
}
