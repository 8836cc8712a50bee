//! Runs the strategies on every conflict, the cheapest first. Every verdict rests on evidence for that very state
//! and token.
//!
//! Each conflict has a budget of its own for each strategy. A pass has a budget too, so with many hard conflicts
//! some do not get all of theirs. The next pass then goes on where this one ended, and a verdict only ever gets
//! stronger.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::cause::Verdict;
use super::examples::{Likeness, shared_continuation};
use super::inputs::Inputs;
use super::question::{Evidence, Question};
use super::{ambiguity, lookahead, merging, operators};
use crate::lr::{Move, State, Table};
use crate::{Budget, Stop, Token};

/// For the examples of one conflict. Real grammars need under a tenth of it.
const EXAMPLE_STEPS: u64 = 20_000_000;
/// For one conflict in the first round, which decides most.
const FIRST_STEPS: u64 = 100_000;
/// Each round has so many times as much. A search starts afresh in each, which wastes a seventh at most.
const GROWTH: u64 = 8;
/// For following one stack, which branches little.
const ENDLESS_STEPS: u64 = 3_000_000;
/// The shares of a pass, in hundredths. The tenth that is left finds inputs for the causes.
const EXAMPLES_SHARE: u64 = 25;
const ROUNDS_SHARE: u64 = 60;
const ENDLESS_SHARE: u64 = 5;
/// How many of the latest ambiguities between the same two moves are tried on a further conflict.
const MAX_REUSED: usize = 32;
/// For each piece of a tree, or each state of a walk, that such a try looks at.
const REUSE_STEPS: usize = 8;

pub(super) struct Inquiry {
    pub(super) questions: Vec<Question>,
    ambiguities: Ambiguities,
}

/// Those that were found, by the two moves that they show.
type Ambiguities = FxHashMap<[Move; 2], Vec<Arc<Evidence>>>;

impl Inquiry {
    pub(super) fn new(table: &Table) -> Inquiry {
        Inquiry { questions: Question::all(table), ambiguities: Ambiguities::default() }
    }

    /// Says whether every conflict has had all of its budget. `progress` is told how many are decided, of how many.
    pub(super) fn pass(
        &mut self,
        inputs: &Inputs<'_>,
        steps: u64,
        budget: &Budget,
        progress: &mut dyn FnMut(usize, usize),
    ) -> Result<bool, Stop> {
        let share = |hundredths: u64| steps * hundredths / 100;
        let examples = budget.within(share(EXAMPLES_SHARE), |budget| {
            self.questions.iter_mut().try_for_each(|question| find_examples(inputs, question, budget))
        })?;
        let rounds =
            budget.within(share(ROUNDS_SHARE), |budget| self.rounds(inputs, steps / GROWTH, budget, progress))?;
        let endless = budget.within(share(ENDLESS_SHARE), |budget| {
            self.questions.iter_mut().try_for_each(|question| find_endless(inputs.automaton, question, budget))
        })?;
        Ok(examples.and(rounds).and(endless).is_some())
    }

    /// One hopeless conflict must not take all the time there is, so each has a little before any has more.
    fn rounds(
        &mut self,
        inputs: &Inputs<'_>,
        most: u64,
        budget: &Budget,
        progress: &mut dyn FnMut(usize, usize),
    ) -> Result<(), Stop> {
        let total = self.questions.len();
        let mut decided = self.questions.iter().filter(|question| !question.is_open()).count();
        let mut steps = FIRST_STEPS;
        while steps == FIRST_STEPS || steps < most {
            for question in self.questions.iter_mut().filter(|question| question.is_open()) {
                decide(inputs, question, &mut self.ambiguities, steps, budget)?;
                decided += usize::from(!question.is_open());
                progress(decided, total);
            }
            steps *= GROWTH;
        }
        Ok(())
    }
}

