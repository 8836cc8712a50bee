//! Van Vliet's LL(1) check (1973, section 3), on the useful rules.
//!
//! One token must choose among a rule's alternatives. So no two may start with the same token, at most one may be
//! empty, and if one is, no other may start with a token that follows the rule. Of a left-recursive rule only the
//! recursion is reported, as clashes among its alternatives follow from it.

use std::collections::{VecDeque, hash_map};

use rustc_hash::FxHashMap;

use super::{Sets, Usefulness};
use crate::base::{bits, graph};
use crate::{Budget, Grammar, Nonterminal, Production, Stop, Token};

/// Following an edge in the search for a cycle takes a look-up in a hash table, and a place in the queue.
const EDGE_STEPS: usize = 16;
/// Each token that starts an alternative is looked up in a hash table.
const CLAIM_STEPS: usize = 8;

pub enum Violation {
    /// The rules that begin with one another, from the production's own back to it.
    LeftRecursion(Production, Vec<Nonterminal>),
    SameStart {
        later: Production,
        earlier: Production,
        tokens: Vec<Token>,
    },
    BothEmpty {
        later: Production,
        earlier: Production,
    },
    /// `tokens` can start one alternative, and follow the rule where another is `empty`.
    StartsAndFollows {
        starting: Production,
        empty: Production,
        tokens: Vec<Token>,
    },
}

pub fn violations(grammar: &Grammar, usefulness: &Usefulness, budget: &Budget) -> Result<Vec<Violation>, Stop> {
    let sets = Sets::of_useful(grammar, usefulness, budget)?;
    let leading = |production: Production| {
        usefulness.leading(grammar.rhs(production).iter()).filter_map(|symbol| symbol.nonterminal())
    };
    let edges = usefulness
        .productions()
        .iter()
        .flat_map(|&it| leading(it).map(move |first| (grammar.lhs(it).index() as u32, first.index() as u32)));
    let begins_with = graph::from_edges(grammar.nonterminal_count(), &edges.collect::<Vec<_>>());
    let cycle_of = graph::cycles(&begins_with);

    let mut found = Vec::new();
    // The first nonterminal is `$accept`, which no one wrote.
    for rule in grammar.nonterminals().skip(1) {
        let productions = usefulness.productions_of(rule);
        if cycle_of[rule].is_none() {
            choices(grammar, usefulness, &sets, rule, budget, &mut found)?;
            continue;
        }
        for &production in productions {
            if let Some(next) = leading(production).find(|&next| cycle_of[next] == cycle_of[rule]) {
                found.push(Violation::LeftRecursion(production, cycle(&begins_with, rule, next, budget)?));
            }
        }
    }
    Ok(found)
}

/// A shortest cycle that goes from `rule` through `next`.
fn cycle(
    begins_with: &graph::Graph,
    rule: Nonterminal,
    next: Nonterminal,
    budget: &Budget,
) -> Result<Vec<Nonterminal>, Stop> {
    let mut came_from = FxHashMap::from_iter([(next, None)]);
    let mut pending = VecDeque::from([next]);
    while !came_from.contains_key(&rule)
        && let Some(outer) = pending.pop_front()
    {
        budget.spend(EDGE_STEPS * begins_with.get(outer).len())?;
        for inner in begins_with.get(outer).iter().map(|&inner| Nonterminal::new(inner as usize)) {
            if let hash_map::Entry::Vacant(slot) = came_from.entry(inner) {
                slot.insert(Some(outer));
                pending.push_back(inner);
            }
        }
    }
    let mut cycle: Vec<Nonterminal> = std::iter::successors(Some(rule), |step| came_from[step]).chain([rule]).collect();
    cycle.reverse();
    budget.reserve(size_of_val(&cycle[..]))?;
    Ok(cycle)
}

/// The paper's three requirements, for one rule.
fn choices(
    grammar: &Grammar,
    usefulness: &Usefulness,
    sets: &Sets,
    rule: Nonterminal,
    budget: &Budget,
    found: &mut Vec<Violation>,
) -> Result<(), Stop> {
    let productions = usefulness.productions_of(rule);
    let first = |production: Production| sets.first_of(grammar, usefulness, grammar.rhs(production));
    let shared = |one: &[u64], other: &[u64]| -> Vec<Token> { bits::common(one, other).map(Token::new).collect() };
    let mut empty =
        productions.iter().copied().filter(|&it| grammar.rhs(it).iter().all(|&symbol| usefulness.is_nullable(symbol)));
    let first_empty = empty.next();
    if let Some(earlier) = first_empty {
        found.extend(empty.map(|later| Violation::BothEmpty { later, earlier }));
    }

    // For each token, the earliest alternative that it starts.
    let mut claimed_by: FxHashMap<usize, Production> = FxHashMap::default();
    for &later in productions {
        let own = first(later);
        budget.spend(own.len() + CLAIM_STEPS * bits::ones(&own).count())?;
        let earliest = bits::ones(&own).map(|token| *claimed_by.entry(token).or_insert(later)).min();
        if let Some(earlier) = earliest.filter(|&earlier| earlier != later) {
            found.push(Violation::SameStart { later, earlier, tokens: shared(&own, &first(earlier)) });
        }
        if let Some(empty) = first_empty
            && empty != later
            && bits::meet(&own, sets.follow_row(rule))
        {
            found.push(Violation::StartsAndFollows {
                starting: later,
                empty,
                tokens: shared(&own, sets.follow_row(rule)),
            });
        }
    }
    Ok(())
}
