//! LALR(1) lookaheads, after DeRemer and Pennello (1982).
//!
//! A reduction to `A` uncovers some state `p` and takes its goto on `A`, so its lookaheads are the tokens that can
//! follow such gotos. Those are read just after the goto (Read), or follow a goto whose rule `A` ends (Follow). Each
//! of the two is a union along the edges of a graph, which [`graph::propagate`] solves.
//!
//! `(p, A)` is the goto of state `p` on `A`.

use super::demand::Demand;
use super::input::Input;
use super::lookaheads::Lookaheads;
use super::machine::{Machine, Row, State, Transition};
use crate::base::graph::{self, Graph};
use crate::base::{BitMatrix, Lists, bits};
use crate::sets::Usefulness;
use crate::{Budget, Grammar, Production, Stop, Symbol};

/// An edge between gotos is held as a pair, and then once more as a successor in a [`Graph`].
pub(super) const EDGE_BYTES: usize = size_of::<(u32, u32)>() + size_of::<u32>();

/// How exact the [`Follow`] of each goto must be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sharing {
    /// Gotos whose productions all lead to the same states share one set, the union of theirs.
    /// Those that no inadequate state depends on are left incomplete.
    WhereWaysMeet,
    Never,
}

/// A set of tokens for each goto.
pub(super) struct Follow {
    sets: BitMatrix,
    row_of: Vec<u32>,
}

impl Follow {
    pub(super) fn row(&self, goto: usize) -> &[u64] {
        self.sets.row(self.row_of[goto] as usize)
    }
}

pub(super) fn lookaheads(input: Input<'_>, machine: &Machine, sharing: Sharing) -> Result<(Lookaheads, Follow), Stop> {
    let Input { grammar, budget, .. } = input;
    let mut lookaheads = Lookaheads::empty(grammar, machine, budget)?;
    let demand = match sharing {
        Sharing::WhereWaysMeet => Demand::of_inadequate_states(input, machine),
        Sharing::Never => Demand::for_all(grammar),
    };
    let GotoRelations { nodes, node_of, includes, lookback, .. } =
        GotoRelations::of(input, machine, (&lookaheads, &demand), sharing)?;
    let (after, mut sets) = (read(input, machine)?, BitMatrix::new(nodes, grammar.token_count(), budget)?);
    // Most gotos of a node have one target, whose tokens it needs only once.
    let mut latest = vec![u32::MAX; nodes];
    for ((&node, &row), goto) in node_of.iter().zip(&after.row_of).zip(machine.gotos.values()) {
        if demand.has_rule(goto.symbol) && std::mem::replace(&mut latest[node as usize], row) != row {
            bits::union(sets.row_mut(node as usize), after.sets.row(row as usize));
        }
    }

    // Follow(p, A) = Read(p, A) ∪ ⋃ { Follow(p′, B) | (p, A) includes (p′, B) }
    let sets = graph::propagate(sets, &graph::from_edges(nodes, &includes), budget)?;

    // LA(q, A → ω) = ⋃ { Follow(p, A) | (q, A → ω) lookback (p, A) }
    budget.spend(node_of.len() + lookback.len() * sets.width())?;
    for &Lookback { reduction, node } in &lookback {
        bits::union(lookaheads.sets.row_mut(reduction as usize), sets.row(node as usize));
    }
    Ok((lookaheads, Follow { sets, row_of: node_of }))
}

/// Read(p, A) = DR(p, A) ∪ ⋃ { Read(r, C) | (p, A) reads (r, C) }, where `r` is the target of `(p, A)`,
/// DR is what `r` shifts, and `C` is nullable. It depends on `r` alone, so it is computed for targets.
pub(super) fn read(input: Input<'_>, machine: &Machine) -> Result<Follow, Stop> {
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
    let row_of = machine.gotos.values().iter().map(|goto| number_of[goto.target]).collect();
    Ok(Follow { sets: graph::propagate(directly_read, &reads, budget)?, row_of })
}

/// `(p, A)` includes `(p′, B)` where `B → β A γ`, `γ` is nullable and `β` leads from `p′` to `p`.
/// `(q, A → ω)` lookback `(p, A)` where `ω` leads from `p` to `q`.
///
/// States that share a row of shifts are a *group*. From them most productions take one path, on which only the union
/// of their Follow sets matters. So a group has one node for each nonterminal, and its states have nodes of their own
/// only for those that need them: one with a production that parts their ways, and any that such a one can end.
/// Groups in turn mostly agree on where a production's first symbol leads, and then share its walk through one more node.
struct GotoRelations<'a> {
    grammar: &'a Grammar,
    usefulness: &'a Usefulness,
    machine: &'a Machine,
    lookaheads: &'a Lookaheads,
    nodes: usize,
    /// For each goto.
    node_of: Vec<u32>,
    /// Edges, each from a node to one whose Follow it includes.
    includes: Vec<(u32, u32)>,
    /// The same from a goto, whose group may have no nodes yet.
    endings: Vec<(u32, u32)>,
    lookback: Vec<Lookback>,
    /// By nonterminal, one for each production in [`Demand`].
    openings: Lists<Opening>,
    /// For each production, the state after its first symbol from which it was last walked, and the node of that walk.
    walks: Vec<Option<(State, u32)>>,
}

