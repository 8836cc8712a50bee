//! The automaton of one method, from which the ACTION table and the item sets are read.

use grammar_core::lr::{ItemSets, State, Table};
use grammar_core::{Budget, Method, Stop};

use super::grid::Extent;
use super::productions::Numbering;
use crate::Analysis;

/// How states are numbered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Numbers {
    /// As in traces and all other views.
    Parser,
    /// In the order in which one finds them by hand.
    Textbook,
}

pub struct Automaton<'a> {
    pub(super) table: &'a Table,
    pub(super) sets: ItemSets<'a>,
    pub(super) numbering: Numbering<'a>,
    /// By number, without those after the end of the input: a textbook accepts where it would go there.
    states: Vec<State>,
    numbers: Vec<usize>,
}

impl<'a> Automaton<'a> {
    /// `table` is one of the grammar of `analysis`, by any method.
    pub fn of(
        analysis: &'a Analysis,
        table: &'a Table,
        scheme: Numbers,
        budget: &Budget,
    ) -> Result<Automaton<'a>, Stop> {
        let (grammar, usefulness) = (analysis.grammar(), analysis.derived().usefulness());
        let sets = ItemSets::of(grammar, usefulness, table, budget)?;
        let mut states = match scheme {
            Numbers::Parser => table.machine.states().filter(|&it| table.is_live(it)).collect(),
            Numbers::Textbook => sets.textbook_order(budget)?,
        };
        states.retain(|&it| !table.machine.accepts(grammar, it));
        let mut numbers: Vec<usize> = table.machine.states().map(State::index).collect();
        if scheme == Numbers::Textbook {
            states.iter().enumerate().for_each(|(number, &state)| numbers[state] = number);
        }
        Ok(Automaton { table, sets, numbering: Numbering::of(analysis.model(), usefulness), states, numbers })
    }

    /// Whether any state that has a row is wanted.
    pub fn meets(&self, extent: &Extent) -> bool {
        !self.wanted(extent).is_empty()
    }

    pub(super) fn number(&self, state: State) -> usize {
        self.numbers[state]
    }

    pub(super) fn accepts(&self, state: State) -> bool {
        self.table.machine.accepts(self.numbering.model.grammar(), state)
    }

    /// Each with its label.
    pub(super) fn wanted(&self, extent: &Extent) -> Vec<(String, State)> {
        let is_wanted = |number| extent.states.is_empty() || extent.states.iter().any(|it| it.contains(&number));
        let states = self.states.iter().filter(|&&it| is_wanted(self.number(it)));
        states.map(|&it| (self.number(it).to_string(), it)).collect()
    }

    /// As textbooks call it.
    pub(super) fn method(&self) -> String {
        match self.table.method {
            Method::Lr0 => "LR(0)".to_owned(),
            Method::Slr => format!("SLR({})", self.table.lookahead),
            Method::Lalr => format!("LALR({})", self.table.lookahead),
            Method::Pager => "Pager's weak LR(1)".to_owned(),
            Method::PagerStrong => "Pager's strong LR(1)".to_owned(),
            Method::Ielr => "IELR(1)".to_owned(),
            Method::Canonical => "canonical LR(1)".to_owned(),
        }
    }
}
