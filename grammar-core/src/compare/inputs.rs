//! The input that an edit loses, gains and regroups: one example for each part of the edit.
//!
//! `lockstep` proves that there is none, or says where the tables part. `probes` makes up sentences, `witnesses` runs
//! them on both parsers, and `blame` finds the edit behind each. So an example is always true, and a list of
//! examples is never known to be complete.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::blame::{Stage, first_stages};
use super::declarations::Declarations;
use super::delta::{Delta, Side, Trigger};
use super::difference::{Difference, difference};
use super::edits::Edit;
use super::lockstep::{Lockstep, Parting};
use super::probes::{Prober, try_partings};
use super::witnesses::{Sort, Witnesses};
use crate::lr::State;
use crate::run::Parser;
use crate::{Budget, Derivation, Production, Sentence, Stop, Token};

#[derive(Clone, Debug)]
pub struct Example {
    pub difference: Difference,
    /// In the numbers of [`Difference::side`].
    pub sentence: Sentence,
    pub trigger: Trigger,
    /// For gained input, the alternative of a new rule that it shows.
    pub through: Option<Production>,
    /// Whether it is lost just because it needs the alternative or the start symbol that is gone.
    pub is_deleted: bool,
    /// For the old parser and the new: its tree, or else the index of the token at which it stops.
    pub outcomes: [Result<Derivation, usize>; 2],
}

#[derive(Default)]
pub struct InputChanges {
    /// Proved: both parsers accept the same tokens, and give them the same trees.
    pub is_same: bool,
    pub examples: Vec<Example>,
    /// Whether the budget ended the search before every part of the edit had had its turn.
    pub is_cut_short: bool,
}

