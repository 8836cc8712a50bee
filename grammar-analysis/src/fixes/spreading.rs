//! Turns the `%expect` of a whole grammar into counts on the alternatives that have the conflicts.
//!
//! A total stays true when one conflict comes and another goes. A count on each alternative does not.

use grammar_core::lr::Table;
use grammar_core::{Budget, Cancel};
use rustc_hash::FxHashSet;

use super::expectations::{keyword, removal};
use super::fix::Fix;
use crate::checks::expectations::{by_alternative, tallies};
use crate::model::Expectation;
use crate::rewrite::{Removed, keep_comments};
use crate::wording::expectations as titles;
use crate::{Analysis, FileId, Sources, Span, TextEdit, Written};

/// Offered at a total that holds, where every conflict is in an alternative that can state its own count.
pub fn spread_expectation(analysis: &Analysis, at: Span, cancel: &Cancel) -> Option<Fix> {
    let (model, sources) = (analysis.model(), analysis.sources());
    let Expectation { shift_reduce, reduce_reduce, .. } = model.directives.expectation;
    let totals: Vec<Span> = shift_reduce.into_iter().chain(reduce_reduce).map(|(_, span)| span).collect();
    if !model.is_whole() || !totals.iter().any(|it| it.file == at.file && it.range.intersect(at.range).is_some()) {
        return None;
    }
    let table = analysis.derived().table(&Budget::new(cancel)).ok()??;
    let stated = tallies(model, table);
    let mut counts = Vec::from_iter(by_alternative(model, table));
    counts.retain(|&((alternative, _), _)| stated.iter().all(|it| it.alternative != alternative));
    counts.sort_by_key(|&((alternative, kind), _)| (alternative.map(Span::key), kind));
    if counts.is_empty() || stated.iter().any(|it| it.found != it.expected) {
        return None;
    }
    let mut edits = Vec::new();
    for same in counts.chunk_by(|one, other| one.0.0 == other.0.0) {
        let place = same[0].0.0?;
        let statements: Vec<String> =
            same.iter().map(|&((_, kind), count)| format!("{} {count}", keyword(kind))).collect();
        edits.push(statement_at(sources, place, &statements.join(" "))?);
    }
    let (count, keeps_total) =
        (edits.len(), sources.file(FileId::ROOT).notation().conventions.needs_total_of_conflicts);
    if !keeps_total {
        edits.extend(totals.iter().filter_map(|&it| removal(sources, it)));
    }
    let edits = keep_comments(model, edits, Removed::Moved);
    is_all_stated(analysis, &analysis.after(&edits)?, table)
        .then(|| Fix { title: titles::spread(count, keeps_total), edits })
}

/// After the symbols of an alternative, or in front of a mid-rule action.
fn statement_at(sources: &Sources, origin: Span, statement: &str) -> Option<TextEdit> {
    let written = Written::holding(sources, origin)?;
    Some(match written.at.span(written.alternative().range_without_action()) == origin {
        true => TextEdit::insert(origin.file, origin.range.end(), format!(" {statement}")),
        false => TextEdit::insert(origin.file, origin.range.start(), format!("{statement} ")),
    })
}

/// A count can land on a neighbouring action, and a rule that sugar stands for has no place for one.
fn is_all_stated(old: &Analysis, new: &Analysis, table: &Table) -> bool {
    if new.grammar() != old.grammar() {
        return false;
    }
    let stated = tallies(new.model(), table);
    let covered: FxHashSet<_> = stated.iter().map(|it| (it.alternative, it.kind)).collect();
    stated.iter().all(|it| it.found == it.expected)
        && by_alternative(new.model(), table).keys().all(|it| covered.contains(it))
}
