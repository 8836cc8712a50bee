//! An edit as a whole: the parsers before and after it, and the parts of it that can be blamed.

use super::edits::{Edit, Pairing};
use super::rules::Correspondence;
use crate::lr::{State, Table};
use crate::run::{Fallbacks, Parser};
use crate::search::Automaton;
use crate::{Grammar, Nonterminal, Production, Sentence, Token};

/// A parser as it ships.
#[derive(Clone, Copy)]
pub struct Version<'a> {
    pub automaton: Automaton<'a>,
    pub fallbacks: &'a Fallbacks,
}

#[derive(Clone, Copy)]
pub struct Delta<'a> {
    pub old: Version<'a>,
    pub new: Version<'a>,
    pub pairing: &'a Pairing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Old,
    New,
}

/// The part of an edit that something is due to. Outside an [`Edit`], the numbers are the new version's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Trigger {
    Edit(Edit),
    /// The token has another precedence.
    Precedence(Token),
    /// The production has another `%prec` or `%prefer`.
    Annotation(Production),
    /// The production stands before another that it used to follow.
    Order(Production),
    /// Only one version has the example's start symbol.
    Entry,
    /// The first start symbol, the method, or what else holds for the whole grammar.
    Settings,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Old, Side::New];

    pub(super) fn other(self) -> Side {
        if self == Side::Old { Side::New } else { Side::Old }
    }
}

impl<'a> Version<'a> {
    pub(super) fn grammar(self) -> &'a Grammar {
        self.automaton.grammar()
    }

    pub(super) fn table(self) -> &'a Table {
        self.automaton.table
    }

    pub(super) fn parser(self, start: Option<Nonterminal>) -> Parser<'a> {
        Parser::new(self.grammar(), self.table(), start, self.fallbacks)
    }

    /// The productions whose items read `token` in `state`.
    pub(super) fn readers(self, state: State, token: Token) -> impl Iterator<Item = Production> + use<'a> {
        let machine = &self.table().machine;
        let items = machine.target(state, token.into()).map_or(&[][..], |next| machine.kernel(next));
        items.iter().map(move |&item| self.grammar().production_of(item))
    }

    /// The productions that could end in front of `token`, before precedence and preferences had their say.
    pub(super) fn contenders(self, state: State, token: Token) -> Vec<Production> {
        let table = self.table();
        let decided = table.decisions_in(state).iter().filter(|it| it.token == token).map(|it| it.production);
        let overruled = table.overruled_in(state).iter().filter(|it| it.token == token).map(|it| it.production);
        let mut all: Vec<Production> = table.reductions_on(state, token).chain(decided).chain(overruled).collect();
        all.sort_unstable();
        all.dedup();
        all
    }
}

impl<'a> Delta<'a> {
    pub(super) fn version(self, side: Side) -> Version<'a> {
        if side == Side::Old { self.old } else { self.new }
    }

    /// From `side` to the other.
    pub(super) fn across(self, side: Side) -> &'a Correspondence {
        if side == Side::Old { &self.pairing.comparison.to_new } else { &self.pairing.comparison.to_old }
    }

    pub(super) fn edit_of(self, side: Side, production: Production) -> Option<Edit> {
        if side == Side::Old { self.pairing.edit_of_old(production) } else { self.pairing.edit_of_new(production) }
    }

    /// Whether `production` is one that the other version lacks.
    pub(super) fn is_own(self, side: Side, production: Production) -> bool {
        self.across(side).production(production).is_none()
    }

    /// A sentence of `side`, in the old numbers and in the new. `None` if only that side has its start symbol.
    pub(super) fn in_both(self, side: Side, sentence: &Sentence) -> Option<[Sentence; 2]> {
        let translated = self.across(side).sentence(sentence);
        let is_start = |rule| self.version(side.other()).grammar().start_symbols().any(|it| it == rule);
        if sentence.start.is_some() && !translated.start.is_some_and(is_start) {
            return None;
        }
        Some(if side == Side::Old { [sentence.clone(), translated] } else { [translated, sentence.clone()] })
    }
}
