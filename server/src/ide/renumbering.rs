//! After a symbol was inserted or removed, makes each `$N` mean again what it meant.
//!
//! An action was written for the symbols that stood in front of it when it was last edited. So the alternative is
//! followed back through the buffer's edits to the oldest text that has this very action, with valid references.

use std::collections::BTreeSet;

use grammar_analysis::fixes::Fix;
use grammar_analysis::{Sources, TextEdit, Written, wording};
use grammar_syntax::ast::{PartKind, Target};
use grammar_syntax::{TextRange, TextSize};
use similar::{Algorithm, DiffOp};

use super::Context;

/// A longer alternative is not parsed again for each of its edits.
const MAX_LEN: u32 = 20_000;

pub(super) fn renumbering(context: &Context<'_>, offset: TextSize) -> Option<Fix> {
    let written = Written::at(context.project.sources(), context.id, offset)?;
    let (at, alternative) = (written.at, written.alternative());
    let passage = TextRange::new(at.item.range(alternative.lead).end(), at.item.range(alternative.range).end());
    if alternative.broken_at.is_some() || passage.len() > MAX_LEN.into() || last_position(written) == 0 {
        return None;
    }
    let texts = context.snapshot.document(context.file().path())?.earlier_texts(passage);
    let versions: Vec<Sources> =
        texts.iter().rev().map(|it| Sources::from_text(&format!("%%\nrule :{it}\n;"), at.notation)).collect();
    let earlier: Vec<Vec<&str>> = versions.iter().filter_map(only_alternative).map(value_texts).collect();
    let now = value_texts(written);
    let (mut edits, mut moves, mut gone) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    for (index, part) in alternative.values().enumerate() {
        let PartKind::Action { references, .. } = &part.kind else { continue };
        let positions = references.iter().filter_map(|it| match it.target {
            Target::Position(position @ 1..) => Some((it, position as usize)),
            _ => None,
        });
        let needed = positions.clone().map(|(_, position)| position).max().unwrap_or(0);
        let Some(places) = earlier.iter().find_map(|before| new_places(before, &now, index, needed)) else { continue };
        for (reference, position) in positions {
            match places[position - 1].map(|place| place + 1) {
                Some(moved) if moved == position => {}
                Some(moved) => {
                    edits.push(TextEdit::replace(at.span(reference.key), moved.to_string()));
                    moves.insert((position, moved));
                }
                None => _ = gone.insert(position),
            }
        }
    }
    (!edits.is_empty()).then(|| Fix { title: wording::renumbering(&moves, &gone), edits })
}

/// The greatest N of any `$N` in its actions.
fn last_position(written: Written<'_>) -> i64 {
    let references = written.alternative().parts.iter().flat_map(|part| match &part.kind {
        PartKind::Action { references, .. } => &references[..],
        _ => &[],
    });
    references.map(|it| if let Target::Position(position) = it.target { position } else { 0 }).fold(0, i64::max)
}

/// `None` for a text that was half typed, or that was more than one alternative.
fn only_alternative(sources: &Sources) -> Option<Written<'_>> {
    let mut items = sources.items().skip(1);
    let at = items.next().filter(|at| !at.item.has_errors() && items.next().is_none())?;
    at.item.rule().filter(|rule| rule.alternatives.len() == 1).map(|rule| Written { at, rule, index: 0 })
}

fn value_texts(written: Written<'_>) -> Vec<&str> {
    written.alternative().values().map(|part| written.at.text(part.range)).collect()
}

/// Where each value that stood in front of the action at `action` is now. `None` if `before` lacks that action, or
/// had fewer than `needed` values in front of it.
fn new_places(before: &[&str], now: &[&str], action: usize, needed: usize) -> Option<Vec<Option<usize>>> {
    let mut places = vec![None; before.len()];
    for change in similar::capture_diff_slices(Algorithm::Myers, before, now) {
        // A symbol that was typed over keeps its place.
        if matches!(change, DiffOp::Equal { .. }) || change.old_range().len() == change.new_range().len() {
            change.old_range().zip(change.new_range()).for_each(|(old, new)| places[old] = Some(new));
        }
    }
    let old =
        places.iter().position(|&it| it == Some(action)).filter(|&old| before[old] == now[action] && old >= needed)?;
    places.truncate(old);
    Some(places)
}
