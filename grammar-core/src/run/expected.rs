//! Sums up the tokens that could have stood at an error by the rules that can start there.
//!
//! A rule can start where the parser, on its way to shifting the next token, is in a state that has a goto on the
//! rule and stays on the stack. It is named only if that holds for every token that can start it, so whoever writes
//! any phrase of the rule gets past the error. Of those rules, the one that covers most tokens is taken, and so on.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::parser::{Parser, StackTops};
use crate::base::bits;
use crate::lr::{Branch, Move, State, closure};
use crate::{Budget, Derived, Nonterminal, Stop, Symbol, Token};

/// A rule that would stand for fewer further tokens says less than they do.
const MIN_COVERED: usize = 3;
/// A reduction looks up an action and a goto.
const REDUCTION_STEPS: usize = 16;

/// Where the parser was at an error.
pub enum Standpoint {
    /// Several, where further tokens would have chosen among them.
    Stacks(StackTops),
    /// In a fragment, where all that the rules allow counts.
    AnyOf(Vec<State>),
}

#[derive(Clone, Debug, Default)]
pub struct Expected {
    pub rules: Vec<Nonterminal>,
    /// The tokens that start none of them.
    pub others: Vec<Token>,
}

impl Parser<'_> {
    /// `tokens` are all that could have stood there. Only rules that pass `is_nameable` are named.
    pub fn expected_rules(
        &self,
        derived: &Derived,
        standpoint: &Standpoint,
        tokens: &[Token],
        is_nameable: impl Fn(Nonterminal) -> bool,
        budget: &Budget,
    ) -> Result<Expected, Stop> {
        let (grammar, usefulness, sets) = (self.grammar, derived.usefulness(), derived.useful_sets(budget.cancel())?);
        let mut open = bits::empty_row(grammar.token_count());
        tokens.iter().for_each(|&token| bits::insert(&mut open, token));

        // Each with the tokens that start it. Outer rules come first, and win a tie.
        let (mut candidates, mut is_candidate) = (Vec::new(), vec![false; grammar.nonterminal_count()]);
        for (state, readable) in self.readable_from(standpoint, tokens, &open, budget)? {
            let items = closure(grammar, usefulness, self.table.machine.kernel(state));
            budget.spend(items.len() * open.len())?;
            for rule in items.into_iter().filter_map(|it| grammar.next_symbol(it)?.nonterminal()) {
                if is_candidate[rule] || usefulness.is_nullable(rule.into()) || !is_nameable(rule) {
                    continue;
                }
                let mut first = sets.first_of(grammar, usefulness, &[Symbol::from(rule)]);
                bits::remove(&mut first, Token::ERROR);
                if first.iter().zip(&readable).all(|(first, readable)| first & !readable == 0) {
                    is_candidate[rule] = true;
                    candidates.push((rule, first));
                }
            }
        }

        let mut rules = Vec::new();
        loop {
            budget.spend(candidates.len() * open.len())?;
            let covered =
                |first: &[u64]| first.iter().zip(&open).map(|(a, b)| (a & b).count_ones() as usize).sum::<usize>();
            let best =
                candidates.iter().min_by_key(|(rule, first)| (Reverse(covered(first)), self.is_plain_list(*rule)));
            let Some((rule, first)) = best.filter(|(_, first)| covered(first) >= MIN_COVERED) else { break };
            rules.push(*rule);
            open.iter_mut().zip(first).for_each(|(open, first)| *open &= !first);
        }
        Ok(Expected { rules, others: bits::ones(&open).map(Token::new).collect() })
    }

    /// As in `statements : statements statement`, where the element is the better name.
    fn is_plain_list(&self, rule: Nonterminal) -> bool {
        let mut bodies = self.grammar.productions_of(rule).iter().map(|&it| self.grammar.rhs(it));
        bodies.any(|rhs| rhs.len() == 2 && rhs.contains(&rule.into()) && rhs.iter().all(|it| it.token().is_none()))
    }

    /// Each state in which a rule may start, with the tokens that are then read on top of it. `all` is `tokens` as bits.
    fn readable_from(
        &self,
        standpoint: &Standpoint,
        tokens: &[Token],
        all: &[u64],
        budget: &Budget,
    ) -> Result<Vec<(State, Vec<u64>)>, Stop> {
        let stacks = match standpoint {
            Standpoint::AnyOf(states) => return Ok(states.iter().map(|&state| (state, all.to_vec())).collect()),
            Standpoint::Stacks(stacks) => stacks,
        };
        let mut readable = Vec::new();
        for stack in stacks {
            let mut by_state = BTreeMap::new();
            for &token in tokens {
                for state in self.states_under(stack, token, budget)? {
                    bits::insert(by_state.entry(state).or_insert_with(|| vec![0; all.len()]), token);
                }
            }
            readable.extend(by_state);
        }
        Ok(readable)
    }

    /// The states that are on top after the last token, and still on the stack when `token` is shifted.
    /// None where that depends on further tokens, or on more of the stack than is known.
    fn states_under(&self, mut kept: &[State], token: Token, budget: &Budget) -> Result<Vec<State>, Stop> {
        let mut added: Vec<State> = kept.split_off_last().copied().into_iter().collect();
        while let Some(Branch::Take(taken)) = added.last().and_then(|&top| self.table.choice(top, token)) {
            let Move::Reduce(production) = taken else { return Ok(added) };
            budget.spend(REDUCTION_STEPS)?;
            let length = self.grammar.rhs(production).len();
            kept = &kept[..kept.len().saturating_sub(length.saturating_sub(added.len()))];
            added.truncate(added.len().saturating_sub(length));
            let Some(&uncovered) = added.last().or(kept.last()) else { break };
            added.extend(self.table.machine.target(uncovered, self.grammar.lhs(production).into()));
        }
        Ok(Vec::new())
    }
}