/// What is asked of a production in each group.
#[derive(Clone, Copy)]
struct Opening {
    production: Production,
    /// The index of its first symbol, if it has one.
    first: Option<u32>,
    is_single: bool,
    can_end_with_first: bool,
}

impl Opening {
    fn of(grammar: &Grammar, usefulness: &Usefulness, production: Production) -> Opening {
        let rhs = grammar.rhs(production);
        let can_end = |(first, rest): (&Symbol, &[Symbol])| {
            first.token().is_none() && rest.iter().all(|&it| usefulness.is_nullable(it))
        };
        Opening {
            production,
            first: rhs.first().map(|&first| grammar.symbol_index(first) as u32),
            is_single: rhs.len() == 1,
            can_end_with_first: rhs.split_first().is_some_and(can_end),
        }
    }
}

#[derive(Clone, Copy)]
struct Lookback {
    /// A row of the [`Lookaheads`].
    reduction: u32,
    node: u32,
}

/// Where a symbol leads from the states of a group.
#[derive(Clone, Copy)]
struct FirstStep {
    /// For a nonterminal, its place among each state's gotos.
    place: usize,
    shared_target: Option<State>,
}

/// What the productions in the closure of one group do. Nonterminals are known by their places among its gotos.
#[derive(Default)]
struct Group {
    first_node: u32,
    /// Each nonterminal that can end a rule which it also starts, with that rule.
    inner_and_outer: Vec<(usize, usize)>,
    /// The rule and the first symbol of each production that parts the states. An empty one has no first symbol.
    parting: Vec<(usize, Option<usize>, Production)>,
    is_own: Vec<bool>,
}

impl<'a> GotoRelations<'a> {
    fn of(
        input: Input<'a>,
        machine: &'a Machine,
        (lookaheads, demand): (&'a Lookaheads, &Demand),
        sharing: Sharing,
    ) -> Result<GotoRelations<'a>, Stop> {
        let Input { grammar, usefulness, budget } = input;
        let mut openings = Lists::default();
        for rule in grammar.nonterminals() {
            let wanted = usefulness.productions_of(rule).iter().filter(|&&it| demand.has_production(it));
            openings.push_list(wanted.map(|&it| Opening::of(grammar, usefulness, it)));
        }
        let mut relations = GotoRelations {
            grammar,
            usefulness,
            machine,
            lookaheads,
            nodes: 0,
            node_of: vec![0; machine.gotos.values().len()],
            includes: Vec::with_capacity(2 * machine.gotos.values().len()),
            endings: Vec::new(),
            lookback: Vec::new(),
            openings,
            walks: vec![None; grammar.production_count()],
        };
        let with_gotos = machine.states().filter(|&state| !machine.gotos(state).is_empty());
        let groups = Lists::grouped(machine.rows.len(), with_gotos.map(|state| (machine.row_of[state], state)));
        let mut first_steps = vec![FirstStep { place: 0, shared_target: None }; grammar.symbol_count()];
        let mut group = Group::default();
        for states in Row::below(groups.len()).map(|row| groups.get(row)).filter(|states| !states.is_empty()) {
            find_first_steps(grammar, machine, states, &mut first_steps);
            relations.walk_shared(machine.gotos(states[0]), &first_steps, &mut group, budget)?;
            group.choose_own(machine.gotos(states[0]).len(), states.len(), sharing);
            relations.add_nodes(states, &group, budget)?;
        }
        let GotoRelations { includes, endings, node_of, .. } = &mut relations;
        includes.extend(endings.drain(..).map(|(goto, origin)| (node_of[goto as usize], origin)));
        Ok(relations)
    }

    fn edges(&self) -> usize {
        self.includes.len() + self.endings.len() + self.lookback.len()
    }

    /// Walks the productions that all states of a group start alike, from the nodes that it gets here.
    fn walk_shared(
        &mut self,
        gotos: &[Transition],
        first_steps: &[FirstStep],
        group: &mut Group,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let (edges, mut steps) = (self.edges(), 0);
        group.first_node = self.nodes as u32;
        self.nodes += gotos.len();
        group.inner_and_outer.clear();
        group.parting.clear();
        for (place, rule) in gotos.iter().filter_map(|goto| goto.symbol.nonterminal()).enumerate() {
            for index in self.openings.range(rule) {
                let Opening { production, first, is_single, can_end_with_first } = self.openings.values()[index];
                let Some(step) = first.map(|first| first_steps[first as usize]) else {
                    group.parting.push((place, None, production));
                    continue;
                };
                if can_end_with_first {
                    group.inner_and_outer.push((step.place, place));
                }
                let origin = group.first_node + place as u32;
                match step.shared_target {
                    // A walk of no symbols to a state without lookaheads would add no edge.
                    Some(target) if is_single && !self.machine.is_inadequate(target) => {}
                    Some(target) if is_single => self.walk(origin, target, &[], production),
                    Some(target) => steps += self.join_walk(origin, target, production),
                    None => group.parting.push((place, Some(step.place), production)),
                }
                steps += 1;
            }
        }
        budget.reserve((self.edges() - edges) * EDGE_BYTES)?;
        budget.spend(steps)
    }

