//! The violations of LL(1), in terms of the rules as written.

use grammar_core::sets::{Usefulness, Violation, violations};
use grammar_core::{Budget, Production, QUESTION_STEPS, Stop};
use rustc_hash::FxHashSet;

use crate::model::{Model, Provenance, Sugar};
use crate::problem::{Finding, Ll1Fault, Problem};

/// How many rules of a cycle are kept.
const MAX_STEPS: usize = 8;

/// `None` where the budget of one question does not suffice.
pub fn is_ll1(model: &Model, budget: &Budget) -> Result<Option<bool>, Stop> {
    budget.within(QUESTION_STEPS, |budget| check(model, budget).map(|findings| findings.is_empty()))
}

pub(super) fn check(model: &Model, budget: &Budget) -> Result<Vec<Finding>, Stop> {
    let written = Model::build(model.shared_sources(), Sugar::AsRules);
    let (mut told, mut findings) = (FxHashSet::default(), Vec::new());
    for violation in violations(written.grammar(), &Usefulness::of(written.grammar()), budget)? {
        let (production, other) = places(&written, &violation);
        let (span, fault) = (written.origin(production), fault(&written, production, violation));
        if told.insert((span, fault.clone())) {
            let other = other.map(|other| written.origin(other)).filter(|&other| other != span);
            findings.push(Problem::NotLl1 { fault, other }.at(span));
        }
    }
    Ok(findings)
}

/// The production at fault, and the one that it clashes with.
fn places(model: &Model, violation: &Violation) -> (Production, Option<Production>) {
    match *violation {
        Violation::LeftRecursion(production, _) => (production, None),
        Violation::SameStart { later, earlier, .. } | Violation::BothEmpty { later, earlier } => (later, Some(earlier)),
        Violation::StartsAndFollows { starting, .. } if model.provenance(starting) == Provenance::Helper => {
            (starting, None)
        }
        Violation::StartsAndFollows { starting, empty, .. } => (starting, Some(empty)),
    }
}

fn fault(model: &Model, production: Production, violation: Violation) -> Ll1Fault {
    let (grammar, is_sugar) = (model.grammar(), model.provenance(production) == Provenance::Helper);
    let body = |production: Production| model.spell_string(grammar.rhs(production));
    let rule = model.spell(grammar.lhs(production)).into_owned();
    match violation {
        Violation::LeftRecursion(..)
            if is_sugar && grammar.rhs(production).last() == Some(&grammar.lhs(production).into()) =>
        {
            Ll1Fault::RepeatsEmpty { rule }
        }
        Violation::LeftRecursion(_, cycle) => {
            let steps = cycle.iter().take(MAX_STEPS).map(|&step| model.spell(step).into_owned());
            Ll1Fault::LeftRecursion { rule, cycle: steps.collect(), is_cut: cycle.len() > MAX_STEPS }
        }
        Violation::SameStart { later, earlier, tokens } => {
            Ll1Fault::SameStart { rule, bodies: [earlier, later].map(body), tokens }
        }
        Violation::BothEmpty { later, earlier } => Ll1Fault::BothEmpty { rule, bodies: [earlier, later].map(body) },
        Violation::StartsAndFollows { tokens, .. } if is_sugar => Ll1Fault::SugarStartsAndFollows { rule, tokens },
        Violation::StartsAndFollows { starting, empty, tokens } => {
            Ll1Fault::StartsAndFollows { rule, starting: body(starting), empty: body(empty), tokens }
        }
    }
}
