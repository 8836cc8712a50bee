//! A change to a grammar, whatever its notation.

use crate::{Associativity, Method, Nonterminal, Production, Token};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Change {
    /// Puts a rule's alternatives in the place of all of its uses.
    Inline(Nonterminal),
    /// New levels of precedence, the loosest first.
    AddLevels {
        levels: Vec<Level>,
        rung: Rung,
    },
    /// Puts a token on the level of another.
    Join {
        token: Token,
        beside: Token,
    },
    /// Of the level that the token is on.
    Associate {
        token: Token,
        associativity: Associativity,
    },
    Method(Method),
    Lookahead(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Level {
    pub associativity: Associativity,
    pub members: Vec<Member>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Member {
    Token(Token),
    /// By way of a new token that only ranks it. `is_tight` if it is to win its conflicts.
    Production {
        production: Production,
        is_tight: bool,
    },
}

/// A place in the ladder of precedence, beside the level of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rung {
    /// Just tighter.
    Above(Token),
    Below(Token),
    /// In a grammar that has no levels.
    First,
}
