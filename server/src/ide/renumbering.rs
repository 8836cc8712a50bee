//! After a symbol was inserted or removed, makes each `$N` mean again what it meant.
//!
//! A number was written for the symbols that stood in front of its action at that time. So the alternative is followed
//! back through the buffer's edits, to the oldest text in which those very digits were a valid reference. The symbol
//! that they meant there is then followed forward by its bytes, since one name can stand in several places.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use grammar_analysis::fixes::Fix;
use grammar_analysis::{Sources, TextEdit, Written, wording};
use grammar_syntax::ast::{PartKind, Target};
use grammar_syntax::{Local, TextRange, TextSize};

use super::Context;
use crate::workspace::Earlier;

/// A longer alternative is not parsed again for each of its edits.
const MAX_LEN: u32 = 20_000;
/// Makes a grammar of an alternative's text.
const HEAD: &str = "%%\nrule :";

/// An alternative, in offsets from the end of the arrow or bar in front of it.
struct Layout<'t> {
    values: Vec<(Range<usize>, &'t str)>,
    numbers: Vec<Number>,
}

/// The digits of a `$N` or `@N`.
struct Number {
    digits: Range<usize>,
    position: usize,
    /// Whether its action has so many values in front of it.
    is_valid: bool,
}

pub(super) fn renumbering(context: &Context<'_>, offset: TextSize) -> Option<Fix> {
    let written = Written::at(context.project.sources(), context.id, offset)?;
    let (item, alternative, now) = (written.at.item, written.alternative(), Layout::of(written));
    let passage = TextRange::new(item.range(alternative.lead).end(), item.range(alternative.range).end());
    if alternative.broken_at.is_some() || passage.len() > MAX_LEN.into() || now.numbers.is_empty() {
        return None;
    }
    let mut unsettled: BTreeMap<usize, &Number> = now.numbers.iter().map(|it| (it.digits.start, it)).collect();
    let (mut edits, mut moves, mut gone) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    for earlier in context.snapshot.document(context.file().path())?.earlier_texts(passage).iter().rev() {
        let sources = Sources::from_text(&format!("{HEAD}{}\n;", earlier.text), written.at.notation);
        let Some(before) = only_alternative(&sources).map(Layout::of) else { continue };
        let places = new_places(&before, &now, earlier);
        for old in before.numbers.iter().filter(|it| it.is_valid) {
            let start = earlier.fates[old.digits.start].map(|it| it as usize);
            let is_same = |start: &usize| unsettled.get(start).is_some_and(|it| it.position == old.position);
            let Some(number) = start.filter(is_same).and_then(|it| unsettled.remove(&it)) else { continue };
            match places[old.position - 1].map(|place| place + 1) {
                Some(moved) if moved == old.position => {}
                Some(moved) => {
                    let digits = TextRange::new((number.digits.start as u32).into(), (number.digits.end as u32).into());
                    edits.push(TextEdit::replace(context.span(digits + passage.start()), moved.to_string()));
                    moves.insert((old.position, moved));
                }
                None => _ = gone.insert(old.position),
            }
        }
    }
    (!edits.is_empty()).then(|| Fix { title: wording::renumbering(&moves, &gone), edits })
}

impl<'t> Layout<'t> {
    fn of(written: Written<'t>) -> Layout<'t> {
        let (at, alternative) = (written.at, written.alternative());
        let local = |range: Local| Range::<usize>::from(at.item.range(range) - at.item.range(alternative.lead).end());
        let mut layout = Layout { values: Vec::new(), numbers: Vec::new() };
        for (index, part) in alternative.values().enumerate() {
            layout.values.push((local(part.range), at.text(part.range)));
            let PartKind::Action { references, .. } = &part.kind else { continue };
            for reference in references {
                if let Target::Position(position @ 1..) = reference.target {
                    let position = position as usize;
                    layout.numbers.push(Number { digits: local(reference.key), position, is_valid: position <= index });
                }
            }
        }
        layout
    }
}

/// `None` for a text that was half typed, or that was more than one alternative.
fn only_alternative(sources: &Sources) -> Option<Written<'_>> {
    let mut items = sources.items().skip(1);
    let at = items.next().filter(|at| !at.item.has_errors() && items.next().is_none())?;
    at.item.rule().filter(|rule| rule.alternatives.len() == 1).map(|rule| Written { at, rule, index: 0 })
}

/// For each old value, which of the values it is now.
fn new_places(before: &Layout<'_>, now: &Layout<'_>, earlier: &Earlier) -> Vec<Option<usize>> {
    let holder = |offset: u32| {
        let place = now.values.partition_point(|(range, _)| range.end <= offset as usize);
        now.values.get(place).filter(|(range, _)| range.contains(&(offset as usize))).map(|_| place)
    };
    let survivor = |range: &Range<usize>| earlier.fates[range.clone()].iter().flatten().find_map(|&it| holder(it));
    let mut places: Vec<Option<usize>> = vec![None; before.values.len()];
    let mut unclaimed: BTreeSet<usize> = (0..now.values.len()).collect();
    for kinship in [Kinship::Untouched, Kinship::Moved, Kinship::Edited, Kinship::TypedOver] {
        for (index, (range, text)) in before.values.iter().enumerate() {
            let has_text = |place: &usize| now.values[*place].1 == *text;
            let place = match kinship {
                _ if places[index].is_some() => continue,
                Kinship::Untouched => survivor(range).filter(has_text),
                Kinship::Moved => unclaimed.iter().copied().find(has_text),
                Kinship::Edited => survivor(range),
                Kinship::TypedOver => index.checked_sub(1).map_or(Some(0), |it| places[it].map(|it| it + 1)),
            };
            places[index] = place.filter(|it| unclaimed.remove(it));
        }
    }
    places
}

/// How a value comes from an old one, the surest first.
#[derive(Clone, Copy)]
enum Kinship {
    Untouched,
    /// Cut and pasted, or typed again.
    Moved,
    Edited,
    /// It follows the same neighbour.
    TypedOver,
}
