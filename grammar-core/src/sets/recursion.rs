//! The rules that can contain themselves, and how deep rules can nest without doing so.

use crate::base::graph;
use crate::{Grammar, Nonterminal};

/// By nonterminal, whether it leads back to itself, where each pair is a rule and one that it holds.
pub fn recursive(grammar: &Grammar, holds: impl Iterator<Item = (Nonterminal, Nonterminal)>) -> Vec<bool> {
    graph::cycles(&graph_of(grammar, holds)).iter().map(Option::is_some).collect()
}

/// No chain of different rules, each held by the one before, weighs more than this. The exact answer is a longest
/// path, which is hard to find, so a chain is taken to pass through all of each component that it enters.
pub fn heaviest_chain(
    grammar: &Grammar,
    holds: impl Iterator<Item = (Nonterminal, Nonterminal)>,
    weights: &[usize],
) -> usize {
    let graph = graph_of(grammar, holds);
    let (components, mut heaviest) = (graph::components(&graph), vec![0; weights.len()]);
    for members in (0..components.len()).map(|index| components.get(index)) {
        let held = members.iter().flat_map(|&member| graph.get(member as usize));
        let below = held.map(|&inner| heaviest[inner as usize]).max().unwrap_or(0);
        let weight = below + members.iter().map(|&member| weights[member as usize]).sum::<usize>();
        members.iter().for_each(|&member| heaviest[member as usize] = weight);
    }
    heaviest.into_iter().max().unwrap_or(0)
}

fn graph_of(grammar: &Grammar, holds: impl Iterator<Item = (Nonterminal, Nonterminal)>) -> graph::Graph {
    let edges: Vec<(u32, u32)> = holds.map(|(outer, inner)| (outer.index() as u32, inner.index() as u32)).collect();
    graph::from_edges(grammar.nonterminal_count(), &edges)
}
