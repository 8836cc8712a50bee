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

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::flow::{Flow, LookaheadSource};
use super::input::Input;
use super::lalr::{self, Follow, Sharing};
use super::machine::State;
use crate::base::bits;
use crate::grammar::Item;
use crate::{Production, Stop, Token};

/// An annotation's place with its state and in the set of those seen.
const PLACE_BYTES: usize = 32;
/// Each is kept in its annotation and in the key that finds that, with its list of items.
const CONTRIBUTION_BYTES: usize = 96;
/// Tracing one contribution searches, sorts and hashes a few short lists.
const CONTRIBUTION_STEPS: usize = 32;
/// Each state on the way back to the start of an item is sorted among the others, besides the union of its row.
const ORIGIN_STEPS: usize = 8;

/// The actions that compete for one token in some state, before precedence.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Inadequacy {
    pub(super) token: Token,
    pub(super) has_shift: bool,
    pub(super) reductions: Vec<Production>,
}

/// When a state makes one reduction of an inadequacy compete.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Contribution {
    is_certain: bool,
    /// Otherwise, if one of these kernel items has the token as a lookahead.
    through: Vec<usize>,
}

pub(super) struct Annotation {
    pub(super) inadequacy: Rc<Inadequacy>,
    contributions: Vec<Contribution>,
}

/// By state. Hundreds of states can have one annotation, and share it.
pub(super) type Annotations = Vec<Vec<Rc<Annotation>>>;

impl Annotation {
    /// Which reductions compete, given the lookaheads of the state's kernel.
    pub(super) fn made(&self, lookaheads: &[u64], width: usize) -> Vec<bool> {
        self.made_if(|item| bits::contains(&lookaheads[item * width..], self.inadequacy.token))
    }

    /// Which reductions compete, given which kernel items have the token.
    pub(super) fn made_if(&self, has_token: impl Fn(usize) -> bool) -> Vec<bool> {
        self.contributions.iter().map(|it| it.is_certain || it.through.iter().any(|&item| has_token(item))).collect()
    }

    /// The reductions that compete or not, depending on lookaheads, each with its kernel items.
    pub(super) fn potential(&self) -> impl Iterator<Item = (usize, &[usize])> {
        self.contributions.iter().map(|it| &it.through[..]).enumerate().filter(|(_, items)| !items.is_empty())
    }
}

struct Tracer<'a> {
    input: Input<'a>,
    flow: &'a Flow<'a>,
    /// Exact for the union over all states where an item can have begun.
    goto_follows: Follow,
    /// For each item of each kernel. Few are ever asked for, so they are computed on demand.
    item_lookaheads: Vec<Option<Box<[u64]>>>,
    annotations: Annotations,
}

/// An annotation that is not `is_open`, so that no split can matter to it, goes no further.
pub(super) fn annotate(
    input: Input<'_>,
    flow: &Flow<'_>,
    is_open: impl Fn(&Annotation) -> bool,
) -> Result<Annotations, Stop> {
    let cores = flow.cores;
    let (lookaheads, goto_follows) = lalr::lookaheads(input, cores, Sharing::WhereWaysMeet)?;
    let mut states_of: BTreeMap<Inadequacy, Vec<State>> = BTreeMap::new();
    for state in cores.states().filter(|&state| cores.is_inadequate(state)) {
        let rows = lookaheads.rows(cores, state).map(|(production, row)| (production, lookaheads.sets.row(row)));
        for token in lookaheads.contested(cores, state) {
            let reductions: Vec<_> =
                rows.clone().filter(|(_, row)| bits::contains(row, token)).map(|(it, _)| it).collect();
            input.budget.reserve(CONTRIBUTION_BYTES + size_of_val(&reductions[..]))?;
            let has_shift = bits::contains(cores.shifted(state), token);
            states_of.entry(Inadequacy { token, has_shift, reductions }).or_default().push(state);
        }
    }
    let item_lookaheads = vec![None; cores.kernels.values().len()];
    let annotations = vec![Vec::new(); cores.state_count()];
    let mut tracer = Tracer { input, flow, goto_follows, item_lookaheads, annotations };
    for (inadequacy, states) in states_of {
        tracer.trace(&Rc::new(inadequacy), &states, &is_open)?;
    }
    Ok(tracer.annotations)
}

