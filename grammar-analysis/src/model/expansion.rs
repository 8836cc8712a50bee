//! One way to expand an alternative, or a part of one.

use grammar_core::{Symbol, Token};

use super::ways::Trail;
use crate::Span;

#[derive(Clone, Default)]
pub(super) struct Expansion {
    pub(super) symbols: Vec<Symbol>,
    /// From `%prec`.
    pub(super) ranked_as: Option<Token>,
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

    pub(super) fn key(&self) -> ExpansionKey {
        (self.symbols.clone(), self.ranked_as, self.preferences.is_empty())
    }
}

pub(super) fn joined(start: &Expansion, ending: &Expansion) -> Expansion {
    Expansion {
        symbols: [&start.symbols[..], &ending.symbols].concat(),
        ranked_as: ending.ranked_as.or(start.ranked_as),
        preferences: [&start.preferences[..], &ending.preferences].concat(),
        trail: [&start.trail[..], &ending.trail].concat(),
    }
}
