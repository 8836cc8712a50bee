//! Searches the decisions of precedence for valid input that they make the parser reject.

use rustc_hash::FxHashSet;

use super::Automaton;
use super::inputs::Inputs;
use crate::lr::{Move, Outcome};
use crate::run::{Decider, Misstep, earley};
use crate::{Budget, Production, Stop, Token};

const STEPS_FOR_ONE: u64 = 2_000_000;

pub(crate) struct Lost {
    pub(crate) tokens: Vec<Token>,
    pub(crate) misstep: Misstep,
}

/// Adds to `found` one input for each production that `is_wanted` with some token, and for each way of losing.
pub(super) fn search(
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

    let cause = |misstep: &Misstep| (misstep.production, misstep.has_reduced);
    for (_, state, decision) in turns {
        if found.iter().any(|it| cause(&it.misstep) == (Some(decision.production), decision.outcome == Outcome::Reduce))
        {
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
                        it.decider == Decider::Precedence && it.production.is_some_and(|rule| is_wanted(rule, it.token))
                    });
                    let is_new =
                        blamed.is_some_and(|new| found.iter().all(|known| cause(&known.misstep) != cause(&new)));
                    Ok(is_new && !earley::parse(automaton.derived, parser.lexicon, tokens, budget)?.is_empty())
                },
            )
        })?;
        found.extend(tokens.flatten().zip(blamed).map(|(tokens, misstep)| Lost { tokens, misstep }));
    }
    Ok(())
}
