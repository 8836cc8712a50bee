//! The part of a generated Rust module that goes from text to a typed tree.
//!
//! The ways of a rule's productions are merged into one `Shape`, as it was written. `Typer` gives each shape its
//! type and a plan for reading it. The types are then printed, and each production's way is printed as code that
//! follows the plan.

mod aliases;
mod builders;
mod declarations;
mod fields;
mod module;
mod naming;
mod recursion;
mod scanner;
mod shape;
mod tree;
mod types;
mod typing;

pub use module::Offer;
pub(super) use module::{Shortfall, text_and_tree};
