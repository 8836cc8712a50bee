//! Finds stacks on which a token can really follow a reduction, by walking the machine backwards.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::Automaton;
use crate::grammar::Item;
use crate::lr::State;
use crate::{Budget, Nonterminal, Production, Stop, Symbol, Token};

/// What a way costs beyond its length in tokens.
const UNTYPED: u64 = 1 << 16;
const LOST_TO_PRECEDENCE: u64 = 1 << 24;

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
    Met(Option<Item>),
}

impl Ways {
    pub(super) fn of(automaton: Automaton<'_>, budget: &Budget) -> Result<Ways, Stop> {
        let machine = automaton.machine();
        let mut ways =
            Ways { costs: vec![u64::MAX; machine.state_count()], came_from: vec![None; machine.state_count()] };
        ways.costs[State::START] = 0;
        let mut pending = BinaryHeap::from([Reverse((0, State::START))]);
        while let Some(Reverse((cost, state))) = pending.pop() {
            for transition in machine.transitions(state).take_while(|_| cost == ways.costs[state]).collect::<Vec<_>>() {
                budget.spend(2)?;
                if ways.costs[transition.target] > cost
                    && ways.costs[transition.target] > cost + step_cost(automaton, state, transition.symbol)
                {
                    ways.costs[transition.target] = cost + step_cost(automaton, state, transition.symbol);
                    ways.came_from[transition.target] = Some(state);
                    pending.push(Reverse((ways.costs[transition.target], transition.target)));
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
        let mut nodes: Vec<(State, [Need; 2], Option<usize>)> = vec![(state, [need(0), need(1)], None)];
        let mut pending = BinaryHeap::from([Reverse((self.costs[state], 0))]);
        let (mut seen, mut sources, mut found) = (FxHashSet::default(), FxHashSet::default(), Vec::new());
        while let Some(Reverse((estimate, index))) = pending.pop().filter(|_| found.len() < most) {
            let (state, needs, _) = nodes[index];
            if !seen.insert((state, needs)) {
                continue;
            }
            let mut successors: Vec<(State, [Need; 2], u64)> = Vec::new();
            let arrived =
                (0..2).find_map(|side| if let Need::Pop(rule, 0) = needs[side] { Some((side, rule)) } else { None });
            if let Some((side, rule)) = arrived {
                for &item in machine.target(state, rule.into()).map_or(&[][..], |after| machine.kernel(after)) {
                    let met = automaton.can_start(grammar.rest(item), token).then_some(Need::Met(Some(item)));
                    let outer = Need::Pop(grammar.lhs(grammar.production_of(item)), grammar.position(item) - 1);
                    for next in met.into_iter().chain(automaton.can_vanish(grammar.rest(item)).then_some(outer)) {
                        successors.push((state, if side == 0 { [next, needs[1]] } else { [needs[0], next] }, estimate));
                    }
                }
            } else if let [Need::Met(one), Need::Met(other)] = needs {
                if sources.insert(other.or(one)) {
                    let mut stack = self.stack_to(state);
                    let steps: Vec<usize> = std::iter::successors(Some(index), |&it| nodes[it].2).collect();
                    stack.extend(
                        steps.windows(2).filter(|pair| is_step_back(&nodes[pair[1]].1)).map(|pair| nodes[pair[1]].0),
                    );
                    found.push(LeftContext { stack, source: other.or(one) });
                }
            } else if let Some(symbol) = machine.symbol_before(grammar, state) {
                // Which item met the first need does not matter from here on.
                let further = needs.map(|need| {
                    if let Need::Pop(rule, left) = need { Need::Pop(rule, left - 1) } else { Need::Met(None) }
                });
                let walked = estimate - self.costs[state];
                let before = machine.predecessors(state).iter();
                successors.extend(
                    before.map(|&it| (it, further, walked + step_cost(automaton, it, symbol) + self.costs[it])),
                );
            }
            budget.reserve(48 * successors.len())?;
            budget.spend(16 + 8 * successors.len())?;
            for (next, needs, estimate) in successors {
                pending.push(Reverse((estimate, nodes.len())));
                nodes.push((next, needs, Some(index)));
            }
        }
        Ok(found)
    }
}

fn is_step_back(needs: &[Need; 2]) -> bool {
    !needs.iter().any(|need| matches!(need, Need::Pop(_, 0)))
}

pub(super) fn symbol_cost(automaton: Automaton<'_>, symbol: Symbol) -> u64 {
    1 + automaton
        .derived
        .shortest()
        .typed_length(automaton.grammar(), &[symbol])
        .map_or(UNTYPED, |length| 4 * length.min(UNTYPED / 8))
}

fn step_cost(automaton: Automaton<'_>, from: State, symbol: Symbol) -> u64 {
    let is_lost = symbol.token().is_some_and(|token| automaton.table.has_lost_shift(from, token));
    symbol_cost(automaton, symbol) + if is_lost { LOST_TO_PRECEDENCE } else { 0 }
}
