//! Runs sentences on both parsers, and keeps the shortest of each sort on which they differ.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::delta::{Delta, Side, Trigger};
use super::difference::{Difference, difference};
use crate::lr::State;
use crate::run::Parser;
use crate::{Budget, Production, Sentence, Stop, Token};

/// For one token in both parsers, and again for what is made of a sentence that differs.
const TOKEN_STEPS: usize = 60;
/// Longer sentences are not shortened, which takes cubic time.
const MAX_SHORTENED: usize = 48;
const SHORTENING_STEPS: u64 = 2_000_000;
const MAX_WITNESSES: usize = 2000;

/// Sentences of one sort most likely show the same thing.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sort {
    pub(super) difference: Difference,
    /// The productions in its trees that the other version lacks.
    pub(super) own: Vec<(Side, Production)>,
    /// Of the first place on its way where the parsers part.
    pub(super) suspect: Option<Trigger>,
}

pub(super) struct Witnesses<'a> {
    delta: Delta<'a>,
    /// For the places of the new parser at which the two part.
    suspects: &'a FxHashMap<(State, Token), Trigger>,
    /// Each sentence is in the numbers of [`Difference::side`].
    pub(super) found: BTreeMap<Sort, Sentence>,
}

impl Sort {
    /// Gained input needs every new production in it. Other input may just happen to pass through some.
    fn can_stand_for(&self, longer: &Sort) -> bool {
        match longer.difference {
            Difference::Gained => self == longer,
            _ => self.difference == longer.difference && self.own.iter().all(|it| longer.own.binary_search(it).is_ok()),
        }
    }
}

impl Difference {
    /// A version that accepts such input.
    pub fn side(self) -> Side {
        if self == Difference::Lost { Side::Old } else { Side::New }
    }
}

impl<'a> Witnesses<'a> {
    pub(super) fn new(delta: Delta<'a>, suspects: &'a FxHashMap<(State, Token), Trigger>) -> Witnesses<'a> {
        Witnesses { delta, suspects, found: BTreeMap::new() }
    }

    /// Says whether the parsers differ on a sentence in the numbers of `side`.
    pub(super) fn try_out(&mut self, side: Side, sentence: &Sentence, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.sorted(side, sentence, budget)?.map(|witness| self.keep(witness)).is_some())
    }

    fn keep(&mut self, (sort, sentence): (Sort, Sentence)) {
        let has_room = self.found.len() < MAX_WITNESSES;
        if self.found.get(&sort).map_or(has_room, |known| sentence.tokens.len() < known.tokens.len()) {
            self.found.insert(sort, sentence);
        }
    }

    fn sorted(&self, side: Side, sentence: &Sentence, budget: &Budget) -> Result<Option<(Sort, Sentence)>, Stop> {
        budget.spend(TOKEN_STEPS * (1 + sentence.tokens.len()))?;
        let Some([old, new]) = self.delta.in_both(side, sentence) else { return Ok(None) };
        let parsers = [self.delta.old.parser(old.start), self.delta.new.parser(new.start)];
        let difference = difference(&parsers, [&old.tokens, &new.tokens]).filter(|&it| it != Difference::Rejected);
        let Some(difference) = difference else { return Ok(None) };
        let accepting = match difference {
            Difference::Lost => [true, false],
            Difference::Gained => [false, true],
            _ => [true, true],
        };
        budget.spend(2 * TOKEN_STEPS * sentence.tokens.len())?;
        let mut own = Vec::new();
        for (((side, parser), Sentence { tokens, .. }), accepts) in
            Side::BOTH.into_iter().zip(&parsers).zip([&old, &new]).zip(accepting)
        {
            if parser.grammar.options.glr && !holds_for_glr(parser, tokens, accepts, difference, budget)? {
                return Ok(None);
            } else if accepts {
                let reduced = parser.steps(tokens).0.into_iter().filter_map(|step| step.taken.reduction());
                own.extend(reduced.filter(|&it| self.delta.is_own(side, it)).map(|it| (side, it)));
            }
        }
        own.sort_unstable();
        own.dedup();
        let suspect = parsers[1].places(&new.tokens).iter().find_map(|place| self.suspects.get(place)).copied();
        let sentence = if difference.side() == Side::Old { old } else { new };
        Ok(Some((Sort { difference, own, suspect }, sentence)))
    }

    /// Makes each as short as the budget allows, the shortest first. Several can come down to one.
    pub(super) fn shorten_all(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut all = Vec::from_iter(std::mem::take(&mut self.found));
        all.sort_by_key(|(_, sentence)| sentence.tokens.len());
        let mut outcome = Ok(None);
        for mut witness in all {
            outcome =
                outcome.and_then(|_| budget.within(SHORTENING_STEPS, |budget| self.shorten(&mut witness, budget)));
            self.keep(witness);
        }
        outcome.map(drop)
    }

    /// Leaves out runs of tokens, the longest first, for as long as the sentence shows nothing else.
    fn shorten(&self, witness: &mut (Sort, Sentence), budget: &Budget) -> Result<(), Stop> {
        let length = witness.1.tokens.len();
        for run in (1..=if length > MAX_SHORTENED { 0 } else { length }).rev() {
            let mut start = 0;
            while start + run <= witness.1.tokens.len() {
                let mut shorter = witness.1.clone();
                shorter.tokens.drain(start..start + run);
                match self.sorted(witness.0.difference.side(), &shorter, budget)? {
                    Some(shorter) if shorter.0.can_stand_for(&witness.0) => *witness = shorter,
                    _ => start += 1,
                }
            }
        }
        Ok(())
    }
}

/// A GLR parser also tries the moves that lose by default, so it may accept more, or have a second tree.
fn holds_for_glr(
    parser: &Parser<'_>,
    tokens: &[Token],
    accepts: bool,
    difference: Difference,
    budget: &Budget,
) -> Result<bool, Stop> {
    Ok(match accepts {
        true => difference != Difference::Regrouped || parser.arbitrary_step(tokens, budget)?.is_none(),
        false => !parser.accepts_by_any_moves(tokens, budget)?,
    })
}
