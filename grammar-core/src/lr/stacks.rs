//! Sets of parser stacks, as a graph, and a parser that takes every action at once.
//!
//! A node stands for all the stacks that are its state on top of a stack of one of its parents. The machine's
//! own states are nodes too, with their predecessors as parents: they stand for every stack that ends there. So a
//! finite graph holds infinitely many stacks, and a parse can start in the middle of an input.
//!
//! A node that a caller has been given never changes. Callers can therefore keep nodes, try several tokens from the
//! same ones, and take equal nodes for equal sets of stacks. Unequal nodes may still have stacks in common.
//!
//! Shifting puts a node on top of others. Reducing is harder, as the result of one reduction can be a new way down for
//! another that has already passed. So the nodes that reductions make stay *open*, one for each state, until
//! no reduction adds anything. Only then are they closed and handed out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::machine::{Machine, State};
use crate::base::{Lists, bits, graph};
use crate::{Budget, Grammar, Nonterminal, Production, Stop, Token, index_type};

/// Each top looks for the token among its state's shifts, by a binary search.
const SHIFT_STEPS: usize = 8;
/// Each top that shifts may make a node, which is kept in the graph and as a key that finds it.
const SHIFTED_BYTES: usize = 64;
/// A reduction that comes to a node is looked up in a hash table, and queued again.
const POP_STEPS: usize = 12;
/// A node that reductions make, with its key. Each parent is listed in both.
const NODE_BYTES: usize = 48;
const PARENT_BYTES: usize = 2 * size_of::<StackNode>();

index_type! {
    /// The machine's states have the first numbers, then come the closed nodes, and then any open ones.
    pub StackNode
}

pub struct Stacks<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    budget: &'a Budget,
    /// For SLR, where a rule that began before the known stack may stand anywhere: the states that read each.
    readers: Option<Lists<State>>,
    /// The state and the parents of each closed node.
    states: Vec<State>,
    parents: Lists<StackNode>,
    /// Equal nodes are one, unless they lie on a cycle.
    interned: FxHashMap<(State, Box<[StackNode]>), StackNode>,
}

/// A reduction under way.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Popping {
    lhs: Nonterminal,
    /// How many symbols it has yet to pop.
    left: usize,
}

impl Popping {
    fn of(grammar: &Grammar, production: Production) -> Popping {
        Popping { lhs: grammar.lhs(production), left: grammar.rhs(production).len() }
    }
}

/// A node that reductions are still adding parents to.
struct OpenNode {
    state: State,
    parents: Vec<StackNode>,
    /// The reductions that have popped it. They go on to any parent that it gains later.
    passing: Vec<Popping>,
}

impl<'a> Stacks<'a> {
    pub fn new(grammar: &'a Grammar, machine: &'a Machine, budget: &'a Budget) -> Stacks<'a> {
        Stacks {
            grammar,
            machine,
            budget,
            readers: None,
            states: Vec::new(),
            parents: Lists::default(),
            interned: FxHashMap::default(),
        }
    }

    /// Makes the parser as blind as SLR is to what lies under the known part of a stack.
    pub(super) fn forgetting_context(self) -> Stacks<'a> {
        let machine = self.machine;
        let gotos = machine.states().flat_map(|state| {
            machine.gotos(state).iter().filter_map(move |it| Some((it.symbol.nonterminal()?, state)))
        });
        Stacks { readers: Some(Lists::grouped(self.grammar.nonterminal_count(), gotos)), ..self }
    }

    pub(crate) fn any_ending_in(&self, state: State) -> StackNode {
        StackNode::new(state.index())
    }

    /// The node for this one stack. `None` if it is empty.
    pub fn only(&mut self, stack: &[State]) -> Option<StackNode> {
        stack.iter().fold(None, |below, &state| Some(self.node(state, below.into_iter().collect())))
    }

    pub fn state(&self, node: StackNode) -> State {
        self.own_index(node).map_or(State::new(node.index()), |index| self.states[index])
    }

