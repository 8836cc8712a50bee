//! Whole sentences, in tokens, that pass through one move of the parser.

use fastrand::Rng;

use super::automaton::Automaton;
use super::builder::Builder;
use super::contexts::Ways;
use crate::grammar::Form;
use crate::lr::{Move, State};
use crate::run::Generator;
use crate::{Budget, Derivation, Grammar, Item, Nonterminal, Piece, Production, Sentence, Stop, Symbol, Token};

/// How many sources of a token, and items that shift it, are tried.
const MAX_CONTEXTS: usize = 24;
/// Random phrases grow from one token to so many, and then start small again.
const MAX_PHRASE_SIZE: usize = 6;
/// What it costs to try a sentence, and each token of it. The caller runs a parser or two.
const SENTENCE_STEPS: usize = 100;
const TOKEN_STEPS: usize = 60;

pub(crate) struct Inputs<'a> {
    pub(crate) automaton: Automaton<'a>,
    pub(super) ways: Ways,
    generator: Generator<'a>,
}

impl<'a> Inputs<'a> {
    pub(crate) fn new(automaton: Automaton<'a>, budget: &Budget) -> Result<Inputs<'a>, Stop> {
        Ok(Inputs { automaton, ways: Ways::of(automaton, budget)?, generator: Generator::new(automaton.derived) })
    }

    /// Sentential forms in which `chosen` is made at the choice between `reduction` and another move: one for
    /// each source of the token, and for a shift one for each item that reads it.
    pub(crate) fn forms(
        &self,
        (state, token): (State, Token),
        reduction: Production,
        chosen: Move,
        budget: &Budget,
    ) -> Result<Vec<Form>, Stop> {
        let machine = self.automaton.machine();
        let reduction = chosen.reduction().unwrap_or(reduction);
        let contexts = self.ways.contexts(self.automaton, state, token, &[reduction], MAX_CONTEXTS, budget)?;
        let nearest = self.ways.stack_to(state);
        let mut wanted: Vec<(&[State], Option<Item>)> = Vec::new();
        if chosen == Move::Shift {
            wanted.extend(contexts.iter().map(|it| (&it.stack[..], None)));
            let readers = machine.target(state, token.into()).map_or(&[][..], |next| machine.kernel(next));
            wanted.extend(readers.iter().take(MAX_CONTEXTS).map(|&item| (&nearest[..], Some(item))));
        } else {
            wanted.extend(contexts.iter().map(|it| (&it.stack[..], it.source)));
        }
        let mut forms = Vec::new();
        for (stack, source) in wanted {
            let tree = Builder::at_choice(self.automaton, stack, budget).through(chosen, token, source)?;
            forms.extend(tree.map(|tree| self.form(&tree)));
        }
        Ok(forms)
    }

    /// The leaves of a whole sentence.
    pub(super) fn form(&self, tree: &Derivation) -> Form {
        let grammar = self.automaton.grammar();

        let leaves = tree.0.iter().filter_map(|piece| piece.leaf());
        let start = match tree.0.first() {
            Some(&Piece::Open(root)) => start_of(grammar, root),
            _ => None,
        };
        Form { start, symbols: written(grammar, leaves) }
    }

    /// The start symbol that an added production reads.
    pub(crate) fn form_of_start(&self, accepting: Production) -> Form {
        let grammar = self.automaton.grammar();
        Form { start: start_of(grammar, accepting), symbols: written(grammar, grammar.rhs(accepting).iter().copied()) }
    }

    /// The first sentence of `forms` that is `wanted`: their shortest ones, then `rounds` of random ones.
    pub(crate) fn find(
        &self,
        forms: &[Form],
        rounds: usize,
        budget: &Budget,
        mut wanted: impl FnMut(&Sentence) -> Result<bool, Stop>,
    ) -> Result<Option<Sentence>, Stop> {
        let mut random = Rng::with_seed(0);
        for round in 0..=rounds {
            let size = if round == 0 { 0 } else { 1 + round % MAX_PHRASE_SIZE };
            for form in forms {
                let Some(tokens) = self.generator.varied(&form.symbols, &mut random, size, budget)? else { continue };
                budget.spend(SENTENCE_STEPS + TOKEN_STEPS * tokens.len())?;
                let sentence = Sentence { start: form.start, tokens };
                if wanted(&sentence)? {
                    return Ok(Some(sentence));
                }
            }
        }
        Ok(None)
    }
}

/// Without the tokens that only the analysis has.
pub(super) fn written(grammar: &Grammar, symbols: impl Iterator<Item = Symbol>) -> Vec<Symbol> {
    let is_added = |token: Token| token == Token::END || grammar.is_hidden(token);
    symbols.filter(|symbol| !symbol.token().is_some_and(is_added)).collect()
}

/// The start symbol of an added production, as a [`Sentence`] gives it.
pub(super) fn start_of(grammar: &Grammar, accepting: Production) -> Option<Nonterminal> {
    if accepting == grammar.accepting(None) {
        None
    } else {
        grammar.rhs(accepting).iter().find_map(|it| it.nonterminal())
    }
}
