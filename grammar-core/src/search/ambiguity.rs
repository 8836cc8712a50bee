//! Searches for one string of symbols that has two parses, one for each move of a conflict.
//!
//! As in Isradisaikul and Myers (2015), two parsers go on from the conflict over the same symbols, and the text
//! before it is made up only when a reduction reaches back for it. Here the parsers are stacks of states rather
//! than chains of items, and all the states that could lie underneath are searched at once, as a set: the *floor*.
//!
//! A node of the search is a [`Pair`] of stacks. Both derive the same string of symbols, and both can be read from
//! every state of the floor. Two kinds of step keep that true:
//!
//! - Both parsers shift one symbol. The first is the conflict's token. Later ones may be nonterminals, which keeps
//!   examples short.
//! - One parser reduces. If its stack is too short, the floor is lowered and the missing symbols go under both
//!   stacks. If the goto then differs among the states of the floor, the pair splits into one for each target.
//!
//! The search succeeds as soon as the token is read and the two stacks are equal. The parsers have then come to the
//! same place by different moves, and any way to finish one finishes the other.
//!
//! The pair that looks cheapest goes first. The estimate can be too high, so an example need not be the shortest.
//! Ambiguity is undecidable, and the pairs may never run out: then only the budget ends the search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::Automaton;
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
/// What is owed is judged from this many kernel items, so that a large kernel does not slow down every estimate.
const OWING_ITEMS: usize = 8;

/// A pair is copied and hashed, at a further step for each symbol.
const PAIR_STEPS: usize = 60;
/// A new pair with its two stacks, its node, and its places in the set and on the heap, besides its symbols.
const PAIR_BYTES: usize = 260;
/// A floor's allocation, and its places in the list and the table, besides its states.
const FLOOR_BYTES: usize = 64;
/// Each state of a lowered floor is sorted among the others.
const LOWERING_STEPS: usize = 8;
/// A partition allocates and sorts, after a binary search for each symbol from each state of the floor.
const PARTITION_STEPS: usize = 60;
const WALK_STEPS: usize = 4;
/// A partition with its key, besides the symbols of that key.
const PARTITION_BYTES: usize = 120;
/// A symbol that both parsers may shift is looked for in both their states.
const SHIFT_STEPS: usize = 8;

/// The two sides of a pair: the parser that makes the conflict's reduction, and the one that makes the other move.
const REDUCER: usize = 0;
const RIVAL: usize = 1;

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
    Reduce { side: usize, production: Production },
}

/// How the search came to a pair.
#[derive(Clone, Copy)]
struct Arrival {
    /// The node before.
    from: usize,
    step: PairMove,
}

struct PairNode {
    pair: Rc<Pair>,
    /// `None` at the conflict itself.
    arrival: Option<Arrival>,
}

/// A node that waits for its turn. The least goes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct QueuedPair {
    /// `cost`, and a guess at what is still to pay.
    estimate: u32,
    cost: u32,
    node: usize,
}

/// The part of a floor from which a stack leads to `top`.
#[derive(Clone, Copy)]
struct FloorPart {
    top: State,
    floor: usize,
}

type Partition = Rc<[FloorPart]>;

struct PairSearch<'a> {
    automaton: Automaton<'a>,
    budget: &'a Budget,
    ways: &'a Ways,
    /// Each set of states is kept once, so that a pair holds and hashes only its number.
    floors: Vec<Rc<[State]>>,
    floor_numbers: FxHashMap<Rc<[State]>, usize>,
    lower_floors: FxHashMap<usize, usize>,
    partitions: FxHashMap<(usize, Vec<Symbol>), Partition>,
    nodes: Vec<PairNode>,
    seen: FxHashSet<Rc<Pair>>,
    pending: BinaryHeap<Reverse<QueuedPair>>,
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
    let mut search = PairSearch {
        automaton,
        budget,
        ways,
        floors: Vec::new(),
        floor_numbers: FxHashMap::default(),
        lower_floors: FxHashMap::default(),
        partitions: FxHashMap::default(),
        nodes: Vec::new(),
        seen: FxHashSet::default(),
        pending: BinaryHeap::new(),
    };
    // Both parsers start in the state of the conflict, with nothing known of what lies under it.
    let floor = search.floor(vec![state])?;
    let start = Pair { floor, stacks: Default::default(), tops: [state; 2], has_read_token: false };
    search.nodes.push(PairNode { pair: Rc::new(start), arrival: None });
    search.reduce(0, 0, REDUCER, reduction)?;
    if let Move::Reduce(other) = rival {
        // Pairs in which only one has made its move are not searched, and must not hide equal ones that come later.
        search.seen.clear();
        for Reverse(QueuedPair { cost, node, .. }) in std::mem::take(&mut search.pending) {
            search.reduce(node, cost, RIVAL, other)?;
        }
    }
    while let Some(Reverse(QueuedPair { cost, node, .. })) = search.pending.pop() {
        let pair = search.nodes[node].pair.clone();
        if pair.has_read_token && pair.stacks[REDUCER] == pair.stacks[RIVAL] {
            return search.derivations(node);
        }
        for side in [REDUCER, RIVAL] {
            // A rival that is to shift must do that first.
            if side == RIVAL && rival == Move::Shift && !pair.has_read_token {
                continue;
            }
            for &production in automaton.machine().reductions(pair.tops[side]) {
                // While the next token is known, a rule that it cannot follow leads nowhere.
                if pair.has_read_token
                    || bits::contains(automaton.sets.follow_row(automaton.grammar().lhs(production)), token)
                {
                    search.reduce(node, cost, side, production)?;
                }
            }
        }
        search.shift_both(node, cost, if pair.has_read_token { None } else { Some(token) })?;
    }
    Ok(None)
}

