//! LR automata: states, lookaheads, and the table that precedence makes of them.

mod lalr;
mod lookaheads;
mod lr0;
mod machine;
mod precedence;
mod table;

pub(crate) use machine::State;
pub(crate) use table::{Conflict, ConflictKind, Table};
