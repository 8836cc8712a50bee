//! Runs a grammar on input: a scanner, the LR parser with recovery, and a general parser beside it.

mod attempt;
mod choices;
pub(crate) mod earley;
mod fragment;
mod parser;
mod pattern;
#[cfg(test)]
mod properties;
mod samples;
mod scanner;
mod sentences;
pub(crate) mod skeleton;
mod wording;

pub use attempt::{Attempt, InputError, Loss, Parsers, Request, Strategy, TraceLine};
pub(crate) use choices::{Decider, Misstep};
pub(crate) use parser::Parser;
pub(crate) use pattern::Pattern;
pub use samples::Outcome;
pub use scanner::Scanned;
pub(crate) use scanner::Scanner;
pub(crate) use sentences::Generator;
pub use sentences::Wanted;
