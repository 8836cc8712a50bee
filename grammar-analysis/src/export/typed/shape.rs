//! What is written, as far as the productions that the parser has still show it.

use std::collections::BTreeMap;

use grammar_core::{Budget, Symbol};
use rustc_hash::FxHashSet;

use super::types::Obstacle;
use crate::Span;
use crate::model::{Way, WayKind};

pub(super) enum Shape {
    /// No production has it.
    Nothing,
    Symbol(Symbol),
    Optional(Box<Shape>),
    Repeated(Box<Shape>),
    /// In the order written.
    Choice(Vec<Sequence>),
}

pub(super) struct Sequence {
    pub(super) written: Span,
    pub(super) name: Option<Span>,
    /// Each with its label.
    pub(super) parts: Vec<(Option<Span>, Shape)>,
}

impl Shape {
    /// `ways` are all of one piece of text.
    pub(super) fn of(ways: Vec<&Way>, budget: &Budget) -> Result<Shape, Obstacle> {
        let ways = without_helpers(ways, budget)?;
        let inner = |ways: Vec<&Way>| Shape::of(ways, budget).map(Box::new);
        Ok(match ways.first().map(|way| &way.kind) {
            None | Some(WayKind::TooDeep) => Shape::Nothing,
            Some(WayKind::Symbol(symbol)) => Shape::Symbol(*symbol),
            Some(WayKind::Absent | WayKind::Present(_)) => Shape::Optional(inner(below(&ways))?),
            Some(WayKind::Helper { .. }) => Shape::Repeated(inner(below(&ways))?),
            Some(WayKind::Sequence { .. }) => Shape::Choice(sequences(&ways, budget)?),
        })
    }
}

/// What the options hold, or what the lists repeat.
fn below<'w>(ways: &[&'w Way]) -> Vec<&'w Way> {
    let inside = ways.iter().flat_map(|way| match &way.kind {
        WayKind::Present(way) => std::slice::from_ref(way),
        WayKind::Helper { ways, .. } => ways,
        _ => &[],
    });
    inside.map(|way| &**way).collect()
}

/// A helper that is no list only puts off a choice. Many productions share a way, and it is taken once.
fn without_helpers<'w>(mut pending: Vec<&'w Way>, budget: &Budget) -> Result<Vec<&'w Way>, Obstacle> {
    let (mut ways, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(way) = pending.pop() {
        budget.reserve(size_of::<Shape>())?;
        match &way.kind {
            _ if !seen.insert(std::ptr::from_ref(way)) => {}
            WayKind::TooDeep => return Err(Obstacle::TooDeep),
            WayKind::Helper { repeats: false, .. } => pending.extend(below(&[way])),
            _ => ways.push(way),
        }
    }
    Ok(ways)
}

fn sequences(ways: &[&Way], budget: &Budget) -> Result<Vec<Sequence>, Obstacle> {
    let mut by_place = BTreeMap::new();
    for way in ways {
        if let WayKind::Sequence { written, name, parts } = &way.kind {
            by_place.entry(written.key()).or_insert((*written, *name, Vec::new())).2.push(parts);
        }
    }
    let mut sequences = Vec::new();
    for (written, name, ways) in by_place.into_values() {
        let part = |index: usize| {
            Ok((ways[0][index].0, Shape::of(ways.iter().map(|parts| &*parts[index].1).collect(), budget)?))
        };
        let parts = (0..ways[0].len()).map(part).collect::<Result<_, Obstacle>>()?;
        sequences.push(Sequence { written, name, parts });
    }
    Ok(sequences)
}
