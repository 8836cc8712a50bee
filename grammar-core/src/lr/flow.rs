//! How lookaheads flow through the closure of an LR(0) state, after Denny and Malloy (2010, section 3.3).
//!
//! The items that a closure adds for a nonterminal all have the same lookaheads: what follows the state's goto on
//! that nonterminal. Some of those tokens are there whatever the way to the state was. The rest come from kernel
//! items that the nonterminal can end. So in every copy of the state, however it was split,
//!
//! ```text
//! follow(goto) = always(goto) ∪ ⋃ { lookaheads(item) | item ∈ inherited(goto) }
//! ```
//!
//! `always` and `inherited` depend on the LR(0) state alone, and are computed once. After that, lookaheads can be
//! carried from kernel to kernel, or traced back, without building a closure.

use std::ops::Range;

use super::input::Input;
use super::lalr;
use super::machine::{Machine, State};
use crate::base::{BitMatrix, Lists, bits, graph};
use crate::grammar::Item;
use crate::{Grammar, Nonterminal, Stop, Symbol};

/// Both matrices have a row for each goto.
pub(super) struct Flow<'a> {
    pub(super) grammar: &'a Grammar,
    /// The LR(0) machine.
    pub(super) cores: &'a Machine,
    /// The tokens that follow it whatever the lookaheads of its state's kernel are.
    always: BitMatrix,
    /// The kernel items of its state whose lookaheads follow it too.
    inherited: BitMatrix,
}

/// Where an item of a state gets its lookaheads from.
#[derive(Clone, Copy)]
pub(super) enum LookaheadSource {
    /// It is the item at this place in the kernel.
    Kernel(usize),
    /// The closure added it, for the goto with this number.
    Goto(usize),
}

impl<'a> Flow<'a> {
    pub(super) fn of(input: Input<'a>, cores: &'a Machine) -> Result<Flow<'a>, Stop> {
        let Input { grammar, usefulness, budget } = input;
        // The first symbol of `rest`, if it is a nonterminal and all after it can vanish.
        let can_end = |rest: &[Symbol]| {
            let (first, after) = rest.split_first()?;
            let first = first.nonterminal()?;
            after.iter().all(|&it| usefulness.is_nullable(it)).then_some(first)
        };
        // `A` passes its lookaheads to `B` where `A → B γ` and `γ` is nullable.
        let pairs =
            usefulness.productions().iter().filter_map(|&it| Some((grammar.lhs(it), can_end(grammar.rhs(it))?)));
        let mut pairs: Vec<_> = pairs.collect();
        pairs.sort_unstable();
        pairs.dedup();
        let passes_to = Lists::grouped(grammar.nonterminal_count(), pairs.into_iter());

        let gotos = cores.gotos.values().len();
        let widest = cores.states().map(|state| cores.kernel(state).len()).max().unwrap_or(0);
        let (mut inherited, mut internal) = (BitMatrix::new(gotos, widest, budget)?, Vec::new());
        for state in cores.states() {
            // The part of DeRemer and Pennello's "includes" that stays within one state.
            let edges = internal.len();
            for (outer, goto) in cores.gotos.range(state).zip(cores.gotos(state)) {
                let inner = goto.symbol.nonterminal().into_iter().flat_map(|it| passes_to.get(it));
                internal.extend(inner.filter_map(|&it| Some((cores.goto_id(state, it.into())? as u32, outer as u32))));
            }
            budget.reserve((internal.len() - edges) * lalr::EDGE_BYTES)?;
            // A kernel item hands its lookaheads to the goto that can end it.
            for (index, &item) in cores.kernel(state).iter().enumerate() {
                if let Some(goto) = can_end(grammar.rest(item)).and_then(|next| cores.goto_id(state, next.into())) {
                    inherited.insert(goto, index);
                }
            }
        }
        // Tokens and kernel items both spread along those edges, from outer rules to inner ones.
        let internal = graph::from_edges(gotos, &internal);
        let (read, mut always) = (lalr::read(input, cores)?, BitMatrix::new(gotos, grammar.token_count(), budget)?);
        (0..gotos).for_each(|goto| always.row_mut(goto).copy_from_slice(read.row(goto)));
        let always = graph::propagate(always, &internal, budget)?;
        Ok(Flow { grammar, cores, always, inherited: graph::propagate(inherited, &internal, budget)? })
    }

    /// The words in a row of tokens.
    pub(super) fn width(&self) -> usize {
        self.always.width()
    }

    pub(super) fn source(&self, state: State, item: Item) -> LookaheadSource {
        match self.cores.kernel(state).binary_search(&item) {
            Ok(index) => LookaheadSource::Kernel(index),
            Err(_) => LookaheadSource::Goto(self.goto(state, self.grammar.lhs(self.grammar.production_of(item)))),
        }
    }

    pub(super) fn goto(&self, state: State, nonterminal: Nonterminal) -> usize {
        self.cores.goto_id(state, nonterminal.into()).expect("a closure's items come from its gotos")
    }

    pub(super) fn always(&self, goto: usize) -> &[u64] {
        self.always.row(goto)
    }

    pub(super) fn inherited(&self, goto: usize) -> impl Iterator<Item = usize> {
        bits::ones(self.inherited.row(goto))
    }

    /// The lookaheads of the kernel of `to`, given those of `from`: a row for each item.
    pub(super) fn carry(&self, from: State, lookaheads: &[u64], to: State, carried: &mut Vec<u64>) {
        // A state whose lookaheads do not matter keeps none, and its rows read as empty.
        let row = |index: usize| lookaheads.get(index * self.width()..(index + 1) * self.width()).unwrap_or_default();
        carried.clear();
        carried.resize(self.cores.kernel(to).len() * self.width(), 0);
        // The alternatives of a rule stand together in a kernel, and thousands of them can come from one goto.
        let mut latest: Option<(usize, Range<usize>)> = None;
        for (place, &item) in self.cores.kernel(to).iter().enumerate() {
            let words = place * self.width()..(place + 1) * self.width();
            match (self.source(from, item.retreated()), &latest) {
                (LookaheadSource::Kernel(index), _) => bits::union(&mut carried[words], row(index)),
                (LookaheadSource::Goto(goto), Some((known, same))) if goto == *known => {
                    carried.copy_within(same.clone(), words.start)
                }
                (LookaheadSource::Goto(goto), _) => {
                    carried[words.clone()].copy_from_slice(self.always(goto));
                    self.inherited(goto).for_each(|index| bits::union(&mut carried[words.clone()], row(index)));
                    latest = Some((goto, words));
                }
            }
        }
    }
}
