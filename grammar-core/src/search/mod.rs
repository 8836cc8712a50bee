//! Searches for the cause of each conflict, and for input that precedence loses. One strategy to a file.
//!
//! What they find holds no names and no positions, so it outlives edits that leave the grammar equal.

mod ambiguity;
mod automaton;
mod builder;
mod cause;
mod causes;
mod contexts;
mod enumeration;
mod examples;
mod explainer;
mod inputs;
mod inquiry;
mod limits;
mod lookahead;
pub(crate) mod lost;
mod merging;
mod operators;
#[cfg(test)]
mod properties;
mod pruning;
mod question;
mod surroundings;

pub use automaton::Automaton;
pub use cause::{Cause, Verdict};
pub use causes::MAX_CAUSES;
pub(crate) use enumeration::each_sentence;
pub use explainer::{Explainer, Explanations};
pub(crate) use inputs::Inputs;
pub use limits::Limits;
pub use lost::Lost;
pub use question::MAX_CONFLICTS;
pub(crate) use surroundings::Surroundings;
