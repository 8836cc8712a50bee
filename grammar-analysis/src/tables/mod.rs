//! The tables that a textbook prints: ACTION and GOTO, the item sets, and the LL(1) table.
//!
//! Each is plain data in the user's words, and stops where its [`Extent`] is used up.

mod action;
mod automaton;
mod grid;
mod items;
mod ll1;
mod productions;

pub use automaton::{Automaton, Numbers};
pub use grid::{Cell, Column, Extent, Grid, LeftOut, Mark, Row};
pub use items::{ItemSet, Items, ShownItem};
pub use ll1::Ll1;
pub use productions::{Numbered, productions};
