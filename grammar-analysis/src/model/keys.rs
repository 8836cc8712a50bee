//! Keys for symbols, which stay the same across an edit although their numbers do not.
//!
//! A key is a digest of what the author would know the symbol by: a name, the value of a literal, a template with its
//! arguments, what a piece of sugar stands for, or the place of an action among symbols.

use grammar_core::compare::{Comparison, Key, compare};
use grammar_core::{Symbol, Token};
use grammar_syntax::literal;

use super::map::Model;
use super::meaning::Meaning;
use crate::names::NameId;

pub(crate) fn key_of_rule(name: &str) -> Key {
    Key::of(("rule", name))
}

impl Model {
    /// For each symbol, by [`Grammar::symbol_index`].
    pub fn keys(&self) -> Vec<Key> {
        let grammar = self.grammar();
        let mut keys: Vec<Key> = Token::below(grammar.token_count()).map(|token| self.key_of_token(token)).collect();
        // What an instance or a helper is made of was numbered before it, but for the helper itself.
        for rule in grammar.nonterminals() {
            let known = |symbols: &[Symbol]| -> Vec<Option<Key>> {
                symbols.iter().map(|&symbol| keys.get(grammar.symbol_index(symbol)).copied()).collect()
            };
            let name = |id: &NameId| self.names()[*id].declared_spelling(self.sources());
            keys.push(match self.meaning(rule) {
                Meaning::Accept => Key::of("accept"),
                Meaning::Rule(id) => key_of_rule(name(id)),
                Meaning::Instance { template, arguments, .. } => Key::of((name(template), known(arguments))),
                Meaning::Helper(_) => {
                    Key::of(grammar.productions_of(rule).iter().map(|&it| known(grammar.rhs(it))).collect::<Vec<_>>())
                }
                Meaning::MidRuleAction(_) => Key::of("action"),
            });
        }
        for production in grammar.productions() {
            let mut before = keys[grammar.symbol_index(grammar.lhs(production).into())];
            for &symbol in grammar.rhs(production) {
                if self.is_action(symbol) {
                    keys[grammar.symbol_index(symbol)] = Key::of(("action", before));
                }
                before = Key::of((before, keys[grammar.symbol_index(symbol)]));
            }
        }
        keys
    }

    fn key_of_token(&self, token: Token) -> Key {
        let Some(id) = self.name_of(token.into()) else { return Key::of("hidden") };
        let name = &self.names()[id];
        let spelling = name.predefined.unwrap_or(name.declared_spelling(self.sources()));
        let quotes_are_alike =
            name.home.is_some_and(|home| self.sources().file(home.file).notation().conventions.quotes_are_alike);
        match spelling.starts_with('\'') || (spelling.starts_with('"') && quotes_are_alike) {
            true => Key::of(("literal", literal::unquote(spelling))),
            false => Key::of(("token", spelling)),
        }
    }

    /// For each token, what would stay if it were renamed: its text or its pattern, if it has one.
    pub(crate) fn disguises(&self) -> Vec<Key> {
        let disguise = |token: Token| {
            let Some(id) = self.name_of(token.into()) else { return Key::of(token) };
            let (name, sources) = (&self.names()[id], self.sources());
            let spelling = name.pattern.or(name.alias).map_or(name.declared_spelling(sources), |it| sources.text(it));
            match spelling.chars().next() {
                Some('"' | '\'') => Key::of(("text", literal::unquote(spelling))),
                Some('/') => Key::of(("pattern", spelling)),
                _ => Key::of(("name", name.predefined)),
            }
        };
        Token::below(self.grammar().token_count()).map(disguise).collect()
    }

    /// How `new`, a later version of this grammar, relates to it.
    pub fn compare(&self, new: &Model) -> Comparison {
        compare(self.grammar(), &self.keys(), new.grammar(), &new.keys())
    }
}
