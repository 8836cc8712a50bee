//! Van Vliet's LL(1) check (1973, section 3), on the useful rules.

use std::collections::VecDeque;

use super::{Sets, Usefulness};
use crate::base::{bits, graph};
use crate::{Budget, Grammar, Nonterminal, Production, Stop, Token};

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
    let mut came_from = rustc_hash::FxHashMap::from_iter([(next, None)]);
    let mut pending = VecDeque::from([next]);
    while let Some(outer) = pending.pop_front().filter(|_| !came_from.contains_key(&rule)) {
        budget.spend(16 * begins_with.get(outer).len())?;
        for inner in begins_with.get(outer).iter().map(|&inner| Nonterminal::new(inner as usize)) {
            came_from.entry(inner).or_insert_with(|| {
                pending.push_back(inner);
                Some(outer)
            });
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
    found.extend(
        first_empty
            .into_iter()
            .flat_map(|earlier| empty.clone().map(move |later| Violation::BothEmpty { later, earlier })),
    );

    let mut claimed_by: rustc_hash::FxHashMap<usize, Production> = rustc_hash::FxHashMap::default();
    for &later in productions {
        let own = first(later);
        budget.spend(own.len() + 8 * bits::ones(&own).count())?;
        let earliest = bits::ones(&own).map(|token| *claimed_by.entry(token).or_insert(later)).min();
        if let Some(earlier) = earliest.filter(|&earlier| earlier != later) {
            found.push(Violation::SameStart { later, earlier, tokens: shared(&own, &first(earlier)) });
        }
        if let Some(empty) = first_empty.filter(|&empty| empty != later && bits::meet(&own, sets.follow_row(rule))) {
            found.push(Violation::StartsAndFollows {
                starting: later,
                empty,
                tokens: shared(&own, sets.follow_row(rule)),
            });
        }
    }
    Ok(())
}
