//! Tries text on a grammar: a scanner in front of the parsers, samples, and made-up sentences.

mod attempt;
mod samples;
mod scanner;
mod sentences;
mod wording;

pub use attempt::{Attempt, InputError, Loss, Parsers, Request, Strategy, TraceLine};
pub use samples::Outcome;
pub use scanner::Scanned;
pub(crate) use scanner::Scanner;
pub use sentences::Wanted;
