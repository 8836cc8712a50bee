//! What an edit did: a grammar compared with an earlier version of itself.

mod baseline;
mod effect;
mod findings;
mod inputs;
mod known;
mod places;
mod sameness;

pub use baseline::{Baseline, Diff};
pub use effect::Effect;
pub use inputs::InputChange;
pub use sameness::Uncompared;
