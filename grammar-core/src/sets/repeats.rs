//! Two ways in which a grammar says one thing twice: equal productions, and cycles.

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Usefulness;
use crate::base::graph;
use crate::{Grammar, Nonterminal, Production};

pub struct Repeats {
    /// Each production that equals an earlier one, with the earliest.
    pub duplicates: Vec<(Production, Production)>,
    /// Each production by which `A ⇒+ A` starts, with the nonterminal that it goes on through.
    pub cycles: Vec<(Production, Nonterminal)>,
}

impl Repeats {
    pub fn of(grammar: &Grammar, usefulness: &Usefulness) -> Repeats {
        Repeats { duplicates: duplicates(grammar), cycles: cycles(grammar, usefulness) }
    }
}

fn duplicates(grammar: &Grammar) -> Vec<(Production, Production)> {
    let mut seen = FxHashMap::with_capacity_and_hasher(grammar.production_count(), FxBuildHasher);
    let mut found = Vec::new();
    for production in grammar.productions() {
        let earliest = *seen.entry((grammar.lhs(production), grammar.rhs(production))).or_insert(production);
        if earliest != production {
            found.push((production, earliest));
        }
    }
    found
}

fn cycles(grammar: &Grammar, usefulness: &Usefulness) -> Vec<(Production, Nonterminal)> {
    // A derives B alone where all else in the production can vanish.
    let mut steps = Vec::new();
    for production in grammar.productions() {
        let rhs = grammar.rhs(production);
        let mut solid = rhs.iter().filter(|&&symbol| !usefulness.is_nullable(symbol));
        let alone = match (solid.next(), solid.next()) {
            (None, _) => rhs,
            (Some(only), None) => std::slice::from_ref(only),
            _ => &[],
        };
        steps.extend(alone.iter().filter_map(|symbol| Some((production, symbol.nonterminal()?))));
    }
    let edges: Vec<_> = steps.iter().map(|&(it, next)| (grammar.lhs(it).index() as u32, next.index() as u32)).collect();
    let cycle_of = graph::cycles(&graph::from_edges(grammar.nonterminal_count(), &edges));
    steps.retain(|&(production, next)| cycle_of[next].is_some() && cycle_of[next] == cycle_of[grammar.lhs(production)]);
    steps.dedup_by_key(|(production, _)| *production);
    steps
}
