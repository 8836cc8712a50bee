//! What can be said of a grammar's symbols without an automaton.

mod first_follow;
mod ll1;
mod predictions;
mod recursion;
mod relations;
mod repeats;
mod shortest;
mod usefulness;

pub use first_follow::Sets;
pub use ll1::{Violation, violations};
pub use predictions::{Prediction, Predictions};
pub use recursion::{heaviest_chain, recursive};
pub use relations::{Relation, Relations, Relative};
pub use repeats::Repeats;
pub use shortest::Shortest;
pub use usefulness::Usefulness;
