//! All the English that is said of a grammar. Nothing here finds anything out.

mod causes;
pub mod changes;
mod codes;
mod conflicts;
pub(crate) mod declarations;
mod english;
pub(crate) mod expectations;
mod input;
mod problems;
pub(crate) mod remedies;
pub(crate) mod reshaping;
mod scanning;
pub mod states;
mod terms;
pub(crate) mod titles;
pub(crate) mod values;

pub use causes::{Description, describe};
pub use codes::{Meaning, meaning};
pub use conflicts::conflicts_in_short;
pub use english::{MAX_WIDTH, counted, listed, wrapped};
pub use grammar_syntax::excerpt;
pub use input::{Ending, ambiguity, input_error, misstep, note, recovery, trace_action, trace_stack};
pub use problems::{Diagnostic, Related, diagnostic};
pub use terms::{class, conflict_noun, rename_refusal, rule_spelled, stopped, unexplained, verdict_name};
pub use titles::renumbering;
