//! The two refactorings that make rules fit for a top-down parser: removing left recursion, and left factoring.
//!
//! Both move the ends of alternatives into a new rule. An action that moves finds the values that stayed behind under
//! its own symbols, as `$0` and `$-1`. Alternatives keep their text, so sugar and labels come along as written.

mod body;
mod outcome;
mod prefix;
mod recursion;
mod writing;

pub(crate) use outcome::{Hindrance, Reshaped};
pub(crate) use prefix::factor_prefix;
pub(crate) use recursion::{is_left_recursive, remove_left_recursion};
