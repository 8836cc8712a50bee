//! Pairs the symbols and productions of two versions of a grammar by their keys.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use crate::{Grammar, Nonterminal, Production, Sentence, Symbol, SymbolKind, Token};

/// What a symbol or a production is known by in every version. Of several with one key, the first is paired with
/// the first, and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key(u64);

impl Key {
    pub fn of(identity: impl Hash) -> Key {
        let mut hasher = DefaultHasher::new();
        identity.hash(&mut hasher);
        Key(hasher.finish())
    }
}

pub struct Comparison {
    pub to_new: Correspondence,
    pub to_old: Correspondence,
}

/// What each part of one version is in the other, if it is there.
pub struct Correspondence {
    tokens: Vec<Option<Token>>,
    nonterminals: Vec<Option<Nonterminal>>,
    productions: Vec<Option<Production>>,
}

/// The keys are those of each grammar's symbols, by [`Grammar::symbol_index`].
pub fn compare(old: &Grammar, old_keys: &[Key], new: &Grammar, new_keys: &[Key]) -> Comparison {
    let (old_keys, new_keys) = (Keys::of(old, old_keys), Keys::of(new, new_keys));
    Comparison { to_new: old_keys.paired_with(&new_keys), to_old: new_keys.paired_with(&old_keys) }
}

/// No two of a kind are equal.
struct Keys {
    tokens: Vec<Key>,
    nonterminals: Vec<Key>,
    productions: Vec<Key>,
}

impl Keys {
    fn of(grammar: &Grammar, symbols: &[Key]) -> Keys {
        let mut symbols = distinct(symbols.iter().copied());
        let key = |symbol: Symbol| symbols[grammar.symbol_index(symbol)];
        let productions = distinct(grammar.productions().map(|it| {
            Key::of((
                key(grammar.lhs(it).into()),
                grammar.rhs(it).iter().map(|&symbol| key(symbol)).collect::<Vec<_>>(),
            ))
        }));
        Keys { nonterminals: symbols.split_off(grammar.token_count()), tokens: symbols, productions }
    }

    fn paired_with(&self, other: &Keys) -> Correspondence {
        Correspondence {
            tokens: paired(&self.tokens, &other.tokens, Token::new),
            nonterminals: paired(&self.nonterminals, &other.nonterminals, Nonterminal::new),
            productions: paired(&self.productions, &other.productions, Production::new),
        }
    }
}

pub(super) fn distinct(keys: impl Iterator<Item = Key>) -> Vec<Key> {
    let mut counts: FxHashMap<Key, usize> = FxHashMap::default();
    keys.map(|key| Key::of((key, *counts.entry(key).and_modify(|count| *count += 1).or_default()))).collect()
}

fn paired<T>(keys: &[Key], others: &[Key], numbered: fn(usize) -> T) -> Vec<Option<T>> {
    let places: FxHashMap<Key, usize> = others.iter().copied().zip(0..).collect();
    keys.iter().map(|key| places.get(key).copied().map(numbered)).collect()
}

impl Correspondence {
    pub fn token(&self, token: Token) -> Option<Token> {
        self.tokens[token]
    }

    pub fn nonterminal(&self, nonterminal: Nonterminal) -> Option<Nonterminal> {
        self.nonterminals[nonterminal]
    }

    pub fn symbol(&self, symbol: Symbol) -> Option<Symbol> {
        match symbol.kind() {
            SymbolKind::Token(token) => self.token(token).map(Symbol::from),
            SymbolKind::Nonterminal(nonterminal) => self.nonterminal(nonterminal).map(Symbol::from),
        }
    }

    pub fn production(&self, production: Production) -> Option<Production> {
        self.productions[production]
    }

    /// A token that the other version lacks becomes one that no rule reads.
    pub(crate) fn sentence(&self, sentence: &Sentence) -> Sentence {
        Sentence {
            start: sentence.start.and_then(|start| self.nonterminal(start)),
            tokens: sentence.tokens.iter().map(|&token| self.token(token).unwrap_or(Token::UNDEFINED)).collect(),
        }
    }
}
