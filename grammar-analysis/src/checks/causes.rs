//! Sets the causes that the searches found beside the text and the table.

use grammar_core::lr::{State, Table};
use grammar_core::remedy::Remedies;
use grammar_core::search::{Cause, Explanations};
use grammar_core::{Budget, Grammar, Symbol, Token};

use super::lost::rejected_text;
use crate::model::{Model, Provenance};
use crate::problem::{Culprit, Explained, Resolution};

/// The places of the causes, in the order of the text.
pub fn by_place(model: &Model, explanations: &Explanations) -> Vec<usize> {
    let mut places: Vec<usize> = (0..explanations.causes.len()).collect();
    places.sort_by_key(|&it| model.origin(explanations.causes[it].reduction).key());
    places
}

/// Of the cause at `index`.
pub fn explained(model: &Model, table: &Table, remedies: &Remedies, index: usize, budget: &Budget) -> Explained {
    let cause = &remedies.explanations.causes[index];

    Explained {
        cause: cause.clone(),
        culprit: culprit(model, cause),
        resolution: resolution(model.grammar(), table, cause.at.0, cause.at.1),
        rejected: cause.rejected.as_ref().and_then(|sentence| rejected_text(model, table, sentence, budget)),
        remedies: remedies.group_of(index).map(|group| remedies.groups[group].clone()),
    }
}

pub(super) fn resolution(grammar: &Grammar, table: &Table, state: State, token: Token) -> Resolution {
    match table.each_move(state, token).next() {
        _ if grammar.options.glr => Resolution::TriesBoth,
        Some(taken) if !table.forbids(state, token) => Resolution::Takes(taken),
        _ => Resolution::Refuses,
    }
}

fn culprit(model: &Model, cause: &Cause) -> Culprit {
    let grammar = model.grammar();
    if let Some(action) = cause.reductions().find(|&it| model.provenance(it) == Provenance::MidRuleAction) {
        return Culprit::MidRuleAction(action);
    } else if let Some(empty) = cause.reductions().find(|&it| grammar.rhs(it).is_empty()) {
        return Culprit::EmptyRule(empty);
    }
    let (own, rival) = (grammar.rhs(cause.reduction), grammar.rhs(cause.rival));
    let rule = Symbol::from(grammar.lhs(cause.reduction));
    let ends_in_itself = own.last() == Some(&rule);
    if !cause.is_shift_reduce || own.len() < 2 {
        Culprit::Other
    } else if (ends_in_itself && (rival.first() == Some(&rule) || own[0] == rule))
        || (own.first() == own.last() && own[0].token().is_none())
    {
        Culprit::Operators
    } else if (ends_in_itself || rival.starts_with(own)) && opens_twice(cause, own[0]) {
        Culprit::Dangling
    } else {
        Culprit::Other
    }
}

/// As in `if … if … • else`.
fn opens_twice(cause: &Cause, opener: Symbol) -> bool {
    let before = cause.examples.as_ref().map(|trees| trees[0].leaves().0).unwrap_or_default();
    before.iter().filter(|&&symbol| symbol == opener).count() == 2
}
