//! Keeps `%expect` true.

use grammar_core::lr::{ConflictKind, Table};
use grammar_core::{Budget, Cancel};
use grammar_syntax::{TextRange, TextSize};

use super::fix::Fix;
use crate::checks::expectations::{Tally, tallies};
use crate::model::Model;
use crate::rewrite::declarations::line_after;
use crate::wording::expectations as titles;
use crate::{Analysis, Sources, Span, TextEdit};

/// For the mismatch of `kind` at `directive`: states every number of its grammar or alternative as it is found.
/// `None` where no directive could end the mismatch.
pub(super) fn met(analysis: &Analysis, directive: Span, kind: ConflictKind) -> Option<Fix> {
    // The mismatch was found in this table, so it is built already.
    let table = analysis.derived().table(&Budget::new(&Cancel::default())).ok()??;
    let all = tallies(analysis.model(), table);
    let alternative = all.iter().find(|it| it.directive == directive)?.alternative;
    let unmet: Vec<&Tally> = all.iter().filter(|it| it.alternative == alternative && it.found != it.expected).collect();
    // Two mismatches at one directive have one fix, which goes with the first.
    if unmet.iter().find(|it| it.directive == directive)?.kind != kind {
        return None;
    }
    let (mut statements, mut edits) = (Vec::new(), Vec::new());
    for tally in unmet {
        if tally.kind == ConflictKind::ReduceReduce
            && !analysis.model().directives.can_expect_reduce_reduce(analysis.sources())
        {
            return None;
        }
        let restated = restated(analysis.sources(), tally.directive, tally.kind, tally.found);
        let statement =
            restated.as_ref().map_or(format!("{} {}", keyword(tally.kind), tally.found), |it| it.text.clone());
        edits.push(restated.or_else(|| added(analysis.sources(), tally, &statement))?);
        statements.push(statement);
    }
    Some(Fix { title: titles::set(&statements), edits })
}

pub(super) fn keyword(kind: ConflictKind) -> &'static str {
    if kind == ConflictKind::ShiftReduce { "%expect" } else { "%expect-rr" }
}

/// Puts `statement` after the directive that has only implied its number.
fn added(sources: &Sources, tally: &Tally, statement: &str) -> Option<TextEdit> {
    let Span { file, range } = tally.directive;
    match tally.alternative {
        Some(_) => Some(TextEdit::insert(file, range.end(), format!(" {statement}"))),
        None => Some(line_after(sources, sources.item_at(file, range.start())?, statement)),
    }
}

/// `None` where the number for this kind is only implied by a directive for the other.
fn restated(sources: &Sources, directive: Span, kind: ConflictKind, count: usize) -> Option<TextEdit> {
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

/// Takes out an `%expect-rr` that has no effect.
pub(super) fn removed(analysis: &Analysis, directive: Span) -> Option<Fix> {
    let edits = vec![removal(analysis.sources(), directive)?];
    // What stood on its two sides may read differently once they meet.
    let (old, new) = (analysis.model(), analysis.after(&edits)?.into_model());
    let is_same = new.grammar() == old.grammar() && new.local_expectations.len() == old.local_expectations.len();
    is_same.then(|| Fix { title: titles::REMOVE_EXPECT_RR.to_owned(), edits })
}

/// A declaration goes with its `;`.
pub(super) fn removal(sources: &Sources, directive: Span) -> Option<TextEdit> {
    let at = sources.item_at(directive.file, directive.range.start())?;
    let whole = if at.item.declaration().is_some() { at.span(at.item.content()) } else { directive };
    Some(TextEdit::replace(with_blanks(sources, whole), ""))
}

/// With its whole line if it stands alone there, else with the blanks on one side. An indent stays.
fn with_blanks(sources: &Sources, span: Span) -> Span {
    let text = sources.file(span.file).text();
    let before = text[..span.range.start().into()].trim_end_matches([' ', '\t']);
    let after = text[span.range.end().into()..].trim_start_matches([' ', '\t']);
    let start_of = |rest: &str| TextSize::of(text) - TextSize::of(rest);
    let starts_line = before.is_empty() || before.ends_with(['\n', '\r', '\u{feff}']);
    let range = match after.strip_prefix("\r\n").or_else(|| after.strip_prefix(['\n', '\r'])) {
        _ if !starts_line => TextRange::new(TextSize::of(before), span.range.end()),
        Some(next_line) => TextRange::new(TextSize::of(before), start_of(next_line)),
        None => TextRange::new(span.range.start(), start_of(after)),
    };
    Span { range, ..span }
}
