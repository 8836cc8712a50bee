//! Runs a grammar on tokens: the LR parser with recovery, and a general parser beside it.

mod choices;
pub mod earley;
mod fallbacks;
mod flat;
pub mod fragment;
mod parser;
#[cfg(test)]
mod properties;
mod sentences;
pub mod skeleton;

pub use choices::{Blame, Misstep};
pub use fallbacks::Fallbacks;
pub use flat::{FlatAction, FlatTables};
pub use parser::{Parser, derivation};
pub use sentences::Generator;