    /// The place in `states` and `parents`. `None` for a state of the machine.
    fn own_index(&self, node: StackNode) -> Option<usize> {
        node.index().checked_sub(self.machine.state_count())
    }

    fn next_node(&self) -> usize {
        self.machine.state_count() + self.states.len()
    }

    fn node(&mut self, state: State, mut parents: Vec<StackNode>) -> StackNode {
        parents.sort_unstable();
        parents.dedup();
        let added = StackNode::new(self.next_node());
        *self.interned.entry((state, parents.into())).or_insert_with_key(|(_, parents)| {
            self.states.push(state);
            self.parents.push_list(parents.iter().copied());
            added
        })
    }

    /// Empty where no stack can shift `token`.
    pub fn shift(&mut self, tops: &[StackNode], token: Token) -> Result<Vec<StackNode>, Stop> {
        // Each top with the state that it shifts to. Those that come to one state share a node.
        let mut moves: Vec<(State, StackNode)> =
            tops.iter().filter_map(|&top| Some((self.machine.target(self.state(top), token.into())?, top))).collect();
        moves.sort_unstable();
        self.budget.spend(SHIFT_STEPS * tops.len())?;
        self.budget.reserve(SHIFTED_BYTES * moves.len())?;
        Ok(moves
            .chunk_by(|one, other| one.0 == other.0)
            .map(|same| self.node(same[0].0, same.iter().map(|it| it.1).collect()))
            .collect())
    }

    /// `tops`, and all that the `allowed` reductions make of them.
    pub(crate) fn reduce_all(
        &mut self,
        tops: &[StackNode],
        allowed: impl Fn(State, Production) -> bool,
    ) -> Result<Vec<StackNode>, Stop> {
        let first = tops.iter().flat_map(|&top| self.reductions(top, self.state(top), &allowed)).collect();
        let mut all = self.saturate(first, allowed)?;
        all.extend(tops);
        Ok(all)
    }

    /// All that reductions make of `top`, where the first is `production`.
    pub(crate) fn reduce_first(
        &mut self,
        top: StackNode,
        production: Production,
        allowed: impl Fn(State, Production) -> bool,
    ) -> Result<Vec<StackNode>, Stop> {
        self.saturate(vec![(top, Popping::of(self.grammar, production))], allowed)
    }

    fn reductions(
        &self,
        node: StackNode,
        state: State,
        allowed: &impl Fn(State, Production) -> bool,
    ) -> Vec<(StackNode, Popping)> {
        let chosen = self.machine.reductions(state).iter().filter(|&&production| allowed(state, production));
        chosen.map(|&production| (node, Popping::of(self.grammar, production))).collect()
    }

