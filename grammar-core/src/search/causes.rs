//! Gathers the conflicts that have the same two alternatives and the same verdict, and finds inputs for them.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::Automaton;
use super::cause::{Cause, Verdict};
use super::examples::chosen;
use super::inputs::Inputs;
use super::question::Question;
use crate::grammar::Form;
use crate::lr::{Move, State};
use crate::{Budget, Production, Sentence, Stop, Token};

/// Each is shown with its examples, and has a search for remedies.
pub const MAX_CAUSES: usize = 20_000;
/// For the inputs of one cause.
const INPUT_STEPS: u64 = 3_000_000;
/// How many random sentences are made of each form: to reach the choice, and to find one that it loses.
const REACHING_ROUNDS: usize = 30;
const LOSING_ROUNDS: usize = 4;

#[derive(PartialEq, Eq, Hash)]
struct Likes {
    moves: [Move; 2],
    rival: Production,
    verdict: Verdict,
}

/// `steps` are for the inputs. Causes that they do not last for have none.
pub(super) fn gather(
    inputs: &Inputs<'_>,
    questions: &[Question],
    steps: u64,
    budget: &Budget,
) -> Result<Vec<Cause>, Stop> {
    let mut groups: Vec<Vec<&Question>> = Vec::new();
    let mut group_of = FxHashMap::default();
    for question in questions {
        let likes = Likes {
            moves: question.moves(),
            rival: rival_production(inputs.automaton, question),
            verdict: question.verdict,
        };
        let group = *group_of.entry(likes).or_insert(groups.len());
        if group < MAX_CAUSES {
            groups.resize_with(groups.len().max(group + 1), Vec::new);
            groups[group].push(question);
        }
    }
    let mut causes: Vec<Cause> = groups.iter().map(|group| cause(inputs.automaton, group)).collect();
    budget.within(steps, |budget| {
        for (cause, group) in causes.iter_mut().zip(&groups) {
            budget.within(INPUT_STEPS, |budget| add_inputs(inputs, cause, shown(group), budget))?;
        }
        Ok(())
    })?;
    Ok(causes)
}

fn rival_production(automaton: Automaton<'_>, question: &Question) -> Production {
    let (grammar, machine, (state, token)) = (automaton.grammar(), automaton.machine(), question.at);
    let reader = || machine.target(state, token.into()).map(|next| grammar.production_of(machine.kernel(next)[0]));
    let in_example = || chosen(&question.evidence.as_ref()?.whole[1]);
    question.rival.reduction().or_else(in_example).or_else(reader).unwrap_or(question.reduction)
}

/// The first whose example shows its own token.
fn shown<'q>(group: &[&'q Question]) -> &'q Question {
    let shows_own_token = |question: &&Question| {
        question.evidence.as_ref().is_some_and(|it| it.whole[0].leaves().1.first() == Some(&question.at.1.into()))
    };
    group.iter().copied().find(shows_own_token).unwrap_or(group[0])
}

fn cause(automaton: Automaton<'_>, group: &[&Question]) -> Cause {
    let shown = shown(group);
    let tokens: BTreeSet<Token> = group.iter().map(|question| question.at.1).collect();
    Cause {
        reduction: shown.reduction,
        rival: rival_production(automaton, shown),
        is_shift_reduce: shown.rival == Move::Shift,
        verdict: shown.verdict,
        tokens: tokens.into_iter().collect(),
        count: group.iter().filter(|question| question.is_counted).count(),
        at: shown.at,
        places: group.iter().map(|question| question.at).collect(),
        examples: shown.evidence.as_ref().map(|evidence| evidence.shown.clone()),
        input: None,
        rejected: None,
    }
}

fn add_inputs(inputs: &Inputs<'_>, cause: &mut Cause, shown: &Question, budget: &Budget) -> Result<(), Stop> {
    let Some(evidence) = &shown.evidence else { return Ok(()) };
    let places: FxHashSet<(State, Token)> = cause.places.iter().copied().collect();
    let mut forms: Vec<Form> = evidence.whole.iter().map(|tree| inputs.form(tree)).collect();
    let arrives =
        |it: &Sentence| Ok(inputs.automaton.parser(it.start).places(&it.tokens).iter().any(|at| places.contains(at)));
    cause.input = inputs.find(&forms, 0, budget, arrives)?;
    if cause.verdict != Verdict::Ambiguous {
        cause.rejected = inputs.find(&forms[..1], LOSING_ROUNDS, budget, |it| {
            let misstep = inputs.automaton.parser(it.start).misstep(&it.tokens, budget)?;
            Ok(misstep.is_some_and(|it| places.contains(&(it.state, it.token))))
        })?;
    }
    if cause.input.is_none() {
        for chosen in shown.moves() {
            forms.extend(inputs.forms(shown.at, shown.reduction, chosen, budget)?);
        }
        cause.input = inputs.find(&forms, REACHING_ROUNDS, budget, arrives)?;
    }
    Ok(())
}
