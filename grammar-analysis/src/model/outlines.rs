//! What one revision has read out of its rules, so that the next need not read those again which an edit left alone.
//!
//! Most alternatives are symbols and a final action. Such a one has an outline: its symbols in a flat list, each with
//! the name that it stood for. Lowering works from that, and the next revision looks each old name up only once.
//!
//! Invariant: an outline holds only what follows from its item's text, and two identifiers in the outlines of one
//! revision have the same name only if they are spelled alike, or the name is predefined.

use std::ops::Range;
use std::sync::Arc;

use grammar_syntax::ast::{Alternative, Part, PartKind};
use grammar_syntax::{ItemRef, Local, Token};
use rustc_hash::FxHashMap;

use crate::Sources;
use crate::names::NameId;

#[derive(Clone, Copy)]
pub(super) struct Spelled {
    pub(super) token: Token,
    pub(super) name: NameId,
}

#[derive(Clone)]
pub(super) struct Outline {
    /// The alternative without its action.
    pub(super) origin: Local,
    symbols: Range<u32>,
}

#[derive(Default)]
pub struct Outlines {
    /// Keeps the items alive, so that no other can come to lie where one of them does.
    _sources: Option<Arc<Sources>>,
    /// By the address of a rule's item, its part of `alternatives`.
    rules: FxHashMap<usize, Range<usize>>,
    alternatives: Vec<Option<Outline>>,
    symbols: Vec<Spelled>,
}

/// The symbols of an alternative that has nothing else to lower.
pub(super) fn plain_symbols(alternative: &Alternative) -> Option<impl Iterator<Item = Token> + Clone> {
    let count = alternative.parts.len() - usize::from(alternative.parts.last().is_some_and(Part::is_action));
    let parts = alternative.parts[..count].iter().filter(|it| !matches!(it.kind, PartKind::Empty | PartKind::Stop));
    let is_plain = alternative.broken_at.is_none() && parts.clone().all(|it| it.plain_symbol().is_some());
    is_plain.then(|| parts.filter_map(Part::plain_symbol))
}

impl Outlines {
    /// With room for about as much as `earlier` holds.
    pub(super) fn like(earlier: &Outlines, rules: usize) -> Outlines {
        let mut outlines = Outlines::default();
        outlines.rules.reserve(rules);
        outlines.alternatives.reserve(earlier.alternatives.len() + 16);
        outlines.symbols.reserve(earlier.symbols.len() + 64);
        outlines
    }

    pub(super) fn of_sources(self, sources: Arc<Sources>) -> Outlines {
        Outlines { _sources: Some(sources), ..self }
    }

    /// One for each alternative of the rule. Empty for an item of another revision.
    pub(super) fn of(&self, item: ItemRef<'_>) -> &[Option<Outline>] {
        self.rules.get(&item.address()).map_or(&[], |range| &self.alternatives[range.clone()])
    }

    pub(super) fn symbols(&self, outline: &Outline) -> &[Spelled] {
        &self.symbols[outline.symbols.start as usize..outline.symbols.end as usize]
    }

    pub(super) fn add_symbol(&mut self, symbol: Spelled) {
        self.symbols.push(symbol);
    }

    /// With an `origin` and a `count`, it has an outline of the latest symbols.
    pub(super) fn add_alternative(&mut self, plain: Option<(Local, usize)>) {
        let end = self.symbols.len() as u32;
        self.alternatives.push(plain.map(|(origin, count)| Outline { origin, symbols: end - count as u32..end }));
    }

    /// It has the latest `count` alternatives.
    pub(super) fn add_rule(&mut self, item: ItemRef<'_>, count: usize) {
        self.rules.insert(item.address(), self.alternatives.len() - count..self.alternatives.len());
    }
}
