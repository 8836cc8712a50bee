//! For each nonterminal, a shortest input that it derives and a shortest chain of rules that leads to it.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::{Grammar, Nonterminal, Production, Symbol, SymbolKind, Token};

/// Stand-ins for broken text are no part of either.
pub struct Shortest {
    /// The length of a shortest input, which saturates, and the production that starts it.
    inputs: Vec<Option<(u64, Production)>>,
    users: Vec<Option<Nonterminal>>,
}

impl Shortest {
    pub(crate) fn of(grammar: &Grammar) -> Shortest {
        Shortest { inputs: shortest_inputs(grammar), users: nearest_users(grammar) }
    }

    /// How many tokens [`Shortest::input`] gives. `None` where the symbol derives no input.
    pub fn input_length(&self, symbol: Symbol) -> Option<u64> {
        symbol.nonterminal().map_or(Some(1), |nonterminal| self.inputs[nonterminal].map(|(length, _)| length))
    }

    /// Lazy, because a small grammar's shortest input can have billions of tokens.
    pub fn input<'a>(&'a self, grammar: &'a Grammar, symbol: Symbol) -> impl Iterator<Item = Token> + 'a {
        let mut pending = vec![symbol];
        std::iter::from_fn(move || {
            loop {
                match pending.pop()?.kind() {
                    SymbolKind::Token(token) => return Some(token),
                    SymbolKind::Nonterminal(nonterminal) => match self.inputs[nonterminal]? {
                        (0, _) => {}
                        (_, production) => pending.extend(grammar.rhs(production).iter().rev()),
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

/// Knuth's generalisation (1977) of Dijkstra's algorithm to grammars.
fn shortest_inputs(grammar: &Grammar) -> Vec<Option<(u64, Production)>> {
    let uses = grammar.uses();
    let tokens = |production| grammar.rhs(production).iter().filter(|symbol| symbol.token().is_some()).count();
    let mut lengths: Vec<u64> = grammar.productions().map(|production| tokens(production) as u64).collect();
    let mut unknown: Vec<usize> =
        grammar.productions().map(|it| grammar.rhs(it).len() - lengths[it] as usize).collect();
    // `error` is no input that anyone could type, so a production with it is the last resort.
    let entry = |production: Production, length: u64| {
        Reverse((grammar.rhs(production).contains(&Token::ERROR.into()), length, production))
    };
    let ready = grammar.productions().filter(|&production| unknown[production] == 0);
    let mut ready: BinaryHeap<_> = ready.map(|production| entry(production, lengths[production])).collect();
    let mut inputs = vec![None; grammar.nonterminal_count()];
    while let Some(Reverse((_, length, production))) = ready.pop() {
        let lhs = grammar.lhs(production);
        if inputs[lhs].is_some() || grammar.is_stand_in(production) {
            continue;
        }
        inputs[lhs] = Some((length, production));
        for &user in uses.get(lhs) {
            lengths[user] = lengths[user].saturating_add(length);
            unknown[user] -= 1;
            if unknown[user] == 0 && inputs[grammar.lhs(user)].is_none() {
                ready.push(entry(user, lengths[user]));
            }
        }
    }
    inputs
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
