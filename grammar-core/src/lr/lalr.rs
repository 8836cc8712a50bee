//! LALR(1) lookaheads, after DeRemer and Pennello (1982).
//!
//! A reduction to `A` uncovers some state `p` and takes its goto on `A`, so its lookaheads are the tokens that can
//! follow such gotos. Those are read just after the goto (Read), or follow a goto whose rule `A` ends (Follow). Each
//! of the two is a union along the edges of a graph, which [`graph::propagate`] solves.
//!
//! `(p, A)` is the goto of state `p` on `A`, and its number among all gotos is its row in a matrix.

use super::input::Input;
use super::lookaheads::Lookaheads;
use super::machine::{Machine, Row, State};
use crate::base::graph::{self, Graph};
use crate::base::{BitMatrix, Lists, bits};
use crate::sets::Usefulness;
use crate::{Budget, Grammar, Production, Stop, Symbol};

/// An edge between gotos is held as a pair, and then once more as a successor in a [`Graph`].
pub(super) const EDGE_BYTES: usize = size_of::<(u32, u32)>() + size_of::<u32>();

/// Also gives Follow for each goto.
pub(super) fn lookaheads(input: Input<'_>, machine: &Machine) -> Result<(Lookaheads, BitMatrix), Stop> {
    let Input { grammar, usefulness, budget } = input;
    let mut lookaheads = Lookaheads::empty(grammar, machine, budget)?;
    budget.have_room(machine.gotos.values().len() * lookaheads.sets.width() * size_of::<u64>())?;
    let relations = GotoRelations::of(grammar, usefulness, machine, &lookaheads, budget)?;
    let read = read(input, machine, relations.nodes)?;

    // Follow(p, A) = Read(p, A) ∪ ⋃ { Follow(p′, B) | (p, A) includes (p′, B) }
    let follow = graph::propagate(read, &graph::from_edges(relations.nodes, &relations.includes), budget)?;

    // LA(q, A → ω) = ⋃ { Follow(p, A) | (q, A → ω) lookback (p, A) }
    budget.spend(relations.lookback.len() * follow.width())?;
    for &Lookback { reduction, goto } in &relations.lookback {
        bits::union(lookaheads.sets.row_mut(reduction as usize), follow.row(goto as usize));
    }
    Ok((lookaheads, follow))
}

/// Read(p, A) = DR(p, A) ∪ ⋃ { Read(r, C) | (p, A) reads (r, C) }, where `r` is the target of `(p, A)`,
/// DR is what `r` shifts, and `C` is nullable. It depends on `r` alone, so it is computed for targets.
pub(super) fn read(input: Input<'_>, machine: &Machine, rows: usize) -> Result<BitMatrix, Stop> {
    let Input { grammar, usefulness, budget } = input;
    let mut targets: Vec<State> = Vec::new();
    let mut number_of = vec![u32::MAX; machine.state_count()];
    for goto in machine.gotos.values() {
        if number_of[goto.target] == u32::MAX {
            number_of[goto.target] = targets.len() as u32;
            targets.push(goto.target);
        }
    }
    let mut directly_read = BitMatrix::new(targets.len(), grammar.token_count(), budget)?;
    let mut reads = Graph::default();
    for (number, &target) in targets.iter().enumerate() {
        directly_read.row_mut(number).copy_from_slice(machine.shifted(target));
        let nullable = machine.gotos(target).iter().filter(|goto| usefulness.is_nullable(goto.symbol));
        reads.push_list(nullable.map(|goto| number_of[goto.target]));
    }
    let by_target = graph::propagate(directly_read, &reads, budget)?;

    let mut read = BitMatrix::new(rows, grammar.token_count(), budget)?;
    for (id, goto) in machine.gotos.values().iter().enumerate() {
        read.row_mut(id).copy_from_slice(by_target.row(number_of[goto.target] as usize));
    }
    Ok(read)
}

/// `(p, A)` includes `(p′, B)` where `B → β A γ`, `γ` is nullable and `β` leads from `p′` to `p`.
/// `(q, A → ω)` lookback `(p, A)` where `ω` leads from `p` to `q`.
///
/// From states that share a row of shifts, most productions take one path. Such a production is walked once
/// for them all, from an added node that includes each of their gotos.
struct GotoRelations<'a> {
    grammar: &'a Grammar,
    usefulness: &'a Usefulness,
    machine: &'a Machine,
    lookaheads: &'a Lookaheads,
    nodes: usize,
    /// Edges, each from a node to one whose Follow it includes.
    includes: Vec<(u32, u32)>,
    lookback: Vec<Lookback>,
}

#[derive(Clone, Copy)]
struct Lookback {
    /// A row of the [`Lookaheads`].
    reduction: u32,
    /// A goto, or an added node that stands for several.
    goto: u32,
}

/// Where a symbol leads from the states that share a row.
#[derive(Clone, Copy)]
struct FirstStep {
    /// For a nonterminal, its place among each state's gotos.
    place: usize,
    shared_target: Option<State>,
}

