//! IELR(1), after Denny and Malloy (2010): states merge unless that would change which action wins a conflict.
//!
//! The parser then acts as the canonical LR(1) parser does on any token for which that has an action, even where
//! precedence or the order of rules settles conflicts. Yet a grammar without LALR(1) conflicts gains no state.
//!
//! 1. [`Flow`] finds how lookaheads pass through each LR(0) state.
//! 2. [`annotations`] marks each state with the conflicts that its lookaheads can sway.
//! 3. [`mod@split`] copies states. Two sets of lookaheads may share a copy if, for each annotation, they give the
//!    same [`winner`], or one of them gives none.

use super::annotations::{self, Annotation, Inadequacy};
use super::flow::Flow;
use super::input::Input;
use super::machine::{Machine, State};
use super::precedence::{self, Outcome};
use super::split::{self, Policy};
use crate::base::bits;
use crate::{Budget, Grammar, Production, Stop};

/// Judging an annotation lists the competing reductions and ranks them, for both sets of lookaheads.
const ANNOTATION_STEPS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Winner {
    Shift,
    Reduce(Production),
    Error,
}

struct SameWinners<'a> {
    grammar: &'a Grammar,
    width: usize,
    annotations: Vec<Vec<Annotation>>,
    /// For each state, the lookaheads that its annotations ask about.
    filters: Vec<Vec<u64>>,
}

pub(super) fn split(input: Input<'_>, cores: &Machine) -> Result<Machine, Stop> {
    let (flow, grammar) = (Flow::of(input, cores)?, input.grammar);
    let annotations = annotations::annotate(input, &flow, |annotation| !is_split_stable(grammar, annotation))?;
    let width = flow.width();
    // Lookaheads that no annotation asks about are dropped, so that their growth is never passed on.
    let filter = |state: State| {
        let mut filter = vec![0; if annotations[state].is_empty() { 0 } else { cores.kernel(state).len() * width }];
        for annotation in &annotations[state] {
            let items = annotation.potential().flat_map(|(_, items)| items);
            items.for_each(|&item| bits::insert(&mut filter[item * width..], annotation.inadequacy.token));
        }
        filter
    };
    let filters = cores.states().map(filter).collect();
    split::split(&flow, SameWinners { grammar, width, annotations, filters }, input.budget)
}

/// The paper's dominant contribution, where the reductions that are `made` compete. `None` if nothing does.
///
/// Bison splits states as if a tie under `%precedence` went to the reduction. That view comes second, so that
/// our states equal its own.
fn winner(grammar: &Grammar, inadequacy: &Inadequacy, made: &[bool]) -> Option<[Winner; 2]> {
    let with_ties = |tie: Option<Outcome>| {
        // The earliest reduction that precedence leaves in the race.
        let mut earliest = None;
        for (&production, _) in inadequacy.reductions.iter().zip(made).filter(|(_, is_made)| **is_made) {
            if !inadequacy.has_shift {
                // Precedence never chooses between two reductions.
                return Some(Winner::Reduce(production));
            }
            let are_ranked = grammar
                .ranked_as(production)
                .and_then(|it| grammar.precedence(it))
                .and(grammar.precedence(inadequacy.token));
            let outcome = precedence::outcome(grammar, production, inadequacy.token).or(are_ranked.and(tie));
            match outcome {
                Some(Outcome::Shift) => {}
                Some(Outcome::Error) => return Some(Winner::Error),
                Some(Outcome::Reduce) => return Some(Winner::Reduce(earliest.unwrap_or(production))),
                None => _ = earliest.get_or_insert(production),
            }
        }
        // No reduction has beaten the shift, so it wins if there is one.
        inadequacy.has_shift.then_some(Winner::Shift)
    };
    Some([with_ties(None)?, with_ties(Some(Outcome::Reduce))?])
}

/// Whether the same action wins however the state is split.
///
/// Not every subset of the potential reductions is tried: only none, each alone, and all.
fn is_split_stable(grammar: &Grammar, annotation: &Annotation) -> bool {
    let winner = |made: &[bool]| winner(grammar, &annotation.inadequacy, made);
    let (fewest, with_all) = (annotation.made_if(|_| false), winner(&annotation.made_if(|_| true)));
    let with_one_more = annotation.potential().map(|(index, _)| {
        let mut made = fewest.clone();
        made[index] = true;
        winner(&made)
    });
    with_one_more.chain([winner(&fewest)]).all(|it| it == with_all)
}

impl Policy for SameWinners<'_> {
    fn matters(&self, core: State) -> bool {
        !self.annotations[core].is_empty()
    }

    fn filter(&self, core: State, lookaheads: &mut [u64]) {
        lookaheads.iter_mut().zip(&self.filters[core]).for_each(|(word, wanted)| *word &= wanted);
    }

    fn is_compatible(&self, core: State, known: &[u64], new: &[u64], budget: &Budget) -> Result<bool, Stop> {
        budget.spend(ANNOTATION_STEPS * self.annotations[core].len())?;
        Ok(known == new
            || self.annotations[core].iter().all(|annotation| {
                let [known, new] = [known, new]
                    .map(|it| winner(self.grammar, &annotation.inadequacy, &annotation.made(it, self.width)));
                // With no action the token is an error, and a merged state still finds it before the next shift.
                known.is_none() || new.is_none() || known == new
            }))
    }
}
