//! Prints new productions in the place of written ones, with their actions, types and comments.

mod belongings;
mod code;
mod composer;
mod fragments;
mod naming;
mod placing;
mod resugar;
mod sketch;
mod source;
mod spacing;
mod values;

pub(super) use code::Code;
pub(crate) use naming::Naming;
pub(super) use placing::print;
pub(crate) use resugar::shortened_sugar;
pub(crate) use sketch::sketch;
