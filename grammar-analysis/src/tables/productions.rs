//! The numbers of the productions, and the names and the order of the symbols.

use grammar_core::sets::Usefulness;
use grammar_core::{Item, Nonterminal, Production, Symbol, SymbolKind, Token};
use rustc_hash::FxHashMap;

use crate::model::{Model, Provenance};
use crate::{Analysis, Span};

/// How many symbols of an item are shown on each side of its dot.
const MAX_SHOWN: usize = 24;

#[derive(PartialEq, Eq)]
pub struct Numbered {
    pub number: usize,
    pub lhs: String,
    pub rhs: Vec<String>,
    pub origin: Span,
}

/// The useful ones, after expansion, from 1. The added start rule is 0.
pub fn productions(analysis: &Analysis) -> Vec<Numbered> {
    Numbering::of(analysis.model(), analysis.derived().usefulness()).listed()
}

pub(super) struct Numbering<'a> {
    pub(super) model: &'a Model,
    /// Those of the added start rule come first, and the helpers of sugar last.
    in_order: Vec<Production>,
    numbers: Vec<usize>,
    /// Where each token is first used, and each rule first defined.
    ranks: FxHashMap<Symbol, usize>,
}

impl<'a> Numbering<'a> {
    pub(super) fn of(model: &'a Model, usefulness: &Usefulness) -> Numbering<'a> {
        let grammar = model.grammar();
        let useful = grammar.productions().filter(|&it| usefulness.is_useful_production(grammar, it));
        let (added, mut own): (Vec<_>, Vec<_>) = useful.partition(|&it| grammar.lhs(it) == Nonterminal::ACCEPT);
        own.sort_by_key(|&it| model.provenance(it) == Provenance::Helper);
        let mut numbers = vec![0; grammar.production_count()];
        own.iter().zip(1..).for_each(|(&production, number)| numbers[production] = number);

        let (in_order, mut ranks) = ([added, own].concat(), FxHashMap::default());
        let tokens = in_order.iter().flat_map(|&it| grammar.rhs(it)).copied();
        let tokens = tokens.filter(|symbol| symbol.token().is_some_and(|token| token != Token::END));
        let rules = in_order.iter().map(|&it| grammar.lhs(it).into());
        for (rank, symbol) in tokens.chain([Token::END.into()]).chain(rules).enumerate() {
            ranks.entry(symbol).or_insert(rank);
        }
        Numbering { model, in_order, numbers, ranks }
    }

    pub(super) fn number(&self, production: Production) -> usize {
        self.numbers[production]
    }

    /// Sorts tokens first, then the end of the input, then rules.
    pub(super) fn rank(&self, symbol: Symbol) -> usize {
        self.ranks[&symbol]
    }

    /// Symbols that the user did not name need a column each, so their names must differ.
    pub(super) fn name(&self, symbol: Symbol) -> String {
        let grammar = self.model.grammar();
        match symbol.kind() {
            SymbolKind::Nonterminal(action) if self.model.is_action(symbol) => {
                format!("{{…{}}}", self.number(grammar.productions_of(action)[0]))
            }
            SymbolKind::Token(mark) if grammar.is_hidden(mark) => {
                let mut added = grammar.productions_of(Nonterminal::ACCEPT).iter().map(|&it| grammar.rhs(it));
                let start = added.find(|rhs| rhs[0] == symbol).map(|rhs| self.model.spell(rhs[1]));
                format!("$start({})", start.unwrap_or_default())
            }
            _ => self.model.spell(symbol).into_owned(),
        }
    }

    /// `lhs : a b • c`
    pub(super) fn item(&self, item: Item) -> String {
        let grammar = self.model.grammar();
        let production = grammar.production_of(item);
        let (before, after) = grammar.rhs(production).split_at(grammar.position(item));
        let (skipped, before) = before.split_at(before.len().saturating_sub(MAX_SHOWN));
        let mut words = vec![self.name(grammar.lhs(production).into()), ":".to_owned()];
        words.extend((!skipped.is_empty()).then(|| "…".to_owned()));
        words.extend(before.iter().map(|&it| self.name(it)));
        words.push("•".to_owned());
        words.extend(after.iter().take(MAX_SHOWN).map(|&it| self.name(it)));
        words.extend((after.len() > MAX_SHOWN).then(|| "…".to_owned()));
        words.join(" ")
    }

    pub(super) fn listed(&self) -> Vec<Numbered> {
        let grammar = self.model.grammar();
        let numbered = |&production: &Production| Numbered {
            number: self.number(production),
            lhs: self.name(grammar.lhs(production).into()),
            rhs: grammar.rhs(production).iter().map(|&it| self.name(it)).collect(),
            origin: self.model.origin(production),
        };
        self.in_order.iter().map(numbered).collect()
    }
}
