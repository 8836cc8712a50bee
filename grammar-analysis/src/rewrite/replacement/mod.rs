//! Prints new productions in the place of written ones, with their actions, types and comments.

mod code;
mod composer;
mod naming;
mod placing;
mod resugar;
mod sketch;
mod source;
mod values;

pub(crate) use naming::Naming;
pub(super) use placing::print;
pub(crate) use resugar::shortened_sugar;
pub(crate) use sketch::sketch;
