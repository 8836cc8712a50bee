//! Builds the derivation of a whole sentence from a stack and some moves.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Automaton;
use super::contexts::symbol_cost;
use crate::grammar::Item;
use crate::lr::{Move, State};
use crate::{Budget, Derivation, Nonterminal, Piece, Production, Stop, Symbol, Token};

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

/// The token that must be the next leaf, and the item that must supply it.
pub(super) type Wanted = (Token, Option<Item>);

/// What becomes of the symbols after an item's position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rest {
    Stays,
    Vanishes,
    BeginsWith(Token),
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
        self.finish(Some((token, source)))
    }

    /// Ends the sentence in the cheapest way.
    pub(super) fn finish(mut self, wanted: Option<Wanted>) -> Result<Option<Derivation>, Stop> {
        if self.top() != State::START {
            let Some(items) = self.way_out(wanted)? else { return Ok(None) };
            for (item, fate) in items {
                self.complete(item, fate)?;
            }
        }
        // Outer nodes were made later, and open first.
        self.opened.reverse();
        self.opened.sort_by_key(|&(start, _)| start);
        let (mut opened, mut pieces) = (self.opened.iter().peekable(), Vec::new());
        for (index, &piece) in self.pieces.iter().enumerate() {
            pieces.extend(
                std::iter::from_fn(|| opened.next_if(|(start, _)| *start == index)).map(|&(_, it)| Piece::Open(it)),
            );
            pieces.push(piece);
        }
        self.budget.spend(64 + 8 * pieces.len())?;
        Ok(Some(Derivation(pieces)))
    }

    /// The items to complete, from the top of the stack down to the start rule.
    fn way_out(&self, wanted: Option<Wanted>) -> Result<Option<Vec<(Item, Rest)>>, Stop> {
        let (automaton, grammar, machine) = (self.automaton, self.automaton.grammar(), self.automaton.machine());
        let mut steps: Vec<(Item, Rest, Option<usize>)> = Vec::new();
        let mut pending =
            BinaryHeap::from([Reverse((0, self.states.len() - 1, self.top(), wanted.is_some(), None::<usize>))]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse((cost, depth, state, is_wanting, last))) = pending.pop() {
            if state == State::START {
                let mut items: Vec<_> =
                    std::iter::successors(last, |&it| steps[it].2).map(|it| (steps[it].0, steps[it].1)).collect();
                items.reverse();
                return Ok(Some(items));
            } else if !seen.insert((depth, state, is_wanting)) {
                continue;
            }
            self.budget.spend(16 + 12 * machine.kernel(state).len())?;
            for &item in machine.kernel(state) {
                let (rest, below) = (grammar.rest(item), depth - grammar.position(item));
                let next = machine
                    .target(self.states[below], grammar.lhs(grammar.production_of(item)).into())
                    .unwrap_or(State::START);
                let supplies =
                    |&(token, source): &Wanted| source.is_none_or(|it| it == item) && automaton.can_start(rest, token);
                let fates = match wanted.filter(|_| is_wanting) {
                    None => [Some(Rest::Stays), None],
                    Some(wanted) => [
                        supplies(&wanted).then_some(Rest::BeginsWith(wanted.0)),
                        automaton.can_vanish(rest).then_some(Rest::Vanishes),
                    ],
                };
                let cost = cost + 1 + rest.iter().map(|&symbol| symbol_cost(automaton, symbol)).sum::<u64>();
                for fate in fates.into_iter().flatten() {
                    pending.push(Reverse((cost, below + 1, next, fate == Rest::Vanishes, Some(steps.len()))));
                    steps.push((item, fate, last));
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
        for (from, to) in descent {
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

    /// The shortest chain of productions by which the rest of `item` begins with `token`. For each: the item
    /// where it is entered, and the one in front of the symbol that leads on.
    fn descent(&self, item: Item, token: Token) -> Result<Vec<(Item, Item)>, Stop> {
        let (automaton, grammar) = (self.automaton, self.automaton.grammar());
        let mut entered_by: FxHashMap<Nonterminal, (Item, Item)> = FxHashMap::default();
        let mut pending = VecDeque::from([item]);
        while let Some(from) = pending.pop_front() {
            self.budget.spend(8)?;
            for (symbol, to) in automaton
                .derived
                .usefulness()
                .leading(grammar.rest(from).iter())
                .zip(std::iter::successors(Some(from), |it| Some(it.advanced())))
            {
                if symbol == token.into() {
                    let outer = |&(from, _): &(Item, Item)| {
                        (from != item).then(|| entered_by[&grammar.lhs(grammar.production_of(from))])
                    };
                    let mut chain: Vec<_> = std::iter::successors(Some((from, to)), outer).collect();
                    chain.reverse();
                    return Ok(chain);
                } else if let Some(rule) = symbol
                    .nonterminal()
                    .filter(|rule| !entered_by.contains_key(rule) && automaton.can_start(&[symbol], token))
                {
                    entered_by.insert(rule, (from, to));
                    pending.extend(
                        automaton.derived.usefulness().productions_of(rule).iter().map(|&it| grammar.first_item(it)),
                    );
                }
            }
        }
        unreachable!("the token is in the item's FIRST set")
    }

    fn vanish(&mut self, symbol: Symbol) -> Result<(), Stop> {
        let (grammar, shortest) = (self.automaton.grammar(), self.automaton.derived.shortest());
        let start = |symbol: Symbol| Some(grammar.first_item(shortest.production(symbol.nonterminal()?)?));
        let mut pending: Vec<Item> = start(symbol).into_iter().collect();
        while let Some(item) = pending.pop() {
            self.budget.reserve(32)?;
            match grammar.next_symbol(item) {
                Some(next) => pending.extend([item.advanced()].into_iter().chain(start(next))),
                None => self.reduce(grammar.production_of(item)),
            }
        }
        Ok(())
    }
}
