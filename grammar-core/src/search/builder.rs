//! Builds the derivation of a whole sentence from a stack and some moves.
//!
//! The builder is an LR parser that is told its moves, and makes up the input to suit. After the moves that matter, it
//! finishes the sentence by completing one kernel item after another, down to the start rule. `states` is always a
//! path through the machine, with one tree for each symbol on it, so the result is a derivation in the grammar.
//!
//! A parser learns of a node only at its end. So the starts of nodes are noted aside, and woven in at the finish.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::Automaton;
use super::contexts::symbol_cost;
use crate::grammar::Item;
use crate::lr::{Move, State};
use crate::{Budget, Derivation, Nonterminal, Piece, Production, Stop, Symbol, Token};

/// Writing out a derivation allocates and sorts, and then copies each piece.
const FINISH_STEPS: usize = 64;
const PIECE_STEPS: usize = 8;
/// On the way out, a stack is taken off the heap and hashed. Each kernel item is priced, and goes on the heap.
const STACK_STEPS: usize = 16;
const KERNEL_ITEM_STEPS: usize = 12;
/// On the way down to a token, each production has its leading symbols tested and looked up.
const PRODUCTION_STEPS: usize = 8;
/// What each item of an empty derivation may add to the tree. Such a derivation can be exponentially large.
const VANISHING_BYTES: usize = 32;

/// A parser's stack, with the tree of each symbol on it.
pub(super) struct Builder<'a> {
    automaton: Automaton<'a>,
    budget: &'a Budget,
    states: Vec<State>,
    /// In the order that the moves make them, with each [`Piece::Open`] still missing.
    pieces: Vec<Piece>,
    /// Where the tree of each symbol on the stack starts, and each node with its start.
    starts: Vec<usize>,
    opened: Vec<(usize, Production)>,
}

/// The token that must be the next leaf.
#[derive(Clone, Copy)]
pub(super) struct WantedToken {
    token: Token,
    /// The item that must supply it, or `None` for any.
    source: Option<Item>,
}

/// What becomes of the symbols after an item's position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rest {
    Stays,
    Vanishes,
    BeginsWith(Token),
}

/// An item to complete on the way out of a stack.
#[derive(Clone, Copy)]
struct Completion {
    item: Item,
    fate: Rest,
    /// The number of the completion before it.
    previous: Option<usize>,
}

/// What some completions leave of the stack: its states below `depth`, with `state` on top. The cheapest is least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Unwound {
    cost: u64,
    depth: usize,
    state: State,
    /// Whether the wanted token has yet to be supplied.
    is_wanting: bool,
    /// The number of the last of those completions.
    last: Option<usize>,
}

/// One production on the way down to a token. The symbols between the two items vanish.
#[derive(Clone, Copy)]
struct Passage {
    /// Where it is entered.
    from: Item,
    /// In front of the symbol that leads on.
    to: Item,
}

