//! Changes that mend nothing, and must break nothing.

use grammar_core::compare::{Difference, Versions};
use grammar_core::remedy::{Change, inlining};
use grammar_core::search::Automaton;
use grammar_core::{Budget, Cancel, Sentence, Stop, Token};

use super::fix::Fix;
use super::guard::{CHECK_STEPS, refactored};
use super::proof::has_meant_rules;
use crate::model::Provenance;
use crate::names::NameId;
use crate::rewrite::{Printed, Removed, keep_comments};
use crate::wording::titles;
use crate::{Analysis, Span, TextEdit, Written, rewrite};

pub fn extract(analysis: &Analysis, selection: Span, cancel: &Cancel) -> Option<Fix> {
    let (name, edits) = rewrite::extract(Some(analysis.model()).filter(|it| it.can_be_refactored())?, selection)?;
    is_harmless(analysis, &edits, cancel).then(|| Fix { title: titles::extract(&name), edits })
}

/// Inlines the use at `only`, or else all uses.
pub fn inline(analysis: &Analysis, name: NameId, only: Option<Span>, cancel: &Cancel) -> Option<Fix> {
    if !analysis.model().can_be_refactored() {
        return None;
    }
    let edits = rewrite::inline(analysis.model(), name, only).or_else(|| inlined_with_actions(analysis, name, only))?;
    let edits = keep_comments(analysis.model(), edits, Removed::Moved);
    let spelling = analysis.model().names()[name].declared_spelling(analysis.sources());
    is_harmless(analysis, &edits, cancel).then(|| Fix { title: titles::inline(spelling, only.is_none()), edits })
}

/// Unlike [`rewrite::inline`], this keeps no sugar as it is written, but it composes actions.
fn inlined_with_actions(analysis: &Analysis, name: NameId, only: Option<Span>) -> Option<Vec<TextEdit>> {
    let (model, rule) = (analysis.model(), analysis.model().names()[name].symbol?.nonterminal()?);
    if !model.is_whole() {
        return None;
    }
    let site = |span: Span| {
        let (written, grammar) = (Written::holding(model.sources(), span)?, model.grammar());
        let user = grammar
            .productions()
            .find(|&it| model.provenance(it) == Provenance::Written && model.origin(it).contains(span))?;
        let position = written.alternative().values().position(|part| written.span_of(part).contains(span))?;
        (grammar.rhs(user).get(position) == Some(&rule.into())).then_some((user, position))
    };
    let only = if let Some(span) = only { Some(site(span)?) } else { None };
    let changes = [Change::Replace(inlining(analysis.derived(), &model.customs(), rule, only)?)];
    let Printed { edits, is_noticeable: false, has_new_mid_rule_action: false } =
        rewrite::print(model, &changes).ok()?
    else {
        return None;
    };
    has_meant_rules(model, &changes, analysis.after(&edits)?.model()).then_some(edits)
}

/// The rules keep their language by construction. But precedence acts on productions, and could now regroup or
/// reject input with no conflict to warn of it.
fn is_harmless(old: &Analysis, edits: &[TextEdit], cancel: &Cancel) -> bool {
    if cancel.is_cancelled() {
        return false;
    }
    let Ok(new) = refactored(old, edits, cancel) else { return false };
    let has_precedence = Token::below(old.grammar().token_count()).any(|it| old.grammar().precedence(it).is_some());
    !has_precedence || silent_difference(old, &new, &Budget::with_steps(cancel, CHECK_STEPS)) == Ok(None)
}

fn silent_difference(old: &Analysis, new: &Analysis, budget: &Budget) -> Result<Option<Sentence>, Stop> {
    let (Some(before), Some(after)) = (Automaton::of(old.derived(), budget)?, Automaton::of(new.derived(), budget)?)
    else {
        return Ok(None);
    };
    let versions = Versions { old: before, new: after, comparison: &old.model().compare(new.model()) };
    versions.find(budget, |it| {
        Ok(versions.difference(it).is_some_and(|it| it != Difference::Rejected) && !versions.meets_conflict(it))
    })
}
