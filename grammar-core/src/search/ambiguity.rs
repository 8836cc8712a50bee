//! Searches for one string of symbols that has two parses, one for each move of a conflict.
//!
//! As in Isradisaikul and Myers (2015), two parsers go on from the conflict over the same symbols, and the text
//! before it is made up only when a reduction reaches back for it. Here the parsers are stacks of states rather
//! than chains of items, and all the states that could lie underneath are searched at once, as a set. The
//! search succeeds as soon as the two stacks are equal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Automaton;
use super::builder::Builder;
use super::contexts::Ways;
use crate::base::bits;
use crate::grammar::Item;
use crate::lr::{Move, State};
use crate::{Budget, Derivation, Production, Stop, Symbol, Token};

// Reductions are free, as real grammars have long chains of them. The rest was tuned on real grammars.
/// For each symbol of the example; more for each parser that has to open a new rule for it.
const SYMBOL: u32 = 10;
const OPENING: u32 = 5;
/// Where both parsers come to one state, and more where both only go round a left-recursive rule by that.
const SAME: u32 = 5;
const DETOUR: u32 = 100;
const ERROR_TOKEN: u32 = 100;
/// Estimates of what is still to pay: for each symbol on a stack, and each that an open rule lacks.
const UNFINISHED: u32 = 10;
const OWED: u32 = 10;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    /// The number of the set of states that can lie under both stacks.
    floor: usize,
    stacks: [Vec<Symbol>; 2],
    /// Each is the same from every state of the floor.
    tops: [State; 2],
    has_read_token: bool,
}

#[derive(Clone, Copy)]
enum PairMove {
    Shift(Symbol),
    Reduce(usize, Production),
}

/// The node before, and the step from there.
type Arrival = (usize, PairMove);
/// Each state that a stack leads to, with the part of the floor that leads there.
type Partition = Rc<[(State, usize)]>;

struct Search<'a> {
    automaton: Automaton<'a>,
    budget: &'a Budget,
    ways: &'a Ways,
    floors: Vec<Rc<[State]>>,
    floor_numbers: FxHashMap<Rc<[State]>, usize>,
    lower_floors: FxHashMap<usize, usize>,
    partitions: FxHashMap<(usize, Vec<Symbol>), Partition>,
    nodes: Vec<(Rc<Pair>, Option<Arrival>)>,
    seen: FxHashSet<Rc<Pair>>,
    /// Estimate, cost so far, and node.
    pending: BinaryHeap<Reverse<(u32, u32, usize)>>,
}

/// Two derivations of one sentence, that make `reduction` and `rival` in `state` in front of `token`.
/// `None` where the search has nowhere left to look.
pub(super) fn search(
    automaton: Automaton<'_>,
    ways: &Ways,
    (state, token): (State, Token),
    reduction: Production,
    rival: Move,
    budget: &Budget,
) -> Result<Option<[Derivation; 2]>, Stop> {
    let (floor_numbers, lower_floors, partitions, seen, pending) = Default::default();
    let mut search = Search {
        automaton,
        budget,
        ways,
        floors: Vec::new(),

        floor_numbers,
        lower_floors,
        partitions,
        nodes: Vec::new(),
        seen,
        pending,
    };
    let floor = search.floor(vec![state])?;
    search
        .nodes
        .push((Rc::new(Pair { floor, stacks: Default::default(), tops: [state; 2], has_read_token: false }), None));
    search.reduce(0, 0, 0, reduction)?;
    if let Move::Reduce(other) = rival {
        search.seen.clear();
        for Reverse((.., cost, node)) in std::mem::take(&mut search.pending) {
            search.reduce(node, cost, 1, other)?;
        }
    }
    while let Some(Reverse((.., cost, node))) = search.pending.pop() {
        let pair = search.nodes[node].0.clone();
        if pair.has_read_token && pair.stacks[0] == pair.stacks[1] {
            return search.derivations(node);
        }
        for side in (0..2).filter(|&side| side == 0 || pair.has_read_token || rival != Move::Shift) {
            for &production in automaton.machine().reductions(pair.tops[side]) {
                if pair.has_read_token
                    || bits::contains(automaton.sets.follow_row(automaton.grammar().lhs(production)), token)
                {
                    search.reduce(node, cost, side, production)?;
                }
            }
        }
        search.shift_both(node, cost, Some(token).filter(|_| !pair.has_read_token))?;
    }
    Ok(None)
}