impl PairSearch<'_> {
    /// The number of the floor with these states, which are sorted.
    fn floor(&mut self, states: Vec<State>) -> Result<usize, Stop> {
        self.budget.reserve(FLOOR_BYTES + size_of_val(&states[..]))?;
        Ok(*self.floor_numbers.entry(states.into()).or_insert_with_key(|states| {
            self.floors.push(states.clone());
            self.floors.len() - 1
        }))
    }

    /// Queues a pair, unless it has been met before, at whatever cost.
    fn add(&mut self, pair: Pair, cost: u32, arrival: Arrival) -> Result<(), Stop> {
        let symbols = pair.stacks[0].len() + pair.stacks[1].len();
        self.budget.spend(PAIR_STEPS + symbols)?;
        if !self.seen.contains(&pair) {
            self.budget.reserve(PAIR_BYTES + size_of::<Symbol>() * symbols)?;
            let unfinished = if pair.stacks[0] == pair.stacks[1] {
                0
            } else {
                UNFINISHED * symbols as u32 + OWED * self.owed(pair.tops)
            };
            self.pending.push(Reverse(QueuedPair { estimate: cost + unfinished, cost, node: self.nodes.len() }));
            let pair = Rc::new(pair);
            self.seen.insert(pair.clone());
            self.nodes.push(PairNode { pair, arrival: Some(arrival) });
        }
        Ok(())
    }

    fn reduce(&mut self, node: usize, cost: u32, side: usize, production: Production) -> Result<(), Stop> {
        let (grammar, mut pair) = (self.automaton.grammar(), Pair::clone(&self.nodes[node].pair));
        let rhs = grammar.rhs(production);
        // What the stack lacks of the production stood before the conflict, so the other parser has read it too.
        let missing = &rhs[..rhs.len().saturating_sub(pair.stacks[side].len())];
        for _ in missing {
            pair.floor = self.lower_floor(pair.floor)?;
        }
        pair.stacks[1 - side].splice(..0, missing.iter().copied());
        pair.stacks[side].truncate(pair.stacks[side].len().saturating_sub(rhs.len()));
        pair.stacks[side].push(grammar.lhs(production).into());
        let cost = cost + missing.iter().map(|&symbol| symbol_cost(symbol)).sum::<u32>();
        for &FloorPart { top, floor } in self.partition(pair.floor, &pair.stacks[side])?.iter() {
            pair.tops[side] = top;
            let arrival = Arrival { from: node, step: PairMove::Reduce { side, production } };
            self.add(Pair { floor, ..pair.clone() }, cost, arrival)?;
        }
        Ok(())
    }

    /// About how many symbols must be read before both have finished a rule.
    fn owed(&self, tops: [State; 2]) -> u32 {
        let owed = |top: State| {
            self.automaton
                .machine()
                .kernel(top)
                .iter()
                .take(OWING_ITEMS)
                .map(|&item| self.automaton.grammar().rest(item).len())
                .min()
        };
        tops.into_iter().filter_map(owed).max().unwrap_or(0) as u32
    }

    /// The floor of all the states that lead to this one by one symbol.
    fn lower_floor(&mut self, floor: usize) -> Result<usize, Stop> {
        if let Some(&known) = self.lower_floors.get(&floor) {
            return Ok(known);
        }
        let states = self.automaton.machine().all_predecessors(&self.floors[floor]);
        self.budget.spend(LOWERING_STEPS * states.len())?;
        let lower = self.floor(states)?;
        self.lower_floors.insert(floor, lower);
        Ok(lower)
    }

    fn walk(&self, from: State, symbols: &[Symbol]) -> Option<State> {
        symbols.iter().try_fold(from, |state, &symbol| self.automaton.machine().target(state, symbol))
    }

    /// Splits a floor by the state that `stack` leads to, and drops the states that cannot read it.
    fn partition(&mut self, floor: usize, stack: &[Symbol]) -> Result<Partition, Stop> {
        let key = (floor, stack.to_vec());
        if let Some(known) = self.partitions.get(&key) {
            return Ok(known.clone());
        }
        self.budget.spend(PARTITION_STEPS + WALK_STEPS * self.floors[floor].len() * stack.len())?;
        self.budget.reserve(PARTITION_BYTES + size_of_val(stack))?;
        let mut ends: Vec<(State, State)> =
            self.floors[floor].iter().filter_map(|&from| Some((self.walk(from, stack)?, from))).collect();
        ends.sort_unstable();
        let parts = ends.chunk_by(|(one, _), (other, _)| one == other).map(|same| {
            let (top, _) = same[0];
            Ok(FloorPart { top, floor: self.floor(same.iter().map(|&(_, from)| from).collect())? })
        });
        let parts: Partition = parts.collect::<Result<_, Stop>>()?;
        self.partitions.insert(key, parts.clone());
        Ok(parts)
    }

    /// On `only` that token, or else on every symbol that both can read.
    fn shift_both(&mut self, node: usize, cost: u32, only: Option<Token>) -> Result<(), Stop> {
        let (grammar, machine, pair) =
            (self.automaton.grammar(), self.automaton.machine(), self.nodes[node].pair.clone());
        let tokens = bits::common(machine.shifted(pair.tops[0]), machine.shifted(pair.tops[1])).map(Token::new);
        let tokens = tokens.filter(|&token| only.is_none_or(|only| only == token) && !grammar.is_hidden(token));
        let gotos = if only.is_none() { machine.gotos(pair.tops[0]) } else { &[] };
        for symbol in tokens.map(Symbol::from).chain(gotos.iter().map(|goto| goto.symbol)) {
            self.budget.spend(SHIFT_STEPS)?;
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
                Arrival { from: node, step: PairMove::Shift(symbol) },
            )?;
        }
        Ok(())
    }

    /// Replays the steps that led to `node`, on the cheapest stack that allows them.
    fn derivations(&self, node: usize) -> Result<Option<[Derivation; 2]>, Stop> {
        let (grammar, machine) = (self.automaton.grammar(), self.automaton.machine());
        let mut steps: Vec<Arrival> =
            std::iter::successors(self.nodes[node].arrival, |later| self.nodes[later.from].arrival).collect();
        // The symbols before the conflict. Later steps reached further back, and `steps` has the latest first.
        let mut prefix: Vec<Symbol> = Vec::new();
        for &Arrival { from, step } in &steps {
            if let PairMove::Reduce { side, production } = step {
                let rhs = grammar.rhs(production);
                prefix.extend(&rhs[..rhs.len().saturating_sub(self.nodes[from].pair.stacks[side].len())]);
            }
        }
        // The floor holds only the states that the search tried first. Any other that reads the same will do.
        let choice = self.nodes[0].pair.tops[0];
        let origins = prefix.iter().fold(vec![choice], |states, _| machine.all_predecessors(&states));
        let fits = |&origin: &State| {
            self.walk(origin, &prefix) == Some(choice) && self.walk(origin, &self.nodes[node].pair.stacks[0]).is_some()
        };
        let Some(origin) = origins.into_iter().filter(fits).min_by_key(|&origin| self.ways.cost(origin)) else {
            return Ok(None);
        };
        let mut stack = self.ways.stack_to(origin);
        for &symbol in &prefix {
            stack.extend(machine.target(stack[stack.len() - 1], symbol));
        }
        // Each parser makes every shift, and its own reductions.
        steps.reverse();
        let [one, other] = [REDUCER, RIVAL].map(|wanted| {
            let mut builder = Builder::at_choice(self.automaton, &stack, self.budget);
            for &Arrival { step, .. } in &steps {
                match step {
                    PairMove::Shift(symbol) => builder.shift(symbol),
                    PairMove::Reduce { side, production } if side == wanted => builder.reduce(production),
                    PairMove::Reduce { .. } => {}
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
