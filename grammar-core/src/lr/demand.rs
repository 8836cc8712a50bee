//! Whose lookaheads a parser needs at all.
//!
//! Only an inadequate state looks ahead. So a production matters if one reduces it, or if it can end with a rule that
//! has a production which matters, as that rule then inherits what follows. Most end with a token and do neither.

use super::input::Input;
use super::machine::Machine;
use crate::base::Lists;
use crate::{Grammar, Production, Symbol};

pub(super) struct Demand {
    rules: Vec<bool>,
    productions: Vec<bool>,
}

impl Demand {
    pub(super) fn for_all(grammar: &Grammar) -> Demand {
        Demand { rules: vec![true; grammar.nonterminal_count()], productions: vec![true; grammar.production_count()] }
    }

    pub(super) fn of_inadequate_states(input: Input<'_>, machine: &Machine) -> Demand {
        let Input { grammar, usefulness, .. } = input;
        let mut endings = Vec::new();
        for &production in usefulness.productions() {
            let last = usefulness.leading(grammar.rhs(production).iter().rev());
            endings.extend(last.filter_map(|symbol| Some((symbol.nonterminal()?, production))));
        }
        let ended_by = Lists::grouped(grammar.nonterminal_count(), endings.into_iter());

        let mut rules = vec![false; grammar.nonterminal_count()];
        let mut productions = vec![false; grammar.production_count()];
        let inadequate = machine.states().filter(|&state| machine.is_inadequate(state));
        let mut pending: Vec<Production> = inadequate.flat_map(|state| machine.reductions(state)).copied().collect();
        while let Some(production) = pending.pop() {
            productions[production] = true;
            let rule = grammar.lhs(production);
            if !std::mem::replace(&mut rules[rule], true) {
                pending.extend(ended_by.get(rule));
            }
        }
        Demand { rules, productions }
    }

    pub(super) fn has_rule(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|rule| self.rules[rule])
    }

    pub(super) fn has_production(&self, production: Production) -> bool {
        self.productions[production]
    }
}
