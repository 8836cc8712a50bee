//! The name of each rule after a replacement.
//!
//! A repetition or an instance of a template has no text of its own to change. Where its productions change, it is
//! thawed: it becomes a rule with a name, and so does any other such rule that uses it.

use std::collections::BTreeSet;

use grammar_core::compare::Key;
use grammar_core::remedy::{Replacement, RuleRole};
use grammar_core::{Grammar, Nonterminal, Symbol, SymbolKind, Token};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Meaning, Model, key_of_rule};
use crate::names::NameId;
use crate::rewrite::layout::unused_name;

pub(crate) struct Naming<'m> {
    model: &'m Model,
    replacement: &'m Replacement,
    /// Of new and thawed rules.
    names: FxHashMap<Nonterminal, String>,
    removed: FxHashSet<Nonterminal>,
}

impl<'m> Naming<'m> {
    pub(crate) fn new(model: &'m Model, replacement: &'m Replacement) -> Naming<'m> {
        let grammar = model.grammar();
        let mut removed: FxHashSet<Nonterminal> = replacement.removed.iter().map(|&it| grammar.lhs(it)).collect();
        let changed: BTreeSet<Nonterminal> = replacement.added.iter().map(|it| it.lhs).chain(removed.clone()).collect();
        removed.retain(|&rule| {
            grammar.productions_of(rule).iter().all(|it| replacement.removed.contains(it))
                && replacement.added.iter().all(|it| it.lhs != rule)
        });
        let mut naming = Naming { model, replacement, names: FxHashMap::default(), removed };
        let mut pending: Vec<Nonterminal> = changed.into_iter().rev().collect();
        while let Some(rule) = pending.pop() {
            if naming.removed.contains(&rule) || naming.names.contains_key(&rule) || naming.is_written(rule) {
                continue;
            }
            let name = unused_name(model, &naming.stem(rule), naming.names.values());
            naming.names.insert(rule, name);
            pending.extend(
                grammar.productions().filter(|&it| grammar.rhs(it).contains(&rule.into())).map(|it| grammar.lhs(it)),
            );
        }
        naming
    }

    /// Whether the rule has text of its own in the old grammar.
    pub(super) fn is_written(&self, rule: Nonterminal) -> bool {
        rule == self.kin(rule) && !matches!(self.model.meaning(rule), Meaning::Helper(_) | Meaning::Instance { .. })
    }

    pub(super) fn kin(&self, rule: Nonterminal) -> Nonterminal {
        self.replacement.kin(self.model.grammar(), rule)
    }

    fn stem(&self, rule: Nonterminal) -> String {
        let spelled = self.model.spell(self.kin(rule));
        let mut words: Vec<&str> =
            spelled.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty()).take(3).collect();
        if spelled.ends_with('+') || words.is_empty() {
            words.push("list");
        }
        let role = rule
            .index()
            .checked_sub(self.model.grammar().nonterminal_count())
            .map(|it| self.replacement.rules[it].role);
        match role {
            Some(RuleRole::NonEmpty) => words.insert(0, "nonempty"),
            Some(RuleRole::Rest) => words.insert(0, "other"),
            Some(RuleRole::Tail) => words.push("tail"),
            Some(RuleRole::Joined) => words.insert(0, "joined"),
            None if words[0].starts_with(|it: char| it.is_ascii_digit()) => words.insert(0, "rule"),
            None => {}
        }
        words.join("_")
    }

    /// Whether the symbol is a new or a thawed rule.
    pub(super) fn is_new(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|rule| self.names.contains_key(&rule))
    }

    pub(super) fn new_rules(&self) -> BTreeSet<Nonterminal> {
        self.names.keys().copied().collect()
    }

    pub(super) fn is_removed(&self, rule: Nonterminal) -> bool {
        self.removed.contains(&rule)
    }

    pub(super) fn is_action(&self, symbol: Symbol) -> bool {
        !self.is_new(symbol) && self.model.is_action(symbol)
    }

    pub(super) fn spell(&self, symbol: Symbol) -> String {
        match symbol.kind() {
            SymbolKind::Token(token) => self.model.write_token(token).to_owned(),
            SymbolKind::Nonterminal(rule) => {
                self.names.get(&rule).cloned().unwrap_or_else(|| self.model.write_rule(rule).into_owned())
            }
        }
    }

    /// The name whose declarations apply to a symbol.
    pub(super) fn declared_as(&self, symbol: Symbol) -> Option<NameId> {
        self.model.name_of(symbol.nonterminal().map_or(symbol, |rule| self.kin(rule).into()))
    }

    /// Without its angle brackets.
    pub(super) fn tag(&self, symbol: Symbol) -> Option<&'m str> {
        let tag = self.model.sources().text(self.model.names()[self.declared_as(symbol)?].tag?);
        Some(tag.strip_prefix('<').and_then(|it| it.strip_suffix('>')).unwrap_or(tag))
    }

    /// For each symbol of `changed`, the key that it will have in the new text.
    pub(crate) fn keys(&self, changed: &Grammar) -> Vec<Key> {
        let (old, old_keys) = (self.model.grammar(), self.model.keys());
        let tokens = Token::below(changed.token_count()).map(Symbol::from);
        let key = |symbol: Symbol| match symbol.kind() {
            SymbolKind::Nonterminal(rule) if self.names.contains_key(&rule) => key_of_rule(&self.names[&rule]),
            SymbolKind::Nonterminal(rule) if rule.index() >= old.nonterminal_count() => Key::of(symbol),
            SymbolKind::Token(token) if token.index() >= old.token_count() => Key::of(symbol),
            _ => old_keys[old.symbol_index(symbol)],
        };
        tokens.chain(changed.nonterminals().map(Symbol::from)).map(key).collect()
    }
}
