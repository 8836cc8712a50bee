//! Runs a grammar on tokens: the LR parser with recovery, and a general parser beside it.

mod ambiguity;
mod choices;
pub mod earley;
mod expected;
mod fallbacks;
mod flat;
pub mod fragment;
mod parser;
#[cfg(test)]
mod properties;
mod sentences;
pub mod skeleton;

pub use ambiguity::Ambiguity;
pub use choices::{Blame, Misstep};
pub use expected::{Expected, Standpoint};
pub use fallbacks::Fallbacks;
pub use flat::{FlatAction, FlatState, FlatTables};
pub use parser::{Parser, derivation};
pub use sentences::Generator;
