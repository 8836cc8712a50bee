//! Searches the decisions of precedence and of preferences for valid input that they make the parser reject.
//!
//! For each decision, sentences are made that need the move that lost. One counts only if the LR parser rejects it,
//! the general parser accepts it, and the move after which no parse was left is such a decision.

use rustc_hash::FxHashSet;

use super::automaton::Automaton;
use super::inputs::Inputs;
use super::pruning;
use super::pruning::Phrase;
use crate::lr::{Decision, Move, Outcome, State, Table};
use crate::run::{Blame, Misstep, earley};
use crate::{Budget, Nonterminal, Production, Sentence, Stop, Token};

/// For one decision: some hundred sentences.
const STEPS_FOR_ONE: u64 = 2_000_000;
const PRUNING_STEPS: u64 = 5_000_000;
/// Past so many, only a rule that has had no turn gets one. A table can have millions of decisions.
const MAX_TURNS: usize = 200_000;

#[derive(Clone, Debug)]
pub struct Lost {
    pub sentence: Sentence,
    pub misstep: Misstep,
    /// What the misstep's token alone was in the parse that was lost, as where a keyword is a name.
    pub role: Option<Nonterminal>,
}

/// What precedence or a preference has chosen, in the terms of a [`Misstep`].
#[derive(Clone, Copy)]
struct Ruling {
    blame: Blame,
    /// The reduction that won, or else the one that lost.
    production: Production,
    token: Token,
    has_reduced: bool,
}

/// A move that a ruling has taken away in one state.
#[derive(Clone, Copy)]
struct Defeat {
    state: State,
    loser: Move,
    ruling: Ruling,
}

impl Ruling {
    fn behind(misstep: &Misstep) -> Option<Ruling> {
        let Misstep { blame, production, token, has_reduced, .. } = *misstep;
        match blame {
            Blame::Precedence | Blame::Preference => {
                Some(Ruling { blame, production: production?, token, has_reduced })
            }
            _ => None,
        }
    }

    /// One precedence that is too high or too low shows in many pairs of a rule and a token. A preference belongs to
    /// its production alone.
    fn is_known(self, found: &[Lost]) -> bool {
        found.iter().filter_map(|lost| Ruling::behind(&lost.misstep)).any(|known| {
            let shares_token = self.blame == Blame::Precedence && known.token == self.token;
            (known.blame, known.has_reduced) == (self.blame, self.has_reduced)
                && (known.production == self.production || shares_token)
        })
    }
}

/// Adds to `found` one input for each cause, among the pairs of a production and a token that are `is_wanted`.
/// For a preference, the production is the preferred one.
pub(crate) fn search(
    inputs: &Inputs<'_>,
    is_wanted: impl Fn(Production, Token) -> bool,
    rounds: usize,
    found: &mut Vec<Lost>,
    budget: &Budget,
) -> Result<(), Stop> {
    let automaton = inputs.automaton;
    for Defeat { state, loser, ruling } in in_turn(automaton.table, &is_wanted) {
        if ruling.is_known(found) {
            continue;
        }
        let mut blamed = None;
        let sentence = budget.within(STEPS_FOR_ONE, |budget| {
            let forms = inputs.forms((state, ruling.token), ruling.production, loser, budget)?;
            inputs.find(&forms, rounds, budget, |Sentence { start, tokens }| {
                let parser = automaton.parser(*start);
                if parser.accepts(tokens) || parser.is_stopped_by_nonassoc(tokens) {
                    return Ok(false);
                }
                blamed = parser.misstep(tokens, budget)?;
                let culprit = blamed.as_ref().and_then(Ruling::behind);
                let is_new = culprit.is_some_and(|it| is_wanted(it.production, it.token) && !it.is_known(found));
                Ok(is_new && !earley::parse(automaton.derived, *start, parser.fallbacks, tokens, budget)?.is_empty())
            })
        })?;
        found.extend(sentence.flatten().zip(blamed).map(|(sentence, misstep)| Lost { sentence, misstep, role: None }));
    }
    Ok(())
}

/// Makes the input of `lost` fit to be shown, as far as the budget goes.
pub(super) fn polish(automaton: Automaton<'_>, lost: &mut Lost, budget: &Budget) -> Result<(), Stop> {
    let Lost { sentence, misstep, role } = lost;
    let choice = |it: &Misstep| (it.blame, it.production, it.token, it.has_reduced);
    budget.within(PRUNING_STEPS, |budget| {
        pruning::prune(automaton.derived, sentence, budget, |Sentence { start, tokens }| {
            let same = automaton.parser(*start).misstep(tokens, budget)?.filter(|it| choice(it) == choice(misstep));
            *misstep = same.unwrap_or(*misstep);
            Ok(same.is_some())
        })
    })?;
    let (grammar, phrases) = (automaton.grammar(), pruning::phrases(automaton.derived, sentence, budget)?);
    let is_token =
        |it: &&Phrase| it.tokens.start == misstep.index && grammar.rhs(it.production) == [misstep.token.into()];
    *role = phrases
        .iter()
        .find(is_token)
        .map(|it| grammar.lhs(it.production))
        .filter(|&it| grammar.productions_of(it).len() > 1);
    Ok(())
}

fn defeats_in(table: &Table, state: State) -> impl Iterator<Item = Defeat> {
    let decisions = table.decisions_in(state).iter().filter(|it| it.outcome != Outcome::Error);
    let by_precedence = decisions.map(move |&Decision { token, production, outcome }| {
        let has_reduced = outcome == Outcome::Reduce;
        let loser = if has_reduced { Move::Shift } else { Move::Reduce(production) };
        Defeat { state, loser, ruling: Ruling { blame: Blame::Precedence, production, token, has_reduced } }
    });
    let by_preference = table.overruled_in(state).iter().filter_map(move |overruled| {
        let (token, production) = (overruled.token, table.reductions_on(state, overruled.token).next()?);
        let ruling = Ruling { blame: Blame::Preference, production, token, has_reduced: true };
        Some(Defeat { state, loser: Move::Reduce(overruled.production), ruling })
    });
    by_precedence.chain(by_preference)
}

/// The budget may not last, so each rule has a turn before any has a second.
fn in_turn(table: &Table, is_wanted: &impl Fn(Production, Token) -> bool) -> Vec<Defeat> {
    let (mut rules, mut pairs, mut turns) = (FxHashSet::default(), FxHashSet::default(), Vec::new());
    for defeat in table.live_states.iter().flat_map(|&state| defeats_in(table, state)) {
        let Ruling { production, token, .. } = defeat.ruling;
        if is_wanted(production, token) {
            let has_had_turn = !rules.insert((production, defeat.loser));
            if !has_had_turn || turns.len() < MAX_TURNS {
                turns.push(([has_had_turn, !pairs.insert((production, token))], defeat));
            }
        }
    }
    turns.sort_by_key(|&(turn, _)| turn);
    turns.into_iter().map(|(_, defeat)| defeat).collect()
}
