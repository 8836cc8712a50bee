//! Splits LR(0) states by the lookaheads of their kernels (Denny and Malloy 2010, section 3.5).
//!
//! The work starts from the LR(0) machine, whose states are the *cores*, and carries lookaheads along each
//! transition. If the target's lookaheads are compatible with those that arrive, it takes them in and passes the gain
//! on. If not, the transition is led to another copy of the same core, or to a new one. Canonical LR(1), Pager's
//! methods and IELR(1) differ only in their [`Policy`], which says what is compatible.
//!
//! A transition always leads to a copy of the core that it led to in the LR(0) machine, so the machine reads the same
//! strings at every moment. A copy's lookaheads only grow: they stay even when the transition that brought them is
//! led elsewhere. So they serve only to choose copies, and the real ones are computed afresh on the finished machine.

use rustc_hash::FxHashMap;

use super::flow::Flow;
use super::machine::{MAX_STATES, Machine, Row, State, Transition};
use crate::base::{Lists, bits, graph};
use crate::{Budget, Stop};

/// Following a transition has a fixed cost, and then each word of its lookaheads is carried and compared.
const TRANSITION_STEPS: usize = 16;
const WORD_STEPS: usize = 2;
/// An [`Isocore`], and its slot in the table of an exact policy.
const ISOCORE_BYTES: usize = 128;
/// Its lookaheads are counted once in the copy, and once as the key of that slot.
const LOOKAHEAD_COPIES: usize = 2;
/// A transition of the finished machine, and its target once more in the key that finds a shared row.
const TRANSITION_BYTES: usize = size_of::<Transition>() + size_of::<State>();

/// Lookaheads are a row of tokens for each item of a kernel.
pub(super) trait Policy {
    /// Whether only equal lookaheads are compatible, so that a table can find the state.
    const IS_EXACT: bool = false;

    /// Whether lookaheads in this state can ever split it, or a later one.
    fn matters(&self, core: State) -> bool;

    /// Drops the lookaheads that cannot.
    fn filter(&self, _core: State, _lookaheads: &mut [u64]) {}

    /// Whether a copy of `core` with the `known` lookaheads may take in the `new` ones.
    fn is_compatible(&self, core: State, known: &[u64], new: &[u64], budget: &Budget) -> Result<bool, Stop>;
}

/// One copy of a core.
struct Isocore {
    core: State,
    /// The copies of one core form a ring.
    next: State,
    /// `None` until some transition has been followed here.
    lookaheads: Option<Box<[u64]>>,
    /// For the shifts and then the gotos. Empty while they are those of the core.
    targets: Vec<State>,
}

struct Splitter<'a, P> {
    flow: &'a Flow<'a>,
    policy: P,
    budget: &'a Budget,
    copies: Vec<Isocore>,
    /// By core, then by lookaheads.
    exact: Vec<FxHashMap<Box<[u64]>, State>>,
    /// The lookaheads that arrive by the transition that is being followed.
    carried: Vec<u64>,
}

pub(super) fn split<P: Policy>(flow: &Flow<'_>, policy: P, budget: &Budget) -> Result<Machine, Stop> {
    let copies =
        flow.cores.states().map(|core| Isocore { core, next: core, lookaheads: None, targets: Vec::new() }).collect();
    let exact = vec![FxHashMap::default(); if P::IS_EXACT { flow.cores.state_count() } else { 0 }];
    let mut splitter = Splitter { flow, policy, budget, copies, exact, carried: Vec::new() };
    splitter.copies[State::START].lookaheads = Some(Box::default());
    // New copies join the end of the list, and have their turn too.
    let mut next = 0;
    while next < splitter.copies.len() {
        splitter.follow_all(State::new(next))?;
        next += 1;
    }
    splitter.machine()
}

