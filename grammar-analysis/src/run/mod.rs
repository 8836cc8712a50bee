//! Runs a grammar on tokens: the LR parser with recovery, and a general parser beside it.

mod choices;
pub(crate) mod earley;
mod fallbacks;
mod flat;
pub(crate) mod fragment;
mod parser;
#[cfg(test)]
mod properties;
mod sentences;
pub(crate) mod skeleton;

pub(crate) use choices::{Decider, Misstep};
pub(crate) use fallbacks::Fallbacks;
pub use flat::{FlatAction, FlatTables};
pub use parser::Parser;
pub(crate) use parser::derivation;
pub(crate) use sentences::Generator;
