//! Makes up the sentences on which two parsers are likely to differ.
//!
//! Edits are small, so the search starts from what differs: each production that only one version has, and each place
//! where the tables part. Last it goes through all sentences from the shortest up, which settles small grammars.

use rustc_hash::FxHashSet;

use super::delta::{Delta, Side};
use super::lockstep::Parting;
use super::witnesses::Witnesses;
use crate::grammar::Form;
use crate::lr::{Move, State};
use crate::search::{Inputs, Surroundings, each_sentence};
use crate::{Budget, Grammar, Nonterminal, Production, Sentence, Stop, Symbol, Token};

/// For one production, and for all the partings of one suspect.
const PRODUCTION_STEPS: u64 = 6_000_000;
const SUSPECT_STEPS: u64 = 10_000_000;
const PARTING_STEPS: u64 = 1_500_000;
/// For each version's sentences in turn: all up to seven tokens or so, where there are four kinds.
const ENUMERATION_STEPS: u64 = 4_000_000;
/// With more kinds of token, that would end before the third token.
const MAX_ENUMERATED_TOKENS: usize = 100;

const MAX_CONTEXTS: usize = 32;
const MAX_EXPANSIONS: usize = 1500;
const MAX_PARTINGS: usize = 24;
/// Of random sentences for each form.
const PRODUCTION_ROUNDS: usize = 30;
const PARTING_ROUNDS: usize = 6;

/// The search in one version.
pub(super) struct Prober<'a> {
    delta: Delta<'a>,
    side: Side,
    inputs: Inputs<'a>,
    surroundings: Surroundings<'a>,
}

impl<'a> Prober<'a> {
    pub(super) fn new(delta: Delta<'a>, side: Side, budget: &Budget) -> Result<Prober<'a>, Stop> {
        let automaton = delta.version(side).automaton;
        let surroundings = Surroundings::under(automaton.derived, Nonterminal::ACCEPT, budget)?;
        Ok(Prober { delta, side, inputs: Inputs::new(automaton, budget)?, surroundings })
    }

    fn grammar(&self) -> &'a Grammar {
        self.delta.version(self.side).grammar()
    }

    /// Tries the shortest sentence of every form, and if none differs, random ones until one does.
    fn try_forms(
        &self,
        forms: &[Form],
        rounds: usize,
        witnesses: &mut Witnesses<'_>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let mut differs = |sentence: &Sentence| witnesses.try_out(self.side, sentence, budget);
        let mut has_found = false;
        self.inputs.find(forms, 0, budget, |sentence| {
            has_found |= differs(sentence)?;
            Ok(false)
        })?;
        Ok(has_found || (rounds > 0 && self.inputs.find(forms, rounds, budget, differs)?.is_some()))
    }

    /// Those of the nearest rules first.
    fn reached_productions(&self) -> impl Iterator<Item = Production> {
        self.surroundings.reached.iter().flat_map(|&rule| self.grammar().productions_of(rule)).copied()
    }

    /// Those that the other version lacks, the edits before the rules that they bring with them.
    pub(super) fn own_productions(&self) -> Vec<Production> {
        let mut own: Vec<Production> =
            self.reached_productions().filter(|&it| self.delta.is_own(self.side, it)).collect();
        own.sort_by_key(|&it| self.delta.edit_of(self.side, it).is_none());
        own
    }

    pub(super) fn try_production(
        &self,
        production: Production,
        share: u64,
        witnesses: &mut Witnesses<'_>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let (rule, rhs) = (self.grammar().lhs(production), self.grammar().rhs(production));
        budget.within(share.min(PRODUCTION_STEPS), |budget| {
            let forms = match rule {
                Nonterminal::ACCEPT => vec![self.inputs.form_of_start(production)],
                _ => self.surroundings.forms(rule, rhs, MAX_CONTEXTS),
            };
            budget.spend(forms.iter().map(|it| it.symbols.len()).sum())?;
            if !self.try_forms(&forms, 0, witnesses, budget)? && !self.try_expansions(production, witnesses, budget)? {
                self.try_forms(&forms, PRODUCTION_ROUNDS, witnesses, budget)?;
            }
            Ok(())
        })?;
        Ok(())
    }