impl<'a> GotoRelations<'a> {
    fn of(
        grammar: &'a Grammar,
        usefulness: &'a Usefulness,
        machine: &'a Machine,
        lookaheads: &'a Lookaheads,
        budget: &Budget,
    ) -> Result<GotoRelations<'a>, Stop> {
        let nodes = machine.gotos.values().len();
        let mut relations = GotoRelations {
            grammar,
            usefulness,
            machine,
            lookaheads,
            nodes,
            includes: Vec::new(),
            lookback: Vec::new(),
        };
        let sharing = Lists::grouped(machine.rows.len(), machine.states().map(|state| (machine.row_of[state], state)));
        let mut first_steps = vec![FirstStep { place: 0, shared_target: None }; grammar.symbol_count()];
        for row in Row::below(sharing.len()) {
            let states = sharing.get(row);
            let gotos = machine.gotos(states[0]);
            if gotos.is_empty() {
                continue;
            }
            machine
                .rows
                .get(row)
                .iter()
                .for_each(|shift| first_steps[grammar.symbol_index(shift.symbol)].shared_target = Some(shift.target));
            for (place, goto) in gotos.iter().enumerate() {
                let targets = states.iter().map(|&state| machine.gotos(state)[place].target);
                first_steps[grammar.symbol_index(goto.symbol)] = FirstStep {
                    place,
                    shared_target: targets.clone().all(|it| it == goto.target).then_some(goto.target),
                };
            }
            for (place, goto) in gotos.iter().enumerate() {
                let edges = relations.includes.len() + relations.lookback.len();
                let steps = relations.walk_all(states, place, goto.symbol, &first_steps);
                budget.reserve((relations.includes.len() + relations.lookback.len() - edges) * EDGE_BYTES)?;
                budget.spend(steps)?;
            }
        }
        Ok(relations)
    }

    /// Walks each production of the goto at `place` from each of `states`. Returns the steps taken.
    fn walk_all(&mut self, states: &[State], place: usize, symbol: Symbol, first_steps: &[FirstStep]) -> usize {
        let GotoRelations { grammar, usefulness, machine, .. } = *self;
        let goto_of = |state: State, place: usize| (machine.gotos.range(state).start + place) as u32;
        let mut shared_node = (states.len() == 1).then(|| goto_of(states[0], place));
        let (mut steps, mut unshared) = (0, Vec::new());
        for &production in symbol.nonterminal().map_or(&[][..], |nonterminal| usefulness.productions_of(nonterminal)) {
            let Some((&first, rest)) = grammar.rhs(production).split_first() else {
                states.iter().for_each(|&state| self.walk(goto_of(state, place), state, &[], production));
                continue;
            };
            let step = first_steps[grammar.symbol_index(first)];
            if first.token().is_none() && rest.iter().all(|&symbol| usefulness.is_nullable(symbol)) {
                self.includes.extend(states.iter().map(|&state| (goto_of(state, step.place), goto_of(state, place))));
            }
            if let Some(target) = step.shared_target {
                // A walk of no symbols to a state without lookaheads would add no edge.
                if !rest.is_empty() || machine.is_inadequate(target) {
                    let node = *shared_node
                        .get_or_insert_with(|| self.add_node(states.iter().map(|&state| goto_of(state, place))));
                    self.walk(node, target, rest, production);
                }
                steps += 1 + rest.len();
            } else {
                unshared.push((step.place, rest, production));
                steps += states.len() * (1 + rest.len());
            }
        }
        // State by state, so that the transitions of each are searched while they are in the cache.
        for &state in states {
            for &(first, rest, production) in &unshared {
                self.walk(goto_of(state, place), machine.gotos(state)[first].target, rest, production);
            }
        }
        steps
    }

    fn add_node(&mut self, included: impl Iterator<Item = u32>) -> u32 {
        let node = self.nodes as u32;
        self.nodes += 1;
        self.includes.extend(included.map(|goto| (node, goto)));
        node
    }

    /// Reads the `rest` of a production of the node `origin` from `state`, and adds the edges that lie on the way.
    fn walk(&mut self, origin: u32, mut state: State, rest: &[Symbol], production: Production) {
        let machine = self.machine;
        // Only a nonterminal with nothing but nullable symbols after it can end the production.
        let last_solid = rest.iter().rposition(|&symbol| !self.usefulness.is_nullable(symbol)).unwrap_or(0);
        for (position, &symbol) in rest.iter().enumerate() {
            let goto =
                if position >= last_solid && symbol.token().is_none() { machine.goto_id(state, symbol) } else { None };
            state = match goto {
                Some(goto) => {
                    self.includes.push((goto as u32, origin));
                    machine.gotos.values()[goto].target
                }
                None => machine.target(state, symbol).expect("a state reads every production of its gotos"),
            };
        }
        if let Some(reduction) = self.lookaheads.row(machine, state, production) {
            self.lookback.push(Lookback { reduction: reduction as u32, goto: origin });
        }
    }
}
