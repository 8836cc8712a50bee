//! Schimpf's recovery (1981, chapter IV): correct nothing, and parse the rest as a fragment of a sentence.
//!
//! It starts from every stack at once, so each error that it finds is one in any context.

use super::parser::Parser;
use super::skeleton::{Remedy, SyntaxError};
use crate::lr::{StackNode, Stacks, State};
use crate::{Budget, Stop, Token};

pub struct FragmentError {
    pub error: SyntaxError<Token>,
    /// Those in which the parser may be there.
    pub states: Vec<State>,
}

/// Each token after `start` that no sentence has after those before it, with what one could have.
pub fn errors(
    parser: &Parser<'_>,
    tokens: &[Token],
    start: usize,
    most: usize,
    budget: &Budget,
) -> Result<Vec<FragmentError>, Stop> {
    let machine = &parser.table.machine;
    let mut stacks = Stacks::new(parser.grammar, machine, budget);
    let anywhere: Vec<StackNode> = machine.states().map(|state| stacks.any_ending_in(state)).collect();
    let (mut tops, mut errors) = (None::<Vec<StackNode>>, Vec::new());
    for index in start..=tokens.len() {
        if errors.len() == most {
            break;
        }
        let reduced = tops.take().map_or_else(|| Ok(anywhere.clone()), |tops| stacks.reduce_all(&tops, |_, _| true))?;
        let mut shifted = Vec::new();
        for token in parser.fallbacks.readings(tokens.get(index).copied().unwrap_or(Token::END)) {
            shifted.extend(stacks.shift(&reduced, token)?);
        }
        if shifted.is_empty() {
            let expected = stacks.shiftable(&reduced)?.into_iter().filter(|&token| token != Token::ERROR).collect();
            let states = reduced.iter().map(|&top| stacks.state(top)).collect();
            errors.push(FragmentError { error: SyntaxError { index, expected, remedy: Remedy::None }, states });
        }
        tops = Some(shifted).filter(|shifted| !shifted.is_empty());
    }
    Ok(errors)
}
