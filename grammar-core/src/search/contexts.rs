//! Finds stacks on which a token can really follow a reduction, by walking the machine backwards.
//!
//! A state's lookaheads merge all the ways to it, so not every stack that ends there allows the token. The search
//! grows a stack downwards from that state, and follows what the reduction does on it. Once the rule is popped,
//! some item goes on from it. Either the rest of that item can start with the token, and the need is met, or it can
//! vanish, and that item's rule is popped in turn. Two reductions are followed on one stack, each with its [`Need`].
//!
//! What lies below the point where all needs are met is free, and [`Ways`] has the cheapest way there. That cost is
//! also a lower bound on what any unfinished stack has yet to pay, and guides the search as in A*. There are finitely
//! many states and needs, and each combination is expanded once, so an empty result proves that there is no stack.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::automaton::Automaton;
use crate::grammar::Item;
use crate::lr::State;
use crate::{Budget, Nonterminal, Production, Stop, Symbol, Token};

/// A symbol on a way costs 1, and this for each token of its shortest input, so that tokens count most.
const TOKEN_COST: u64 = 4;
/// A symbol that no user can type costs more than any that can, as lengths count only up to a bound.
const UNTYPED: u64 = 1 << 16;
const MAX_COUNTED_LENGTH: u64 = UNTYPED / (2 * TOKEN_COST);
/// A shift that the resolved parser never makes is the last resort.
const LOST_TO_PRECEDENCE: u64 = 1 << 24;

/// Most transitions end at the comparison of two costs.
const TRANSITION_STEPS: usize = 2;
/// A node is taken off the heap and looked up in a hash table, and each successor goes on the heap.
const NODE_STEPS: usize = 16;
const SUCCESSOR_STEPS: usize = 8;
/// A search among very many decisions misses the cache. It costs a step for each so many.
const DECISIONS_PER_STEP: usize = 64;
/// About a [`Descent`] with its place on the heap.
const SUCCESSOR_BYTES: usize = 48;

/// For each state, the cheapest way from the start: short, typable, and open to the resolved parser.
pub(super) struct Ways {
    costs: Vec<u64>,
    came_from: Vec<Option<State>>,
}

/// A stack, and the item that supplies the token to the last of the reductions.
#[derive(Clone)]
pub(super) struct LeftContext {
    pub(super) stack: Vec<State>,
    pub(super) source: Option<Item>,
}

/// How far one reduction has come in its search for the token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Need {
    /// A rule ends here, which began so many states further down.
    Pop(Nonterminal, usize),
    /// By this item, if that still matters.
    Met(Option<Item>),
}

/// A node of the search: the lowest state of a stack so far, and what each reduction still needs there.
#[derive(Clone, Copy)]
struct Descent {
    state: State,
    needs: [Need; 2],
    /// The node before.
    from: Option<usize>,
}

struct Successor {
    state: State,
    needs: [Need; 2],
    /// The cost of the stack so far, and of the cheapest way to its lowest state.
    estimate: u64,
}

impl Ways {
    /// Dijkstra's algorithm.
    pub(super) fn of(automaton: Automaton<'_>, budget: &Budget) -> Result<Ways, Stop> {
        let machine = automaton.machine();
        let mut ways =
            Ways { costs: vec![u64::MAX; machine.state_count()], came_from: vec![None; machine.state_count()] };
        ways.costs[State::START] = 0;
        let mut pending = BinaryHeap::from([Reverse((0, State::START))]);
        while let Some(Reverse((cost, state))) = pending.pop() {
            if cost != ways.costs[state] {
                // A cheaper way was found after this one was queued.
                continue;
            }
            for transition in machine.transitions(state) {
                budget.spend(TRANSITION_STEPS)?;
                let target = transition.target;
                // No step is free, so there is no need to price this one.
                if ways.costs[target] <= cost {
                    continue;
                }
                let through = cost + step_cost(automaton, state, transition.symbol);
                if through < ways.costs[target] {
                    ways.costs[target] = through;
                    ways.came_from[target] = Some(state);
                    pending.push(Reverse((through, target)));
                }
            }
        }
        Ok(ways)
    }

    pub(super) fn cost(&self, state: State) -> u64 {
        self.costs[state]
    }

    pub(super) fn stack_to(&self, state: State) -> Vec<State> {
        let mut stack: Vec<State> = std::iter::successors(Some(state), |&state| self.came_from[state]).collect();
        stack.reverse();
        stack
    }

