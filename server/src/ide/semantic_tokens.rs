//! Tells tokens from rules, which no highlighting by patterns can.

use grammar_analysis::names::{NameKind, Role};
use grammar_syntax::TextRange;

use super::Context;

/// Each name in `range`, in order, with whether it is defined there.
pub(crate) fn names(context: &Context<'_>, range: TextRange) -> Vec<(TextRange, NameKind, bool)> {
    let occurrences = context.names().occurrences_in(context.span(range)).iter();
    let named = occurrences.filter(|it| !context.text(it.span).starts_with(['"', '\'']));
    named
        .map(|it| (it.span.range, context.names()[it.name].kind, matches!(it.role, Role::Head | Role::Declaration)))
        .collect()
}