    /// Finishes the `pending` reductions and all that they make possible. Returns the nodes that they push.
    ///
    /// Each reduction passes each node once, which bounds the work even with empty rules and cycles.
    fn saturate(
        &mut self,
        mut pending: Vec<(StackNode, Popping)>,
        allowed: impl Fn(State, Production) -> bool,
    ) -> Result<Vec<StackNode>, Stop> {
        let first_open = self.next_node();
        let (mut open, mut by_state) = (Vec::<OpenNode>::new(), FxHashMap::<State, usize>::default());
        let (mut seen, mut anywhere) = (FxHashSet::default(), FxHashSet::default());
        while let Some((node, popping @ Popping { lhs, left })) = pending.pop() {
            self.budget.spend(POP_STEPS)?;
            if !seen.insert((node, popping)) {
                continue;
            }
            let open_index = node.index().checked_sub(first_open);
            if let Some(readers) = &self.readers
                && self.own_index(node).is_none()
            {
                // The known stack ends here, so the rule may have begun in any state that reads it.
                if anywhere.insert(lhs) {
                    let popped = Popping { lhs, left: 0 };
                    pending.extend(readers.get(lhs).iter().map(|&reader| (self.any_ending_in(reader), popped)));
                }
                if left > 0 {
                    continue;
                }
            }
            if left > 0 {
                // Pop one symbol, by every way down.
                let further = Popping { lhs, left: left - 1 };
                match (open_index, self.own_index(node)) {
                    (Some(index), _) => {
                        open[index].passing.push(further);
                        pending.extend(open[index].parents.iter().map(|&parent| (parent, further)));
                    }
                    (None, Some(index)) => {
                        pending.extend(self.parents.get(index).iter().map(|&parent| (parent, further)))
                    }
                    (None, None) => pending.extend(
                        self.machine.predecessors(self.state(node)).iter().map(|&it| (self.any_ending_in(it), further)),
                    ),
                }
                continue;
            }
            // All is popped, so the goto's state goes on top of this node. A new top has reductions of its own.
            let uncovered = open_index.map_or_else(|| self.state(node), |index| open[index].state);
            let Some(state) = self.machine.target(uncovered, lhs.into()) else { continue };
            let index = *by_state.entry(state).or_insert(open.len());
            if index == open.len() {
                open.push(OpenNode { state, parents: Vec::new(), passing: Vec::new() });
                pending.extend(self.reductions(StackNode::new(first_open + index), state, &allowed));
            }
            open[index].parents.push(node);
            pending.extend(open[index].passing.iter().map(|&popping| (node, popping)));
        }
        self.budget.reserve(open.iter().map(|it| NODE_BYTES + PARENT_BYTES * it.parents.len()).sum())?;
        Ok(self.close(&open, first_open))
    }

    /// Gives open nodes their lasting numbers. Parents come first, as a node is looked up by their numbers.
    fn close(&mut self, open: &[OpenNode], first_open: usize) -> Vec<StackNode> {
        let mut among_open = graph::Graph::default();
        for node in open {
            among_open.push_list(
                node.parents.iter().filter_map(|parent| Some(parent.index().checked_sub(first_open)? as u32)),
            );
        }
        let (components, mut closed) = (graph::components(&among_open), vec![StackNode::default(); open.len()]);
        for members in (0..components.len()).map(|component| components.get(component)) {
            // On a cycle no node can come first. Its members get new numbers at once, and are not looked up.
            let is_cycle = members.len() > 1 || among_open.get(members[0] as usize).contains(&members[0]);
            members
                .iter()
                .zip(self.next_node()..)
                .for_each(|(&member, number)| closed[member as usize] = StackNode::new(number));
            for member in members.iter().map(|&member| member as usize) {
                let parents = open[member]
                    .parents
                    .iter()
                    .map(|&it| it.index().checked_sub(first_open).map_or(it, |index| closed[index]));
                if is_cycle {
                    self.states.push(open[member].state);
                    self.parents.push_list(parents);
                } else {
                    closed[member] = self.node(open[member].state, parents.collect());
                }
            }
        }
        closed
    }

    /// The stacks after reading `token`, by any actions.
    pub fn read(&mut self, tops: &[StackNode], token: Token) -> Result<Vec<StackNode>, Stop> {
        let reduced = self.reduce_all(tops, |_, _| true)?;
        self.shift(&reduced, token)
    }

    pub(super) fn can_shift(&self, top: StackNode) -> bool {
        !self.machine.shifts(self.state(top)).is_empty()
    }

    /// The tokens that some stack can shift as it is.
    pub(crate) fn shiftable(&self, tops: &[StackNode]) -> Result<Vec<Token>, Stop> {
        let mut tokens = bits::empty_row(self.grammar.token_count());
        self.budget.spend(tops.len() * tokens.len())?;
        tops.iter().for_each(|&top| bits::union(&mut tokens, self.machine.shifted(self.state(top))));
        Ok(bits::ones(&tokens).map(Token::new).filter(|&token| !self.grammar.is_hidden(token)).collect())
    }
}
