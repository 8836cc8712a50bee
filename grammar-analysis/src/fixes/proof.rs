//! Checks the very text that a remedy would write. The search judged a grammar; a printer could spoil that.

use grammar_core::compare::{Key, Versions};
use grammar_core::remedy::{Change, Objection, Proposal, Replacement, apply, judge};
use grammar_core::search::{Automaton, Cause};
use grammar_core::{Budget, Cancel, Grammar, Nonterminal, Stop, Symbol};
use rustc_hash::FxHashSet;

use super::expectations;
use crate::checks::values::brings_error;
use crate::input::keeps_samples;
use crate::model::Model;
use crate::rewrite::{Naming, Obstacle, Printed, Removed, keep_comments, print};
use crate::{Analysis, TextEdit};

/// A text whose checks take longer is not offered.
const STEPS_FOR_ONE: u64 = 400_000_000;

pub(super) struct Proved {
    pub(super) edits: Vec<TextEdit>,
    pub(super) is_noticeable: bool,
}

pub(super) enum Failure {
    Unprinted(Obstacle),
    Harm(Objection),
    Sample,
}

/// Fails only if cancelled.
pub(super) fn prove(
    old: &Analysis,
    causes: &[Cause],
    proposal: &Proposal,
    cancel: &Cancel,
) -> Result<Result<Proved, Failure>, Stop> {
    let printed = match print(old.model(), &proposal.changes) {
        Ok(printed) => printed,
        Err(obstacle) => return Ok(Err(Failure::Unprinted(obstacle))),
    };
    match check(old, causes, proposal, printed, &Budget::with_steps(cancel, STEPS_FOR_ONE)) {
        Err(stop) if stop != Stop::Cancelled => Ok(Err(Failure::Harm(Objection::OutOfBudget))),
        outcome => outcome,
    }
}

fn check(
    old: &Analysis,
    causes: &[Cause],
    proposal: &Proposal,
    printed: Printed,
    budget: &Budget,
) -> Result<Result<Proved, Failure>, Stop> {
    let Printed { edits, is_noticeable, has_new_mid_rule_action } = printed;
    let mut edits = keep_comments(old.model(), edits, Removed::Moved);
    let misprinted = Ok(Err(Failure::Unprinted(Obstacle::Layout)));
    let Some(new) = old
        .after(&edits)
        .filter(|new| !brings_error(old.model(), new.model()))
        .filter(|new| new.model().is_whole() && has_meant_rules(old.model(), &proposal.changes, new.model()))
    else {
        return misprinted;
    };
    let (Some(before), Some(after)) = (Automaton::of(old.derived(), budget)?, Automaton::of(new.derived(), budget)?)
    else {
        return misprinted;
    };
    // An action in mid-rule is a rule of its own, and so is each copy of it.
    let has_actions =
        has_new_mid_rule_action || new.grammar().nonterminals().any(|it| new.model().is_action(it.into()));
    if after.table.shift_reduce + after.table.reduce_reduce > proposal.conflicts_left {
        return if has_actions { Ok(Err(Failure::Unprinted(Obstacle::Order))) } else { misprinted };
    }
    let ended: Vec<&Cause> = proposal.ends.iter().map(|&it| &causes[it]).collect();
    let judgement =
        judge(&Versions { old: before, new: after, comparison: &old.model().compare(new.model()) }, &ended, budget)?;
    let reshapes = proposal.changes.iter().any(|it| matches!(it, Change::Replace(it) if it.is_reshaping()));
    match (judgement.loses, judgement.strays) {
        (Some(lost), _) if proposal.judgement.loses.is_none() => return Ok(Err(Failure::Harm(Objection::Loses(lost)))),
        (_, Some(stray)) if !reshapes => return Ok(Err(Failure::Harm(Objection::Regroups(stray)))),
        _ => {}
    }
    if !keeps_samples((old, &new), |_| true, budget)? {
        return Ok(Err(Failure::Sample));
    }
    let restated = expectations::updated((old.model(), before.table), (new.model(), after.table));
    edits.extend(keep_comments(old.model(), restated, Removed::Moved));
    if old.sources().edited(&edits).is_some() { Ok(Ok(Proved { edits, is_noticeable })) } else { misprinted }
}

/// Whether `new` has the rules that `changes` make of `old`, and so their language.
pub(super) fn has_meant_rules(old: &Model, changes: &[Change], new: &Model) -> bool {
    let (meant, unchanged) = (apply(old.grammar(), changes), Replacement::default());
    let replacement = if let Some(Change::Replace(it)) = changes.first() { it } else { &unchanged };
    let was_action = |symbol: Symbol| {
        symbol.nonterminal().is_some_and(|it| it.index() < old.grammar().nonterminal_count()) && old.is_action(symbol)
    };
    rules_in_use(&meant, &Naming::new(old, replacement).keys(&meant), &was_action)
        == rules_in_use(new.grammar(), &new.keys(), &|it| new.is_action(it))
}

/// Each as the keys of its rule and its symbols, without actions.
fn rules_in_use(grammar: &Grammar, keys: &[Key], is_action: &dyn Fn(Symbol) -> bool) -> FxHashSet<Vec<Key>> {
    let (mut rules, mut seen, mut pending) = (FxHashSet::default(), FxHashSet::default(), vec![Nonterminal::ACCEPT]);
    while let Some(rule) = pending.pop() {
        for &production in grammar.productions_of(rule) {
            let symbols = grammar.rhs(production).iter().copied().filter(|&it| !is_action(it));
            pending.extend(symbols.clone().filter_map(Symbol::nonterminal).filter(|&it| seen.insert(it)));
            rules
                .insert(std::iter::once(rule.into()).chain(symbols).map(|it| keys[grammar.symbol_index(it)]).collect());
        }
    }
    rules
}
