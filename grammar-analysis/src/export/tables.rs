//! The resolved parser as plain numbers: only the states that it can reach, numbered from its start.

use std::collections::BTreeMap;

use crate::base::graph;
use crate::lr::State;
use crate::run::skeleton::{Action, Tables};
use crate::run::{Parser, Scanner};
use crate::{Analysis, Budget, Nonterminal, Production, Stop, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Entry {
    Error,
    Accept,
    Shift(usize),
    /// A place in [`ExportedTables::productions`].
    Reduce(usize),
    Peek(usize),
}

pub struct Row {
    pub actions: Vec<(Token, Entry)>,
    /// For every other token.
    pub default: Entry,
    pub gotos: Vec<(Nonterminal, usize)>,
}

pub struct Peek {
    pub branches: Vec<(Token, Entry)>,
    pub contenders: Vec<Entry>,
}

pub struct ExportedTables {
    /// In order, each with the texts that stand for it.
    pub tokens: Vec<(Token, Vec<String>)>,
    pub productions: Vec<Production>,
    pub states: Vec<Row>,
    pub peeks: Vec<Peek>,
    /// In the order written. One without a token is skipped.
    pub patterns: Vec<(Option<Token>, String)>,
    pub fallbacks: Vec<(Token, Token)>,
    pub statement_ends: Vec<Token>,
    pub(super) patience: usize,
}

struct Exporter<'a> {
    parser: Parser<'a>,
    productions: Vec<Production>,
    numbers: Vec<usize>,
    /// A decision tree says only "shift", so it is copied for each state that this leads to.
    peek_numbers: BTreeMap<(usize, Option<State>), usize>,
    peeks: Vec<((State, Token), usize)>,
}

impl Analysis {
    /// `None` where the start symbol derives nothing.
    pub fn export(&self, start: Option<Nonterminal>, budget: &Budget) -> Result<Option<ExportedTables>, Stop> {
        let (derived, lexicon) = (self.starting_at(start), &self.model().lexicon);
        let Some(table) = derived.table(budget)? else { return Ok(None) };
        let (grammar, machine, parser) =
            (derived.grammar(), &table.machine, Parser::new(derived.grammar(), table, lexicon));
        // The walk starts at node 0, so that and the parser's first state change places.
        let swapped = |state: usize| {
            if state == 0 {
                parser.start().index()
            } else if state == parser.start().index() {
                0
            } else {
                state
            }
        };
        let (order, numbers) = graph::breadth_first(machine.state_count(), |node| {
            let state = State::new(swapped(node));
            let open = machine
                .transitions(state)
                .filter(move |it| !it.symbol.token().is_some_and(|token| table.has_lost_shift(state, token)));
            open.filter(|it| !machine.accepts(grammar, it.target)).map(move |it| swapped(it.target.index()))
        });
        let order: Vec<State> = order.into_iter().map(|node| State::new(swapped(node))).collect();
        let numbers = (0..numbers.len()).map(|state| numbers[swapped(state)]).collect();
        let productions = grammar.productions().filter(|&it| {
            grammar.lhs(it) != Nonterminal::ACCEPT && derived.usefulness().is_useful_production(grammar, it)
        });
        let mut exporter = Exporter {
            parser,
            productions: productions.collect(),
            numbers,
            peek_numbers: BTreeMap::new(),
            peeks: Vec::new(),
        };

        let states = order.into_iter().map(|state| exporter.row(state, budget)).collect::<Result<_, _>>()?;
        let mut peeks = Vec::new();
        while let Some(&(at, node)) = exporter.peeks.get(peeks.len()) {
            let branches = table
                .trees
                .branches
                .get(node)
                .iter()
                .map(|&(token, it)| (token, exporter.entry(at, exporter.parser.action_for(at, it))))
                .collect();
            peeks.push(Peek {
                branches,
                contenders: exporter.parser.contenders(at, node).into_iter().map(|it| exporter.entry(at, it)).collect(),
            });
        }
        let mut texts = Scanner::new(self.model()).into_texts();
        Ok(Some(ExportedTables {
            tokens: Token::below(grammar.token_count())
                .filter(|&it| !grammar.is_hidden(it))
                .map(|it| (it, texts.remove(&it).unwrap_or_default()))
                .collect(),
            patterns: lexicon.patterns.iter().map(|(token, pattern)| (*token, pattern.source.clone())).collect(),
            fallbacks: lexicon.fallbacks.iter().map(|(&keyword, &fallback)| (keyword, fallback)).collect(),
            statement_ends: lexicon.statement_ends.clone(),
            patience: exporter.parser.patience(),
            productions: exporter.productions,
            states,
            peeks,
        }))
    }
}

impl Exporter<'_> {
    fn entry(&mut self, at: (State, Token), action: Action<State, Production>) -> Entry {
        match action {
            Action::Shift(state) => Entry::Shift(self.numbers[state]),
            Action::Reduce(production) => {
                self.productions.binary_search(&production).map_or(Entry::Error, Entry::Reduce)
            }
            Action::Accept => Entry::Accept,
            Action::Error => Entry::Error,
            Action::Peek(node) => Entry::Peek(
                *self.peek_numbers.entry((node, self.parser.table.shift(at.0, at.1))).or_insert_with(|| {
                    self.peeks.push((at, node));
                    self.peeks.len() - 1
                }),
            ),
        }
    }

    /// The commonest reduction becomes the default. Making it on a wrong token only delays the error.
    fn row(&mut self, state: State, budget: &Budget) -> Result<Row, Stop> {
        let (table, machine) = (self.parser.table, &self.parser.table.machine);
        let mut tokens: Vec<Token> = machine
            .shifts(state)
            .iter()
            .filter_map(|it| it.symbol.token())
            .chain(table.reducing_tokens(state))
            .collect();
        tokens.sort_unstable();
        tokens.dedup();
        let mut actions: Vec<(Token, Entry)> = tokens
            .into_iter()
            .map(|token| (token, self.entry((state, token), self.parser.action(state, token))))
            .collect();
        let reductions = machine
            .reductions(state)
            .iter()
            .map(|&production| self.entry((state, Token::END), Action::Reduce(production)));
        let counted = reductions.map(|entry| (actions.iter().filter(|(_, it)| *it == entry).count(), entry));
        let default = counted
            .filter(|&(count, _)| count > 0 || !machine.is_inadequate(state))
            .max()
            .map_or(Entry::Error, |(_, entry)| entry);
        actions.retain(|&(_, entry)| entry != default);
        budget.reserve(size_of_val(&actions[..]))?;
        let gotos =
            machine.gotos(state).iter().filter_map(|it| Some((it.symbol.nonterminal()?, self.numbers[it.target])));
        Ok(Row { actions, default, gotos: gotos.collect() })
    }
}