    /// Stacks that end in `state`, on which `token` can follow each of one or two `reductions`. The cheapest comes
    /// first, then one for each other source of the token. Empty only if there is no such stack at all.
    pub(super) fn contexts(
        &self,
        automaton: Automaton<'_>,
        state: State,
        token: Token,
        reductions: &[Production],
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<LeftContext>, Stop> {
        let (grammar, machine) = (automaton.grammar(), automaton.machine());
        let need = |index: usize| {
            reductions.get(index).map_or(Need::Met(None), |&it| Need::Pop(grammar.lhs(it), grammar.rhs(it).len()))
        };
        let mut nodes = vec![Descent { state, needs: [need(0), need(1)], from: None }];
        let mut pending = BinaryHeap::from([Reverse((self.costs[state], 0))]);
        let (mut seen, mut sources, mut found) = (FxHashSet::default(), FxHashSet::default(), Vec::new());
        while found.len() < most
            && let Some(Reverse((estimate, index))) = pending.pop()
        {
            let Descent { state, needs, .. } = nodes[index];
            if !seen.insert((state, needs)) {
                continue;
            }
            let (mut successors, mut lookups) = (Vec::<Successor>::new(), 0);
            let arrived =
                (0..2).find_map(|side| if let Need::Pop(rule, 0) = needs[side] { Some((side, rule)) } else { None });
            if let Some((side, rule)) = arrived {
                // The rule began here. Each item that reads it supplies the token, or passes the need outwards.
                let mut go_on = |need: Need| {
                    let mut needs = needs;
                    needs[side] = need;
                    successors.push(Successor { state, needs, estimate });
                };
                for &item in machine.target(state, rule.into()).map_or(&[][..], |after| machine.kernel(after)) {
                    if automaton.can_start(grammar.rest(item), token) {
                        go_on(Need::Met(Some(item)));
                    }
                    if automaton.can_vanish(grammar.rest(item)) {
                        go_on(Need::Pop(grammar.lhs(grammar.production_of(item)), grammar.position(item) - 1));
                    }
                }
            } else if let [Need::Met(one), Need::Met(other)] = needs {
                if sources.insert(other.or(one)) {
                    // The cheapest way here, and then back up through the states that the search came down by.
                    let mut stack = self.stack_to(state);
                    let steps: Vec<usize> = std::iter::successors(Some(index), |&it| nodes[it].from).collect();
                    stack.extend(
                        steps
                            .windows(2)
                            .filter(|pair| is_step_back(&nodes[pair[1]].needs))
                            .map(|pair| nodes[pair[1]].state),
                    );
                    found.push(LeftContext { stack, source: other.or(one) });
                }
            } else if let Some(symbol) = machine.symbol_before(grammar, state) {
                // Pop one symbol. Which item met the first need does not matter from here on.
                let further = needs.map(|need| {
                    if let Need::Pop(rule, left) = need { Need::Pop(rule, left - 1) } else { Need::Met(None) }
                });
                let walked = estimate - self.costs[state];
                for &before in machine.predecessors(state) {
                    lookups += automaton.table.decisions_in(before).len() / DECISIONS_PER_STEP;
                    let estimate = walked + step_cost(automaton, before, symbol) + self.costs[before];
                    successors.push(Successor { state: before, needs: further, estimate });
                }
            }
            budget.reserve(SUCCESSOR_BYTES * successors.len())?;
            budget.spend(NODE_STEPS + SUCCESSOR_STEPS * successors.len() + lookups)?;
            for Successor { state, needs, estimate } in successors {
                pending.push(Reverse((estimate, nodes.len())));
                nodes.push(Descent { state, needs, from: Some(index) });
            }
        }
        Ok(found)
    }
}

/// Whether the successors of a node with these needs lie one state further down.
fn is_step_back(needs: &[Need; 2]) -> bool {
    !needs.iter().any(|need| matches!(need, Need::Pop(_, 0)))
}

pub(super) fn symbol_cost(automaton: Automaton<'_>, symbol: Symbol) -> u64 {
    1 + automaton
        .derived
        .shortest()
        .typed_length(automaton.grammar(), &[symbol])
        .map_or(UNTYPED, |length| TOKEN_COST * length.min(MAX_COUNTED_LENGTH))
}

fn step_cost(automaton: Automaton<'_>, from: State, symbol: Symbol) -> u64 {
    let is_lost = symbol.token().is_some_and(|token| automaton.table.has_lost_shift(from, token));
    symbol_cost(automaton, symbol) + if is_lost { LOST_TO_PRECEDENCE } else { 0 }
}
