//! Finds the cause of each conflict, cheapest first. Every verdict rests on evidence for that very state and token.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::Builder;
use super::examples::Likeness;
use super::inputs::{Inputs, reaches};
use super::{Automaton, Cause, Verdict, ambiguity, examples, operators};
use crate::lr::{ConflictKind, Decider, MAX_LOOKAHEAD, Move, Separation, StackNode, Stacks, State};
use crate::{Budget, Derivation, Production, Stop, Symbol, Token};

/// For one conflict in the first round. Each further round has eight times as much.
const FIRST_STEPS: u64 = 100_000;
const EXAMPLE_STEPS: u64 = 20_000_000;
const INPUT_STEPS: u64 = 3_000_000;
const INPUT_ROUNDS: usize = 30;

/// One reduction against one rival, in one state and on one token.
struct Choice {
    at: (State, Token),
    reduction: Production,
    rival: Move,
    /// Bison counts one shift/reduce conflict however many reductions meet the shift.
    is_counted: bool,
    verdict: Verdict,
    evidence: Option<Rc<Evidence>>,
    /// Whether a greater budget could not help these two searches.
    is_searched_out: [bool; 2],
}

struct Evidence {
    whole: [Derivation; 2],
    shown: [Derivation; 2],
    /// A stack on which both moves are possible.
    stack: Option<Vec<State>>,
}

struct Finder<'a> {
    automaton: Automaton<'a>,
    inputs: &'a Inputs<'a>,
    ambiguities: FxHashMap<(Production, Move), Vec<Rc<Evidence>>>,
}

/// `progress` is told how many conflicts are decided, and of how many.
pub(super) fn find(
    automaton: Automaton<'_>,
    inputs: &Inputs<'_>,
    steps: u64,
    budget: &Budget,
    progress: &mut dyn FnMut(usize, usize),
) -> Result<Vec<Cause>, Stop> {
    let mut finder = Finder { automaton, inputs, ambiguities: FxHashMap::default() };
    let mut choices = choices(automaton);
    let total = choices.len();
    budget.within(steps / 4, |budget| {
        choices.iter_mut().try_for_each(|choice| {
            budget.within(EXAMPLE_STEPS, |budget| finder.first_examples(choice, budget)).map(drop)
        })
    })?;
    budget.within(steps * 6 / 10, |budget| {
        let mut decided = choices.iter().filter(|choice| choice.verdict != Verdict::Unknown).count();
        // One hopeless conflict must not take all the time there is.
        for share in std::iter::successors(Some(FIRST_STEPS), |share| Some(8 * share))
            .take_while(|&share| share == FIRST_STEPS || share < steps / 8)
        {
            for choice in choices.iter_mut().filter(|choice| choice.verdict == Verdict::Unknown) {
                finder.decide(choice, share, budget)?;
                decided += usize::from(choice.verdict != Verdict::Unknown);
                progress(decided, total);
            }
        }
        Ok(())
    })?;
    budget.within(steps / 20, |budget| choices.iter_mut().try_for_each(|choice| finder.last_resort(choice, budget)))?;

    let mut groups: Vec<Vec<&Choice>> = Vec::new();
    let mut group_of = FxHashMap::default();
    for choice in &choices {
        let group = *group_of
            .entry((choice.reduction, choice.rival, finder.rival_production(choice), choice.verdict))
            .or_insert(groups.len());
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push(choice);
    }
    let mut causes: Vec<Cause> = groups.iter().map(|group| finder.cause(group)).collect();
    budget.within(steps / 10, |budget| {
        causes.iter_mut().zip(&groups).try_for_each(|(cause, group)| {
            budget.within(INPUT_STEPS, |budget| finder.add_inputs(cause, group, budget)).map(drop)
        })
    })?;
    Ok(causes)
}

fn choices(automaton: Automaton<'_>) -> Vec<Choice> {
    let (table, mut counted, mut choices) = (automaton.table, FxHashSet::default(), Vec::new());
    for conflict in &table.conflicts {
        for &token in &conflict.tokens {
            let (at, reduction) = ((conflict.state, token), conflict.production);
            let (rival, is_counted) = match conflict.kind {
                ConflictKind::ShiftReduce => (Move::Shift, counted.insert(at)),
                ConflictKind::ReduceReduce => {
                    (Move::Reduce(table.reductions_on(conflict.state, token).next().unwrap_or(reduction)), true)
                }
            };
            choices.push(Choice {
                at,
                reduction,
                rival,
                is_counted,
                verdict: Verdict::Unknown,
                evidence: None,
                is_searched_out: [false; 2],
            });
        }
    }
    choices
}

