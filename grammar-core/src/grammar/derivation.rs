//! Derivation trees, written out flat so that no depth of nesting overflows a stack.

use crate::{Grammar, Production, Symbol, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// A node, whose children follow up to its [`Piece::Close`].
    Open(Production),
    Close,
    Leaf(Symbol),
    /// A leaf that is the token with this index in some input.
    Read(Token, usize),
    /// The point of choice, in an example of a conflict.
    Dot,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Derivation(pub Vec<Piece>);

impl Derivation {
    /// The leaves before the point of choice, and those after it.
    pub fn leaves(&self) -> (Vec<Symbol>, Vec<Symbol>) {
        let symbols = |pieces: &[Piece]| pieces.iter().filter_map(|piece| piece.leaf()).collect();
        let (before, after) = self.0.split_at(self.0.iter().position(|&piece| piece == Piece::Dot).unwrap_or(0));
        (symbols(before), symbols(after))
    }

    /// Without the nodes under the root that cover no leaf.
    pub fn without_empty_phrases(&self) -> Derivation {
        let mut pieces: Vec<Piece> = Vec::new();
        for &piece in &self.0 {
            match (piece, &pieces[..]) {
                (Piece::Close, [_, .., Piece::Open(_)]) => _ = pieces.pop(),
                _ => pieces.push(piece),
            }
        }
        Derivation(pieces)
    }

    pub fn root(&self, grammar: &Grammar) -> Option<Symbol> {
        match *self.0.first()? {
            Piece::Open(production) => Some(grammar.lhs(production).into()),
            other => other.leaf(),
        }
    }
}

impl Piece {
    pub fn leaf(self) -> Option<Symbol> {
        match self {
            Piece::Leaf(symbol) => Some(symbol),
            Piece::Read(token, _) => Some(token.into()),
            _ => None,
        }
    }
}