    /// `target` is the state after the production's first symbol. Gives the steps taken.
    fn join_walk(&mut self, origin: u32, target: State, production: Production) -> usize {
        if let Some((_, node)) = self.walks[production].filter(|&(known, _)| known == target) {
            self.includes.push((node, origin));
            return 1;
        }
        let (node, rest) = (self.nodes as u32, &self.grammar.rhs(production)[1..]);
        self.nodes += 1;
        self.walks[production] = Some((target, node));
        self.includes.push((node, origin));
        self.walk(node, target, rest, production);
        rest.len()
    }

    /// Gives the gotos of a group their nodes, and walks the other productions from each state.
    fn add_nodes(&mut self, states: &[State], group: &Group, budget: &Budget) -> Result<(), Stop> {
        let (grammar, machine, shared) = (self.grammar, self.machine, group.first_node);
        let is_own = |place: usize| group.is_own[place];
        let mut own_edges = Vec::new();
        for &(inner, outer) in &group.inner_and_outer {
            match is_own(inner) {
                true => own_edges.push((inner, outer)),
                false => self.includes.push((shared + inner as u32, shared + outer as u32)),
            }
        }
        budget.reserve((group.inner_and_outer.len() - own_edges.len()) * EDGE_BYTES)?;
        for &state in states {
            let (edges, first, mut steps) = (self.edges(), machine.gotos.range(state).start, group.is_own.len());
            for place in 0..group.is_own.len() {
                self.node_of[first + place] = shared + place as u32;
                if is_own(place) {
                    self.includes.push((shared + place as u32, self.nodes as u32));
                    self.node_of[first + place] = self.nodes as u32;
                    self.nodes += 1;
                }
            }
            let own = &self.node_of[first..];
            self.includes.extend(own_edges.iter().map(|&(inner, outer)| (own[inner], own[outer])));
            for &(place, start, production) in &group.parting {
                let (origin, rhs) = (self.node_of[first + place], grammar.rhs(production));
                match start {
                    Some(start) => self.walk(origin, machine.gotos(state)[start].target, &rhs[1..], production),
                    None => self.walk(origin, state, &[], production),
                }
                steps += rhs.len();
            }
            budget.reserve((self.edges() - edges) * EDGE_BYTES)?;
            budget.spend(steps)?;
        }
        Ok(())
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
                    self.endings.push((goto as u32, origin));
                    machine.gotos.values()[goto].target
                }
                None => machine.target(state, symbol).expect("a state reads every production of its gotos"),
            };
        }
        if let Some(reduction) = self.lookaheads.row(machine, state, production) {
            self.lookback.push(Lookback { reduction: reduction as u32, node: origin });
        }
    }
}

impl Group {
    fn choose_own(&mut self, places: usize, states: usize, sharing: Sharing) {
        self.is_own.clear();
        self.is_own.resize(places, sharing == Sharing::Never && states > 1);
        let mut pending: Vec<usize> = self.parting.iter().map(|&(place, ..)| place).filter(|_| states > 1).collect();
        if !pending.is_empty() {
            self.inner_and_outer.sort_unstable();
        }
        while let Some(place) = pending.pop() {
            if !std::mem::replace(&mut self.is_own[place], true) {
                let from = self.inner_and_outer.partition_point(|&(inner, _)| inner < place);
                pending.extend(self.inner_and_outer[from..].iter().take_while(|it| it.0 == place).map(|it| it.1));
            }
        }
    }
}

fn find_first_steps(grammar: &Grammar, machine: &Machine, states: &[State], first_steps: &mut [FirstStep]) {
    for shift in machine.shifts(states[0]) {
        first_steps[grammar.symbol_index(shift.symbol)].shared_target = Some(shift.target);
    }
    let gotos = machine.gotos(states[0]);
    for (place, goto) in gotos.iter().enumerate() {
        first_steps[grammar.symbol_index(goto.symbol)] = FirstStep { place, shared_target: Some(goto.target) };
    }
    for &state in &states[1..] {
        for (goto, _) in gotos.iter().zip(machine.gotos(state)).filter(|(one, other)| one.target != other.target) {
            first_steps[grammar.symbol_index(goto.symbol)].shared_target = None;
        }
    }
}
