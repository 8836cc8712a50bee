//! The constructions that `%define lr.type` chooses from. Each yields a machine and its lookaheads.

use super::input::Input;
use super::lalr::Sharing;
use super::lookaheads::Lookaheads;
use super::machine::Machine;
use super::{canonical, ielr, lalr, lr0, pager};
use crate::base::{BitMatrix, bits};
use crate::sets::Sets;
use crate::{Method, Production, Stop};

pub(super) fn construct(input: Input<'_>, method: Method) -> Result<(Machine, Lookaheads), Stop> {
    let cores = lr0::build(input.grammar, input.usefulness, input.budget)?;
    let machine = match method {
        Method::Lr0 | Method::Slr | Method::Lalr => cores,
        Method::Pager => pager::split(input, &cores, pager::Strength::Weak)?,
        Method::PagerStrong => pager::split(input, &cores, pager::Strength::Strong)?,
        Method::Ielr => ielr::split(input, &cores)?,
        Method::Canonical => canonical::split(input, &cores)?,
    };
    let lookaheads = match method {
        Method::Lr0 => {
            let tokens = tokens_in_use(input)?;
            uniform(input, &machine, |_| tokens.row(0usize))?
        }
        Method::Slr => {
            let sets = Sets::of_useful(input.grammar, input.usefulness, input.budget)?;
            uniform(input, &machine, |production| sets.follow_row(input.grammar.lhs(production)))?
        }
        // Once states are split, the LALR computation merges only what the construction meant to.
        _ => lalr::lookaheads(input, &machine, Sharing::WhereWaysMeet)?.0,
    };
    Ok((machine, lookaheads))
}

pub(super) fn tokens_in_use(input: Input<'_>) -> Result<BitMatrix, Stop> {
    let mut tokens = BitMatrix::new(1, input.grammar.token_count(), input.budget)?;
    let symbols = input.usefulness.productions().iter().flat_map(|&production| input.grammar.rhs(production));
    symbols.filter_map(|symbol| symbol.token()).for_each(|token| tokens.insert(0usize, token));
    Ok(tokens)
}

/// Lookaheads that do not depend on the state.
fn uniform<'s>(
    input: Input<'_>,
    machine: &Machine,
    tokens: impl Fn(Production) -> &'s [u64],
) -> Result<Lookaheads, Stop> {
    let mut lookaheads = Lookaheads::empty(input.grammar, machine, input.budget)?;
    for state in machine.states() {
        for (production, row) in lookaheads.rows(machine, state) {
            bits::union(lookaheads.sets.row_mut(row), tokens(production));
        }
    }
    Ok(lookaheads)
}
