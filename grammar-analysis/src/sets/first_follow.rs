//! FIRST and FOLLOW, defined on sentential forms so that useless rules have them too.

use super::Usefulness;
use crate::base::{BitMatrix, bits, graph};
use crate::{Budget, Grammar, Nonterminal, Stop, SymbolKind, Token};

pub struct Sets {
    first: BitMatrix,
    follow: BitMatrix,
}

impl Sets {
    pub(crate) fn of(grammar: &Grammar, usefulness: &Usefulness, budget: &Budget) -> Result<Sets, Stop> {
        let first = first(grammar, usefulness, budget)?;
        let follow = follow(grammar, usefulness, &first, budget)?;
        Ok(Sets { first, follow })
    }

    pub fn first(&self, nonterminal: Nonterminal) -> impl Iterator<Item = Token> {
        bits::ones(self.first.row(nonterminal)).map(Token::new)
    }

    pub fn follow(&self, nonterminal: Nonterminal) -> impl Iterator<Item = Token> {
        bits::ones(self.follow.row(nonterminal)).map(Token::new)
    }
}

/// FIRST(A) = { t | A ⇒* t α }
fn first(grammar: &Grammar, usefulness: &Usefulness, budget: &Budget) -> Result<BitMatrix, Stop> {
    let mut direct = BitMatrix::new(grammar.nonterminal_count(), grammar.token_count(), budget)?;
    let mut begins_with = Vec::new();
    for production in grammar.productions() {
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
fn follow(grammar: &Grammar, usefulness: &Usefulness, first: &BitMatrix, budget: &Budget) -> Result<BitMatrix, Stop> {
    let mut direct = BitMatrix::new(grammar.nonterminal_count(), grammar.token_count(), budget)?;
    budget.spend(grammar.item_count() * direct.width())?;
    let mut ends = Vec::new();
    let mut after = bits::empty_row(grammar.token_count());
    for production in grammar.productions().filter(|&it| usefulness.is_mentioned(grammar.lhs(it))) {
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
