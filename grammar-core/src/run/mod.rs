//! Runs a grammar on tokens: the LR parser with recovery, and a general parser beside it.

mod ambiguity;
mod choices;
mod coverage;
pub mod earley;
mod expected;
mod fallbacks;
mod flat;
pub mod fragment;
mod parser;
#[cfg(test)]
mod properties;
mod sentences;
pub mod shortcuts;
pub mod skeleton;

pub use ambiguity::Ambiguity;
pub use choices::{Blame, Misstep};
pub use expected::{Expected, Standpoint};
pub use fallbacks::Fallbacks;
pub use flat::{FlatAction, FlatState, FlatTables};
pub use parser::{Parser, derivation};
pub use sentences::Generator;

/// Of one input. Each takes memory for its place in the text, and for its nodes in a tree.
pub const MAX_INPUT_TOKENS: usize = 5_000_000;