impl Search<'_> {
    fn floor(&mut self, states: Vec<State>) -> Result<usize, Stop> {
        self.budget.reserve(64 + size_of_val(&states[..]))?;
        Ok(*self.floor_numbers.entry(states.into()).or_insert_with_key(|states| {
            self.floors.push(states.clone());
            self.floors.len() - 1
        }))
    }

    fn add(&mut self, pair: Pair, cost: u32, from: Arrival) -> Result<(), Stop> {
        let symbols = pair.stacks[0].len() + pair.stacks[1].len();
        self.budget.spend(60 + symbols)?;
        if !self.seen.contains(&pair) {
            self.budget.reserve(260 + 4 * symbols)?;
            let unfinished = if pair.stacks[0] == pair.stacks[1] {
                0
            } else {
                UNFINISHED * symbols as u32 + OWED * self.owed(pair.tops)
            };
            self.pending.push(Reverse((cost + unfinished, cost, self.nodes.len())));
            let pair = Rc::new(pair);
            self.seen.insert(pair.clone());
            self.nodes.push((pair, Some(from)));
        }
        Ok(())
    }

    fn reduce(&mut self, node: usize, cost: u32, side: usize, production: Production) -> Result<(), Stop> {
        let (grammar, mut pair) = (self.automaton.grammar(), Pair::clone(&self.nodes[node].0));
        let rhs = grammar.rhs(production);
        let missing = &rhs[..rhs.len().saturating_sub(pair.stacks[side].len())];
        for _ in missing {
            pair.floor = self.lower_floor(pair.floor)?;
        }
        pair.stacks[1 - side].splice(..0, missing.iter().copied());
        pair.stacks[side].truncate(pair.stacks[side].len().saturating_sub(rhs.len()));
        pair.stacks[side].push(grammar.lhs(production).into());
        let cost = cost + missing.iter().map(|&symbol| symbol_cost(symbol)).sum::<u32>();
        for &(top, floor) in self.partition(pair.floor, &pair.stacks[side])?.iter() {
            pair.tops[side] = top;
            self.add(Pair { floor, ..pair.clone() }, cost, (node, PairMove::Reduce(side, production)))?;
        }
        Ok(())
    }

    /// At least how many symbols must be read before both have finished a rule.
    fn owed(&self, tops: [State; 2]) -> u32 {
        let owed = |top: State| {
            self.automaton
                .machine()
                .kernel(top)
                .iter()
                .take(8)
                .map(|&item| self.automaton.grammar().rest(item).len())
                .min()
        };
        tops.into_iter().filter_map(owed).max().unwrap_or(0) as u32
    }

    fn lower_floor(&mut self, floor: usize) -> Result<usize, Stop> {
        if let Some(&known) = self.lower_floors.get(&floor) {
            return Ok(known);
        }
        let states = self.automaton.machine().all_predecessors(&self.floors[floor]);
        self.budget.spend(8 * states.len())?;
        let lower = self.floor(states)?;
        self.lower_floors.insert(floor, lower);
        Ok(lower)
    }

    fn walk(&self, from: State, symbols: &[Symbol]) -> Option<State> {
        symbols.iter().try_fold(from, |state, &symbol| self.automaton.machine().target(state, symbol))
    }

    fn partition(&mut self, floor: usize, stack: &[Symbol]) -> Result<Partition, Stop> {
        let key = (floor, stack.to_vec());
        if let Some(known) = self.partitions.get(&key) {
            return Ok(known.clone());
        }
        self.budget.spend(60 + 4 * self.floors[floor].len() * stack.len())?;
        self.budget.reserve(120 + size_of_val(stack))?;
        let mut ends: Vec<(State, State)> =
            self.floors[floor].iter().filter_map(|&from| Some((self.walk(from, stack)?, from))).collect();
        ends.sort_unstable();
        let parts = ends
            .chunk_by(|one, other| one.0 == other.0)
            .map(|same| Ok((same[0].0, self.floor(same.iter().map(|it| it.1).collect())?)));
        let parts: Partition = parts.collect::<Result<_, Stop>>()?;
        self.partitions.insert(key, parts.clone());
        Ok(parts)
    }

    /// On `only` that token, or else on every symbol that both can read.
    fn shift_both(&mut self, node: usize, cost: u32, only: Option<Token>) -> Result<(), Stop> {
        let (grammar, machine, pair) = (self.automaton.grammar(), self.automaton.machine(), self.nodes[node].0.clone());
        let tokens = bits::common(machine.shifted(pair.tops[0]), machine.shifted(pair.tops[1])).map(Token::new);
        let rules = machine.gotos(pair.tops[0]).iter().map(|goto| goto.symbol).filter(|_| only.is_none());
        for symbol in tokens
            .filter(|&token| only.is_none_or(|only| only == token) && !grammar.is_hidden(token))
            .map(Symbol::from)
            .chain(rules)
        {
            self.budget.spend(8)?;
            let [Some(one), Some(other)] = pair.tops.map(|top| machine.target(top, symbol)) else { continue };
            let opens = |state: State| machine.kernel(state).iter().all(|&item| grammar.position(item) == 1);
            // Both would open the same rules, and reading one of those rules as a whole covers that.
            if one == other && only.is_none() && opens(one) && !machine.accepts(grammar, one) {
                continue;
            }
            let stacks = pair.stacks.each_ref().map(|stack| [stack, &[symbol][..]].concat());
            let repeats = |&item: &Item| {
                grammar.position(item) == 2
                    && grammar.rhs(grammar.production_of(item))[0] == grammar.lhs(grammar.production_of(item)).into()
            };
            let detour = if one == other && only.is_none() {
                SAME + if machine.kernel(one).iter().all(repeats) { DETOUR } else { 0 }
            } else {
                0
            };
            let cost =
                cost + detour + symbol_cost(symbol) + OPENING * (u32::from(opens(one)) + u32::from(opens(other)));
            self.add(
                Pair { floor: pair.floor, stacks, tops: [one, other], has_read_token: true },
                cost,
                (node, PairMove::Shift(symbol)),
            )?;
        }
        Ok(())
    }

    /// Replays the steps that led to `node`, on the cheapest stack that allows them.
    fn derivations(&self, node: usize) -> Result<Option<[Derivation; 2]>, Stop> {
        let (grammar, machine) = (self.automaton.grammar(), self.automaton.machine());
        let mut steps: Vec<Arrival> =
            std::iter::successors(self.nodes[node].1, |&(earlier, _)| self.nodes[earlier].1).collect();
        let mut prefix: Vec<Symbol> = Vec::new();
        for &(before, step) in &steps {
            if let PairMove::Reduce(side, production) = step {
                let rhs = grammar.rhs(production);
                prefix.extend(&rhs[..rhs.len().saturating_sub(self.nodes[before].0.stacks[side].len())]);
            }
        }
        // The floor holds only the states that the search tried first. Any other that reads the same will do.
        let choice = self.nodes[0].0.tops[0];
        let origins = prefix.iter().fold(vec![choice], |states, _| machine.all_predecessors(&states));
        let fits = |&origin: &State| {
            self.walk(origin, &prefix) == Some(choice) && self.walk(origin, &self.nodes[node].0.stacks[0]).is_some()
        };
        let Some(origin) = origins.into_iter().filter(fits).min_by_key(|&origin| self.ways.cost(origin)) else {
            return Ok(None);
        };
        let mut stack = self.ways.stack_to(origin);
        prefix.iter().for_each(|&symbol| stack.extend(machine.target(stack[stack.len() - 1], symbol)));
        steps.reverse();
        let [one, other] = [0, 1].map(|wanted| {
            let mut builder = Builder::at_choice(self.automaton, &stack, self.budget);
            for &(_, step) in &steps {
                match step {
                    PairMove::Shift(symbol) => builder.shift(symbol),
                    PairMove::Reduce(side, production) if side == wanted => builder.reduce(production),
                    PairMove::Reduce(..) => {}
                }
            }
            builder.finish(None)
        });
        Ok(one?.zip(other?).map(Into::into))
    }
}

fn symbol_cost(symbol: Symbol) -> u32 {
    SYMBOL + if symbol == Token::ERROR.into() { ERROR_TOKEN } else { 0 }
}
