//! Finds an example for each move of a conflict. Where no one stack allows both, the construction has made it.

use std::sync::Arc;

use super::builder::Builder;
use super::cause::Verdict;
use super::examples::Likeness;
use super::inputs::Inputs;
use super::question::Evidence;
use crate::lr::{Move, State};
use crate::{Budget, Production, Stop, Token};

pub(super) fn examples(
    inputs: &Inputs<'_>,
    (state, token): (State, Token),
    moves: [Move; 2],
    budget: &Budget,
) -> Result<(Verdict, Option<Arc<Evidence>>), Stop> {
    let automaton = inputs.automaton;
    let stack_for = |moves: &[Move]| {
        let reductions: Vec<Production> = moves.iter().filter_map(|it| it.reduction()).collect();
        Ok(inputs.ways.contexts(automaton, state, token, &reductions, 1, budget)?.pop().map(|context| context.stack))
    };
    let common = stack_for(&moves)?;
    let [one, other] =
        moves.map(|chosen| match if common.is_some() { common.clone() } else { stack_for(&[chosen])? } {
            Some(stack) => Builder::at_choice(automaton, &stack, budget).through(chosen, token, None),
            None => Ok(None),
        });
    let likeness = if common.is_some() { Likeness::Prefix } else { Likeness::None };
    let evidence =
        one?.zip(other?).and_then(|trees| Evidence::of(automaton.grammar(), trees.into(), token, likeness, common));
    let verdict = match (likeness, &evidence) {
        (Likeness::None, Some(_)) => Verdict::LalrMerge,
        (Likeness::None, None) => Verdict::Spurious,
        _ => Verdict::Unknown,
    };
    Ok((verdict, evidence))
}