impl Tracer<'_> {
    /// Annotates the `states` that have the inadequacy, and those on the ways there.
    fn trace(
        &mut self,
        inadequacy: &Rc<Inadequacy>,
        states: &[State],
        is_open: &impl Fn(&Annotation) -> bool,
    ) -> Result<(), Stop> {
        let (Input { grammar, budget, .. }, cores, token) = (self.input, self.flow.cores, inadequacy.token);
        let mut known: FxHashMap<Vec<Contribution>, Option<Rc<Annotation>>> = FxHashMap::default();
        let mut seen = FxHashSet::default();
        let mut offer = |state: State, contributions: &[Contribution], pending: &mut Vec<_>| -> Result<(), Stop> {
            let open = match known.get(contributions) {
                Some(open) => open.clone(),
                None => {
                    budget.reserve(CONTRIBUTION_BYTES * contributions.len())?;
                    let annotation = Annotation { inadequacy: inadequacy.clone(), contributions: contributions.into() };
                    known
                        .entry(contributions.into())
                        .or_insert(Some(Rc::new(annotation)).filter(|it| is_open(it)))
                        .clone()
                }
            };
            pending.extend(open.filter(|it| seen.insert((state, Rc::as_ptr(it)))).map(|it| (state, it)));
            Ok(())
        };

        let mut pending: Vec<(State, Rc<Annotation>)> = Vec::new();
        let mut traced = vec![Contribution::default(); inadequacy.reductions.len()];
        for &state in states {
            // In the state of the conflict, a reduction competes if its last item has the token.
            for (contribution, &production) in traced.iter_mut().zip(&inadequacy.reductions) {
                contribution.is_certain = false;
                self.find_feeders(contribution, state, [grammar.last_item(production)].into_iter(), token)?;
            }
            offer(state, &traced, &mut pending)?;
        }
        while let Some((state, annotation)) = pending.pop() {
            budget.reserve(PLACE_BYTES)?;
            // A kernel item has the lookaheads that it had one symbol earlier, in the state before.
            for &before in cores.predecessors(state) {
                for (earlier, later) in traced.iter_mut().zip(&annotation.contributions) {
                    earlier.is_certain = later.is_certain;
                    let items = later.through.iter().map(|&index| cores.kernel(state)[index].retreated());
                    self.find_feeders(earlier, before, items, token)?;
                }
                offer(before, &traced, &mut pending)?;
            }
            self.annotations[state].push(annotation);
        }
        Ok(())
    }

    /// Makes `contribution` say when `token` is a lookahead of one of `items`.
    fn find_feeders(
        &mut self,
        contribution: &mut Contribution,
        state: State,
        items: impl Iterator<Item = Item>,
        token: Token,
    ) -> Result<(), Stop> {
        self.input.budget.spend(CONTRIBUTION_STEPS)?;
        let Contribution { is_certain, through } = contribution;
        through.clear();
        for item in items {
            match self.flow.source(state, item) {
                LookaheadSource::Kernel(index) => through.push(index),
                LookaheadSource::Goto(goto) if bits::contains(self.flow.always(goto), token) => {
                    *is_certain = true;
                    through.clear();
                    return Ok(());
                }
                LookaheadSource::Goto(goto) => through.extend(self.flow.inherited(goto)),
            }
        }
        through.sort_unstable();
        through.dedup();
        through.iter().try_for_each(|&index| self.find_lalr_lookaheads(state, index))?;
        // LALR(1) merges every way to the state. An item that lacks the token there lacks it in every copy.
        let rows = &self.item_lookaheads[self.flow.cores.kernels.range(state)];
        through.retain(|&index| rows[index].as_ref().is_some_and(|row| bits::contains(row, token)));
        Ok(())
    }

    /// Those of the kernel item at `index`: what follows its rule, in each state where the item can have begun.
    fn find_lalr_lookaheads(&mut self, state: State, index: usize) -> Result<(), Stop> {
        let (grammar, cores) = (self.input.grammar, self.flow.cores);
        let slot = &mut self.item_lookaheads[cores.kernels.range(state).start + index];
        if slot.is_some() {
            return Ok(());
        }
        let (item, mut origins) = (cores.kernel(state)[index], vec![state]);
        for _ in 0..grammar.position(item) {
            origins = cores.all_predecessors(&origins);
            self.input.budget.spend(origins.len() * (ORIGIN_STEPS + self.flow.width()))?;
        }
        let (rule, mut row) = (grammar.lhs(grammar.production_of(item)), bits::empty_row(grammar.token_count()));
        let gotos = origins.into_iter().filter_map(|origin| cores.goto_id(origin, rule.into()));
        gotos.for_each(|goto| bits::union(&mut row, self.goto_follows.row(goto)));
        self.input.budget.reserve(size_of_val(&row[..]))?;
        *slot = Some(row.into());
        Ok(())
    }
}
