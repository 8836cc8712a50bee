//! Searches the decisions of precedence for valid input that they make the parser reject.
//!
//! For each decision, sentences are made that need the move that lost. One counts only if the LR parser rejects it,
//! the general parser accepts it, and the move after which no parse was left is a decision of precedence.

use rustc_hash::FxHashSet;

use super::inputs::Inputs;
use crate::lr::{Decision, Move, Outcome, State, Table};
use crate::run::{Blame, Misstep, earley};
use crate::{Budget, Production, Sentence, Stop, Token};

/// For one decision: some hundred sentences.
const STEPS_FOR_ONE: u64 = 2_000_000;

#[derive(Clone, Debug)]
pub struct Lost {
    pub sentence: Sentence,
    pub misstep: Misstep,
}

/// Adds to `found` one input for each cause, among the pairs of a production and a token that are `is_wanted`.
pub(crate) fn search(
    inputs: &Inputs<'_>,
    is_wanted: impl Fn(Production, Token) -> bool,
    rounds: usize,
    found: &mut Vec<Lost>,
    budget: &Budget,
) -> Result<(), Stop> {
    let automaton = inputs.automaton;
    for (state, decision) in in_turn(automaton.table, &is_wanted) {
        if is_known(found, Some(decision.production), decision.token, decision.outcome == Outcome::Reduce) {
            continue;
        }
        let loser = if decision.outcome == Outcome::Shift { Move::Reduce(decision.production) } else { Move::Shift };
        let mut blamed = None;
        let sentence = budget.within(STEPS_FOR_ONE, |budget| {
            let forms = inputs.forms((state, decision.token), decision.production, loser, budget)?;
            inputs.find(&forms, rounds, budget, |Sentence { start, tokens }| {
                let parser = automaton.parser(*start);
                if parser.accepts(tokens) || parser.is_stopped_by_nonassoc(tokens) {
                    return Ok(false);
                }
                blamed = parser.misstep(tokens, budget)?.filter(|it| {
                    it.blame == Blame::Precedence && it.production.is_some_and(|rule| is_wanted(rule, it.token))
                });
                let is_new = blamed.is_some_and(|new| !is_known(found, new.production, new.token, new.has_reduced));
                Ok(is_new && !earley::parse(automaton.derived, *start, parser.fallbacks, tokens, budget)?.is_empty())
            })
        })?;
        found.extend(sentence.flatten().zip(blamed).map(|(sentence, misstep)| Lost { sentence, misstep }));
    }
    Ok(())
}

/// The budget may not last, so each rule has a turn before any has a second.
fn in_turn(table: &Table, is_wanted: &impl Fn(Production, Token) -> bool) -> Vec<(State, Decision)> {
    let (mut rules, mut pairs, mut turns) = (FxHashSet::default(), FxHashSet::default(), Vec::new());
    for &state in &table.live_states {
        for &it in table.decisions_in(state) {
            if it.outcome != Outcome::Error && is_wanted(it.production, it.token) {
                let has_had_turn = !rules.insert((it.production, it.outcome == Outcome::Shift));
                turns.push(([has_had_turn, !pairs.insert((it.production, it.token))], (state, it)));
            }
        }
    }
    turns.sort_by_key(|&(turn, _)| turn);
    turns.into_iter().map(|(_, decision)| decision).collect()
}

/// One precedence that is too high or too low shows in many pairs of a rule and a token.
fn is_known(found: &[Lost], production: Option<Production>, token: Token, has_reduced: bool) -> bool {
    found.iter().any(|Lost { misstep, .. }| {
        misstep.has_reduced == has_reduced && (misstep.production == production || misstep.token == token)
    })
}
