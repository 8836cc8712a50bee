//! Changes to a grammar that end conflicts, and the checks that they must pass.

mod change;
mod verify;

pub use change::{Change, Level, Member, Rung};
pub use verify::{Effect, effect};