impl Delta<'_> {
    /// Fails only if it is cancelled.
    pub fn inputs(self, budget: &Budget) -> Result<InputChanges, Stop> {
        let (mut lockstep, quarter) = (Lockstep::new(self), budget.left() / 4);
        let are_tables_alike = self.has_same_exact_rules()
            || budget.within(quarter, |budget| lockstep.walk(budget)).ok().flatten() == Some(true);
        if are_tables_alike && self.has_same_settings() {
            return Ok(InputChanges { is_same: true, ..InputChanges::default() });
        }
        let declarations = Declarations::of(self);
        let suspects: FxHashMap<(State, Token), Trigger> =
            lockstep.partings.iter().map(|it| (it.new, self.suspect(it, &declarations))).collect();
        let mut witnesses = Witnesses::new(self, &suspects);
        let mut examples = Vec::new();
        let searched = budget.within(2 * quarter, |budget| {
            let probers = [Prober::new(self, Side::Old, budget)?, Prober::new(self, Side::New, budget)?];
            for (side, prober) in Side::BOTH.into_iter().zip(&probers) {
                examples.extend(prober.own_entries(budget)?.into_iter().map(|it| self.entry_example(side, it)));
                prober.try_fallbacks(&mut witnesses, budget)?;
            }
            search(&probers, &lockstep.partings, &suspects, &mut witnesses, budget)
        });
        _ = witnesses.shorten_all(&budget.with_share(quarter / 2));
        examples.extend(self.examples(&witnesses, &declarations, &budget.with_share(quarter))?);
        if budget.is_cancelled() {
            return Err(Stop::Cancelled);
        }
        Ok(InputChanges { is_same: false, examples, is_cut_short: searched != Ok(Some(())) })
    }

    /// A parser that never has to choose accepts what the rules allow, whatever its method.
    fn has_same_exact_rules(self) -> bool {
        Side::BOTH.into_iter().all(|side| {
            let version = self.version(side);
            version.table().is_exact()
                && version.automaton.derived.usefulness().productions().iter().all(|&it| !self.is_own(side, it))
        })
    }

    /// What the tables do not show.
    fn has_same_settings(self) -> bool {
        let (old, new, to_new) = (self.old, self.new, self.across(Side::Old));
        let is_kept = |(&keyword, &fallback): (&Token, &Token)| {
            to_new
                .token(keyword)
                .and_then(|it| new.fallbacks.of(it))
                .is_some_and(|it| Some(it) == to_new.token(fallback))
        };
        let has_choices = !old.table().conflicts.is_empty();
        old.fallbacks.0.len() == new.fallbacks.0.len()
            && old.fallbacks.0.iter().all(is_kept)
            && (old.grammar().options.glr == new.grammar().options.glr || !has_choices)
    }

    /// A guess, by which partings are grouped.
    fn suspect(self, parting: &Parting, declarations: &Declarations<'_>) -> Trigger {
        let edited = |side: Side, (state, token): (State, Token)| {
            let version = self.version(side);
            let reductions = version.table().machine.reductions(state).iter().copied();
            reductions.chain(version.readers(state, token)).find(|&it| self.is_own(side, it))
        };
        let added = || edited(Side::New, parting.new).map(|it| self.edit_of(Side::New, it).unwrap_or(Edit::Added(it)));
        let removed =
            || edited(Side::Old, parting.old).map(|it| self.edit_of(Side::Old, it).unwrap_or(Edit::Removed(it)));
        let reduced = || self.new.contenders(parting.new.0, parting.new.1).first().copied().map(Trigger::Order);
        let declared = declarations.trigger_at(parting.new.0, parting.new.1);
        declared.or_else(|| added().or_else(removed).map(Trigger::Edit)).or_else(reduced).unwrap_or(Trigger::Settings)
    }

    /// `sentence` is accepted from a start symbol that only `side` has.
    fn entry_example(self, side: Side, sentence: Sentence) -> Example {
        let tree = self.version(side).parser(sentence.start).tree(&sentence.tokens);
        let (difference, outcomes) = match side {
            Side::Old => (Difference::Lost, [tree, Err(0)]),
            Side::New => (Difference::Gained, [Err(0), tree]),
        };
        Example {
            difference,
            sentence,
            trigger: Trigger::Entry,
            through: None,
            is_deleted: side == Side::Old,
            outcomes,
        }
    }

    /// The shortest witness for each trigger and each kind of difference.
    fn examples(
        self,
        witnesses: &Witnesses<'_>,
        declarations: &Declarations<'_>,
        budget: &Budget,
    ) -> Result<Vec<Example>, Stop> {
        let mut found: Vec<(&Sort, &Sentence)> = witnesses.found.iter().collect();
        found.sort_by_key(|(sort, sentence)| (sentence.tokens.len(), sort.own.len()));
        let shows = |stage: &Stage<'_>, index: usize| self.shows(stage, found[index].0.difference, found[index].1);
        let stages = first_stages(self, found.len(), shows, budget)?;
        let (mut seen, mut examples) = (FxHashSet::default(), Vec::new());
        for ((sort, sentence), stage) in found.iter().copied().zip(stages) {
            let trigger = match stage {
                Some(0) => self.declared_trigger(sort, sentence, declarations),
                Some(stage) => Trigger::Edit(self.pairing.edits[stage - 1]),
                None => self.likely_trigger(sort, sentence, declarations),
            };
            let through = if sort.difference == Difference::Gained { self.new_alternative(sentence) } else { None };
            if seen.insert((sort.difference, trigger, through)) {
                examples.extend(self.example(sort, sentence.clone(), trigger, through));
            }
        }
        Ok(examples)
    }

    /// Whether a stage differs from the old parser as the new one does.
    fn shows(self, stage: &Stage<'_>, wanted: Difference, sentence: &Sentence) -> bool {
        let Some(table) = stage.table else { return wanted == Difference::Lost };
        let staged = stage.sentence(wanted.side(), sentence);
        let Some([old, _]) = self.in_both(wanted.side(), sentence) else { return false };
        let parsers = [self.old.parser(old.start), Parser::new(stage.grammar, table, staged.start, self.new.fallbacks)];
        difference(&parsers, [&old.tokens, &staged.tokens]) == Some(wanted)
    }

    fn declared_trigger(self, sort: &Sort, sentence: &Sentence, declarations: &Declarations<'_>) -> Trigger {
        let Some([_, new]) = self.in_both(sort.difference.side(), sentence) else { return Trigger::Settings };
        let places = self.new.parser(new.start).places(&new.tokens);
        places.into_iter().find_map(|(state, token)| declarations.trigger_at(state, token)).unwrap_or(Trigger::Settings)
    }

    /// Where the budget did not last for the stages: an edit in its trees, the last one to be made.
    fn likely_trigger(self, sort: &Sort, sentence: &Sentence, declarations: &Declarations<'_>) -> Trigger {
        let edit = sort.own.iter().filter_map(|&(side, production)| self.edit_of(side, production)).max();
        edit.map(Trigger::Edit).or(sort.suspect).unwrap_or_else(|| self.declared_trigger(sort, sentence, declarations))
    }

    /// The innermost of the alternatives of new rules, leaving out those that a shortest input has anyway.
    fn new_alternative(self, sentence: &Sentence) -> Option<Production> {
        let (grammar, shortest) = (self.new.grammar(), self.new.automaton.derived.shortest());
        let is_telling = |&it: &Production| {
            let rule = grammar.lhs(it);
            self.across(Side::New).nonterminal(rule).is_none() && shortest.production(rule) != Some(it)
        };
        let steps = self.new.parser(sentence.start).steps(&sentence.tokens).0;
        steps.into_iter().filter_map(|step| step.taken.reduction()).find(is_telling)
    }

    fn example(
        self,
        sort: &Sort,
        sentence: Sentence,
        trigger: Trigger,
        through: Option<Production>,
    ) -> Option<Example> {
        let (side, difference) = (sort.difference.side(), sort.difference);
        let translated = self.in_both(side, &sentence)?;
        let outcomes =
            [0, 1].map(|it| self.version(Side::BOTH[it]).parser(translated[it].start).tree(&translated[it].tokens));
        let is_deleted = difference == Difference::Lost
            && matches!(trigger, Trigger::Edit(Edit::Removed(removed)) if sort.own.contains(&(Side::Old, removed)));
        Some(Example { difference, sentence, trigger, through, is_deleted, outcomes })
    }
}

fn search(
    probers: &[Prober<'_>; 2],
    partings: &[Parting],
    suspects: &FxHashMap<(State, Token), Trigger>,
    witnesses: &mut Witnesses<'_>,
    budget: &Budget,
) -> Result<(), Stop> {
    let mut by_suspect: BTreeMap<Trigger, Vec<Parting>> = BTreeMap::new();
    partings.iter().for_each(|it| by_suspect.entry(suspects[&it.new]).or_default().push(*it));
    let productions: Vec<(&Prober<'_>, Production)> =
        probers.iter().flat_map(|prober| prober.own_productions().into_iter().map(move |it| (prober, it))).collect();
    // Most searches end early, so each may take twice its even share of what is left.
    let mut turns = productions.len() + by_suspect.len() + probers.len();
    let mut share = || {
        turns -= 1;
        2 * budget.left() / (turns as u64 + 1)
    };
    for (prober, production) in productions {
        prober.try_production(production, share(), witnesses, budget)?;
    }
    for partings in by_suspect.values() {
        try_partings(probers, partings, share(), witnesses, budget)?;
    }
    probers.iter().try_for_each(|prober| prober.try_all_sentences(witnesses, budget))
}
