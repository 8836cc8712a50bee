//! What part each production and token of a shift/reduce conflict plays, as precedence sees it.

use rustc_hash::FxHashSet;

use crate::lr::ConflictKind;
use crate::search::Automaton;
use crate::{Grammar, Item, Nonterminal, Production, Symbol, Token};

/// A reduction against the shift of a token, in any state.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) production: Production,
    pub(super) token: Token,
    /// The alternative that goes on with the token, where the reduced one ends in an operand that it begins with.
    pub(super) operator: Option<Production>,
}

pub(super) fn cells(automaton: Automaton<'_>) -> Vec<Cell> {
    let (grammar, mut seen, mut cells) = (automaton.grammar(), FxHashSet::default(), Vec::new());
    for conflict in automaton.table.conflicts.iter().filter(|it| it.kind == ConflictKind::ShiftReduce) {
        let (production, rhs) = (conflict.production, grammar.rhs(conflict.production));
        for &token in conflict.tokens.iter().filter(|&&token| seen.insert((production, token))) {
            let continues = |&&item: &&Item| {
                let operand = Symbol::from(grammar.lhs(grammar.production_of(item)));
                rhs.len() > 1
                    && rhs.last() == Some(&operand)
                    && grammar.position(item) == 1
                    && automaton.can_start(grammar.rest(item), token)
            };
            let operator =
                automaton.machine().kernel(conflict.state).iter().find(continues).map(|&it| grammar.production_of(it));
            cells.push(Cell { production, token, operator });
        }
    }
    cells
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fixity {
    Infix,
    Prefix,
    Postfix,
    /// Two operands with nothing between them.
    Juxtaposed,
}

/// Of a production that is an operator.
pub(super) fn fixity(grammar: &Grammar, production: Production) -> Fixity {
    let rhs = grammar.rhs(production);
    let is_operand =
        |symbol: Option<&Symbol>| symbol == Some(&grammar.lhs(production).into()) || rhs.first() == rhs.last();
    match (is_operand(rhs.first()), is_operand(rhs.last())) {
        (true, _) if rhs.len() == 2 && rhs[1].token().is_none() => Fixity::Juxtaposed,
        (true, true) => Fixity::Infix,
        (true, false) => Fixity::Postfix,
        (false, _) => Fixity::Prefix,
    }
}

/// The position of a rule of operators in `e op e` or `op e`, whose tokens precedence cannot see from there.
pub(super) fn hidden_operators(grammar: &Grammar, production: Production) -> Option<usize> {
    let rhs = grammar.rhs(production);
    let (&operand, front) = rhs.split_last().filter(|(last, _)| **last == grammar.lhs(production).into())?;
    let is_all_tokens = |rule: Nonterminal| {
        let mut bodies = grammar.productions_of(rule).iter().map(|&it| grammar.rhs(it));
        bodies.all(|body| !body.is_empty() && body.iter().all(|it| it.token().is_some()))
    };
    if front.iter().any(|symbol| symbol.token().is_some()) {
        return None;
    }
    front.iter().position(|&symbol| symbol != operand && symbol.nonterminal().is_some_and(is_all_tokens))
}
