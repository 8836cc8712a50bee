//! A table as the skeleton reads it: with every conflict resolved.

use std::cell::{Cell, OnceCell};
use std::vec::Drain;

use super::skeleton::{Action, Depths, Node, Parsed, Progress, Recovery, Tables, Trial, Visitor};
use super::{Fallbacks, skeleton};
use crate::lr::{Branch, Move, State, Table};
use crate::{Derivation, Grammar, Nonterminal, Piece, Production, Token};

/// How many steps one run may take while it is watched for a loop. Empty rules can make these exponentially many.
/// Searches run the parser thousands of times, and a user once.
const SEARCH_OVERTIME: usize = 20_000;
const USER_OVERTIME: usize = 5_000_000;
/// Of the stacks at an error.
const MAX_KEPT_STACKS: usize = 8;
const MAX_KEPT_DEPTH: usize = 1000;

/// The top of each stack that the parser may have at an error.
pub(super) type StackTops = Vec<Vec<State>>;

pub struct Parser<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a Table,
    pub fallbacks: &'a Fallbacks,
    /// Where skip recovery may go on.
    pub statement_ends: &'a [Token],
    depths: Depths,
    start: State,
    tokens: OnceCell<Vec<Token>>,
    max_overtime: usize,
    overtime: Cell<usize>,
}

/// One move of the parser, in front of the token at `index`.
#[derive(Clone, Copy)]
pub struct Step {
    pub taken: Move,
    /// As it was read, which may be as its fallback.
    pub token: Token,
    pub index: usize,
}

impl<'a> Parser<'a> {
    /// From `start`, which is one of the grammar's start symbols, or else from the first.
    pub fn new(
        grammar: &'a Grammar,
        table: &'a Table,
        start: Option<Nonterminal>,
        fallbacks: &'a Fallbacks,
    ) -> Parser<'a> {
        let mark = grammar.rhs(grammar.accepting(start))[0];
        let start = mark.token().and_then(|_| table.machine.target(State::START, mark)).unwrap_or(State::START);
        let (tokens, overtime) = Default::default();
        Parser {
            grammar,
            table,
            fallbacks,
            statement_ends: &[],
            depths: Depths::default(),
            start,
            tokens,
            max_overtime: SEARCH_OVERTIME,
            overtime,
        }
    }

    /// For input that a user waits for, which is worth many more steps than one of a search.
    pub fn patient(self) -> Parser<'a> {
        Parser { max_overtime: USER_OVERTIME, ..self }
    }

    pub fn with_depths(self, depths: Depths) -> Parser<'a> {
        Parser { depths, ..self }
    }

    pub fn with_statement_ends(self, statement_ends: &'a [Token]) -> Parser<'a> {
        Parser { statement_ends, ..self }
    }

    pub(super) fn action_for(&self, (state, token): (State, Token), branch: Branch) -> Action<State, Production> {
        let machine = &self.table.machine;
        match branch {
            Branch::Peek(node) => Action::Peek(node),
            Branch::Take(Move::Reduce(production)) => Action::Reduce(production),
            Branch::Take(Move::Shift) => match machine.target(state, token.into()) {
                Some(next) if token == Token::END && machine.accepts(self.grammar, next) => Action::Accept,
                next => next.map_or(Action::Error, Action::Shift),
            },
        }
    }

    /// `None` where the parser gives up.
    pub fn decide(&self, tokens: &[Token]) -> Option<bool> {
        self.overtime.set(0);
        match skeleton::run(self, tokens, &mut Recorder::default()) {
            Err((_, Progress::GivesUp)) => None,
            outcome => Some(outcome.is_ok()),
        }
    }

    pub fn accepts(&self, tokens: &[Token]) -> bool {
        self.decide(tokens) == Some(true)
    }

    pub fn rejects(&self, tokens: &[Token]) -> bool {
        self.decide(tokens) == Some(false)
    }

    /// Also gives the stacks at each error.
    pub fn recovering_with_stacks(
        &self,
        tokens: &[Token],
        recovery: Recovery,
    ) -> (Parsed<Token, Production>, Vec<StackTops>) {
        let mut stacks = Vec::new();
        self.overtime.set(0);
        let top = |trial: &&Trial<'_, Self>| {
            let states = trial.kept.iter().chain(&trial.added);
            states.skip(trial.depth().saturating_sub(MAX_KEPT_DEPTH)).copied().collect()
        };
        let keep = |all: Vec<&Trial<'_, Self>>| stacks.push(all.iter().take(MAX_KEPT_STACKS).map(top).collect());
        (skeleton::run_telling(self, tokens, recovery, keep), stacks)
    }

    pub fn recovering(&self, tokens: &[Token], recovery: Recovery) -> Parsed<Token, Production> {
        self.overtime.set(0);
        skeleton::run_recovering(self, tokens, recovery)
    }

    /// The input's tree, or else the index of the token at which the parser stops.
    pub(crate) fn tree(&self, tokens: &[Token]) -> Result<Derivation, usize> {
        let parsed = self.recovering(tokens, Recovery::None);
        match (derivation(&parsed), parsed.errors.first()) {
            (Some(tree), None) => Ok(tree),
            (_, error) => Err(error.map_or(tokens.len(), |it| it.index)),
        }
    }

    /// As [`Parser::steps`]. But where lookahead made the parser stop short of the bad token, these moves lead up to it.
    pub fn steps_to_error(&self, tokens: &[Token]) -> (Vec<Step>, Option<usize>) {
        let (steps, stuck) = self.steps(tokens);
        let further = stuck.filter(|_| self.lookahead() > 1).and_then(|_| skeleton::nodes_before_error(self, tokens));
        let Some((nodes, bad)) = further.filter(|&(_, bad)| Some(bad) > stuck) else { return (steps, stuck) };
        let mut recorder = Recorder::default();
        for node in nodes {
            match node {
                Node::Token { token, index } => recorder.shift(token, index),
                Node::Rule { production, .. } => recorder.reductions.push(production),
            }
        }
        (recorder.steps, Some(bad))
    }

    /// Every move that the parser makes, and the index of the token at which it is stuck, if it is.
    pub fn steps(&self, tokens: &[Token]) -> (Vec<Step>, Option<usize>) {
        let mut recorder = Recorder::default();
        self.overtime.set(0);
        let stuck = skeleton::run(self, tokens, &mut recorder).err().map(|(index, _)| index);
        recorder.settle(
            stuck.and_then(|index| tokens.get(index).copied()).unwrap_or(Token::END),
            stuck.unwrap_or(tokens.len()),
        );
        (recorder.steps, stuck)
    }

    pub fn take(&self, stack: &mut Vec<State>, taken: Move, token: Token) {
        let symbol = match taken {
            Move::Shift => token.into(),
            Move::Reduce(production) => {
                stack.truncate(stack.len() - self.length(production));
                self.grammar.lhs(production).into()
            }
        };
        stack.extend(self.table.machine.target(stack[stack.len() - 1], symbol));
    }

    pub fn stack_after(&self, steps: &[Step]) -> Vec<State> {
        let mut stack = vec![self.start];
        steps.iter().for_each(|step| self.take(&mut stack, step.taken, step.token));
        stack
    }
}

