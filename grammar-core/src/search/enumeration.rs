//! Goes through the sentences of the rules by length, from every start symbol.

use std::collections::VecDeque;

use super::automaton::Automaton;
use super::inputs::start_of;
use crate::lr::{StackNode, Stacks};
use crate::{Budget, Nonterminal, Sentence, Stop, Token};

/// For copying a prefix, by the token.
const PREFIX_STEPS: usize = 20;

/// Ends at the first sentence that is `wanted`. Most languages are endless, so the budget ends it else.
pub(crate) fn each_sentence(
    automaton: Automaton<'_>,
    budget: &Budget,
    mut wanted: impl FnMut(&Sentence) -> Result<bool, Stop>,
) -> Result<Option<Sentence>, Stop> {
    let grammar = automaton.grammar();
    let mut stacks = Stacks::new(grammar, automaton.machine(), budget);
    let mut pending: VecDeque<(Sentence, Vec<StackNode>)> = VecDeque::new();
    for &accepting in grammar.productions_of(Nonterminal::ACCEPT) {
        let start = start_of(grammar, accepting);
        let top = stacks.only(&automaton.parser(start).stack_after(&[]));
        pending.push_back((Sentence { start, tokens: Vec::new() }, Vec::from_iter(top)));
    }
    while let Some((prefix, tops)) = pending.pop_front() {
        let reduced = stacks.reduce_all(&tops, |_, _| true)?;
        for token in stacks.shiftable(&reduced)? {
            budget.spend(PREFIX_STEPS * prefix.tokens.len())?;
            match token {
                Token::END if wanted(&prefix)? => return Ok(Some(prefix)),
                Token::END | Token::ERROR => {}
                _ => {
                    let longer = Sentence { start: prefix.start, tokens: [&prefix.tokens[..], &[token]].concat() };
                    pending.push_back((longer, stacks.shift(&reduced, token)?));
                }
            }
        }
    }
    Ok(None)
}