fn find_examples(inputs: &Inputs<'_>, question: &mut Question, budget: &Budget) -> Result<(), Stop> {
    let (automaton, at, moves) = (inputs.automaton, question.at, question.moves());
    if question.verdict != Verdict::Unknown {
        return Ok(());
    }
    let found = question.efforts.examples.attempt(EXAMPLE_STEPS, budget, |budget| {
        if question.rival == Move::Shift
            && let Some(trees) = operators::ambiguity(automaton, &inputs.ways, at, question.reduction, budget)?
            && let Some(evidence) = Evidence::of(automaton.grammar(), trees, at.1, Likeness::Whole, None)
        {
            return Ok((Verdict::Ambiguous, Some(evidence)));
        }
        merging::examples(inputs, at, moves, budget)
    })?;
    if let Some(found) = found {
        (question.verdict, question.evidence) = found;
    }
    Ok(())
}

fn decide(
    inputs: &Inputs<'_>,
    question: &mut Question,
    ambiguities: &mut Ambiguities,
    steps: u64,
    budget: &Budget,
) -> Result<(), Stop> {
    let (automaton, at, moves) = (inputs.automaton, question.at, question.moves());
    let known = ambiguities.entry(moves).or_default();
    for evidence in known.iter().rev().take(MAX_REUSED) {
        if holds_at(automaton, evidence, at, budget)? {
            (question.verdict, question.evidence) = (Verdict::Ambiguous, Some(evidence.clone()));
            return Ok(());
        }
    }
    let search =
        |budget: &Budget| ambiguity::search(automaton, &inputs.ways, at, question.reduction, question.rival, budget);
    let trees = question.efforts.ambiguity.attempt(steps, budget, search)?.flatten();
    if let Some(evidence) =
        trees.and_then(|trees| Evidence::of(automaton.grammar(), trees, at.1, Likeness::Whole, None))
    {
        known.push(evidence.clone());
        (question.verdict, question.evidence) = (Verdict::Ambiguous, Some(evidence));
    } else if question.evidence.is_some() {
        let needed = question
            .efforts
            .lookahead
            .attempt(steps, budget, |budget| lookahead::needed(automaton, at, moves, budget))?;
        question.verdict = needed.flatten().unwrap_or(question.verdict);
    }
    Ok(())
}

fn find_endless(automaton: Automaton<'_>, question: &mut Question, budget: &Budget) -> Result<(), Stop> {
    let (token, moves) = (question.at.1, question.moves());
    if question.verdict == Verdict::Unknown
        && let Some(stack) = question.evidence.as_ref().and_then(|it| it.stack.as_ref())
    {
        let search = |budget: &Budget| lookahead::is_endless(automaton, stack, token, moves, budget);
        if question.efforts.endless.attempt(ENDLESS_STEPS, budget, search)? == Some(true) {
            question.verdict = Verdict::UnboundedLookahead;
        }
    }
    Ok(())
}

/// An ambiguity holds wherever its root can begin and its prefix then leads to the state.
fn holds_at(
    automaton: Automaton<'_>,
    evidence: &Evidence,
    (state, token): (State, Token),
    budget: &Budget,
) -> Result<bool, Stop> {
    let (grammar, machine, example) = (automaton.grammar(), automaton.machine(), &evidence.shown[0]);
    let (before, after) = example.leaves();
    let next = shared_continuation(grammar, &evidence.shown).or(after.first().copied());
    budget.spend(REUSE_STEPS * example.0.len())?;
    if !next.is_some_and(|next| automaton.can_start(&[next], token)) {
        return Ok(false);
    }
    let origins = before.iter().fold(vec![state], |states, _| machine.all_predecessors(&states));
    budget.spend(REUSE_STEPS * origins.len() * before.len())?;
    let reads_root = |origin: State| example.root(grammar).and_then(|root| machine.target(origin, root)).is_some();
    let leads_here =
        |origin: State| before.iter().try_fold(origin, |at, &symbol| machine.target(at, symbol)) == Some(state);
    Ok(origins.into_iter().any(|origin| reads_root(origin) && leads_here(origin)))
}
