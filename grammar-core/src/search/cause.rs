//! What the searches say of a conflict.

use crate::lr::{ConflictKind, Move, State};
use crate::{Derivation, Production, Sentence, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    Ambiguous,
    LalrMerge,
    /// `%lookahead` with so many tokens decides it.
    NeedsLookahead(usize),
    /// So many tokens decide it under LALR, and none do under the grammar's own method.
    NeedsLalrLookahead(usize),
    UnboundedLookahead,
    /// The token never follows the reduction in this state, which only SLR and LR(0) overlook.
    Spurious,
    Unknown,
}

impl Verdict {
    pub fn lookahead(self) -> Option<usize> {
        if let Verdict::NeedsLookahead(tokens) | Verdict::NeedsLalrLookahead(tokens) = self {
            Some(tokens)
        } else {
            None
        }
    }
}

/// The conflicts between one reduction and one rival that have the same verdict.
#[derive(Clone, Debug)]
pub struct Cause {
    pub reduction: Production,
    /// The production that reads on, or the one that is reduced instead.
    pub rival: Production,
    pub is_shift_reduce: bool,
    pub verdict: Verdict,
    pub tokens: Vec<Token>,
    pub count: usize,
    /// The state and token of the examples, and those of all its conflicts.
    pub at: (State, Token),
    pub places: Vec<(State, Token)>,
    /// The one that makes the reduction comes first.
    pub examples: Option<[Derivation; 2]>,
    /// A sentence that brings the resolved parser to the choice.
    pub input: Option<Sentence>,
    /// A sentence that the resolved parser loses by the choice.
    pub rejected: Option<Sentence>,
}

impl Cause {
    pub fn loses_input(&self) -> bool {
        self.rejected.is_some()
    }

    pub fn kind(&self) -> ConflictKind {
        if self.is_shift_reduce { ConflictKind::ShiftReduce } else { ConflictKind::ReduceReduce }
    }

    pub fn rival_move(&self) -> Move {
        if self.is_shift_reduce { Move::Shift } else { Move::Reduce(self.rival) }
    }

    /// The reduction, and the rival if that is one too.
    pub fn reductions(&self) -> impl Iterator<Item = Production> + Clone + use<> {
        std::iter::once(self.reduction).chain(self.rival_move().reduction())
    }

    pub fn state(&self) -> usize {
        self.at.0.index()
    }
}
