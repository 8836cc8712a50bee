//! Judges what a change does to input. Zero conflicts is not enough.
//!
//! The aim is the language of the rules. So a sentence counts as given up if the new parser rejects it and the old
//! one did not, and also if the old one lost it in a conflict and the new one loses it with no conflict left to warn.

use rustc_hash::FxHashSet;

use crate::compare::{Difference, Versions};
use crate::lr::{State, outcome};
use crate::run::{Blame, Misstep};
use crate::search::Cause;
use crate::{Budget, Sentence, Stop, Token};

/// How many rejected sentences are traced back to the move that lost them, which takes several general parses.
const MAX_TRACED: usize = 200;

#[derive(Clone, Debug, Default)]
pub struct Judgement {
    /// The shortest that was found of each.
    pub loses: Option<Sentence>,
    pub regroups: Option<Sentence>,
    /// Regrouped, although it meets none of the conflicts that the change ends.
    pub strays: Option<Sentence>,
    /// The new parser never has to choose, so it accepts all that its rules allow.
    pub is_proved: bool,
}

fn is_shorter(sentence: &Sentence, than: &Option<Sentence>) -> bool {
    than.as_ref().is_none_or(|known| sentence.tokens.len() < known.tokens.len())
}

/// `ended` are the causes, in the old version, that the change ends.
pub fn judge(versions: &Versions<'_>, ended: &[&Cause], budget: &Budget) -> Result<Judgement, Stop> {
    let named: FxHashSet<(State, Token)> = ended.iter().flat_map(|cause| &cause.places).copied().collect();
    let mut judge = Judge {
        versions,
        named,
        traced: 0,
        judgement: Judgement { is_proved: versions.new.table.is_exact(), ..Judgement::default() },
    };
    versions.find(budget, |sentence| judge.consider(sentence, budget).map(|()| false))?;
    Ok(judge.judgement)
}

struct Judge<'a> {
    versions: &'a Versions<'a>,
    named: FxHashSet<(State, Token)>,
    traced: usize,
    judgement: Judgement,
}

impl Judge<'_> {
    fn consider(&mut self, sentence: &Sentence, budget: &Budget) -> Result<(), Stop> {
        let could_be_loss = is_shorter(sentence, &self.judgement.loses);
        let found = match self.versions.difference(sentence) {
            Some(Difference::Lost) => &mut self.judgement.loses,
            Some(Difference::Rejected) if could_be_loss && self.is_hidden(sentence, budget)? => {
                &mut self.judgement.loses
            }
            Some(Difference::Regrouped) if self.meets_named_conflict(sentence) => &mut self.judgement.regroups,
            Some(Difference::Regrouped) => &mut self.judgement.strays,
            _ => return Ok(()),
        };
        if is_shorter(sentence, found) {
            *found = Some(sentence.clone());
        }
        Ok(())
    }

    fn meets_named_conflict(&self, sentence: &Sentence) -> bool {
        self.versions.old.parser(sentence.start).places(&sentence.tokens).iter().any(|it| self.named.contains(it))
    }

    /// For a sentence that both parsers reject.
    fn is_hidden(&mut self, sentence: &Sentence, budget: &Budget) -> Result<bool, Stop> {
        let Versions { old, new, comparison } = *self.versions;
        if self.traced == MAX_TRACED || !self.meets_named_conflict(sentence) {
            return Ok(false);
        }
        self.traced += 1;
        let renumbered = comparison.to_new.sentence(sentence);
        let is_new = |misstep: &Misstep| {
            let known = misstep
                .production
                .and_then(|it| comparison.to_old.production(it))
                .zip(comparison.to_old.token(misstep.token));
            known.is_none_or(|(production, token)| outcome(old.grammar(), production, token).is_none())
        };
        let now = new.parser(renumbered.start).misstep(&renumbered.tokens, budget)?;
        if now.is_some_and(|it| it.blame == Blame::Default || !is_new(&it)) {
            return Ok(false);
        }
        Ok(old.parser(sentence.start).misstep(&sentence.tokens, budget)?.is_some_and(|it| it.blame == Blame::Default))
    }
}
