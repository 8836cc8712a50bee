//! Gives a token with a non-greedy loop the meaning that it has in ANTLR.
//!
//! ANTLR follows all ways through a rule at once, in the order in which they are written, and takes the longest match.
//! When one way ends, the later ones are dropped if they have passed a non-greedy loop. A lazy pattern of ours drops
//! all the later ones. So it serves only if no text leaves one of the others, and else ANTLR's automaton is written out.

use std::collections::BTreeSet;

use super::automaton::{Definitions, Nfa};
use super::difference::expression;
use crate::import::spec::expr::Expr;

pub(super) struct Stopping {
    pub(super) body: Expr,
    /// Whether an earlier way always ends before any reaches a non-greedy loop.
    pub(super) is_cut_off: bool,
}

/// `None` where that takes too much, or the body holds what an automaton cannot.
pub(super) fn as_in_antlr(definitions: &Definitions, body: &Expr) -> Option<Stopping> {
    let mut nfa = Nfa::of(definitions, [body])?;
    let first_passed = add_passed_copy(&mut nfa);
    let (mut differs, mut is_cut_off) = (false, nfa.is_exact);
    let dfa = nfa.subsets(|nodes| {
        let mut ways = in_order(&nfa, definitions, nodes)?;
        if let Some(ended) = ways.iter().position(|&node| nfa.nodes[node].accepted.is_some()) {
            let later = ways.split_off(ended + 1);
            ways.extend(later.into_iter().filter(|&node| node < first_passed && nfa.nodes[node].step.is_some()));
            differs |= ways.len() > ended + 1;
        }
        is_cut_off &= ways.iter().all(|&node| node < first_passed);
        Some(ways)
    })?;
    let serves = !differs && dfa.states[0].accepted.is_empty();
    let body = if serves { body.clone() } else { nfa.is_exact.then(|| expression(definitions, &dfa))?? };
    Some(Stopping { body, is_cut_off })
}

/// Doubles the nodes, so that a way is in the copy once it has passed a non-greedy loop. Gives the first of the copy.
fn add_passed_copy(nfa: &mut Nfa<'_>) -> usize {
    let count = nfa.nodes.len();
    for index in 0..count {
        let mut copy = nfa.nodes[index].clone();
        copy.jumps.iter_mut().chain(copy.step.as_mut().map(|(_, next)| next)).for_each(|next| *next += count);
        if copy.is_lazy {
            nfa.nodes[index].jumps.clone_from(&copy.jumps);
        }
        nfa.nodes.push(copy);
    }
    count
}

/// The nodes that read or accept, among those that jumps lead to, with the earlier ways first.
fn in_order(nfa: &Nfa<'_>, definitions: &Definitions, mut pending: Vec<usize>) -> Option<Vec<usize>> {
    let (mut ways, mut seen) = (Vec::new(), BTreeSet::new());
    pending.reverse();
    while let Some(index) = pending.pop() {
        definitions.spend(2)?;
        let node = &nfa.nodes[index];
        if seen.insert(index) {
            pending.extend(node.jumps.iter().rev());
            ways.extend((node.step.is_some() || node.accepted.is_some()).then_some(index));
        }
    }
    Some(ways)
}
