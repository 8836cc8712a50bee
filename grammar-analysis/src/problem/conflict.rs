//! What is known of the conflicts of one alternative.

use std::sync::Arc;

use grammar_core::lr::{ConflictKind, Move};
use grammar_core::remedy::Group;
use grammar_core::search::Cause;
use grammar_core::{Production, Symbol, Token};

use crate::Span;

/// All of one kind in which the alternative would be reduced.
#[derive(Clone, Debug)]
pub struct Conflicts {
    pub kind: ConflictKind,
    pub tokens: Vec<Token>,
    pub count: usize,
    pub states: usize,
    /// Whether an `%expect` covers them.
    pub is_expected: bool,
    pub nearest: NearestChoice,
    pub rivals: Vec<Rival>,
    /// Under `%lookahead`, why that was not enough.
    pub need: Option<LookaheadNeed>,
    /// One for each verdict, once the searches have run. One that loses input leads.
    pub causes: Vec<Explained>,
    /// That of the leading cause, once remedies have been searched for.
    pub group: Option<usize>,
    /// Whether the remedy of another finding ends all of these.
    pub is_follower: bool,
    /// The findings that follow this one: the place of each, and what it would reduce.
    pub followers: Vec<(Span, Production)>,
    /// For conflicts that the baseline lacks. Their finding stands at the edit, which may be no party to them.
    pub novelty: Option<Novelty>,
}

#[derive(Clone, Debug, Default)]
pub struct Novelty {
    /// The alternatives that would be reduced.
    pub reductions: Vec<Production>,
    /// The `%expect`s that these conflicts exceed. They have no findings of their own.
    pub unmet: Vec<Unmet>,
    /// Whether an `%expect` has been raised to cover them.
    pub is_acknowledged: bool,
    /// The baseline's revision, if it is one.
    pub since: Option<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct Unmet {
    pub directive: Span,
    pub kind: ConflictKind,
    pub found: usize,
    pub expected: usize,
}

/// The conflict that is nearest to the start, which needs no search to be shown.
#[derive(Clone, Debug)]
pub struct NearestChoice {
    pub way: Vec<Symbol>,
    pub token: Token,
    pub production: Production,
    /// The first rule that can be reduced there.
    pub earliest: Production,
    pub resolution: Resolution,
}

/// What the parser does in a conflict, as things stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    TriesBoth,
    /// By `%nonassoc`.
    Refuses,
    Takes(Move),
}

#[derive(Clone, Copy, Debug)]
pub struct Rival {
    pub production: Production,
    pub position: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LookaheadNeed {
    Tokens(usize),
    PastTheLimit,
    NoneWillDo,
}

/// The usual reasons for a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Culprit {
    MidRuleAction(Production),
    EmptyRule(Production),
    /// One alternative is the other with an optional tail.
    Dangling,
    /// A rule that ends in itself, against one that begins with itself.
    Operators,
    Other,
}

/// A cause, with all that its description needs from the table and the scanner.
#[derive(Clone, Debug)]
pub struct Explained {
    pub cause: Cause,
    pub culprit: Culprit,
    pub resolution: Resolution,
    /// Valid input that the parser rejects by this choice.
    pub rejected: Option<String>,
    /// `None` until remedies have been searched for.
    pub remedies: Option<Arc<Group>>,
}
