//! The LL(1) table of the useful rules.
//!
//! A production stands under each token that can start it and, if it can be empty, under each that can follow its rule.

use super::{Sets, Usefulness};
use crate::base::bits;
use crate::{Budget, Grammar, Production, Stop, Token};

pub struct Predictions<'a> {
    grammar: &'a Grammar,
    usefulness: &'a Usefulness,
    sets: Sets,
}

/// Why a production stands under a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prediction {
    Starts,
    Follows,
}

impl<'a> Predictions<'a> {
    pub fn of(grammar: &'a Grammar, usefulness: &'a Usefulness, budget: &Budget) -> Result<Predictions<'a>, Stop> {
        Ok(Predictions { grammar, usefulness, sets: Sets::of_useful(grammar, usefulness, budget)? })
    }

    /// Each token once.
    pub fn tokens(&self, production: Production) -> Vec<(Token, Prediction)> {
        let rhs = self.grammar.rhs(production);
        let first = self.sets.first_of(self.grammar, self.usefulness, rhs);
        let mut tokens: Vec<_> = bits::ones(&first).map(|it| (Token::new(it), Prediction::Starts)).collect();
        if rhs.iter().all(|&symbol| self.usefulness.is_nullable(symbol)) {
            let others = self.sets.follow(self.grammar.lhs(production)).filter(|&it| !bits::contains(&first, it));
            tokens.extend(others.map(|it| (it, Prediction::Follows)));
        }
        tokens
    }
}
