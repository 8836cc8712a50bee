//! Pager's weak and strong compatibility (1977; Schimpf 1981, chapter III).
//!
//! Both merge two copies of a state only if that makes no reduce/reduce conflict in an LR(1) grammar. The weak test
//! looks at the kernel alone, and refuses whenever two items would newly share a token. The strong test lets that
//! pass too, unless the token goes on to reach two reductions in one state.

use super::annotations::{self, Annotation, Annotations};
use super::flow::Flow;
use super::input::Input;
use super::machine::{Machine, State};
use super::split::{self, Policy};
use crate::base::bits;
use crate::{Budget, Stop};

/// Judging an annotation lists the competing reductions, for both sets of lookaheads.
const ANNOTATION_STEPS: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Strength {
    Weak,
    Strong,
}

struct Compatibility {
    width: usize,
    matters: Vec<bool>,
    /// For strong compatibility: how each state's lookaheads reach reductions that LALR(1) confuses.
    annotations: Option<Annotations>,
}

pub(super) fn split(input: Input<'_>, cores: &Machine, strength: Strength) -> Result<Machine, Stop> {
    let flow = Flow::of(input, cores)?;
    let is_open = |annotation: &Annotation| annotation.potential().count() > 1;
    let annotations = match strength {
        Strength::Weak => None,
        Strength::Strong => Some(annotations::annotate(input, &flow, is_open)?),
    };

    // Only a kernel of several items can be incompatible.
    let can_split =
        |&state: &State| annotations.as_ref().map_or(cores.kernel(state).len() > 1, |all| !all[state].is_empty());
    // Lookaheads matter in those states, and in all that lead to them.
    let mut pending: Vec<State> = cores.states().filter(can_split).collect();
    let mut matters = vec![false; cores.state_count()];
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut matters[state], true) {
            pending.extend(cores.predecessors(state));
        }
    }
    split::split(&flow, Compatibility { width: flow.width(), matters, annotations }, input.budget)
}

impl Compatibility {
    /// No two items come to share a token, unless they share one in either state already.
    fn is_weak(&self, known: &[u64], new: &[u64], budget: &Budget) -> Result<bool, Stop> {
        let rows: Vec<(&[u64], &[u64])> = known.chunks(self.width).zip(new.chunks(self.width)).collect();
        budget.spend(rows.len() * known.len())?;
        let is_harmless = |&(known, new): &(&[u64], &[u64]), &(other_known, other_new): &(&[u64], &[u64])| {
            bits::meet(known, other_known)
                || bits::meet(new, other_new)
                || !(bits::meet(known, other_new) || bits::meet(new, other_known))
        };
        Ok(rows.iter().enumerate().all(|(index, one)| rows[..index].iter().all(|other| is_harmless(one, other))))
    }

    /// Whether some descendant would have two reductions on a token, where it has one for each state.
    fn makes_conflict(&self, annotation: &Annotation, known: &[u64], new: &[u64]) -> bool {
        let (known, new) = (annotation.made(known, self.width), annotation.made(new, self.width));
        let has_own = |one: &[bool], other: &[bool]| one.iter().zip(other).any(|(&one, &other)| one && !other);
        has_own(&known, &new) && has_own(&new, &known)
    }
}

impl Policy for Compatibility {
    fn matters(&self, core: State) -> bool {
        self.matters[core]
    }

    fn is_compatible(&self, core: State, known: &[u64], new: &[u64], budget: &Budget) -> Result<bool, Stop> {
        if let Some(annotations) = &self.annotations {
            budget.spend(ANNOTATION_STEPS * annotations[core].len())?;
            if !annotations[core].iter().any(|annotation| self.makes_conflict(annotation, known, new)) {
                return Ok(true);
            }
        }
        Ok(known.iter().zip(new).all(|(known, new)| new & !known == 0) || self.is_weak(known, new, budget)?)
    }
}
