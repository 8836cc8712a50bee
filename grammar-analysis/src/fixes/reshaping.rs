//! Removing left recursion and factoring a common prefix, checked on the edited text.

use grammar_core::compare::{Difference, Versions};
use grammar_core::search::Automaton;
use grammar_core::{Budget, Cancel, Stop};

use super::fix::{Declined, Fix};
use super::guard::{CHECK_STEPS, refactored};
use crate::names::NameId;
use crate::rewrite::reshaping::{self, Hindrance, Reshaped};
use crate::rewrite::{Removed, keep_comments};
use crate::wording::reshaping::{SideEffects, factor, hindrance, remove_recursion, with_effects};
use crate::{Analysis, Span, Written};

/// For the rule at `place`.
pub fn remove_left_recursion(analysis: &Analysis, place: Span, cancel: &Cancel) -> Option<Result<Fix, Declined>> {
    let (rule, spelling) = rule_at(analysis, place)?;
    let checked = reshaping::remove_left_recursion(analysis, rule)?.and_then(|reshaped| {
        let new = edited(analysis, &reshaped, cancel)?;
        let is_reshaped = |name: &str| name == spelling || reshaped.new_rules.iter().any(|it| it == name);
        let mut rules = new.model().names().iter().filter(|(_, it)| is_reshaped(it.declared_spelling(new.sources())));
        if rules.any(|(id, _)| reshaping::is_left_recursive(&new, id)) {
            return Err(Hindrance::HiddenRecursion);
        }
        Ok((reshaped, SideEffects { regroups: true, ..side_effects(analysis, rule, &new, cancel)? }))
    });
    Some(offer(analysis, remove_recursion(spelling), checked))
}

/// For the alternatives that start as the one at `place` does.
pub fn factor_prefix(analysis: &Analysis, place: Span, cancel: &Cancel) -> Option<Result<Fix, Declined>> {
    let (rule, spelling) = rule_at(analysis, place)?;
    let (prefix, reshaped) = reshaping::factor_prefix(analysis.model(), rule, place)?;
    let checked = reshaped.and_then(|reshaped| {
        let effects = side_effects(analysis, rule, &edited(analysis, &reshaped, cancel)?, cancel)?;
        Ok((reshaped, effects))
    });
    Some(offer(analysis, factor(&prefix, spelling), checked))
}

/// `None` inside an action, where a cursor is about code, and in a grammar with errors.
fn rule_at(analysis: &Analysis, place: Span) -> Option<(NameId, &str)> {
    let at = analysis
        .sources()
        .item_at(place.file, place.range.start())
        .filter(|_| analysis.model().is_whole() && analysis.model().can_be_refactored())?;
    let head = at.item.rule().filter(|_| at.span(at.item.content()).contains(place))?.name;
    let is_in_action = Written::holding(analysis.sources(), place).is_some_and(|written| {
        let mut actions = written.alternative().values().filter(|it| it.is_action());
        actions.any(|it| written.span_of(it).range.contains(place.range.start()))
    });
    (!is_in_action).then_some((analysis.model().names().spelled_at(at.span(head))?, at.text(head)))
}

fn offer(
    analysis: &Analysis,
    title: String,
    checked: Result<(Reshaped, SideEffects), Hindrance>,
) -> Result<Fix, Declined> {
    match checked {
        Ok((reshaped, effects)) => Ok(Fix {
            title: with_effects(title, effects),
            edits: keep_comments(analysis.model(), reshaped.edits, Removed::Moved),
        }),
        Err(reason) => Err(Declined { title, reason: hindrance(&reason) }),
    }
}

fn edited(old: &Analysis, reshaped: &Reshaped, cancel: &Cancel) -> Result<Analysis, Hindrance> {
    let new = refactored(old, &reshaped.edits, cancel)?;
    if new.model().is_whole() { Ok(new) } else { Err(Hindrance::Unchecked) }
}

/// The rules keep their language by construction. The parser need not, where precedence or a conflict decides.
fn side_effects(old: &Analysis, rule: NameId, new: &Analysis, cancel: &Cancel) -> Result<SideEffects, Hindrance> {
    let budget = Budget::with_steps(cancel, CHECK_STEPS);
    let effects = compared(old, new, &budget).unwrap_or(Err(Hindrance::Unchecked))?;
    if effects.new_conflicts > 0 && is_ranked(old, rule, &budget) { Err(Hindrance::Precedence) } else { Ok(effects) }
}

/// Whether precedence settles a conflict of one of the rule's alternatives.
fn is_ranked(analysis: &Analysis, rule: NameId, budget: &Budget) -> bool {
    let Ok(Some(table)) = analysis.derived().table(budget) else { return false };
    let mut decisions = table.live_states.iter().flat_map(|&state| table.decisions_in(state));
    decisions.any(|it| analysis.model().name_of(analysis.grammar().lhs(it.production).into()) == Some(rule))
}

fn compared(old: &Analysis, new: &Analysis, budget: &Budget) -> Result<Result<SideEffects, Hindrance>, Stop> {
    let (Some(before), Some(after)) = (Automaton::of(old.derived(), budget)?, Automaton::of(new.derived(), budget)?)
    else {
        return Ok(Err(Hindrance::Unchecked));
    };
    let versions = Versions { old: before, new: after, comparison: &old.model().compare(new.model()) };
    let mut regroups = false;
    let harmed = versions.find(budget, |sentence| {
        let difference = versions.difference(sentence);
        regroups |= difference == Some(Difference::Regrouped);
        // Input that a conflict used to lose is no harm to gain.
        Ok(difference == Some(Difference::Lost)
            || (difference == Some(Difference::Gained) && !versions.meets_conflict(sentence)))
    })?;
    let conflicts = |it: Automaton<'_>| it.table.shift_reduce + it.table.reduce_reduce;
    let Some(sentence) = harmed else {
        return Ok(Ok(SideEffects { regroups, new_conflicts: conflicts(after).saturating_sub(conflicts(before)) }));
    };
    let input = old.model().spell_string(&sentence.tokens.iter().map(|&it| it.into()).collect::<Vec<_>>());
    let is_lost = versions.difference(&sentence) == Some(Difference::Lost);
    Ok(Err(if is_lost { Hindrance::Loses(input) } else { Hindrance::Gains(input) }))
}