impl<P: Policy> Splitter<'_, P> {
    /// Where the transition at `index` leads now. `None` past the last.
    fn target(&self, state: State, index: usize) -> Option<State> {
        let copy = &self.copies[state];
        if !copy.targets.is_empty() {
            return copy.targets.get(index).copied();
        }
        let shifts = self.flow.cores.shifts(copy.core);
        shifts.get(index).or_else(|| self.flow.cores.gotos(copy.core).get(index - shifts.len())).map(|it| it.target)
    }

    /// Follows a state's transitions, and depth first those of each state that gains lookaheads by it.
    fn follow_all(&mut self, state: State) -> Result<(), Stop> {
        // Each state on the way, with its next transition.
        let mut path = vec![(state, 0)];
        while let Some((from, index)) = path.pop() {
            let Some(to) = self.target(from, index) else { continue };
            // Below the first state, a transition that was never followed belongs to a state that has not had its
            // turn yet. That state will pass its lookaheads on when it does.
            if !path.is_empty() && self.copies[to].lookaheads.is_none() {
                continue;
            }
            path.push((from, index + 1));
            if let Some(grown) = self.follow(from, index, to)? {
                path.push((grown, 0));
            }
        }
        Ok(())
    }

    /// Leads one transition to a compatible state. Returns that state if its lookaheads have grown.
    fn follow(&mut self, from: State, index: usize, old: State) -> Result<Option<State>, Stop> {
        let core = self.copies[old].core;
        if !self.policy.matters(core) {
            self.copies[old].lookaheads.get_or_insert_default();
            self.budget.spend(1)?;
            return Ok(None);
        }
        self.budget.have_room(self.flow.cores.kernel(core).len() * self.flow.width() * size_of::<u64>())?;
        self.flow.carry(
            self.copies[from].core,
            self.copies[from].lookaheads.as_deref().unwrap_or_default(),
            core,
            &mut self.carried,
        );
        self.policy.filter(core, &mut self.carried);
        self.budget.spend(TRANSITION_STEPS + WORD_STEPS * self.carried.len())?;

        let to = self.compatible_copy(old)?;
        if to != old {
            // The first transition to leave the ways of its core makes the copy keep targets of its own.
            if self.copies[from].targets.is_empty() {
                self.copies[from].targets = (0..).map_while(|index| self.target(from, index)).collect();
                self.budget.reserve(size_of_val(&self.copies[from].targets[..]))?;
            }
            self.copies[from].targets[index] = to;
        }
        match &mut self.copies[to].lookaheads {
            Some(known) if known.iter().zip(&self.carried).all(|(known, new)| new & !known == 0) => Ok(None),
            Some(known) => {
                bits::union(known, &self.carried);
                Ok(Some(to))
            }
            unset => {
                *unset = Some(self.carried[..].into());
                if P::IS_EXACT {
                    self.exact[core].insert(self.carried[..].into(), to);
                }
                self.budget.reserve(ISOCORE_BYTES + LOOKAHEAD_COPIES * size_of_val(&self.carried[..]))?;
                Ok(None)
            }
        }
    }

    /// The first copy round the ring from `first` that is still unused or can take `carried`, or else a new one.
    fn compatible_copy(&mut self, first: State) -> Result<State, Stop> {
        let (core, mut last) = (self.copies[first].core, first);
        while let Some(known) = &self.copies[last].lookaheads {
            if P::IS_EXACT {
                return self.exact[core].get(&self.carried[..]).copied().map_or_else(|| self.add_copy(last), Ok);
            } else if self.policy.is_compatible(core, known, &self.carried, self.budget)? {
                break;
            } else if self.copies[last].next == first {
                return self.add_copy(last);
            }
            last = self.copies[last].next;
        }
        Ok(last)
    }

    fn add_copy(&mut self, original: State) -> Result<State, Stop> {
        if self.copies.len() >= MAX_STATES {
            return Err(Stop::States(MAX_STATES));
        }
        let added = State::new(self.copies.len());
        let Isocore { core, next, targets, .. } = &mut self.copies[original];
        let copy = Isocore {
            core: *core,
            next: std::mem::replace(next, added),
            lookaheads: None,
            targets: if P::IS_EXACT { Vec::new() } else { targets.clone() },
        };
        self.budget.reserve(size_of_val(&copy.targets[..]))?;
        self.copies.push(copy);
        Ok(added)
    }

    /// The finished machine, without the copies that transitions have since been led away from.
    fn machine(&self) -> Result<Machine, Stop> {
        let cores = self.flow.cores;
        if self.copies.len() == cores.state_count() {
            return Ok(cores.clone());
        }
        let targets = |state: State| (0..).map_while(move |index| self.target(state, index));
        let graph::Numbering { order, places: number_of } =
            graph::breadth_first(self.copies.len(), |state| targets(State::new(state)).map(State::index));
        let mut machine = Machine::default();
        // Copies still share a row of shifts where their cores did and their targets agree.
        let mut rows: FxHashMap<(Row, Vec<State>), Row> = FxHashMap::default();
        for state in order.into_iter().map(State::new) {
            let core = self.copies[state].core;
            let mut shifts: Vec<State> = targets(state).map(|target| State::new(number_of[target])).collect();
            let gotos = shifts.split_off(cores.shifts(core).len());
            let add = |lists: &mut Lists<Transition>, old: &[Transition], targets: &[State]| {
                lists.push_list(old.iter().zip(targets).map(|(old, &target)| Transition { target, ..*old }))
            };
            let stored = machine.rows.values().len();
            let row = rows
                .entry((cores.row_of[core], shifts))
                .or_insert_with_key(|(_, shifts)| Row::new(add(&mut machine.rows, cores.shifts(core), shifts)));
            machine.row_of.push(*row);
            add(&mut machine.gotos, cores.gotos(core), &gotos);
            machine.kernels.push_list(cores.kernel(core).iter().copied());
            machine.reductions.push_list(cores.reductions(core).iter().copied());
            self.budget.reserve(
                TRANSITION_BYTES * (machine.rows.values().len() - stored + gotos.len())
                    + size_of_val(cores.kernel(core)),
            )?;
        }
        machine.finished(self.flow.grammar, self.budget)
    }
}
