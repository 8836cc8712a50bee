//! The figures of a grammar, as Bison counts them. Conflicts are counted as the grammar's own generator does.

use grammar_core::lr::{Table, stated_with_barren_rules};
use grammar_core::{Budget, Derived, Grammar, Nonterminal, Production};

use crate::notation::Expects;
use crate::{Analysis, FileId};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    pub rules: usize,
    pub states: usize,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    /// How many of the shift/reduce conflicts the generator leaves out of its count, because they are expected.
    pub silenced: usize,
    pub useless_nonterminals: usize,
    pub useless_rules: usize,
    pub never_reduced_rules: usize,
}

fn own_productions(grammar: &Grammar) -> impl Iterator<Item = Production> {
    grammar.productions().filter(|&it| grammar.lhs(it) != Nonterminal::ACCEPT && !grammar.is_stand_in(it))
}

/// The productions that the summary counts: the useful ones, after expansion.
pub fn counted_rules(derived: &Derived) -> impl Iterator<Item = Production> {
    own_productions(derived.grammar()).filter(|&it| derived.usefulness().is_useful_production(derived.grammar(), it))
}

impl Summary {
    /// For a grammar without sentences, if its generator makes a parser of it all the same.
    pub(crate) fn without_table(derived: &Derived, budget: &Budget) -> Option<Summary> {
        let (grammar, usefulness) = (derived.grammar(), derived.usefulness());
        grammar.start_symbols().next()?;
        let [shift_reduce, reduce_reduce] =
            stated_with_barren_rules(grammar, usefulness, grammar.options.method, budget).ok()??;
        let (useless_nonterminals, useless_rules) = (grammar.nonterminal_count() - 1, own_productions(grammar).count());
        Some(Summary { shift_reduce, reduce_reduce, useless_nonterminals, useless_rules, ..Summary::default() })
    }

    pub(crate) fn of(analysis: &Analysis, table: &Table) -> Summary {
        let (derived, expectation) = (analysis.derived(), analysis.model().directives.expectation);
        let is_silent = analysis.sources().file(FileId::ROOT).notation().conventions.expects == Expects::Loosely;
        let silenced =
            expectation.shift_reduce.map(|(count, _)| count).filter(|&it| is_silent && it == table.stated[0]);
        let (grammar, usefulness) = (derived.grammar(), derived.usefulness());
        let rules = counted_rules(derived).count();
        let is_never_reduced = |&&it: &&Production| !table.is_reduced(it) && !grammar.is_stand_in(it);
        Summary {
            rules,
            states: table.live_states.len(),
            shift_reduce: table.stated[0],
            reduce_reduce: table.stated[1],
            silenced: silenced.unwrap_or(0),
            useless_nonterminals: grammar.nonterminals().filter(|&it| !usefulness.is_useful(it)).count(),
            useless_rules: own_productions(grammar).count() - rules,
            never_reduced_rules: usefulness.productions().iter().filter(is_never_reduced).count(),
        }
    }
}
