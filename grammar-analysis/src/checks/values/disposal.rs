//! Values that have a destructor, and that an alternative neither sets nor uses.

use super::body::Body;
use super::hooks::Hooks;
use crate::problem::{Finding, Holder, Problem, ValueProblem};

#[derive(Clone, Copy, Default)]
struct Handling {
    is_set: bool,
    is_used: bool,
}

pub(super) fn check(hooks: &Hooks<'_>, body: &Body<'_, '_>, out: &mut Vec<Finding>) {
    // What is wrong may be meant to use the very value.
    if body.is_unfinished {
        return;
    }
    let (mut handlings, mut sets_result) = (vec![Handling::default(); body.values.len()], false);
    for mention in body.dollars() {
        match mention.index {
            Some(index) if mention.is_result => handlings[index].is_set = true,
            Some(index) => handlings[index].is_used = true,
            None => sets_result |= mention.is_result,
        }
    }
    let mut report = |range, problem| out.push(Problem::Value(problem).at(body.opening(range)));
    if let Some(action) = body.final_action
        && !sets_result
        && hooks.has_destructor(body.result, false)
    {
        report(action.range, ValueProblem::Unset(body.result.holder));
    }
    for (index, (&value, Handling { is_set, is_used })) in body.values.iter().zip(handlings).enumerate() {
        let is_action = matches!(value.holder, Holder::Action(_));
        let is_passed_on = index == 0 && body.final_action.is_none();
        let (is_unset, is_unused) = (is_action && !is_set, !is_used && !is_passed_on);
        if !(is_unset || is_unused) || !hooks.has_destructor(value, is_set || is_used) {
            continue;
        }
        if is_unset {
            report(value.range, ValueProblem::Unset(value.holder));
        }
        if is_unused {
            report(value.range, ValueProblem::Unused { holder: value.holder, position: index + 1 });
        }
    }
}
