//! Traces each LALR(1) conflict back to the kernel items whose lookaheads feed it
//! (Denny and Malloy 2010, section 3.4).
//!
//! Merging two copies of a state can only do harm where their lookaheads go on to meet in a conflict, perhaps many
//! states later. To judge a merge on the spot, each state on the way there gets an [`Annotation`].
//!
//! An annotation stands for one conflict and some way from its state to that conflict. It has one [`Contribution`]
//! for each of the conflict's reductions, in their order. Given the lookaheads of the state's kernel, that tells
//! whether the way brings the contested token to the reduction.
//!
//! Annotations start in the states of the conflicts and move back one transition at a time, as [`Flow`] says where
//! each item got its lookaheads. They stop where the kernel's lookaheads no longer matter, or where the state has
//! an equal one. A state can have only finitely many, so cycles end too.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::flow::{Flow, LookaheadSource};
use super::input::Input;
use super::lalr::{self, Follow, Sharing};
use super::machine::State;
use crate::base::bits;
use crate::grammar::Item;
use crate::{Production, Stop, Token};

/// An annotation is kept twice, with its state and in the set of those seen, and so is each contribution with its
/// list of items.
const ANNOTATION_BYTES: usize = 64;
const CONTRIBUTION_BYTES: usize = 96;
/// Tracing one contribution allocates, sorts and hashes a few short lists.
const CONTRIBUTION_STEPS: usize = 64;
/// Each state on the way back to the start of an item is sorted among the others, besides the union of its row.
const ORIGIN_STEPS: usize = 8;
/// The key and the vector of a remembered row, besides its words.
const REMEMBERED_ROW_BYTES: usize = 48;

/// The actions that compete for one token in some state, before precedence.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Inadequacy {
    pub(super) token: Token,
    pub(super) has_shift: bool,
    pub(super) reductions: Vec<Production>,
}

/// When a state makes one reduction of an inadequacy compete.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Contribution {
    Always,
    /// If one of these kernel items has the token as a lookahead. With no items, never.
    Through(Vec<usize>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    pub(super) inadequacy: Rc<Inadequacy>,
    contributions: Vec<Contribution>,
}

impl Annotation {
    /// Which reductions compete, given the lookaheads of the state's kernel.
    pub(super) fn made(&self, lookaheads: &[u64], width: usize) -> Vec<bool> {
        self.made_if(|item| bits::contains(&lookaheads[item * width..], self.inadequacy.token))
    }

    /// Which reductions compete, given which kernel items have the token.
    pub(super) fn made_if(&self, has_token: impl Fn(usize) -> bool) -> Vec<bool> {
        let is_made = |contribution: &Contribution| match contribution {
            Contribution::Always => true,
            Contribution::Through(items) => items.iter().any(|&item| has_token(item)),
        };
        self.contributions.iter().map(is_made).collect()
    }

    /// The reductions that compete or not, depending on lookaheads, each with its kernel items.
    pub(super) fn potential(&self) -> impl Iterator<Item = (usize, &[usize])> {
        self.contributions.iter().enumerate().filter_map(|(index, contribution)| match contribution {
            Contribution::Through(items) if !items.is_empty() => Some((index, &items[..])),
            _ => None,
        })
    }
}

struct Tracer<'a> {
    input: Input<'a>,
    flow: &'a Flow<'a>,
    /// Exact for the union over all states where an item can have begun.
    goto_follows: Follow,
    /// By state and place in its kernel. Few are ever asked for, so they are computed on demand.
    item_lookaheads: FxHashMap<(State, usize), Vec<u64>>,
}