impl Finder<'_> {
    fn evidence(
        &self,
        whole: [Derivation; 2],
        token: Token,
        likeness: Likeness,
        stack: Option<Vec<State>>,
    ) -> Option<Rc<Evidence>> {
        Some(Rc::new(Evidence {
            shown: examples::trimmed(self.automaton.grammar(), &whole, token, likeness)?,
            whole,
            stack,
        }))
    }

    /// An example for each move. Where no one stack allows both, merging states has made the conflict.
    fn first_examples(&self, choice: &mut Choice, budget: &Budget) -> Result<(), Stop> {
        let ((state, token), moves) = (choice.at, [Move::Reduce(choice.reduction), choice.rival]);
        if choice.rival == Move::Shift
            && let Some(trees) =
                operators::ambiguity(self.automaton, &self.inputs.ways, choice.at, choice.reduction, budget)?
        {
            choice.evidence = self.evidence(trees, token, Likeness::Whole, None);
            if choice.evidence.is_some() {
                choice.verdict = Verdict::Ambiguous;
                return Ok(());
            }
        }
        let stack_for = |moves: &[Move]| {
            let reductions: Vec<Production> = moves.iter().filter_map(|it| it.reduction()).collect();
            Ok(self
                .inputs
                .ways
                .contexts(self.automaton, state, token, &reductions, 1, budget)?
                .pop()
                .map(|context| context.stack))
        };
        let common = stack_for(&moves)?;
        let [one, other] =
            moves.map(|chosen| match common.clone().map_or_else(|| stack_for(&[chosen]), |stack| Ok(Some(stack)))? {
                Some(stack) => Builder::at_choice(self.automaton, &stack, budget).through(chosen, token, None),
                None => Ok(None),
            });
        let likeness = if common.is_some() { Likeness::Prefix } else { Likeness::None };
        choice.evidence = one?.zip(other?).and_then(|trees| self.evidence(trees.into(), token, likeness, common));
        if likeness == Likeness::None {
            choice.verdict = if choice.evidence.is_some() { Verdict::LalrMerge } else { Verdict::Spurious };
        }
        Ok(())
    }

    fn decide(&mut self, choice: &mut Choice, share: u64, budget: &Budget) -> Result<(), Stop> {
        let (state, token) = choice.at;
        if let Some(known) = self.known_ambiguity(choice, budget)? {
            (choice.verdict, choice.evidence) = (Verdict::Ambiguous, Some(known));
            return Ok(());
        }
        let search = |budget: &Budget| {
            ambiguity::search(self.automaton, &self.inputs.ways, choice.at, choice.reduction, choice.rival, budget)
        };
        let found = if choice.is_searched_out[0] { None } else { budget.within(share, search)? };
        choice.is_searched_out[0] |= found.is_some();
        if let Some(evidence) = found.flatten().and_then(|trees| self.evidence(trees, token, Likeness::Whole, None)) {
            self.ambiguities.entry((choice.reduction, choice.rival)).or_default().push(evidence.clone());
            (choice.verdict, choice.evidence) = (Verdict::Ambiguous, Some(evidence));
        } else if !choice.is_searched_out[1] && choice.evidence.is_some() {
            let verdict = budget
                .within(share, |budget| self.look_ahead(choice, |stacks| Some(stacks.any_ending_in(state)), budget))?;
            choice.is_searched_out[1] = verdict.is_some();
            if let Some(Separation::Decided(_, tokens)) = verdict {
                choice.verdict = Verdict::NeedsLookahead(tokens);
            }
        }
        Ok(())
    }

    fn look_ahead(
        &self,
        choice: &Choice,
        top: impl FnOnce(&mut Stacks<'_>) -> Option<StackNode>,
        budget: &Budget,
    ) -> Result<Separation, Stop> {
        let mut decider = Decider::new(Stacks::new(self.automaton.grammar(), self.automaton.machine(), budget));
        let Some(top) = top(&mut decider.stacks) else { return Ok(Separation::Deeper) };
        decider.decide(top, choice.at.1, &[Move::Reduce(choice.reduction), choice.rival], MAX_LOOKAHEAD)
    }

    fn last_resort(&self, choice: &mut Choice, budget: &Budget) -> Result<(), Stop> {
        if let Some(stack) =
            choice.evidence.as_ref().and_then(|it| it.stack.as_ref()).filter(|_| choice.verdict == Verdict::Unknown)
            && budget.within(INPUT_STEPS, |budget| self.look_ahead(choice, |stacks| stacks.only(stack), budget))?
                == Some(Separation::Repeats)
        {
            choice.verdict = Verdict::UnboundedLookahead;
        }
        Ok(())
    }

    /// An ambiguity holds wherever its root can begin and its prefix then leads to the state.
    fn known_ambiguity(&self, choice: &Choice, budget: &Budget) -> Result<Option<Rc<Evidence>>, Stop> {
        let (grammar, machine, (state, token)) = (self.automaton.grammar(), self.automaton.machine(), choice.at);
        for evidence in self.ambiguities.get(&(choice.reduction, choice.rival)).into_iter().flatten().rev().take(32) {
            let (before, after) = evidence.shown[0].leaves();
            let next: Option<Symbol> =
                examples::shared_continuation(grammar, &evidence.shown).or(after.first().copied());
            budget.spend(8 * evidence.shown[0].0.len())?;
            if next.is_some_and(|next| self.automaton.can_start(&[next], token)) {
                let origins = before.iter().fold(vec![state], |states, _| machine.all_predecessors(&states));
                budget.spend(8 * origins.len() * before.len())?;
                let leads_here = |&origin: &State| {
                    before.iter().try_fold(origin, |at, &symbol| machine.target(at, symbol)) == Some(state)
                };
                if origins.iter().any(|origin| {
                    evidence.shown[0].root(grammar).and_then(|root| machine.target(*origin, root)).is_some()
                        && leads_here(origin)
                }) {
                    return Ok(Some(evidence.clone()));
                }
            }
        }
        Ok(None)
    }

    fn rival_production(&self, choice: &Choice) -> Production {
        let (grammar, machine) = (self.automaton.grammar(), self.automaton.machine());
        let reader = || {
            machine.target(choice.at.0, choice.at.1.into()).map(|next| grammar.production_of(machine.kernel(next)[0]))
        };
        let in_example = || examples::chosen(&choice.evidence.as_ref()?.whole[1]);
        choice.rival.reduction().or_else(in_example).or_else(reader).unwrap_or(choice.reduction)
    }

    /// The example is that of the first choice whose own token it shows.
    fn cause(&self, group: &[&Choice]) -> Cause {
        let shows_own_token = |choice: &&&Choice| {
            choice.evidence.as_ref().is_some_and(|it| it.whole[0].leaves().1.first() == Some(&choice.at.1.into()))
        };
        let shown = group.iter().find(shows_own_token).unwrap_or(&group[0]);
        let mut tokens: Vec<Token> = group.iter().map(|choice| choice.at.1).collect();
        tokens.sort_unstable();
        tokens.dedup();
        Cause {
            reduction: shown.reduction,
            rival: self.rival_production(shown),
            is_shift_reduce: shown.rival == Move::Shift,
            verdict: shown.verdict,
            tokens,
            count: group.iter().filter(|choice| choice.is_counted).count(),
            at: shown.at,
            places: group.iter().map(|choice| choice.at).collect(),
            examples: shown.evidence.as_ref().map(|evidence| evidence.shown.clone()),
            input: None,
            rejected: None,
        }
    }

    fn add_inputs(&self, cause: &mut Cause, group: &[&Choice], budget: &Budget) -> Result<(), Stop> {
        let parser = self.automaton.parser();
        let Some((choice, evidence)) =
            group.iter().find(|it| it.at == cause.at).and_then(|it| Some((it, it.evidence.as_ref()?)))
        else {
            return Ok(());
        };
        let mut forms: Vec<Vec<Symbol>> = evidence.whole.iter().map(|tree| self.inputs.form(tree)).collect();
        let arrives = |tokens: &[Token]| group.iter().any(|it| reaches(&parser, tokens, it.at));
        cause.input = self.inputs.find(&forms, 0, budget, |tokens| Ok(arrives(tokens)))?;
        if cause.verdict != Verdict::Ambiguous {
            let is_lost_here = |tokens: &[Token]| {
                Ok(!parser.accepts(tokens)
                    && parser.misstep(tokens, budget)?.is_some_and(|it| cause.places.contains(&(it.state, it.token))))
            };
            cause.rejected = self.inputs.find(&forms[..1], 4, budget, is_lost_here)?;
        }
        if cause.input.is_none() {
            for chosen in [Move::Reduce(choice.reduction), choice.rival] {
                forms.extend(self.inputs.forms(choice.at, choice.reduction, chosen, budget)?);
            }
            cause.input = self.inputs.find(&forms, INPUT_ROUNDS, budget, |tokens| Ok(arrives(tokens)))?;
        }
        Ok(())
    }
}