#[derive(Default)]
struct Recorder {
    steps: Vec<Step>,
    /// Reductions whose token is not known yet.
    reductions: Vec<Production>,
}

impl Recorder {
    fn settle(&mut self, token: Token, index: usize) {
        self.steps.extend(self.reductions.drain(..).map(|production| Step {
            taken: Move::Reduce(production),
            token,
            index,
        }));
    }
}

impl Visitor<Token, Production> for Recorder {
    type Value = ();

    fn shift(&mut self, token: Token, index: usize) {
        self.settle(token, index);
        self.steps.push(Step { taken: Move::Shift, token, index });
    }

    fn reduce(&mut self, production: Production, _: Drain<'_, ()>) {
        self.reductions.push(production);
    }
}

impl Tables for Parser<'_> {
    type State = State;
    type Token = Token;
    type Production = Production;
    const END: Token = Token::END;
    const ERROR: Token = Token::ERROR;

    fn start(&self) -> State {
        self.start
    }

    fn action(&self, state: State, token: Token) -> Action<State, Production> {
        self.table.choice(state, token).map_or(Action::Error, |branch| self.action_for((state, token), branch))
    }

    fn length(&self, production: Production) -> usize {
        self.grammar.rhs(production).len()
    }

    fn goto(&self, state: State, production: Production) -> State {
        self.table
            .machine
            .target(state, self.grammar.lhs(production).into())
            .expect("a reduction uncovers a state that reads its rule")
    }

    fn peek(&self, at: (State, Token), node: usize, token: Token) -> Option<Action<State, Production>> {
        let branches = self.table.trees.branches.get(node);
        branches.binary_search_by_key(&token, |&(it, _)| it).ok().map(|index| self.action_for(at, branches[index].1))
    }

    fn contenders(&self, at: (State, Token), node: usize) -> Vec<Action<State, Production>> {
        self.table.trees.contenders.get(node).iter().map(|&it| self.action_for(at, Branch::Take(it))).collect()
    }

    fn lookahead(&self) -> usize {
        if self.table.further.is_empty() { 1 } else { self.table.lookahead }
    }

    fn fallback(&self, token: Token) -> Option<Token> {
        self.fallbacks.of(token)
    }

    fn wildcard(&self) -> Option<Token> {
        self.fallbacks.1
    }

    fn tokens(&self) -> &[Token] {
        let is_typed =
            |&token: &Token| ![Token::ERROR, Token::UNDEFINED].contains(&token) && !self.grammar.is_hidden(token);
        self.tokens.get_or_init(|| Token::below(self.grammar.token_count()).filter(is_typed).collect())
    }

    fn statement_ends(&self) -> &[Token] {
        self.statement_ends
    }

    fn depths(&self) -> Depths {
        self.depths
    }

    fn patience(&self) -> usize {
        1000 + 2 * self.table.machine.state_count()
    }

    fn may_go_on(&self) -> bool {
        self.overtime.replace(self.overtime.get() + 1) < self.max_overtime
    }
}

/// A token that recovery made up is a [`Piece::Leaf`]. Goes backwards, where each node comes before its children.
pub fn derivation(parsed: &Parsed<Token, Production>) -> Option<Derivation> {
    let (mut pieces, mut open) = (Vec::new(), Vec::new());
    for (place, node) in parsed.tree.as_ref()?.nodes().iter().enumerate().rev() {
        match *node {
            Node::Token { token, .. } if parsed.invented.binary_search(&place).is_ok() => {
                pieces.push(Piece::Leaf(token.into()))
            }
            Node::Token { token, index } => pieces.push(Piece::Read(token, index)),
            Node::Rule { production, descendants } => {
                pieces.push(Piece::Close);
                open.push((production, place - descendants));
            }
        }
        while let Some((production, _)) = open.pop_if(|(_, start)| *start == place) {
            pieces.push(Piece::Open(production));
        }
    }
    pieces.reverse();
    Some(Derivation(pieces))
}
