//! Builds the LR(0) machine.
//!
//! A state is known by its kernel: the items that the symbol leading to it has advanced. States are numbered as they
//! are met and expanded in that order, so the list of kernels is also the list of work.
//!
//! What a closure adds to a kernel depends only on its seeds: the nonterminals that the kernel is about to read.
//! Many states agree in those, so each such closure is computed once and remembers where it leads.

use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::machine::{MAX_STATES, Machine, Row, State, Transition};
use crate::base::{Lists, bits};
use crate::grammar::Item;
use crate::sets::Usefulness;
use crate::{Budget, Grammar, Nonterminal, Production, Stop, Symbol};

/// A kernel is counted once in the list of kernels, and once as the key that finds its state.
const KERNEL_COPIES: usize = 2;

/// The first closure.
const NO_SEEDS: usize = 0;

pub(super) fn build(grammar: &Grammar, usefulness: &Usefulness, budget: &Budget) -> Result<Machine, Stop> {
    let mut builder = MachineBuilder {
        grammar,
        closures: Closures::new(grammar, usefulness),
        states: States {
            kernels: Lists::with_room(grammar.item_count(), 2 * grammar.item_count()),
            by_item: vec![None; grammar.item_count()],
            by_kernel: FxHashMap::with_capacity_and_hasher(grammar.item_count() / 8, FxBuildHasher),
        },
        machine: Machine::default(),
        steps: Vec::new(),
        seeds: Vec::new(),
        reductions: Vec::new(),
    };
    let start: Vec<Item> =
        usefulness.productions_of(Nonterminal::ACCEPT).iter().map(|&it| grammar.first_item(it)).collect();
    builder.states.intern(&start);
    builder.closures.of(&[], budget)?;
    let mut bytes = 0;
    while builder.machine.row_of.len() < builder.states.kernels.len() {
        builder.expand(State::new(builder.machine.row_of.len()), budget)?;
        let bytes_before = std::mem::replace(&mut bytes, builder.bytes());
        budget.reserve(bytes - bytes_before)?;
        if builder.states.kernels.len() > MAX_STATES {
            return Err(Stop::States(MAX_STATES));
        }
    }
    Machine { kernels: builder.states.kernels, ..builder.machine }.finished(grammar, budget)
}

/// An item that reads `symbol`, and is `advanced` after it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Advance {
    symbol: Symbol,
    advanced: Item,
}

/// All of a closure's items that read one symbol.
struct Readers {
    symbol: Symbol,
    advanced: Range<u32>,
    /// Where they lead from a state whose kernel does not read the symbol, once one has been met.
    target: Option<State>,
}

#[derive(Clone)]
struct Closure {
    shifts: Range<usize>,
    gotos: Range<usize>,
    /// The shifts of a state whose kernel reads no token.
    row: Option<Row>,
}

struct Closures {
    /// The first step of every production, sorted, so that marking some and reading the marks sorts them.
    first_steps: Vec<Advance>,
    /// For each nonterminal, its places in `first_steps`, its empty productions, and what it begins with.
    places: Lists<u32>,
    empty_productions: Lists<Production>,
    left_corners: Lists<Nonterminal>,
    by_seeds: FxHashMap<Box<[Nonterminal]>, usize>,
    all: Vec<Closure>,
    moves: Vec<Readers>,
    advanced: Vec<Item>,
    reductions: Lists<Production>,
    marks: Vec<u64>,
    /// For each nonterminal, the latest closure that took it in.
    taken_by: Vec<usize>,
    // Reused from closure to closure.
    pending: Vec<Nonterminal>,
    kernel: Vec<Item>,
}

