//! Settles shift/reduce conflicts by precedence, exactly as Bison does.

use std::cmp::Ordering;

use super::lookaheads::Lookaheads;
use super::machine::Machine;
use crate::base::{Lists, bits};
use crate::{Associativity, Budget, Grammar, Production, Stop, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    Shift,
    Reduce,
    /// `%nonassoc`: neither.
    Error,
}

/// What precedence chose between reducing `production` and shifting `token`.
#[derive(Clone, Copy, Debug)]
pub struct Decision {
    pub token: Token,
    pub production: Production,
    pub outcome: Outcome,
}

/// `None` where precedence leaves the choice open.
pub fn outcome(grammar: &Grammar, production: Production, token: Token) -> Option<Outcome> {
    if grammar.yields(production) {
        return Some(Outcome::Shift);
    }
    let (of_rule, of_token) = (grammar.precedence(grammar.ranked_as(production)?)?, grammar.precedence(token)?);
    match (of_rule.level.cmp(&of_token.level), of_token.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Outcome::Reduce),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Outcome::Shift),
        (Ordering::Equal, Associativity::Nonassoc) => Some(Outcome::Error),
        (Ordering::Equal, Associativity::Unstated) => None,
    }
}

/// Takes from `lookaheads` the tokens that reductions lose, and returns each state's decisions.
///
/// Reductions meet the shift in rule order. Once one has beaten it, later ones have no shift to meet.
pub(super) fn apply(
    grammar: &Grammar,
    machine: &Machine,
    lookaheads: &mut Lookaheads,
    budget: &Budget,
) -> Result<Lists<Decision>, Stop> {
    let mut decisions = Lists::default();
    let mut shifts = bits::empty_row(grammar.token_count());
    let mut contested: Vec<Token> = Vec::new();
    for state in machine.states() {
        if machine.is_inadequate(state) {
            shifts.copy_from_slice(machine.shifted(state));
        }
        for (production, row) in lookaheads.rows(machine, state) {
            contested.clear();
            contested.extend(bits::common(lookaheads.sets.row(row), &shifts).map(Token::new));
            budget.reserve(contested.len() * size_of::<Decision>())?;
            for &token in &contested {
                let Some(outcome) = outcome(grammar, production, token) else { continue };
                if outcome != Outcome::Shift {
                    bits::remove(&mut shifts, token);
                }
                if outcome != Outcome::Reduce {
                    bits::remove(lookaheads.sets.row_mut(row), token);
                }
                decisions.push(Decision { token, production, outcome });
            }
        }
        decisions.close();
    }
    Ok(decisions)
}
