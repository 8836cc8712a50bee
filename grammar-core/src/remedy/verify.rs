//! The checks that a fix must pass. Zero conflicts is not enough: the parser must keep its input.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::compare::{Comparison, Difference, Versions};
use crate::lr::{ConflictKind, Table};
use crate::search::{Cause, Inputs, Verdict, lost};
use crate::{Budget, Production, Stop, Token};

/// How many random sentences are made of each form that passes through a new decision.
const ROUNDS: usize = 12;

/// What a change that has passed the checks does.
pub struct Effect {
    left: BTreeSet<Clash>,
}

/// A conflict, whatever its state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Clash {
    kind: ConflictKind,
    production: Production,
    token: Token,
}

impl Effect {
    pub fn removes(&self, cause: &Cause) -> bool {
        cause.tokens.iter().all(|&token| !self.leaves(cause, token))
    }

    fn leaves(&self, cause: &Cause, token: Token) -> bool {
        self.left.contains(&Clash { kind: cause.kind(), production: cause.reduction, token })
    }
}

fn clashes(table: &Table) -> BTreeSet<Clash> {
    table
        .conflicts
        .iter()
        .flat_map(|it| it.tokens.iter().map(|&token| Clash { kind: it.kind, production: it.production, token }))
        .collect()
}

/// `causes` are those of the old version. `None` where the change fails a check.
pub fn effect(versions: &Versions<'_>, causes: &[Cause], budget: &Budget) -> Result<Option<Effect>, Stop> {
    let Versions { old, new, comparison: Comparison { to_old, to_new } } = *versions;
    let (before, after) = (clashes(old.table), clashes(new.table));
    // Inlining rewrites the alternatives of other conflicts, so those are compared by rule.
    let by_rule: BTreeSet<_> =
        before.iter().map(|it| ((it.kind, old.grammar().lhs(it.production)), it.token)).collect();
    let is_known = |it: &Clash| {
        let rule = to_old.nonterminal(new.grammar().lhs(it.production));
        rule.zip(to_old.token(it.token)).is_some_and(|(rule, token)| by_rule.contains(&((it.kind, rule), token)))
    };
    if after.len() >= before.len() || !after.iter().all(is_known) {
        return Ok(None);
    }
    let renumbered = |it: &Clash| {
        Some(Clash { production: to_old.production(it.production)?, token: to_old.token(it.token)?, ..*it })
    };
    let effect = Effect { left: after.iter().filter_map(renumbered).collect() };

    let decided = |table: &Table| -> FxHashSet<(Production, Token)> {
        table.all_decisions().iter().map(|it| (it.production, it.token)).collect()
    };
    let (decided_before, mut newly_decided) = (decided(old.table), decided(new.table));
    newly_decided.retain(|&(production, token)| {
        !to_old.production(production).zip(to_old.token(token)).is_some_and(|it| decided_before.contains(&it))
    });
    let is_newly_decided = |production, token| {
        to_new.production(production).zip(to_new.token(token)).is_some_and(|it| newly_decided.contains(&it))
    };
    let is_hushed = |cause: &Cause| {
        let is_settled = |&token: &Token| {
            !effect.leaves(cause, token) && [cause.reduction, cause.rival].iter().any(|&it| is_newly_decided(it, token))
        };
        cause.verdict != Verdict::Ambiguous && cause.tokens.iter().any(is_settled)
    };
    if causes.iter().any(is_hushed) {
        return Ok(None);
    }
    // A table that never has to choose accepts all that the rules allow. Any other is tested.
    if !new.table.is_exact()
        && versions.find(budget, |it| Ok(versions.difference(it) == Some(Difference::Lost)))?.is_some()
    {
        return Ok(None);
    }
    let mut losses = Vec::new();
    if !newly_decided.is_empty() {
        let is_new = |production, token| newly_decided.contains(&(production, token));
        lost::search(&Inputs::new(new, budget)?, is_new, ROUNDS, &mut losses, budget)?;
    }
    Ok(losses.is_empty().then_some(effect))
}
