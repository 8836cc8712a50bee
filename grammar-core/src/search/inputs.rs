//! Whole sentences, in tokens, that pass through one move of the parser.

use fastrand::Rng;

use super::Automaton;
use super::builder::Builder;
use super::contexts::Ways;
use crate::lr::{Move, State};
use crate::run::{Generator, Parser};
use crate::{Budget, Derivation, Production, Stop, Symbol, Token};

/// How many sources of a token, and items that shift it, are tried.
const MAX_CONTEXTS: usize = 24;

pub struct Inputs<'a> {
    automaton: Automaton<'a>,
    pub(super) ways: Ways,
    generator: Generator<'a>,
}

impl<'a> Inputs<'a> {
    pub fn new(automaton: Automaton<'a>, budget: &Budget) -> Result<Inputs<'a>, Stop> {
        Ok(Inputs { automaton, ways: Ways::of(automaton, budget)?, generator: Generator::new(automaton.derived) })
    }

    /// Sentential forms in which `chosen` is made at the choice between `reduction` and another move: one for
    /// each source of the token, and for a shift one for each item that reads it.
    pub fn forms(
        &self,
        (state, token): (State, Token),
        reduction: Production,
        chosen: Move,
        budget: &Budget,
    ) -> Result<Vec<Vec<Symbol>>, Stop> {
        let machine = self.automaton.machine();
        let reduction = if let Move::Reduce(own) = chosen { own } else { reduction };
        let contexts = self.ways.contexts(self.automaton, state, token, &[reduction], MAX_CONTEXTS, budget)?;
        let mut wanted: Vec<_> =
            contexts.iter().map(|it| (&it.stack[..], it.source.filter(|_| chosen != Move::Shift))).collect();
        let nearest = self.ways.stack_to(state);
        let readers = machine
            .target(state, token.into())
            .filter(|_| chosen == Move::Shift)
            .map_or(&[][..], |next| machine.kernel(next));
        wanted.extend(readers.iter().take(MAX_CONTEXTS).map(|&item| (&nearest[..], Some(item))));
        let trees = wanted
            .into_iter()
            .map(|(stack, source)| Builder::at_choice(self.automaton, stack, budget).through(chosen, token, source));
        trees.filter_map(Result::transpose).map(|tree| tree.map(|tree| self.form(&tree))).collect()
    }

    /// The leaves of a whole sentence. Only the first start symbol's can be run.
    pub fn form(&self, tree: &Derivation) -> Vec<Symbol> {
        let is_added = |token: Token| token == Token::END || self.automaton.grammar().is_hidden(token);
        tree.0.iter().filter_map(|piece| piece.leaf()).filter(|leaf| !leaf.token().is_some_and(is_added)).collect()
    }

    /// The first sentence of `forms` that is `wanted`: their shortest ones, then `rounds` of random ones.
    pub fn find(
        &self,
        forms: &[Vec<Symbol>],
        rounds: usize,
        budget: &Budget,
        mut wanted: impl FnMut(&[Token]) -> Result<bool, Stop>,
    ) -> Result<Option<Vec<Token>>, Stop> {
        let mut random = Rng::with_seed(0);
        for (round, form) in (0..=rounds).flat_map(|round| forms.iter().map(move |form| (round, form))) {
            let Some(tokens) = self.generator.varied(form, &mut random, round.min(1) * (1 + round % 6), budget)? else {
                continue;
            };
            budget.spend(100 + 60 * tokens.len())?;
            if wanted(&tokens)? {
                return Ok(Some(tokens));
            }
        }
        Ok(None)
    }
}

/// Whether the resolved parser comes to `state` in front of `token`.
pub fn reaches(parser: &Parser<'_>, tokens: &[Token], (state, token): (State, Token)) -> bool {
    let mut stack = parser.stack_after(&[]);
    parser.steps(tokens).0.into_iter().any(|step| {
        let is_there = stack.last() == Some(&state) && step.token == token;
        parser.take(&mut stack, step.taken, step.token);
        is_there
    })
}
