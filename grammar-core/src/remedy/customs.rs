//! What the search for remedies must know beyond the rules. The caller has it from names and from the notation.

use crate::{Associativity, Grammar, Method, Symbol, Token};

/// How tightly an operator binds in most languages. It only decides which ranking is tried first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Height {
    /// Such as `if … then e` and `fun x -> e`, which reach as far as they can.
    Statement,
    Sequence,
    Assignment,
    Union,
    Intersection,
    Conditional,
    Implication,
    Or,
    ExclusiveOr,
    And,
    Not,
    Test,
    Equality,
    Comparison,
    Membership,
    /// An infix operator that no custom speaks for.
    Other,
    BitOr,
    BitAnd,
    Shift,
    Sum,
    Product,
    Power,
    Prefix,
    Application,
    Postfix,
    Selection,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Custom {
    Operator(Height, Associativity),
    /// It parts the entries of lists, more often than it is an operator.
    Separator,
    ClosingBracket,
}

#[derive(Clone, Debug)]
pub struct Customs {
    /// For each token.
    pub tokens: Vec<Option<Custom>>,
    /// For each nonterminal, whether it is an action in the middle of an alternative.
    pub is_action: Vec<bool>,
    /// The token whose precedence a production has, unless it names one.
    pub default_rank: fn(&Grammar, &[Symbol]) -> Option<Token>,
    pub methods: &'static [Method],
    pub can_look_further: bool,
    pub can_prefer: bool,
}

impl Customs {
    pub(super) fn is_action(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|it| self.is_action.get(it.index()) == Some(&true))
    }

    pub(super) fn of(&self, token: Token) -> Option<Custom> {
        self.tokens.get(token.index()).copied().flatten()
    }
}
