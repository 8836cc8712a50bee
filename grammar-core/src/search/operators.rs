//! The commonest ambiguity needs no search: `E : α E •` against `E : E • t β` is `(α E) t β` or `α (E t β)`.

use super::automaton::Automaton;
use super::builder::{Builder, Rest};
use super::contexts::Ways;
use crate::grammar::Item;
use crate::lr::State;
use crate::{Budget, Derivation, Piece, Production, Stop, Symbol, Token};

/// `None` where the conflict between `reduction` and the shift is of another kind.
pub(super) fn ambiguity(
    automaton: Automaton<'_>,
    ways: &Ways,
    (state, token): (State, Token),
    reduction: Production,
    budget: &Budget,
) -> Result<Option<[Derivation; 2]>, Stop> {
    let (grammar, rule) = (automaton.grammar(), automaton.grammar().lhs(reduction));
    let continues = |&&item: &&Item| {
        grammar.position(item) == 1
            && grammar.lhs(grammar.production_of(item)) == rule
            && automaton.can_start(grammar.rest(item), token)
    };
    let kernel = automaton.machine().kernel(state);
    budget.spend(kernel.len())?;
    if grammar.rhs(reduction).last() != Some(&Symbol::from(rule)) {
        return Ok(None);
    }
    let Some(&item) = kernel.iter().find(continues) else { return Ok(None) };
    let stack = ways.stack_to(state);
    // (α E) t β
    let grouped_left = || {
        let mut builder = Builder::at_choice(automaton, &stack, budget);
        builder.reduce(reduction);
        builder.complete(item, Rest::BeginsWith(token))?;
        builder.finish(None)
    };
    // α (E t β)
    let grouped_right = || {
        let mut builder = Builder::at_choice(automaton, &stack, budget);
        builder.complete(item, Rest::BeginsWith(token))?;
        builder.reduce(reduction);
        builder.finish(None)
    };
    let (one, other) = (grouped_left(), grouped_right());
    // If something must vanish in front of the token, the second tree does not start with the shift.
    let shifts = |tree: &Derivation| tree.0.windows(2).any(|pair| pair == [Piece::Dot, Piece::Leaf(token.into())]);
    Ok(one?.zip(other?.filter(shifts)).map(Into::into))
}