impl Closures {
    fn new(grammar: &Grammar, usefulness: &Usefulness) -> Closures {
        let useful = grammar.productions().filter(|&it| usefulness.is_useful_production(grammar, it));
        let steps = useful.clone().filter_map(|production| {
            let symbol = *grammar.rhs(production).first()?;
            Some((
                grammar.symbol_index(symbol),
                Advance { symbol, advanced: grammar.first_item(production).advanced() },
            ))
        });
        let first_steps = Lists::grouped(grammar.symbol_count(), steps).values().to_vec();
        let count = grammar.nonterminal_count();
        let owned = first_steps.iter().map(|step| (grammar.lhs(grammar.production_of(step.advanced)), step.symbol));
        let mut corners: Vec<_> = owned.clone().filter_map(|(lhs, first)| Some((lhs, first.nonterminal()?))).collect();
        corners.dedup();
        let empty = useful.filter(|&production| grammar.rhs(production).is_empty());
        Closures {
            places: Lists::grouped(count, owned.clone().zip(0..).map(|((lhs, _), place)| (lhs, place))),
            empty_productions: Lists::grouped(count, empty.map(|production| (grammar.lhs(production), production))),
            left_corners: Lists::grouped(count, corners.iter().copied()),
            pending: Vec::new(),
            kernel: Vec::new(),
            by_seeds: FxHashMap::with_capacity_and_hasher(count, FxBuildHasher),
            all: Vec::new(),
            moves: Vec::new(),
            advanced: Vec::new(),
            reductions: Lists::default(),
            marks: bits::empty_row(first_steps.len()),
            taken_by: vec![usize::MAX; count],
            first_steps,
        }
    }

    /// The number of the closure of `seeds`, which are sorted.
    fn of(&mut self, seeds: &[Nonterminal], budget: &Budget) -> Result<usize, Stop> {
        if let Some(&known) = self.by_seeds.get(seeds) {
            return Ok(known);
        }
        budget.spend(self.marks.len())?;
        let id = self.all.len();
        self.pending.extend(seeds);
        while let Some(nonterminal) = self.pending.pop() {
            if std::mem::replace(&mut self.taken_by[nonterminal], id) != id {
                self.places.get(nonterminal).iter().for_each(|&place| bits::insert(&mut self.marks, place as usize));
                self.empty_productions.get(nonterminal).iter().for_each(|&empty| self.reductions.push(empty));
                self.left_corners.get(nonterminal).iter().for_each(|&corner| self.pending.push(corner));
            }
        }
        self.reductions.close();

        // The marks come out sorted by symbol, and reading them clears them for the next closure.
        let start = self.moves.len();
        for place in bits::ones_of(self.marks.iter_mut().map(std::mem::take)) {
            let Advance { symbol, advanced } = self.first_steps[place];
            let next = self.advanced.len() as u32;
            self.advanced.push(advanced);
            match self.moves[start..].last_mut() {
                Some(last) if last.symbol == symbol => last.advanced.end = next + 1,
                _ => self.moves.push(Readers { symbol, advanced: next..next + 1, target: None }),
            }
        }
        let middle = start + self.moves[start..].partition_point(|it| it.symbol.token().is_some());
        self.all.push(Closure { shifts: start..middle, gotos: middle..self.moves.len(), row: None });
        self.by_seeds.insert(seeds.into(), id);
        Ok(id)
    }

