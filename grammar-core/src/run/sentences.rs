//! Makes up inputs from the rules: at random, or a few that use every alternative (after Purdom, 1972).
//!
//! Both expand the leftmost symbol, and differ in how they choose its production. Only productions with an input that
//! a user can type are chosen. So the choosing may stop at any time, and shortest inputs finish the sentence.

use fastrand::Rng;

use super::coverage::Coverage;
use crate::base::Lists;
use crate::sets::Shortest;
use crate::{Budget, Derived, Grammar, Nonterminal, Production, Stop, Symbol, Token};

/// A small grammar's shortest sentence can be astronomically long.
const MAX_TOKENS: u64 = 200_000;
/// A covering sentence takes on further alternatives until it is about this long.
const COVER_LENGTH: usize = 60;
/// One that is this long before it uses anything new may double, or the same long way would be made for each.
const LONG_WAY: usize = 200;
/// For choosing a production, and for each token that is written out.
const EXPANSION_STEPS: usize = 16;
/// Empty and unit productions make a sentence no longer, so its size alone would not end the choosing.
const CHOICES_PER_TOKEN: usize = 8;

pub struct Generator<'a> {
    grammar: &'a Grammar,
    shortest: &'a Shortest,
    /// For each rule, the productions with an input that a user can type.
    usable: Lists<Production>,
}

impl<'a> Generator<'a> {
    pub fn new(derived: &'a Derived) -> Generator<'a> {
        let (grammar, shortest) = (derived.grammar(), derived.shortest());
        let usable: Vec<Production> = grammar
            .productions()
            .filter(|&it| shortest.typed_length(grammar, grammar.rhs(it)).is_some_and(|length| length <= MAX_TOKENS))
            .collect();
        let usable = Lists::grouped(grammar.nonterminal_count(), usable.iter().map(|&it| (grammar.lhs(it), it)));
        Generator { grammar, shortest, usable }
    }

    /// Expands `symbols` from the left. Where `choose` gives no production, the shortest input is taken.
    fn expand(
        &self,
        symbols: &[Symbol],
        budget: &Budget,
        mut choose: impl FnMut(Nonterminal, usize) -> Option<Production>,
    ) -> Result<Option<Vec<Token>>, Stop> {
        if self.shortest.typed_length(self.grammar, symbols).is_none_or(|length| length > MAX_TOKENS) {
            return Ok(None);
        }
        let (mut tokens, mut pending): (Vec<Token>, Vec<Symbol>) =
            (Vec::new(), symbols.iter().rev().copied().collect());
        while let Some(symbol) = pending.pop() {
            let count = tokens.len();
            match symbol.nonterminal().and_then(|rule| choose(rule, tokens.len() + pending.len())) {
                Some(production) => pending.extend(self.grammar.rhs(production).iter().rev()),
                None => tokens.extend(self.shortest.input(self.grammar, symbol)),
            }
            budget.spend(EXPANSION_STEPS * (1 + tokens.len() - count))?;
        }
        Ok(Some(tokens))
    }

    /// `None` where no user could type an input for `symbols`. With no `size`, the shortest input.
    pub fn random(
        &self,
        symbols: &[Symbol],
        random: &mut Rng,
        size: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<Token>>, Stop> {
        let mut choices_left = CHOICES_PER_TOKEN * size;
        self.expand(symbols, budget, |rule, length| {
            if choices_left == 0 || length >= size + symbols.len() {
                return None;
            }
            choices_left -= 1;
            let mut pick = || random.choice(self.usable.get(rule)).copied();
            // While there is room, the longer of two, or most sentences would end at once.
            if 2 * length < size {
                pick().into_iter().chain(pick()).max_by_key(|&it| self.grammar.rhs(it).len())
            } else {
                pick()
            }
        })
    }

    /// Each of `symbols` at its shortest, or by chance with up to `size` tokens more.
    pub fn varied(
        &self,
        symbols: &[Symbol],
        random: &mut Rng,
        size: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<Token>>, Stop> {
        let mut tokens = Vec::new();
        for symbol in symbols {
            let size = if symbol.token().is_none() && random.bool() { size } else { 0 };
            let Some(more) = self.random(std::slice::from_ref(symbol), random, size, budget)? else { return Ok(None) };
            tokens.extend(more);
        }
        Ok(Some(tokens))
    }

    /// Sentences that together use every alternative that `start` leads to and a user can type.
    pub fn covering(&self, start: Nonterminal, budget: &Budget) -> Result<Vec<Vec<Token>>, Stop> {
        let (mut coverage, mut sentences) = (Coverage::new(self.grammar, &self.usable, start), Vec::new());
        while !coverage.is_complete() {
            let mut most = None;
            let sentence = self.expand(&[start.into()], budget, |rule, length| {
                let long_enough = if length < LONG_WAY { COVER_LENGTH } else { 2 * length };
                if coverage.has_news() && length >= *most.get_or_insert(long_enough) {
                    return None;
                }
                coverage.choose(rule)
            })?;
            budget.reserve(sentence.as_deref().map_or(0, size_of_val))?;
            sentences.extend(sentence);
            coverage.end_sentence();
        }
        Ok(sentences)
    }
}