/// The annotations of each state. One that is not `is_open`, so that no split can matter to it, goes no further.
pub(super) fn annotate(
    input: Input<'_>,
    flow: &Flow<'_>,
    is_open: impl Fn(&Annotation) -> bool,
) -> Result<Vec<Vec<Annotation>>, Stop> {
    let (grammar, cores) = (input.grammar, flow.cores);
    let (lookaheads, goto_follows) = lalr::lookaheads(input, cores, Sharing::WhereWaysMeet)?;
    let mut tracer = Tracer { input, flow, goto_follows, item_lookaheads: FxHashMap::default() };
    // In the state of the conflict, a reduction competes if its last item has the token.
    let mut pending: Vec<(State, Annotation)> = Vec::new();
    for state in cores.states().filter(|&state| cores.is_inadequate(state)) {
        let rows = lookaheads.rows(cores, state).map(|(production, row)| (production, lookaheads.sets.row(row)));
        for token in lookaheads.contested(cores, state) {
            let reductions: Vec<Production> =
                rows.clone().filter(|(_, row)| bits::contains(row, token)).map(|(it, _)| it).collect();
            let ends = reductions
                .iter()
                .map(|&production| tracer.contribution(state, &[grammar.last_item(production)], token));
            let contributions = ends.collect::<Result<_, _>>()?;
            let inadequacy =
                Rc::new(Inadequacy { token, has_shift: cores.target(state, token.into()).is_some(), reductions });
            let annotation = Annotation { inadequacy, contributions };
            if is_open(&annotation) {
                pending.push((state, annotation));
            }
        }
    }

    let mut annotations = vec![Vec::new(); cores.state_count()];
    let mut seen: FxHashSet<(State, Annotation)> = FxHashSet::default();
    while let Some((state, annotation)) = pending.pop() {
        if !seen.insert((state, annotation.clone())) {
            continue;
        }
        input.budget.reserve(ANNOTATION_BYTES + CONTRIBUTION_BYTES * annotation.contributions.len())?;
        // A kernel item has the lookaheads that it had one symbol earlier, in the state before.
        for &before in cores.predecessors(state) {
            let contributions = annotation.contributions.iter().map(|contribution| match contribution {
                Contribution::Always => Ok(Contribution::Always),
                Contribution::Through(items) => {
                    let items: Vec<Item> = items.iter().map(|&index| cores.kernel(state)[index].retreated()).collect();
                    tracer.contribution(before, &items, annotation.inadequacy.token)
                }
            });
            let earlier = Annotation {
                inadequacy: annotation.inadequacy.clone(),
                contributions: contributions.collect::<Result<_, _>>()?,
            };
            if is_open(&earlier) {
                pending.push((before, earlier));
            }
        }
        annotations[state].push(annotation);
    }
    Ok(annotations)
}

impl Tracer<'_> {
    /// When `token` is a lookahead of one of `items`.
    fn contribution(&mut self, state: State, items: &[Item], token: Token) -> Result<Contribution, Stop> {
        self.input.budget.spend(CONTRIBUTION_STEPS)?;
        let mut candidates = Vec::new();
        for &item in items {
            match self.flow.source(state, item) {
                LookaheadSource::Kernel(index) => candidates.push(index),
                LookaheadSource::Goto(goto) if bits::contains(self.flow.always(goto), token) => {
                    return Ok(Contribution::Always);
                }
                LookaheadSource::Goto(goto) => candidates.extend(self.flow.inherited(goto)),
            }
        }
        candidates.sort_unstable();
        candidates.dedup();
        // LALR(1) merges every way to the state. An item that lacks the token there lacks it in every copy.
        let mut through = Vec::new();
        for index in candidates {
            if bits::contains(self.lalr_lookaheads(state, index)?, token) {
                through.push(index);
            }
        }
        Ok(Contribution::Through(through))
    }

    /// Those of the kernel item at `index`: what follows its rule, in each state where the item can have begun.
    fn lalr_lookaheads(&mut self, state: State, index: usize) -> Result<&[u64], Stop> {
        if !self.item_lookaheads.contains_key(&(state, index)) {
            let (grammar, cores) = (self.input.grammar, self.flow.cores);
            let item = cores.kernel(state)[index];
            let mut origins = vec![state];
            for _ in 0..grammar.position(item) {
                origins = cores.all_predecessors(&origins);
                self.input.budget.spend(origins.len() * (ORIGIN_STEPS + self.flow.width()))?;
            }
            let mut row = bits::empty_row(grammar.token_count());
            let gotos = origins
                .into_iter()
                .filter_map(|origin| cores.goto_id(origin, grammar.lhs(grammar.production_of(item)).into()));
            gotos.for_each(|goto| bits::union(&mut row, self.goto_follows.row(goto)));
            self.input.budget.reserve(REMEMBERED_ROW_BYTES + size_of_val(&row[..]))?;
            self.item_lookaheads.insert((state, index), row);
        }
        Ok(&self.item_lookaheads[&(state, index)])
    }
}