    /// The transitions that a kernel's `steps` and its closure's `moves` make together.
    fn merge(
        &mut self,
        steps: &[Advance],
        moves: Range<usize>,
        states: &mut States,
        out: &mut Lists<Transition>,
    ) -> usize {
        let mut moves = self.moves[moves].iter_mut().peekable();
        let items_of = |it: &Readers| &self.advanced[it.advanced.start as usize..it.advanced.end as usize];
        let mut groups = steps.chunk_by(|one, other| one.symbol == other.symbol);
        loop {
            // Both lists are sorted by symbol. What only the closure reads leads to the same state from any kernel.
            let group = groups.next();
            while let Some(alone) = moves.next_if(|it| group.is_none_or(|group| it.symbol < group[0].symbol)) {
                let items = items_of(alone);
                out.push(Transition {
                    symbol: alone.symbol,
                    target: *alone.target.get_or_insert_with(|| states.intern(items)),
                });
            }
            let Some(group) = group else { return out.close() };
            let symbol = group[0].symbol;
            let target = match (group, moves.next_if(|it| it.symbol == symbol)) {
                ([only], None) => states.intern(&[only.advanced]),
                (_, shared) => {
                    let shared = shared.map_or(&[][..], |it| items_of(it));
                    // Both are sorted.
                    let mut own = group.iter().map(|step| step.advanced).peekable();
                    self.kernel.clear();
                    for &item in shared {
                        self.kernel.extend(std::iter::from_fn(|| own.next_if(|&it| it < item)));
                        self.kernel.push(item);
                    }
                    self.kernel.extend(own);
                    states.intern(&self.kernel)
                }
            };
            out.push(Transition { symbol, target });
        }
    }
}

struct States {
    kernels: Lists<Item>,
    /// Most kernels are one item, and need no hashing.
    by_item: Vec<Option<State>>,
    by_kernel: FxHashMap<Box<[Item]>, State>,
}

impl States {
    fn intern(&mut self, kernel: &[Item]) -> State {
        let mut add = || State::new(self.kernels.push_list(kernel.iter().copied()));
        if let [only] = kernel {
            return *self.by_item[*only].get_or_insert_with(add);
        }
        if let Some(&known) = self.by_kernel.get(kernel) {
            return known;
        }
        *self.by_kernel.entry(kernel.into()).or_insert_with(&mut add)
    }
}

struct MachineBuilder<'g> {
    grammar: &'g Grammar,
    closures: Closures,
    states: States,
    machine: Machine,
    // Reused from state to state.
    steps: Vec<Advance>,
    seeds: Vec<Nonterminal>,
    reductions: Vec<Production>,
}

impl MachineBuilder<'_> {
    /// Adds the transitions and reductions of `state`, and any new state that they lead to.
    fn expand(&mut self, state: State, budget: &Budget) -> Result<(), Stop> {
        let MachineBuilder { grammar, closures, states, machine, steps, seeds, reductions } = self;
        steps.clear();
        reductions.clear();
        for &item in states.kernels.get(state) {
            match grammar.next_symbol(item) {
                Some(symbol) => steps.push(Advance { symbol, advanced: item.advanced() }),
                None => reductions.push(grammar.production_of(item)),
            }
        }
        steps.sort_unstable();
        let (token_steps, goto_steps) = steps.split_at(steps.partition_point(|step| step.symbol.token().is_some()));
        seeds.clear();
        seeds.extend(goto_steps.iter().filter_map(|step| step.symbol.nonterminal()));
        seeds.dedup();

        let id = if seeds.is_empty() { NO_SEEDS } else { closures.of(seeds, budget)? };
        let closure = closures.all[id].clone();
        let row = match closure.row {
            Some(shared) if token_steps.is_empty() => shared,
            _ => Row::new(closures.merge(token_steps, closure.shifts, states, &mut machine.rows)),
        };
        if token_steps.is_empty() {
            closures.all[id].row = Some(row);
        }
        machine.row_of.push(row);
        closures.merge(goto_steps, closure.gotos, states, &mut machine.gotos);

        reductions.extend(closures.reductions.get(id));
        reductions.sort_unstable();
        machine.reductions.push_list(reductions.iter().copied());
        budget.spend(steps.len() + closures.all[id].gotos.len())
    }

    fn bytes(&self) -> usize {
        let transitions = self.machine.rows.values().len() + self.machine.gotos.values().len();
        let items = KERNEL_COPIES * self.states.kernels.values().len()
            + self.closures.advanced.len()
            + self.machine.reductions.values().len();
        transitions * size_of::<Transition>()
            + items * size_of::<Item>()
            + self.closures.moves.len() * size_of::<Readers>()
    }
}
