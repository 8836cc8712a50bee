//! Follows conflicts from a grammar into a changed one, whose states are others.
//!
//! A conflict is known by its token and by the old productions that its reductions are made of.

use rustc_hash::FxHashSet;

use crate::lr::{ConflictKind, State, Table};
use crate::search::Cause;
use crate::{Production, Token};

/// An old production whose reduction competes in front of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Clash {
    production: Production,
    token: Token,
}

pub(super) fn clashes_of(cause: &Cause) -> impl Iterator<Item = Clash> {
    cause.tokens.iter().map(|&token| Clash { production: cause.reduction, token })
}

/// The conflicts of the old grammar.
pub(super) struct Ledger {
    all: FxHashSet<Clash>,
    /// A reduction that met only reductions, and now meets a shift, is still in its conflict.
    against_shifts: FxHashSet<Clash>,
    pub(super) count: usize,
}

/// What a change leaves of them, and what it adds.
#[derive(Default)]
pub(super) struct Balance {
    left: FxHashSet<Clash>,
    /// The conflicts that were to be ended or that are new, one for each reduction, token and kind.
    pub(super) open: Vec<Open>,
    pub(super) count: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Open {
    pub(super) at: (State, Token),
    pub(super) production: Production,
    pub(super) is_new: bool,
}

impl Ledger {
    pub(super) fn of(table: &Table) -> Ledger {
        let (mut all, mut against_shifts) = (FxHashSet::default(), FxHashSet::default());
        for (kind, state, token) in choices(table) {
            let clashes = || table.reductions_on(state, token).map(|production| Clash { production, token });
            all.extend(clashes());
            if kind == ConflictKind::ShiftReduce {
                against_shifts.extend(clashes());
            }
        }
        Ledger { all, against_shifts, count: table.shift_reduce + table.reduce_reduce }
    }

    /// `made_of` gives the old productions that one of `table`'s is made of.
    pub(super) fn balance(
        &self,
        table: &Table,
        targets: &FxHashSet<Clash>,
        made_of: impl Fn(Production) -> Vec<Production>,
    ) -> Balance {
        let mut balance = Balance { count: table.shift_reduce + table.reduce_reduce, ..Balance::default() };
        let mut seen = FxHashSet::default();
        for (kind, state, token) in choices(table) {
            let known = if kind == ConflictKind::ShiftReduce { &self.against_shifts } else { &self.all };
            for production in table.reductions_on(state, token).filter(|&it| seen.insert((it, token, kind))) {
                let clashes: Vec<Clash> =
                    made_of(production).into_iter().map(|production| Clash { production, token }).collect();
                let is_new = !clashes.iter().any(|it| known.contains(it));
                if is_new || clashes.iter().any(|it| targets.contains(it)) {
                    balance.open.push(Open { at: (state, token), production, is_new });
                }
                balance.left.extend(clashes);
            }
        }
        balance
    }
}

/// Each state and token with a kind of conflict once, however many reductions lose there.
fn choices(table: &Table) -> impl Iterator<Item = (ConflictKind, State, Token)> {
    table.conflicts.chunk_by(|one, other| one.state == other.state).flat_map(|same| {
        let mut seen = FxHashSet::default();
        let all = same.iter().flat_map(|it| it.tokens.iter().map(|&token| (it.kind, it.state, token)));
        all.filter(move |&it| same.len() == 1 || seen.insert(it))
    })
}

impl Balance {
    /// The places of the causes that are gone.
    pub(super) fn ended(&self, causes: &[Cause]) -> Vec<usize> {
        let is_gone = |cause: &Cause| clashes_of(cause).all(|it| !self.left.contains(&it));
        (0..causes.len()).filter(|&index| is_gone(&causes[index])).collect()
    }
}