impl<'a> Builder<'a> {
    /// With the point of choice after the symbols of `stack`.
    pub(super) fn at_choice(automaton: Automaton<'a>, stack: &[State], budget: &'a Budget) -> Builder<'a> {
        let leaves = stack.iter().filter_map(|&state| automaton.machine().symbol_before(automaton.grammar(), state));
        let pieces: Vec<Piece> = leaves.map(Piece::Leaf).chain([Piece::Dot]).collect();
        Builder {
            automaton,
            budget,
            states: stack.to_vec(),
            starts: (0..pieces.len() - 1).collect(),
            pieces,
            opened: Vec::new(),
        }
    }

    fn top(&self) -> State {
        self.states[self.states.len() - 1]
    }

    fn enter(&mut self, symbol: Symbol, start: usize) {
        // Only the rule of the whole input leads nowhere.
        self.states.push(self.automaton.machine().target(self.top(), symbol).unwrap_or(State::START));
        self.starts.push(start);
    }

    /// A tree that starts at the point of choice holds that point.
    fn next_start(&self) -> usize {
        self.pieces.len() - usize::from(self.pieces.last() == Some(&Piece::Dot))
    }

    pub(super) fn shift(&mut self, symbol: Symbol) {
        self.enter(symbol, self.next_start());
        self.pieces.push(Piece::Leaf(symbol));
    }

    pub(super) fn reduce(&mut self, production: Production) {
        let kept = self.starts.len() - self.automaton.grammar().rhs(production).len();
        let start = self.starts.get(kept).copied().unwrap_or(self.next_start());
        self.starts.truncate(kept);
        self.states.truncate(kept + 1);
        self.opened.push((start, production));
        self.pieces.push(Piece::Close);
        self.enter(self.automaton.grammar().lhs(production).into(), start);
    }

    /// Makes `first` at the point of choice, with `token` after it, and goes on to the end of a sentence.
    /// For a shift, `source` is the item after the token. `None` where this stack does not allow it.
    pub(super) fn through(
        mut self,
        first: Move,
        token: Token,
        source: Option<Item>,
    ) -> Result<Option<Derivation>, Stop> {
        let Move::Reduce(production) = first else {
            self.shift(token.into());
            if let Some(item) = source {
                self.complete(item, Rest::Stays)?;
            }
            return self.finish(None);
        };
        self.reduce(production);
        self.finish(Some(WantedToken { token, source }))
    }

    /// Ends the sentence in the cheapest way.
    pub(super) fn finish(mut self, wanted: Option<WantedToken>) -> Result<Option<Derivation>, Stop> {
        if self.top() != State::START {
            let Some(items) = self.way_out(wanted)? else { return Ok(None) };
            for Completion { item, fate, .. } in items {
                self.complete(item, fate)?;
            }
        }
        // Outer nodes were made later, and open first.
        self.opened.reverse();
        self.opened.sort_by_key(|&(start, _)| start);
        let (mut opened, mut pieces) = (self.opened.iter().peekable(), Vec::new());
        for (index, &piece) in self.pieces.iter().enumerate() {
            while let Some(&(_, production)) = opened.next_if(|(start, _)| *start == index) {
                pieces.push(Piece::Open(production));
            }
            pieces.push(piece);
        }
        self.budget.spend(FINISH_STEPS + PIECE_STEPS * pieces.len())?;
        Ok(Some(Derivation(pieces)))
    }

    /// The items to complete, from the top of the stack down to the start rule.
    ///
    /// Dijkstra's algorithm. A completion pops some states and pushes one, so all under the top is still a part of
    /// `self.states`, and a depth and a state say what is left.
    fn way_out(&self, wanted: Option<WantedToken>) -> Result<Option<Vec<Completion>>, Stop> {
        let (automaton, grammar, machine) = (self.automaton, self.automaton.grammar(), self.automaton.machine());
        let mut steps: Vec<Completion> = Vec::new();
        let whole = Unwound {
            cost: 0,
            depth: self.states.len() - 1,
            state: self.top(),
            is_wanting: wanted.is_some(),
            last: None,
        };
        let mut pending = BinaryHeap::from([Reverse(whole)]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse(Unwound { cost, depth, state, is_wanting, last })) = pending.pop() {
            if state == State::START {
                let mut items: Vec<_> =
                    std::iter::successors(last, |&it| steps[it].previous).map(|it| steps[it]).collect();
                items.reverse();
                return Ok(Some(items));
            } else if !seen.insert((depth, state, is_wanting)) {
                continue;
            }
            self.budget.spend(STACK_STEPS + KERNEL_ITEM_STEPS * machine.kernel(state).len())?;
            for &item in machine.kernel(state) {
                let (rest, below) = (grammar.rest(item), depth - grammar.position(item));
                let next = machine
                    .target(self.states[below], grammar.lhs(grammar.production_of(item)).into())
                    .unwrap_or(State::START);
                // Until the token has come, no other leaf may: the rest begins with it, or vanishes.
                let fates = match wanted {
                    Some(WantedToken { token, source }) if is_wanting => {
                        let supplies = source.is_none_or(|it| it == item) && automaton.can_start(rest, token);
                        [
                            supplies.then_some(Rest::BeginsWith(token)),
                            automaton.can_vanish(rest).then_some(Rest::Vanishes),
                        ]
                    }
                    _ => [Some(Rest::Stays), None],
                };
                let cost = cost + 1 + rest.iter().map(|&symbol| symbol_cost(automaton, symbol)).sum::<u64>();
                for fate in fates.into_iter().flatten() {
                    pending.push(Reverse(Unwound {
                        cost,
                        depth: below + 1,
                        state: next,
                        is_wanting: fate == Rest::Vanishes,
                        last: Some(steps.len()),
                    }));
                    steps.push(Completion { item, fate, previous: last });
                }
            }
        }
        Ok(None)
    }

    /// Reads the rest of an item and reduces it.
    pub(super) fn complete(&mut self, item: Item, fate: Rest) -> Result<(), Stop> {
        let grammar = self.automaton.grammar();
        let descent = match fate {
            Rest::BeginsWith(token) => self.descent(item, token)?,
            _ => Vec::new(),
        };
        // On the way down, what stands in front of the token vanishes. On the way up, what follows it stays.
        let mut resumed = Vec::new();
        for Passage { from, to } in descent {
            grammar.rest(from)[..to.index() - from.index()].iter().try_for_each(|&symbol| self.vanish(symbol))?;
            resumed.push(to.advanced());
        }
        if let Rest::BeginsWith(token) = fate {
            self.shift(token.into());
        } else {
            resumed.push(item);
        }
        for item in resumed.into_iter().rev() {
            for &symbol in grammar.rest(item) {
                if fate == Rest::Vanishes { self.vanish(symbol)? } else { self.shift(symbol) }
            }
            self.reduce(grammar.production_of(item));
        }
        Ok(())
    }

    /// The shortest chain of productions by which the rest of `item` begins with `token`. Found breadth first.
    fn descent(&self, item: Item, token: Token) -> Result<Vec<Passage>, Stop> {
        let (automaton, grammar) = (self.automaton, self.automaton.grammar());
        let usefulness = automaton.derived.usefulness();
        let mut entered_by: FxHashMap<Nonterminal, Passage> = FxHashMap::default();
        let mut pending = VecDeque::from([item]);
        while let Some(from) = pending.pop_front() {
            self.budget.spend(PRODUCTION_STEPS)?;
            let items = std::iter::successors(Some(from), |it| Some(it.advanced()));
            for (symbol, to) in usefulness.leading(grammar.rest(from).iter()).zip(items) {
                if symbol == token.into() {
                    let outer = |inner: &Passage| {
                        (inner.from != item).then(|| entered_by[&grammar.lhs(grammar.production_of(inner.from))])
                    };
                    let mut chain: Vec<_> = std::iter::successors(Some(Passage { from, to }), outer).collect();
                    chain.reverse();
                    return Ok(chain);
                }
                if let Some(rule) = symbol.nonterminal()
                    && !entered_by.contains_key(&rule)
                    && automaton.can_start(&[symbol], token)
                {
                    entered_by.insert(rule, Passage { from, to });
                    pending.extend(usefulness.productions_of(rule).iter().map(|&it| grammar.first_item(it)));
                }
            }
        }
        unreachable!("the token is in the item's FIRST set")
    }

    /// Pushes a nullable symbol, with a tree that has no leaves.
    fn vanish(&mut self, symbol: Symbol) -> Result<(), Stop> {
        let (grammar, shortest) = (self.automaton.grammar(), self.automaton.derived.shortest());
        let start = |symbol: Symbol| Some(grammar.first_item(shortest.production(symbol.nonterminal()?)?));
        let mut pending: Vec<Item> = start(symbol).into_iter().collect();
        while let Some(item) = pending.pop() {
            self.budget.reserve(VANISHING_BYTES)?;
            match grammar.next_symbol(item) {
                Some(next) => pending.extend([item.advanced()].into_iter().chain(start(next))),
                None => self.reduce(grammar.production_of(item)),
            }
        }
        Ok(())
    }
}
