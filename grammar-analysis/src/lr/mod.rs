//! LR automata: states, lookaheads, and the table that precedence makes of them.

mod annotations;
mod canonical;
mod deep;
mod flow;
mod ielr;
mod input;
mod lalr;
mod lookaheads;
mod lr0;
mod machine;
mod method;
mod pager;
mod precedence;
#[cfg(test)]
mod reference;
mod split;
mod stacks;
mod table;

pub use deep::MAX_LOOKAHEAD;
pub(crate) use deep::{Branch, Decider, Move, Verdict};
pub(crate) use machine::{Machine, State};
pub(crate) use precedence::Outcome;
pub(crate) use stacks::{Node, Stacks};
pub(crate) use table::{Conflict, ConflictKind, Table};
