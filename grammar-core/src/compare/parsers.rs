//! Looks for input on which the parsers of two versions differ.
//!
//! That is undecidable, so it is a test. It assumes rules with the same language, whose parsers can differ only where
//! one of them has to choose. Sentences are made that pass through each choice that the other parser lacks or
//! makes differently, and then all sentences are tried from the shortest up.

use rustc_hash::FxHashSet;

use super::difference::{Difference, difference};
use super::rules::{Comparison, Correspondence};
use crate::lr::{Decision, Move, Outcome, Overruled, State, Table};
use crate::search::{Automaton, Inputs, each_sentence};
use crate::{Budget, Production, Sentence, Stop, Token};

/// How many of each parser's differing choices are tried, and how many random sentences for each form.
const MAX_CHOICES_TRIED: usize = 24;
const ROUNDS: usize = 12;
/// For the sentences through one choice.
const CHOICE_STEPS: u64 = 3_000_000;
/// For trying every sentence: all up to seven tokens or so, where there are four kinds.
const ENUMERATION_STEPS: u64 = 1_500_000;
/// Each choice of a parser goes into a hash table, and is looked up in the other parser's.
const FORK_STEPS: usize = 30;

/// Every sentence that goes in or comes out is in the old version's numbers.
pub struct Versions<'a> {
    pub old: Automaton<'a>,
    pub new: Automaton<'a>,
    pub comparison: &'a Comparison,
}

/// A choice that precedence has made, or with no `outcome` a conflict.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Fork {
    production: Production,
    token: Token,
    outcome: Option<Outcome>,
}

impl Versions<'_> {
    pub fn difference(&self, sentence: &Sentence) -> Option<Difference> {
        let renumbered = self.comparison.to_new.sentence(sentence);
        let parsers = [self.old.parser(sentence.start), self.new.parser(renumbered.start)];
        difference(&parsers, [&sentence.tokens, &renumbered.tokens])
    }

    /// Whether either parser meets a conflict on this input, so that its author is warned.
    pub fn meets_conflict(&self, sentence: &Sentence) -> bool {
        let meets = |automaton: Automaton<'_>, sentence: &Sentence| {
            let places = automaton.parser(sentence.start).places(&sentence.tokens);
            places.into_iter().any(|(state, token)| automaton.table.moves(state, token).len() > 1)
        };
        meets(self.old, sentence) || meets(self.new, &self.comparison.to_new.sentence(sentence))
    }

    /// The first of the telling sentences that is `wanted`.
    pub fn find(
        &self,
        budget: &Budget,
        mut wanted: impl FnMut(&Sentence) -> Result<bool, Stop>,
    ) -> Result<Option<Sentence>, Stop> {
        let Comparison { to_new, to_old } = self.comparison;
        let count = |it: &Table| it.shift_reduce + it.reduce_reduce + it.overruled().len() + it.all_decisions().len();
        budget.afford(FORK_STEPS * (count(self.old.table) + count(self.new.table)))?;
        let (only_old, only_new) =
            (lacking(self.old.table, self.new.table, to_new), lacking(self.new.table, self.old.table, to_old));
        if only_old.is_empty() && only_new.is_empty() {
            return Ok(None);
        }
        if let Some(found) = through(self.old, &only_old, budget, &mut wanted)? {
            return Ok(Some(found));
        } else if let Some(found) = through(self.new, &only_new, budget, &mut |it| wanted(&to_old.sentence(it)))? {
            return Ok(Some(to_old.sentence(&found)));
        }
        Ok(budget.within(ENUMERATION_STEPS, |budget| each_sentence(self.old, budget, &mut wanted))?.flatten())
    }
}

fn forks(table: &Table) -> impl Iterator<Item = (State, Fork)> {
    let conflicts = table.conflicts.iter().flat_map(|it| {
        it.tokens.iter().map(|&token| (it.state, Fork { production: it.production, token, outcome: None }))
    });
    let overruled =
        |it: &Overruled| (it.state, Fork { production: it.production, token: it.token, outcome: Some(Outcome::Error) });
    conflicts.chain(table.overruled().iter().map(overruled)).chain(table.live_states.iter().flat_map(|&state| {
        let fork = |it: &Decision| Fork { production: it.production, token: it.token, outcome: Some(it.outcome) };
        table.decisions_in(state).iter().map(move |it| (state, fork(it)))
    }))
}

/// The forks of `table` that `other` lacks, each in one state.
fn lacking(table: &Table, other: &Table, to_other: &Correspondence) -> Vec<(State, Fork)> {
    let (theirs, mut seen) = (forks(other).map(|(_, fork)| fork).collect::<FxHashSet<_>>(), FxHashSet::default());
    let renumbered = |fork: Fork| {
        Some(Fork { production: to_other.production(fork.production)?, token: to_other.token(fork.token)?, ..fork })
    };
    forks(table)
        .filter(|&(_, fork)| !renumbered(fork).is_some_and(|it| theirs.contains(&it)) && seen.insert(fork))
        .collect()
}

fn through(
    automaton: Automaton<'_>,
    forks: &[(State, Fork)],
    budget: &Budget,
    wanted: &mut dyn FnMut(&Sentence) -> Result<bool, Stop>,
) -> Result<Option<Sentence>, Stop> {
    if forks.is_empty() {
        return Ok(None);
    }
    let inputs = Inputs::new(automaton, budget)?;
    for &(state, Fork { production, token, .. }) in forks.iter().step_by(forks.len().div_ceil(MAX_CHOICES_TRIED)) {
        let shift = automaton.machine().target(state, token.into()).map(|_| Move::Shift);
        let others = automaton.table.reductions_on(state, token).filter(|&it| it != production).map(Move::Reduce);
        for chosen in [Move::Reduce(production)].into_iter().chain(shift).chain(others.take(1)) {
            let found = budget.within(CHOICE_STEPS, |budget| {
                inputs.find(&inputs.forms((state, token), production, chosen, budget)?, ROUNDS, budget, &mut *wanted)
            })?;
            if let Some(found) = found.flatten() {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}
