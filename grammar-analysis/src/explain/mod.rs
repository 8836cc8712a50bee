//! What is said of conflicts, and their fixes.

mod fixes;
mod wording;

pub use fixes::Fixer;
use grammar_core::search::{Cause, Explanations};
pub use wording::Description;

/// In the order of the text.
pub fn by_place<'e>(model: &crate::model::Model, explanations: &'e Explanations) -> Vec<&'e Cause> {
    let mut causes: Vec<&Cause> = explanations.causes.iter().collect();
    causes.sort_by_key(|cause| model.origin(cause.reduction).key());
    causes
}
