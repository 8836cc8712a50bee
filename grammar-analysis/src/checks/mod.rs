//! Finds the problems of a grammar that show only in its sets, its automaton or its samples.

mod all;
mod causes;
pub(crate) mod conflicts;
pub(crate) mod declarations;
pub(crate) mod ebnf;
pub(crate) mod expectations;
pub(crate) mod layout;
mod ll1;
mod lost;
pub mod pasted;
mod repeats;
mod shadows;
mod summary;
mod tokens;
mod useless;
pub(crate) mod values;

pub use all::{Checked, all, without_automaton};
pub use causes::{by_place, explained};
pub use ll1::is_ll1;
pub use summary::{Summary, counted_rules};
pub(crate) use tokens::is_safe_to_remove_tokens;
