//! Searches the decisions of precedence for valid input that they make the parser reject.

use rustc_hash::FxHashSet;

use super::Automaton;
use super::inputs::Inputs;
use crate::lr::{Move, Outcome};
use crate::run::{Blame, Misstep, earley};
use crate::{Budget, Production, Stop, Token};

const STEPS_FOR_ONE: u64 = 2_000_000;

pub struct Lost {
    pub tokens: Vec<Token>,
    pub misstep: Misstep,
}

/// Adds to `found` one input for each cause, among the pairs of a production and a token that are `is_wanted`.
pub fn search(
    automaton: Automaton<'_>,
    inputs: &Inputs<'_>,
    is_wanted: impl Fn(Production, Token) -> bool,
    rounds: usize,
    found: &mut Vec<Lost>,
    budget: &Budget,
) -> Result<(), Stop> {
    let (table, parser) = (automaton.table, automaton.parser());
    let all = table
        .live_states
        .iter()
        .flat_map(|&state| table.decisions_in(state).iter().map(move |decision| (state, decision)));
    let mut decisions: Vec<_> =
        all.filter(|(_, it)| it.outcome != Outcome::Error && is_wanted(it.production, it.token)).collect();
    // The budget may not last, so each rule has a turn before any has a second.
    let (mut rules, mut pairs) = (FxHashSet::default(), FxHashSet::default());
    let mut turns: Vec<_> = decisions
        .drain(..)
        .map(|(state, it)| {
            (
                (
                    !rules.insert((it.production, it.outcome == Outcome::Shift)),
                    !pairs.insert((it.production, it.token)),
                ),
                state,
                it,
            )
        })
        .collect();
    turns.sort_by_key(|&(turn, ..)| turn);

    // One precedence that is too high or too low shows in many pairs of a rule and a token.
    let is_known = |found: &[Lost], production: Option<Production>, token: Token, has_reduced: bool| {
        found.iter().any(|it| {
            it.misstep.has_reduced == has_reduced && (it.misstep.production == production || it.misstep.token == token)
        })
    };
    for (_, state, decision) in turns {
        if is_known(found, Some(decision.production), decision.token, decision.outcome == Outcome::Reduce) {
            continue;
        }
        let loser = if decision.outcome == Outcome::Shift { Move::Reduce(decision.production) } else { Move::Shift };
        let mut blamed = None;
        let tokens = budget.within(STEPS_FOR_ONE, |budget| {
            inputs.find(
                &inputs.forms((state, decision.token), decision.production, loser, budget)?,
                rounds,
                budget,
                |tokens| {
                    if parser.accepts(tokens) || parser.is_stopped_by_nonassoc(tokens) {
                        return Ok(false);
                    }
                    blamed = parser.misstep(tokens, budget)?.filter(|it| {
                        it.blame == Blame::Precedence && it.production.is_some_and(|rule| is_wanted(rule, it.token))
                    });
                    let is_new = blamed.is_some_and(|new| !is_known(found, new.production, new.token, new.has_reduced));
                    Ok(is_new && !earley::parse(automaton.derived, parser.fallbacks, tokens, budget)?.is_empty())
                },
            )
        })?;
        found.extend(tokens.flatten().zip(blamed).map(|(tokens, misstep)| Lost { tokens, misstep }));
    }
    Ok(())
}
