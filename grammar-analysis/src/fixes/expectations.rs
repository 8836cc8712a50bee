//! Keeps `%expect` true.

use grammar_core::lr::{ConflictKind, Table};

use crate::checks::expectations::tallies;
use crate::model::Model;
use crate::{Sources, Span, TextEdit};

/// `None` where the number for this kind is only implied by a directive for the other.
pub(super) fn restated(sources: &Sources, directive: Span, kind: ConflictKind, count: usize) -> Option<TextEdit> {
    let keyword = sources.text(directive).split(|it: char| it.is_whitespace() || it == '/').next()?;
    (keyword.ends_with("rr") == (kind == ConflictKind::ReduceReduce))
        .then(|| TextEdit::replace(directive, format!("{keyword} {count}")))
}

/// Edits to the old text that keep each `%expect` met. One that was too low already is never raised.
pub(super) fn updated(old: (&Model, &Table), new: (&Model, &Table)) -> Vec<TextEdit> {
    let pairs = tallies(old.0, old.1).into_iter().rev().zip(tallies(new.0, new.1).into_iter().rev());
    let outdated = pairs.filter(|(before, after)| {
        after.found != before.expected && (before.found == before.expected || after.found < before.expected)
    });
    outdated
        .filter_map(|(before, after)| restated(old.0.sources(), before.directive, before.kind, after.found))
        .collect()
}
