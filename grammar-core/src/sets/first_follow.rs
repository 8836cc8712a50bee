//! FIRST and FOLLOW, defined on sentential forms so that useless rules have them too.
//!
//! Each set is the tokens that the productions show directly, and the sets of some other nonterminals. One pass over
//! the grammar finds both, and [`graph::propagate`] does the rest, so nothing is repeated until it settles.

use super::Usefulness;
use crate::base::{BitMatrix, bits, graph};
use crate::{Budget, Grammar, Nonterminal, Production, Stop, Symbol, SymbolKind, Token};

pub struct Sets {
    first: BitMatrix,
    follow: BitMatrix,
}

impl Sets {
    pub fn of(grammar: &Grammar, usefulness: &Usefulness, budget: &Budget) -> Result<Sets, Stop> {
        Sets::of_productions(grammar, usefulness, &grammar.productions().collect::<Vec<_>>(), budget)
    }

    /// As a parser sees them: without the rules that no sentence uses.
    pub(crate) fn of_useful(grammar: &Grammar, usefulness: &Usefulness, budget: &Budget) -> Result<Sets, Stop> {
        Sets::of_productions(grammar, usefulness, usefulness.productions(), budget)
    }

    fn of_productions(
        grammar: &Grammar,
        usefulness: &Usefulness,
        productions: &[Production],
        budget: &Budget,
    ) -> Result<Sets, Stop> {
        let first = first(grammar, usefulness, productions, budget)?;
        let follow = follow(grammar, usefulness, productions, &first, budget)?;
        Ok(Sets { first, follow })
    }

    pub(crate) fn follow_row(&self, nonterminal: Nonterminal) -> &[u64] {
        self.follow.row(nonterminal)
    }

    pub(crate) fn first_of(&self, grammar: &Grammar, usefulness: &Usefulness, symbols: &[Symbol]) -> Vec<u64> {
        let mut tokens = bits::empty_row(grammar.token_count());
        usefulness.leading(symbols.iter()).for_each(|symbol| self.add_first(symbol, &mut tokens));
        tokens
    }

    pub(crate) fn can_start(&self, usefulness: &Usefulness, symbols: &[Symbol], token: Token) -> bool {
        usefulness.leading(symbols.iter()).any(|symbol| match symbol.kind() {
            SymbolKind::Token(first) => first == token,
            SymbolKind::Nonterminal(nonterminal) => bits::contains(self.first.row(nonterminal), token),
        })
    }

    fn add_first(&self, symbol: Symbol, tokens: &mut [u64]) {
        match symbol.kind() {
            SymbolKind::Token(token) => bits::insert(tokens, token),
            SymbolKind::Nonterminal(nonterminal) => bits::union(tokens, self.first.row(nonterminal)),
        }
    }

    pub fn first(&self, nonterminal: Nonterminal) -> impl Iterator<Item = Token> {
        bits::ones(self.first.row(nonterminal)).map(Token::new)
    }

    pub fn follow(&self, nonterminal: Nonterminal) -> impl Iterator<Item = Token> {
        bits::ones(self.follow.row(nonterminal)).map(Token::new)
    }
}

/// FIRST(A) = { t | A ⇒* t α }
fn first(
    grammar: &Grammar,
    usefulness: &Usefulness,
    productions: &[Production],
    budget: &Budget,
) -> Result<BitMatrix, Stop> {
    let mut direct = BitMatrix::new(grammar.nonterminal_count(), grammar.token_count(), budget)?;
    let mut begins_with = Vec::new();
    for &production in productions {
        let lhs = grammar.lhs(production);
        for symbol in usefulness.leading(grammar.rhs(production).iter()) {
            match symbol.kind() {
                SymbolKind::Token(token) => direct.insert(lhs, token),
                SymbolKind::Nonterminal(first) => begins_with.push((lhs.index() as u32, first.index() as u32)),
            }
        }
    }
    graph::propagate(direct, &graph::from_edges(grammar.nonterminal_count(), &begins_with), budget)
}

/// FOLLOW(A) = { t | $accept ⇒* α A t β }
fn follow(
    grammar: &Grammar,
    usefulness: &Usefulness,
    productions: &[Production],
    first: &BitMatrix,
    budget: &Budget,
) -> Result<BitMatrix, Stop> {
    let mut direct = BitMatrix::new(grammar.nonterminal_count(), grammar.token_count(), budget)?;
    budget.spend(grammar.item_count() * direct.width())?;
    // An edge from A to B, where A can end a production of B: what follows B follows A.
    let mut ends = Vec::new();
    // FIRST of what stands to the right, as each production is read from its end.
    let mut after = bits::empty_row(grammar.token_count());
    for &production in productions.iter().filter(|&&it| usefulness.is_mentioned(grammar.lhs(it))) {
        let rhs = grammar.rhs(production);
        let last = usefulness.leading(rhs.iter().rev()).filter_map(|symbol| symbol.nonterminal());
        ends.extend(last.map(|last| (last.index() as u32, grammar.lhs(production).index() as u32)));

        let Some(start) = rhs.iter().position(|symbol| symbol.token().is_none()) else { continue };
        after.fill(0);
        for &symbol in rhs[start..].iter().rev() {
            if let Some(nonterminal) = symbol.nonterminal() {
                bits::union(direct.row_mut(nonterminal), &after);
            }
            if !usefulness.is_nullable(symbol) {
                after.fill(0);
            }
            match symbol.kind() {
                SymbolKind::Token(token) => bits::insert(&mut after, token),
                SymbolKind::Nonterminal(nonterminal) => bits::union(&mut after, first.row(nonterminal)),
            }
        }
    }
    graph::propagate(direct, &graph::from_edges(grammar.nonterminal_count(), &ends), budget)
}
