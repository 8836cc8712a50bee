//! The causes of the conflicts under a cursor, and their fixes.

use grammar_analysis::fixes::{Fix, Fixer};
use grammar_core::search::{Cause, Explanations, Limits};
use grammar_syntax::TextRange;

use super::Context;

/// An alternative can have hundreds of causes, and each fix is checked by building its table.
const MAX_CAUSES_FIXED: usize = 6;
const FIX_SECONDS: f64 = 3.0;

pub(super) fn causes_in<'e>(context: &Context<'_>, explanations: &'e Explanations, range: TextRange) -> Vec<&'e Cause> {
    let is_here = |cause: &&Cause| {
        let origin = context.analysis().model().origin(cause.reduction);
        origin.file == context.id && origin.range.intersect(range).is_some()
    };
    if context.analysis().model().is_whole() {
        explanations.causes.iter().filter(is_here).collect()
    } else {
        Vec::new()
    }
}

/// The best of each cause come first, and none comes twice.
pub(super) fn fixes<'e>(
    context: &Context<'_>,
    explanations: &Explanations,
    causes: &[&'e Cause],
) -> Vec<(&'e Cause, Fix)> {
    let budget = Limits::default().with_seconds(FIX_SECONDS).budget(context.cancel);
    let Some(mut fixer) = causes.first().and_then(|_| Fixer::new(context.analysis(), explanations, &budget)) else {
        return Vec::new();
    };
    let mut found: Vec<(&Cause, Fix)> = Vec::new();
    for &cause in causes.iter().take(MAX_CAUSES_FIXED) {
        for fix in fixer.fixes(cause, &budget).unwrap_or_default() {
            found.extend(found.iter().all(|(_, known)| known.edits != fix.edits).then_some((cause, fix)));
        }
    }
    found
}
