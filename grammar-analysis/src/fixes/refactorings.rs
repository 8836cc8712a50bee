//! Changes that mend nothing, and must break nothing.

use super::fix::Fix;
use crate::names::NameId;
use crate::wording::titles;
use crate::{Analysis, Span, rewrite};

pub fn extract(analysis: &Analysis, selection: Span) -> Option<Fix> {
    let (name, edits) = rewrite::extract(analysis.model(), selection)?;
    analysis.after(&edits)?;
    Some(Fix { title: titles::extract(&name), edits })
}

/// Inlines the use at `only`, or else all uses.
pub fn inline(analysis: &Analysis, name: NameId, only: Option<Span>) -> Option<Fix> {
    let edits = rewrite::inline(analysis.model(), name, only)?;
    analysis.after(&edits)?;
    let spelling = analysis.model().names()[name].declared_spelling(analysis.sources());
    Some(Fix { title: titles::inline(spelling, only.is_none()), edits })
}
