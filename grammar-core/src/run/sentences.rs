//! Makes up inputs from the rules: at random, or a few that use every alternative (after Purdom, 1972).
//!
//! Both expand the leftmost symbol, and differ in how they choose its production. Only productions with an input that
//! a user can type are chosen. So the choosing may stop at any time, and shortest inputs finish the sentence.

use std::collections::VecDeque;

use fastrand::Rng;

use crate::sets::Shortest;
use crate::{Budget, Derived, Grammar, Nonterminal, Production, Stop, Symbol, Token};

/// A small grammar's shortest sentence can be astronomically long.
const MAX_TOKENS: u64 = 200_000;
/// A covering sentence takes on further alternatives until it is about this long.
const COVER_LENGTH: usize = 60;
/// For choosing a production, and for each token that is written out.
const EXPANSION_STEPS: usize = 16;
/// Empty and unit productions make a sentence no longer, so its size alone would not end the choosing.
const CHOICES_PER_TOKEN: usize = 8;
/// Each covering sentence goes over the productions twice: for its target, and for the ways to those uncovered.
const COVER_PASSES: usize = 2;

pub struct Generator<'a> {
    grammar: &'a Grammar,
    shortest: &'a Shortest,
    /// For each production, the length of its shortest input, if a user can type one.
    lengths: Vec<Option<u64>>,
}

impl<'a> Generator<'a> {
    pub fn new(derived: &'a Derived) -> Generator<'a> {
        let (grammar, shortest) = (derived.grammar(), derived.shortest());
        let lengths = grammar
            .productions()
            .map(|it| shortest.typed_length(grammar, grammar.rhs(it)).filter(|&length| length <= MAX_TOKENS));
        Generator { grammar, shortest, lengths: lengths.collect() }
    }

    fn usable(&self, rule: Nonterminal) -> impl Iterator<Item = Production> {
        self.grammar.productions_of(rule).iter().copied().filter(|&production| self.lengths[production].is_some())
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
            let usable: Vec<Production> = self.usable(rule).collect();
            let mut pick = || random.choice(&usable).copied();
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
        let grammar = self.grammar;
        // The productions, nearest to the start first, and for each rule the first of them that uses it.
        let mut order = Vec::new();
        let mut used_by = vec![None; grammar.nonterminal_count()];
        let mut pending = VecDeque::from([start]);
        while let Some(rule) = pending.pop_front() {
            for production in self.usable(rule) {
                order.push(production);
                for member in grammar.rhs(production).iter().filter_map(|symbol| symbol.nonterminal()) {
                    if member != start && used_by[member].is_none() {
                        used_by[member] = Some(production);
                        pending.push_back(member);
                    }
                }
            }
        }
        let (mut is_covered, mut sentences) = (vec![false; grammar.production_count()], Vec::new());
        while let Some(&target) = order.iter().find(|&&it| !is_covered[it]) {
            // Each production that leads to an uncovered one may be taken once more for that purpose.
            let mut leads_on = vec![false; grammar.production_count()];
            for &production in order.iter().rev() {
                if (leads_on[production] || !is_covered[production])
                    && let Some(parent) = used_by[grammar.lhs(production)]
                {
                    leads_on[parent] = true;
                }
            }
            budget.spend(COVER_PASSES * order.len())?;
            let mut has_news = false;
            sentences.extend(self.expand(&[start.into()], budget, |rule, length| {
                if length >= COVER_LENGTH && has_news {
                    return None;
                }
                let chosen = self
                    .usable(rule)
                    .find(|&it| !is_covered[it])
                    .or_else(|| self.usable(rule).find(|&it| leads_on[it]))?;
                has_news |= !std::mem::replace(&mut is_covered[chosen], true);
                leads_on[chosen] = false;
                Some(chosen)
            })?);
            // A sentence that covers nothing new gives up its target, so that the loop ends.
            is_covered[target] |= !has_news;
        }
        Ok(sentences)
    }
}
