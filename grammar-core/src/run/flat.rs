//! The resolved parser as plain numbers: only the states that it can reach, numbered from its start.

use std::collections::BTreeMap;

use crate::base::graph;
use crate::lr::State;
use crate::run::Parser;
use crate::run::skeleton::{Action, Tables};
use crate::sets::{Repeats, Usefulness};
use crate::{Budget, Nonterminal, Production, Stop, Token};

/// For finding a state's action on one token.
const ACTION_STEPS: usize = 60;
/// For an action or a goto: here, and in what is made of these tables.
const ENTRY_BYTES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FlatAction {
    Error,
    Accept,
    Shift(usize),
    /// A place in [`FlatTables::productions`].
    Reduce(usize),
    Peek(usize),
}

pub struct FlatState {
    pub actions: Vec<(Token, FlatAction)>,
    /// For every other token.
    pub default: FlatAction,
    pub gotos: Vec<(Nonterminal, usize)>,
}

pub struct FlatPeek {
    pub branches: Vec<(Token, FlatAction)>,
    pub contenders: Vec<FlatAction>,
}

pub struct FlatTables {
    pub productions: Vec<Production>,
    pub states: Vec<FlatState>,
    pub peeks: Vec<FlatPeek>,
    pub patience: usize,
    pub may_loop: bool,
    pub lookahead: usize,
}

struct Exporter<'a> {
    parser: Parser<'a>,
    productions: Vec<Production>,
    /// The new number of each state.
    numbers: Vec<usize>,
    /// A decision tree says only "shift", so it is copied for each state that this leads to.
    peek_numbers: BTreeMap<(usize, Option<State>), usize>,
    peeks: Vec<PeekCopy>,
}

/// A node of a decision tree, with a conflict that leads to it.
#[derive(Clone, Copy)]
struct PeekCopy {
    at: (State, Token),
    node: usize,
}

impl FlatTables {
    pub fn of(parser: Parser<'_>, usefulness: &Usefulness, budget: &Budget) -> Result<FlatTables, Stop> {
        let (grammar, table) = (parser.grammar, parser.table);
        let machine = &table.machine;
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
        let graph::Numbering { order, places } = graph::breadth_first(machine.state_count(), |node| {
            let state = State::new(swapped(node));
            let open = machine
                .transitions(state)
                .filter(move |it| !it.symbol.token().is_some_and(|token| table.has_lost_shift(state, token)));
            open.filter(|it| !machine.accepts(grammar, it.target)).map(move |it| swapped(it.target.index()))
        });
        let order: Vec<State> = order.into_iter().map(|node| State::new(swapped(node))).collect();
        let numbers = (0..places.len()).map(|state| places[swapped(state)]).collect();
        let productions = grammar
            .productions()
            .filter(|&it| grammar.lhs(it) != Nonterminal::ACCEPT && usefulness.is_useful_production(grammar, it));
        let mut exporter = Exporter {
            parser,
            productions: productions.collect(),
            numbers,
            peek_numbers: BTreeMap::new(),
            peeks: Vec::new(),
        };

        let states = order.into_iter().map(|state| exporter.row(state, budget)).collect::<Result<_, _>>()?;
        let mut peeks = Vec::new();
        // Exporting a node can add the nodes below it to the list.
        while let Some(&PeekCopy { at, node }) = exporter.peeks.get(peeks.len()) {
            let branches = table
                .trees
                .branches
                .get(node)
                .iter()
                .filter(|&&(token, _)| !grammar.is_hidden(token))
                .map(|&(token, it)| (token, exporter.entry(at, exporter.parser.action_for(at, it))))
                .collect();
            peeks.push(FlatPeek {
                branches,
                contenders: exporter.parser.contenders(at, node).into_iter().map(|it| exporter.entry(at, it)).collect(),
            });
        }
        let (patience, lookahead) = (exporter.parser.patience(), exporter.parser.lookahead());
        let may_loop = may_loop(&exporter.parser, usefulness);
        Ok(FlatTables { may_loop, patience, lookahead, productions: exporter.productions, states, peeks })
    }
}

/// To go on for ever, a parser must read the end again and again, or only reduce. Then its stack either comes back as it
/// was, which takes a rule that derives itself, or grows without end, by a circle of gotos on rules that can be empty.
fn may_loop(parser: &Parser<'_>, usefulness: &Usefulness) -> bool {
    let (grammar, machine) = (parser.grammar, &parser.table.machine);
    let reads_end =
        |it: Production| grammar.lhs(it) != Nonterminal::ACCEPT && grammar.rhs(it).contains(&Token::END.into());
    let mut empty_gotos = graph::Graph::default();
    for state in machine.states() {
        let empty = machine.gotos(state).iter().filter(|goto| usefulness.is_nullable(goto.symbol));
        empty_gotos.push_list(empty.map(|goto| goto.target.index() as u32));
    }
    grammar.productions().any(reads_end)
        || !Repeats::of(grammar, usefulness).cycles.is_empty()
        || graph::cycles(&empty_gotos).iter().any(Option::is_some)
}

impl Exporter<'_> {
    fn entry(&mut self, at: (State, Token), action: Action<State, Production>) -> FlatAction {
        match action {
            Action::Shift(state) => FlatAction::Shift(self.numbers[state]),
            Action::Reduce(production) => {
                self.productions.binary_search(&production).map_or(FlatAction::Error, FlatAction::Reduce)
            }
            Action::Accept => FlatAction::Accept,
            Action::Error => FlatAction::Error,
            Action::Peek(node) => FlatAction::Peek(
                *self.peek_numbers.entry((node, self.parser.table.shift(at.0, at.1))).or_insert_with(|| {
                    self.peeks.push(PeekCopy { at, node });
                    self.peeks.len() - 1
                }),
            ),
        }
    }

    /// The commonest reduction becomes the default. Making it on a wrong token only delays the error.
    fn row(&mut self, state: State, budget: &Budget) -> Result<FlatState, Stop> {
        let (table, machine) = (self.parser.table, &self.parser.table.machine);
        let mut tokens: Vec<Token> = machine
            .shifts(state)
            .iter()
            .filter_map(|it| it.symbol.token())
            .chain(table.reducing_tokens(state))
            // No input holds the tokens that stand for broken text, and the tables have no column for them.
            .filter(|&token| !self.parser.grammar.is_hidden(token))
            .collect();
        tokens.sort_unstable();
        tokens.dedup();
        budget.spend((ACTION_STEPS + 2 * machine.reductions(state).len()) * tokens.len())?;
        let mut actions: Vec<(Token, FlatAction)> = tokens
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
            .map_or(FlatAction::Error, |(_, entry)| entry);
        actions.retain(|&(_, entry)| entry != default);
        actions.shrink_to_fit();
        budget.reserve(ENTRY_BYTES * (actions.len() + machine.gotos(state).len()))?;
        let gotos =
            machine.gotos(state).iter().filter_map(|it| Some((it.symbol.nonterminal()?, self.numbers[it.target])));
        Ok(FlatState { actions, default, gotos: gotos.collect() })
    }
}