    /// A narrower rule in the place of a wider one may lack one alternative in hundreds. So each is tried once.
    fn try_expansions(
        &self,
        production: Production,
        witnesses: &mut Witnesses<'_>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let (grammar, rhs) = (self.grammar(), self.grammar().rhs(production));
        for (position, root) in self.changed_rules(production) {
            let under = Surroundings::under(self.inputs.automaton.derived, root, budget)?;
            for &inner in under.reached.iter().flat_map(|&it| grammar.productions_of(it)).take(MAX_EXPANSIONS) {
                let phrase = under.nearest(grammar.lhs(inner), grammar.rhs(inner)).symbols;
                let alternative = [&rhs[..position], &phrase, &rhs[position + 1..]].concat();
                let form = self.surroundings.nearest(grammar.lhs(production), &alternative);
                budget.spend(form.symbols.len())?;
                if self.try_forms(&[form], 0, witnesses, budget)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The rules in a production, with their positions. Those that its counterpart has too come last.
    fn changed_rules(&self, production: Production) -> Vec<(usize, Nonterminal)> {
        let edit = self.delta.edit_of(self.side, production);
        let counterpart = edit.and_then(|it| if self.side == Side::Old { it.in_new() } else { it.in_old() });
        let kept = counterpart.map_or(&[][..], |it| self.delta.version(self.side.other()).grammar().rhs(it));
        let symbols = self.grammar().rhs(production).iter().enumerate();
        let mut rules: Vec<_> = symbols.filter_map(|(position, it)| Some((position, it.nonterminal()?))).collect();
        rules.sort_by_key(|&(_, rule)| {
            self.delta.across(self.side).symbol(rule.into()).is_some_and(|it| kept.contains(&it))
        });
        rules
    }

    /// For each keyword that falls back only in this version, sentences with it in each place of its fallback.
    pub(super) fn try_fallbacks(&self, witnesses: &mut Witnesses<'_>, budget: &Budget) -> Result<(), Stop> {
        let (grammar, across, others) =
            (self.grammar(), self.delta.across(self.side), self.delta.version(self.side.other()).fallbacks);
        for (&keyword, &fallback) in &self.delta.version(self.side).fallbacks.0 {
            let theirs = across.token(keyword).and_then(|it| others.of(it));
            if theirs.is_some() && theirs == across.token(fallback) {
                continue;
            }
            budget.spend(grammar.item_count())?;
            let users = self.reached_productions().filter(|&it| grammar.rhs(it).contains(&fallback.into()));
            let mut forms = Vec::new();
            for user in users.take(MAX_CONTEXTS) {
                let swapped = |&symbol: &Symbol| if symbol == fallback.into() { keyword.into() } else { symbol };
                let rhs: Vec<Symbol> = grammar.rhs(user).iter().map(swapped).collect();
                forms.extend(self.surroundings.forms(grammar.lhs(user), &rhs, MAX_CONTEXTS));
            }
            if self.try_forms(&forms, 0, witnesses, budget)? {
                break;
            }
        }
        Ok(())
    }

    /// An accepted sentence for each further start symbol that the other version lacks.
    pub(super) fn own_entries(&self, budget: &Budget) -> Result<Vec<Sentence>, Stop> {
        let (version, mut found) = (self.delta.version(self.side), Vec::new());
        for &accepting in self.grammar().productions_of(Nonterminal::ACCEPT) {
            let form = self.inputs.form_of_start(accepting);
            if self.delta.in_both(self.side, &Sentence { start: form.start, tokens: Vec::new() }).is_none() {
                let is_accepted = |it: &Sentence| Ok(version.parser(it.start).accepts(&it.tokens));
                found.extend(self.inputs.find(&[form], PRODUCTION_ROUNDS, budget, is_accepted)?);
            }
        }
        Ok(found)
    }

    /// Sentences through each move that the rules allow at a place, whichever the parser makes.
    fn try_place(
        &self,
        (state, token): (State, Token),
        witnesses: &mut Witnesses<'_>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let version = self.delta.version(self.side);
        let reductions = version.contenders(state, token);
        let Some(&first) = reductions.first() else { return Ok(()) };
        let shift = version.readers(state, token).next().map(|_| Move::Shift);
        for chosen in reductions.iter().take(3).copied().map(Move::Reduce).chain(shift) {
            budget.within(PARTING_STEPS, |budget| {
                let forms = self.inputs.forms((state, token), first, chosen, budget)?;
                self.try_forms(&forms, PARTING_ROUNDS, witnesses, budget)
            })?;
        }
        Ok(())
    }

    pub(super) fn try_all_sentences(&self, witnesses: &mut Witnesses<'_>, budget: &Budget) -> Result<(), Stop> {
        if self.grammar().token_count() <= MAX_ENUMERATED_TOKENS {
            budget.within(ENUMERATION_STEPS, |budget| {
                each_sentence(self.inputs.automaton, budget, |it| {
                    witnesses.try_out(self.side, it, budget).map(|_| false)
                })
            })?;
        }
        Ok(())
    }
}

/// Tries some of one suspect's partings in both versions: those nearest to the start, with each token in turn.
pub(super) fn try_partings(
    probers: &[Prober<'_>; 2],
    partings: &[Parting],
    share: u64,
    witnesses: &mut Witnesses<'_>,
    budget: &Budget,
) -> Result<(), Stop> {
    let (mut states, mut tokens) = (FxHashSet::default(), FxHashSet::default());
    let mut turns: Vec<(u8, &Parting)> = partings
        .iter()
        .map(|it| (u8::from(!states.insert(it.new.0)) + u8::from(!tokens.insert(it.new.1)), it))
        .collect();
    turns.sort_by_key(|&(turn, _)| turn);
    budget.within(share.min(SUSPECT_STEPS), |budget| {
        for (_, parting) in turns.into_iter().take(MAX_PARTINGS) {
            probers[1].try_place(parting.new, witnesses, budget)?;
            probers[0].try_place(parting.old, witnesses, budget)?;
        }
        Ok(())
    })?;
    Ok(())
}
