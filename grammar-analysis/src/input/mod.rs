//! Tries text on a grammar: a scanner in front of the parsers, samples, and made-up sentences.

mod attempt;
mod grouping;
mod real_text;
mod samples;
mod scanner;
mod sentences;
mod texts;
mod writing;

pub use attempt::{Attempt, Note, Parsers, Request, Strategy, TraceAction, TraceLine};
pub(crate) use grouping::pinned;
pub use real_text::attempt;
pub(crate) use samples::keeps_samples;
pub use samples::{SampleOutcome, check_sample};
pub use scanner::Scanned;
pub(crate) use scanner::{Scanner, Winner};
pub use sentences::{Wanted, sentences, text_of};
pub(crate) use texts::texts_by_token;
