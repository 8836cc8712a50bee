//! Two versions of a grammar: what became of each symbol and production, and where their parsers differ.
//!
//! [`Delta`] tells what any edit did. [`Versions`] checks a remedy, whose rules are known to keep the language.

mod blame;
mod conflicts;
mod declarations;
mod delta;
mod difference;
mod edits;
mod inputs;
mod lockstep;
mod parsers;
mod probes;
#[cfg(test)]
mod properties;
mod renames;
mod rules;
mod witnesses;

pub use conflicts::{Clash, ConflictChanges};
pub use delta::{Delta, Side, Trigger, Version};
pub use difference::Difference;
pub use edits::{Edit, Pairing};
pub use inputs::{Example, InputChanges};
pub use parsers::Versions;
pub use renames::Keyed;
pub use rules::{Comparison, Correspondence, Key, compare};
