//! IELR(1), after Denny and Malloy (2010): states merge unless that would change which action wins a conflict.
//!
//! The parser then acts as the canonical LR(1) parser does on any token for which that has an action, even where
//! precedence, a preference or the order of rules settles conflicts. Yet a grammar without LALR(1) conflicts gains no
//! state.
//!
//! 1. [`Flow`] finds how lookaheads pass through each LR(0) state.
//! 2. [`annotations`] marks each state with the conflicts that its lookaheads can sway.
//! 3. [`mod@split`] copies states. Two sets of lookaheads may share a copy if, for each annotation, they give the
//!    same [`winner`] apart and together, or one of them gives none.

use super::annotations::{self, Annotation, Annotations, Inadequacy};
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
    annotations: Annotations,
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
        let mut has_shift = inadequacy.has_shift;
        // Of the reductions that precedence leaves in the race, the earliest preferred one, or else the earliest.
        let mut best: Option<Production> = None;
        for (&production, _) in inadequacy.reductions.iter().zip(made).filter(|(_, is_made)| **is_made) {
            // Precedence never chooses between two reductions.
            if has_shift {
                let are_ranked = grammar
                    .ranked_as(production)
                    .and_then(|it| grammar.precedence(it))
                    .and(grammar.precedence(inadequacy.token));
                match precedence::outcome(grammar, production, inadequacy.token).or(are_ranked.and(tie)) {
                    Some(Outcome::Shift) => continue,
                    Some(Outcome::Error) => return Some(Winner::Error),
                    Some(Outcome::Reduce) => has_shift = false,
                    None => {}
                }
            }
            if best.is_none_or(|earlier| grammar.is_preferred(production) && !grammar.is_preferred(earlier)) {
                best = Some(production);
            }
        }
        if has_shift { Some(Winner::Shift) } else { best.map(Winner::Reduce) }
    };
    Some([with_ties(None)?, with_ties(Some(Outcome::Reduce))?])
}

/// Whether the same action wins however the state is split.
///
/// Not every subset of the potential reductions is tried: only none, each alone, and all.
fn is_split_stable(grammar: &Grammar, annotation: &Annotation) -> bool {
    // Here even a reduction that wins nowhere can sway a later merge, so its lookaheads must not be dropped.
    if has_preference_behind_shift(grammar, &annotation.inadequacy) {
        return annotation.potential().next().is_none();
    }
    let winner = |made: &[bool]| winner(grammar, &annotation.inadequacy, made);
    let (fewest, with_all) = (annotation.made_if(|_| false), winner(&annotation.made_if(|_| true)));
    let with_one_more = annotation.potential().map(|(index, _)| {
        let mut made = fewest.clone();
        made[index] = true;
        winner(&made)
    });
    with_one_more.chain([winner(&fewest)]).all(|it| it == with_all)
}

/// Whether a preferred reduction loses to the shift, so that it competes only if an earlier one beats that shift.
fn has_preference_behind_shift(grammar: &Grammar, inadequacy: &Inadequacy) -> bool {
    let loses = |production| precedence::outcome(grammar, production, inadequacy.token) == Some(Outcome::Shift);
    inadequacy.has_shift && inadequacy.reductions.iter().any(|&it| grammar.is_preferred(it) && loses(it))
}

impl Policy for SameWinners<'_> {
    fn matters(&self, core: State) -> bool {
        !self.annotations[core].is_empty()
    }

    fn filter(&self, core: State, lookaheads: &mut [u64]) {
        lookaheads.iter_mut().zip(&self.filters[core]).for_each(|(word, wanted)| *word &= wanted);
    }

    fn is_compatible(&self, core: State, known: &[u64], new: &[u64], budget: &Budget) -> Result<bool, Stop> {
        if known == new {
            return Ok(true);
        }
        budget.spend(ANNOTATION_STEPS * self.annotations[core].len())?;
        // Where no item differs in a token, the same reductions compete for it.
        let mut differing = vec![0; self.width];
        for (place, (known, new)) in known.iter().zip(new).enumerate() {
            differing[place % self.width] |= known ^ new;
        }
        let can_merge = |annotation: &Annotation| {
            let winner = |made: &[bool]| winner(self.grammar, &annotation.inadequacy, made);
            let (known, new) = (annotation.made(known, self.width), annotation.made(new, self.width));
            // With no action the token is an error, and a merged state still finds it before the next shift.
            let (Some(of_known), Some(of_new)) = (winner(&known), winner(&new)) else { return true };
            // A preferred reduction that loses to the shift in one state can win once the other has beaten that shift.
            let merged = || known.iter().zip(&new).map(|(&known, &new)| known || new).collect::<Vec<_>>();
            of_known == of_new && winner(&merged()) == Some(of_known)
        };
        let mut at_stake = self.annotations[core].iter().filter(|it| bits::contains(&differing, it.inadequacy.token));
        Ok(at_stake.all(|it| can_merge(it)))
    }
}
