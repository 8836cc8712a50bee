//! For each nonterminal, a shortest input that it derives and a shortest chain of rules that leads to it.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::{Grammar, Nonterminal, Production, Symbol, SymbolKind, Token};

/// Stand-ins for broken text are no part of either.
pub struct Shortest {
    inputs: Vec<Option<ShortestInput>>,
    /// Whether that input is free of tokens that no one can type.
    is_typed: Vec<bool>,
    /// The rule before each, on a shortest chain from the start.
    users: Vec<Option<Nonterminal>>,
}

#[derive(Clone, Copy)]
struct ShortestInput {
    /// It saturates.
    length: u64,
    /// The one at the root of its derivation.
    production: Production,
    /// The production to spell it out from, past any chain of productions with one symbol.
    shortcut: Production,
}

/// A production whose nonterminals all have their inputs. The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ReadyProduction {
    /// `error` is no input that anyone could type, so a production with it is the last resort.
    is_last_resort: bool,
    length: u64,
    /// The sum over its tokens of their places among the ordinary ones.
    oddity: u64,
    production: Production,
}

impl Shortest {
    /// Of equally short inputs it takes one with `ordinary` tokens, the earlier the better.
    pub fn of(grammar: &Grammar, ordinary: &[Token]) -> Shortest {
        let (inputs, is_typed) = shortest_inputs(grammar, ordinary);
        Shortest { inputs, is_typed, users: nearest_users(grammar) }
    }

    /// How many tokens [`Shortest::input`] gives. `None` where the symbol derives no input.
    pub fn input_length(&self, symbol: Symbol) -> Option<u64> {
        symbol.nonterminal().map_or(Some(1), |nonterminal| self.inputs[nonterminal].map(|input| input.length))
    }

    /// The length of a shortest input for `symbols`, if they have one that a user can type.
    pub(crate) fn typed_length(&self, grammar: &Grammar, symbols: &[Symbol]) -> Option<u64> {
        let mut sum = 0u64;
        for &symbol in symbols {
            if !is_typed(grammar, &self.is_typed, symbol) {
                return None;
            }
            sum = sum.saturating_add(self.input_length(symbol)?);
        }
        Some(sum)
    }

    /// The production that a shortest input starts with.
    pub fn production(&self, nonterminal: Nonterminal) -> Option<Production> {
        self.inputs[nonterminal].map(|input| input.production)
    }

    /// Lazy, because a small grammar's shortest input can have billions of tokens.
    pub fn input<'a>(&'a self, grammar: &'a Grammar, symbol: Symbol) -> impl Iterator<Item = Token> + 'a {
        let mut pending = vec![symbol];
        std::iter::from_fn(move || {
            loop {
                match pending.pop()?.kind() {
                    SymbolKind::Token(token) => return Some(token),
                    SymbolKind::Nonterminal(nonterminal) => match self.inputs[nonterminal]? {
                        ShortestInput { length: 0, .. } => {}
                        ShortestInput { shortcut, .. } => pending.extend(grammar.rhs(shortcut).iter().rev()),
                    },
                }
            }
        })
    }

    /// From a start symbol to `nonterminal`, each used by the one before. Empty where none leads there.
    pub fn chain_to(&self, nonterminal: Nonterminal) -> Vec<Nonterminal> {
        let mut chain: Vec<_> = std::iter::successors(Some(nonterminal), |&used| self.users[used]).collect();
        chain.pop();
        chain.reverse();
        chain
    }
}

fn is_typed(grammar: &Grammar, rules: &[bool], symbol: Symbol) -> bool {
    match symbol.kind() {
        SymbolKind::Token(token) => token > Token::UNDEFINED && !grammar.is_hidden(token),
        SymbolKind::Nonterminal(nonterminal) => rules[nonterminal.index()],
    }
}

/// Knuth's generalisation (1977) of Dijkstra's algorithm to grammars. Also tells which of the inputs can be typed.
///
/// A production is ready once all its nonterminals have their inputs. No production is better than one of its parts,
/// so the best that is ready is final for its left side.
fn shortest_inputs(grammar: &Grammar, ordinary: &[Token]) -> (Vec<Option<ShortestInput>>, Vec<bool>) {
    let uses = grammar.uses();
    let tokens = |production| grammar.rhs(production).iter().filter(|symbol| symbol.token().is_some()).count();
    let mut lengths: Vec<u64> = grammar.productions().map(|production| tokens(production) as u64).collect();
    let mut unknown: Vec<usize> =
        grammar.productions().map(|it| grammar.rhs(it).len() - lengths[it] as usize).collect();
    let oddity_of = |token: Token| ordinary.iter().position(|&it| it == token).unwrap_or(ordinary.len()) as u64;
    let own_oddity = |production| grammar.rhs(production).iter().filter_map(|it| it.token()).map(oddity_of).sum();
    let mut oddities: Vec<u64> = grammar.productions().map(own_oddity).collect();
    let entry = |production: Production, length: u64, oddity: u64, typed: &[bool]| {
        let is_last_resort = !grammar.rhs(production).iter().all(|&symbol| is_typed(grammar, typed, symbol));
        Reverse(ReadyProduction { is_last_resort, length, oddity, production })
    };
    let mut typed = vec![false; grammar.nonterminal_count()];
    let mut ready = BinaryHeap::new();
    // Most productions are worse than one of the same rule that is waiting, and need not wait too.
    let mut best_waiting = vec![None; grammar.nonterminal_count()];
    let mut offer = |entry: Reverse<ReadyProduction>, ready: &mut BinaryHeap<_>| {
        let best = &mut best_waiting[grammar.lhs(entry.0.production)];
        if Some(entry) > *best && !grammar.is_stand_in(entry.0.production) {
            *best = Some(entry);
            ready.push(entry);
        }
    };
    for production in grammar.productions().filter(|&production| unknown[production] == 0) {
        offer(entry(production, lengths[production], oddities[production], &typed), &mut ready);
    }
    let mut inputs: Vec<Option<ShortestInput>> = vec![None; grammar.nonterminal_count()];
    while let Some(Reverse(ReadyProduction { is_last_resort, length, oddity, production })) = ready.pop() {
        let lhs = grammar.lhs(production);
        if inputs[lhs].is_some() {
            continue;
        }
        let inner = if let [only] = grammar.rhs(production) { only.nonterminal() } else { None };
        let shortcut = inner.and_then(|it| inputs[it]).map_or(production, |it| it.shortcut);
        inputs[lhs] = Some(ShortestInput { length, production, shortcut });
        typed[lhs] = !is_last_resort;
        for &user in uses.get(lhs) {
            lengths[user] = lengths[user].saturating_add(length);
            oddities[user] = oddities[user].saturating_add(oddity);
            unknown[user] -= 1;
            if unknown[user] == 0 && inputs[grammar.lhs(user)].is_none() {
                offer(entry(user, lengths[user], oddities[user], &typed), &mut ready);
            }
        }
    }
    (inputs, typed)
}

fn nearest_users(grammar: &Grammar) -> Vec<Option<Nonterminal>> {
    let mut users = vec![None; grammar.nonterminal_count()];
    let mut pending = VecDeque::from([Nonterminal::ACCEPT]);
    while let Some(user) = pending.pop_front() {
        let written = grammar.productions_of(user).iter().filter(|&&production| !grammar.is_stand_in(production));
        for used in written.flat_map(|&production| grammar.rhs(production)).filter_map(|symbol| symbol.nonterminal()) {
            if users[used].is_none() {
                users[used] = Some(user);
                pending.push_back(used);
            }
        }
    }
    users
}
