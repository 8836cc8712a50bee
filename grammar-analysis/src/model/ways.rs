//! Which of its alternative's options, choices and repetitions each production takes. A typed tree is built by this.

use std::sync::Arc;

use grammar_core::{Nonterminal, Production, Symbol};
use grammar_syntax::ast::{Alternative, Part};
use rustc_hash::FxHashMap;

use crate::{Placed, Span};

/// Templates can nest their arguments without bound, and all that reads a way recurses.
pub(crate) const MAX_WAY_DEPTH: usize = 64;

/// How something that is written shows in one production.
pub(crate) struct Way {
    pub(crate) kind: WayKind,
    depth: usize,
}

pub(crate) enum WayKind {
    Symbol(Symbol),
    /// An optional part.
    Absent,
    Present(Arc<Way>),
    /// An alternative of a rule or a group, or the argument of a template.
    Sequence {
        written: Span,
        name: Option<Span>,
        parts: Vec<(Option<Span>, Arc<Way>)>,
    },
    /// One symbol, a helper's, with the way of each of its productions. A list has a second production for each.
    Helper {
        repeats: bool,
        ways: Vec<Arc<Way>>,
    },
    TooDeep,
}

/// The ways of the parts that an expansion has so far. It stays empty unless ways are asked for.
pub(super) type Trail = Vec<Arc<Way>>;

#[derive(Default)]
pub(super) struct Tracer {
    is_on: bool,
    pub(super) productions: FxHashMap<Production, Arc<Way>>,
    /// Those of each instance, as its first call writes them.
    arguments: FxHashMap<Nonterminal, Trail>,
}

impl Tracer {
    pub(super) fn new(is_on: bool) -> Tracer {
        Tracer { is_on, ..Tracer::default() }
    }

    pub(super) fn is_on(&self) -> bool {
        self.is_on
    }

    fn trail(&self, kind: impl FnOnce() -> WayKind) -> Trail {
        if !self.is_on {
            return Trail::new();
        }
        let kind = kind();
        let below = match &kind {
            WayKind::Present(way) => Some(way.depth),
            WayKind::Sequence { parts, .. } => parts.iter().map(|(_, way)| way.depth).max(),
            WayKind::Helper { ways, .. } => ways.iter().map(|way| way.depth).max(),
            _ => None,
        };
        let depth = below.unwrap_or(0) + 1;
        vec![Arc::new(Way { kind: if depth > MAX_WAY_DEPTH { WayKind::TooDeep } else { kind }, depth })]
    }

    pub(super) fn symbol(&self, symbol: Symbol) -> Trail {
        self.trail(|| WayKind::Symbol(symbol))
    }

    pub(super) fn absent(&self) -> Trail {
        self.trail(|| WayKind::Absent)
    }

    pub(super) fn present(&self, operand: &Trail) -> Trail {
        self.trail(|| WayKind::Present(operand[0].clone()))
    }

    pub(super) fn helper<'t>(&self, repeats: bool, bodies: impl Iterator<Item = &'t Trail>) -> Trail {
        self.trail(|| WayKind::Helper { repeats, ways: bodies.flatten().cloned().collect() })
    }

    /// `trail` has a way for each of `parts`.
    pub(super) fn sequence(&self, at: Placed<'_>, alternative: &Alternative, parts: &[&Part], trail: &Trail) -> Trail {
        self.trail(|| WayKind::Sequence {
            written: at.span(alternative.range),
            name: alternative.name().map(|name| at.span(name)),
            parts: parts.iter().map(|part| part.label.map(|label| at.span(label))).zip(trail.clone()).collect(),
        })
    }

    pub(super) fn call(&mut self, instance: Nonterminal, arguments: Trail) {
        if self.is_on {
            self.arguments.insert(instance, arguments);
        }
    }

    pub(super) fn argument(&self, instance: Nonterminal, index: usize) -> Trail {
        self.arguments.get(&instance).map(|all| all[index].clone()).into_iter().collect()
    }
}
