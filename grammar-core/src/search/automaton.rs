//! A table with what the searches need to know of its grammar.

use crate::lr::{Machine, Table};
use crate::run::{Fallbacks, Parser};
use crate::sets::Sets;
use crate::{Budget, Derived, Grammar, Nonterminal, Stop, Symbol, Token};

#[derive(Clone, Copy)]
pub struct Automaton<'a> {
    pub derived: &'a Derived,
    pub table: &'a Table,
    /// Of the useful rules alone.
    pub(crate) sets: &'a Sets,
}

impl<'a> Automaton<'a> {
    pub fn of(derived: &'a Derived, budget: &Budget) -> Result<Option<Automaton<'a>>, Stop> {
        let Some(table) = derived.table(&Budget::new(budget.cancel()))? else { return Ok(None) };
        Ok(Some(Automaton { derived, table, sets: derived.useful_sets(budget.cancel())? }))
    }

    pub(crate) fn grammar(self) -> &'a Grammar {
        self.derived.grammar()
    }

    pub(crate) fn machine(self) -> &'a Machine {
        &self.table.machine
    }

    /// Without `%fallback`, which is no part of the grammar.
    pub(crate) fn parser(self, start: Option<Nonterminal>) -> Parser<'a> {
        Parser::new(self.grammar(), self.table, start, Fallbacks::NONE)
    }

    pub(crate) fn can_start(self, symbols: &[Symbol], token: Token) -> bool {
        self.sets.can_start(self.derived.usefulness(), symbols, token)
    }

    pub(crate) fn can_vanish(self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.derived.usefulness().is_nullable(symbol))
    }
}
