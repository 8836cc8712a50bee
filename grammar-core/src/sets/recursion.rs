//! The rules that can contain themselves.

use crate::base::graph;
use crate::{Grammar, Nonterminal};

/// By nonterminal, whether it leads back to itself, where each pair is a rule and one that it holds.
pub fn recursive(grammar: &Grammar, holds: impl Iterator<Item = (Nonterminal, Nonterminal)>) -> Vec<bool> {
    let edges: Vec<(u32, u32)> = holds.map(|(outer, inner)| (outer.index() as u32, inner.index() as u32)).collect();
    graph::cycles(&graph::from_edges(grammar.nonterminal_count(), &edges)).iter().map(Option::is_some).collect()
}
