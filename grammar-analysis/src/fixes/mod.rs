//! The fixes for each problem, and the refactorings.

mod conflicts;
mod expectations;
mod fix;
mod precedence;
mod quick;
mod refactorings;

pub use conflicts::Fixer;
pub use fix::Fix;
pub use quick::for_finding;
pub use refactorings::{extract, inline};
