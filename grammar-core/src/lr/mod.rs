//! LR automata: states, lookaheads, and the table that precedence makes of them.

mod annotations;
mod arbiters;
mod arbitration;
mod canonical;
#[cfg(test)]
mod cases;
mod cells;
mod deep;
mod demand;
mod flow;
mod further;
mod ielr;
mod input;
mod items;
mod lalr;
mod lookaheads;
mod lr0;
mod machine;
mod method;
mod pager;
mod precedence;
mod preference;
#[cfg(test)]
mod reference;
mod split;
mod stacks;
mod table;
mod tabulate;

pub use cells::{ActionCell, Continuation};
pub use deep::{Branch, Decider, MAX_LOOKAHEAD, Move, Separation};
pub use items::ItemSets;
pub(crate) use items::closure;
pub use machine::{Machine, State};
pub(crate) use machine::{Row, Transition};
pub use precedence::{Decision, Outcome, outcome};
pub use stacks::{StackNode, Stacks};
pub use table::{Conflict, ConflictKind, DoubleShift, Overruled, Table};
pub use tabulate::stated_with_barren_rules;
