//! The indices that a grammar is made of.

use crate::index_type;

index_type! { pub Token }
index_type! { pub Nonterminal }
index_type! { pub Production }
index_type! {
    /// A production with a position in it. The items of one production are consecutive.
    pub Item
}

impl Token {
    pub const END: Token = Token::new(0);
    pub const ERROR: Token = Token::new(1);
    /// Bison's `YYUNDEF`.
    pub const UNDEFINED: Token = Token::new(2);
}

impl Nonterminal {
    /// The left side of `$accept : start $end`.
    pub const ACCEPT: Nonterminal = Nonterminal::new(0);
}

impl Item {
    pub(crate) fn advanced(self) -> Item {
        Item(self.0 + 1)
    }

    pub(crate) fn retreated(self) -> Item {
        Item(self.0 - 1)
    }
}

/// A token or a nonterminal in one word. Tokens sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Token(Token),
    Nonterminal(Nonterminal),
}

impl Symbol {
    const NONTERMINAL_BIT: u32 = 1 << 31;
    /// Fills the slot of a production's last item.
    pub(super) const NONE: Symbol = Symbol(u32::MAX);

    pub fn kind(self) -> SymbolKind {
        match self.0 & Symbol::NONTERMINAL_BIT {
            0 => SymbolKind::Token(Token(self.0)),
            _ => SymbolKind::Nonterminal(Nonterminal(self.0 & !Symbol::NONTERMINAL_BIT)),
        }
    }

    pub fn token(self) -> Option<Token> {
        if let SymbolKind::Token(token) = self.kind() { Some(token) } else { None }
    }

    pub fn nonterminal(self) -> Option<Nonterminal> {
        if let SymbolKind::Nonterminal(nonterminal) = self.kind() { Some(nonterminal) } else { None }
    }
}

impl From<Token> for Symbol {
    fn from(token: Token) -> Symbol {
        Symbol(token.0)
    }
}

impl From<Nonterminal> for Symbol {
    fn from(nonterminal: Nonterminal) -> Symbol {
        Symbol(nonterminal.0 | Symbol::NONTERMINAL_BIT)
    }
}
