//! Asks whether further tokens tell the two moves of a conflict apart.

use super::automaton::Automaton;
use super::cause::Verdict;
use crate::lr::{Decider, MAX_LOOKAHEAD, Move, Separation, Stacks, State};
use crate::{Budget, Method, Stop, Token};

/// The verdict, if some number of tokens does so on every stack that ends in the state.
pub(super) fn needed(
    automaton: Automaton<'_>,
    (state, token): (State, Token),
    moves: [Move; 2],
    budget: &Budget,
) -> Result<Option<Verdict>, Stop> {
    let tokens_for = |mut decider: Decider<'_>| match decider.decide(
        decider.stacks.any_ending_in(state),
        token,
        &moves,
        MAX_LOOKAHEAD,
    )? {
        Separation::Decided(_, tokens) => Ok(Some(tokens)),
        _ => Ok(None),
    };
    let in_context = Decider::new(Stacks::new(automaton.grammar(), automaton.machine(), budget));
    let Some(tokens) = tokens_for(in_context)? else { return Ok(None) };
    // What is said must hold for the grammar's own method. SLR forgets the context, and may need more.
    let own = match automaton.table.method {
        Method::Lalr => Some(tokens),
        Method::Slr => tokens_for(automaton.table.decider(automaton.grammar(), budget))?,
        _ => None,
    };
    Ok(Some(own.map_or(Verdict::NeedsLalrLookahead(tokens), Verdict::NeedsLookahead)))
}

/// Whether on `stack` both moves can repeat some tokens for ever.
pub(super) fn is_endless(
    automaton: Automaton<'_>,
    stack: &[State],
    token: Token,
    moves: [Move; 2],
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut decider = Decider::new(Stacks::new(automaton.grammar(), automaton.machine(), budget));
    let Some(top) = decider.stacks.only(stack) else { return Ok(false) };
    Ok(decider.decide(top, token, &moves, MAX_LOOKAHEAD)? == Separation::Repeats)
}
