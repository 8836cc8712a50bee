//! One way to expand an alternative, or a part of one.

use grammar_core::{Symbol, Token};

use super::ways::Trail;
use crate::Span;

#[derive(Clone, Default)]
pub(super) struct Expansion {
    pub(super) symbols: Vec<Symbol>,
    /// From `%prec`.
    pub(super) ranked_as: Option<Token>,
    /// From `%shift`.
    pub(super) yields: bool,
    /// Where each `%prefer` that applies to it stands.
    pub(super) preferences: Vec<Span>,
    pub(super) trail: Trail,
}

/// Equal for two expansions that give the same production, wherever they are written.
pub(super) type ExpansionKey = (Vec<Symbol>, Option<Token>, bool);

impl Expansion {
    pub(super) fn of(symbol: Symbol, trail: Trail) -> Expansion {
        Expansion { symbols: vec![symbol], trail, ..Expansion::default() }
    }

    fn append(&mut self, ending: &Expansion) {
        self.symbols.extend_from_slice(&ending.symbols);
        self.ranked_as = ending.ranked_as.or(self.ranked_as);
        self.preferences.extend_from_slice(&ending.preferences);
        self.trail.extend_from_slice(&ending.trail);
    }

    pub(super) fn key(&self) -> ExpansionKey {
        (self.symbols.clone(), self.ranked_as, self.preferences.is_empty())
    }
}

pub(super) fn joined(start: &Expansion, ending: &Expansion) -> Expansion {
    let mut whole = start.clone();
    whole.append(ending);
    whole
}

/// Each start with each ending. A lone ending copies no start, so a long row of plain groups takes linear time.
pub(super) fn each_joined(mut starts: Vec<Expansion>, endings: &[Expansion]) -> Vec<Expansion> {
    if let [only] = endings {
        starts.iter_mut().for_each(|start| start.append(only));
        return starts;
    }
    starts.iter().flat_map(|start| endings.iter().map(|ending| joined(start, ending))).collect()
}
