//! What can be said of a grammar's symbols without an automaton.

mod first_follow;
mod relations;
mod repeats;
mod shortest;
mod usefulness;

pub use first_follow::Sets;
pub use relations::{Relation, Relations, Relative};
pub(crate) use repeats::Repeats;
pub use shortest::Shortest;
pub use usefulness::Usefulness;
