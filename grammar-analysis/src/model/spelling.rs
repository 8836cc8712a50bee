//! Shows symbols and productions in the user's own words. No internal name ever reaches them.

use std::borrow::Cow;

use grammar_core::{Derivation, Nonterminal, Piece, Production, Symbol, Token};
use grammar_syntax::literal;

use super::meaning::spell;
use super::{Meaning, Model};
use crate::shortened;

/// How many symbols of a long string are shown on each side of the point of interest.
const MAX_SHOWN: usize = 12;
const MAX_GROUPING_LEN: usize = 120;

impl Model {
    /// For showing: a very long name is cut short.
    pub fn spell(&self, symbol: impl Into<Symbol>) -> Cow<'_, str> {
        spell(self.sources(), self.names(), &self.meanings, symbol.into())
    }

    /// The symbols that a user means by `text`: one by any of its spellings, or all instances of a template.
    pub fn symbols_spelled(&self, text: &str) -> Vec<Symbol> {
        let occurrences = self.names().occurrences().iter().filter(|it| self.names()[it.name].kind.is_symbol());
        let spelled =
            |is_meant: &dyn Fn(&str) -> bool| occurrences.clone().find(|it| is_meant(self.sources().text(it.span)));
        let unquoted = |spelling: &str| {
            spelling.starts_with(['"', '\'']) && literal::unquote(spelling).is_some_and(|it| it == text)
        };
        match spelled(&|spelling| spelling == text)
            .or_else(|| spelled(&unquoted))
            .map(|it| (it.name, self.names()[it.name].symbol))
        {
            Some((_, Some(symbol))) => vec![symbol],
            Some((template, None)) => self.nonterminals_of(template).into_iter().map(Symbol::from).collect(),
            None => {
                let all = Nonterminal::below(self.meanings.len()).skip(1).map(Symbol::from);
                all.filter(|&symbol| self.spell(symbol).replace(' ', "") == text.replace(' ', "")).collect()
            }
        }
    }

    /// As it can stand in the grammar's text, which `$end` cannot.
    pub(crate) fn write_token(&self, token: Token) -> &str {
        self.name_of(token.into()).map_or("", |name| self.names()[name].spelling(self.sources()))
    }

    /// As [`Model::spell`], but never cut short.
    pub(crate) fn write_rule(&self, rule: Nonterminal) -> Cow<'_, str> {
        match self.meanings[rule] {
            Meaning::Rule(name) => self.names()[name].spelling(self.sources()).into(),
            _ => self.spell(rule),
        }
    }

    pub fn is_action(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| matches!(self.meanings[nonterminal], Meaning::MidRuleAction(_)))
    }

    /// The tokens that the user wrote, sorted by spelling.
    pub fn spell_tokens(&self, tokens: impl Iterator<Item = Token>) -> Vec<Cow<'_, str>> {
        let mut spelled: Vec<_> =
            tokens.filter(|&token| self.names().of_token(token).is_some()).map(|token| self.spell(token)).collect();
        spelled.sort_unstable();
        spelled
    }

    pub(crate) fn spell_string(&self, symbols: &[Symbol]) -> String {
        let spelled = self.spell_around_dot(&[], symbols);
        spelled.strip_prefix("• ").unwrap_or("%empty").to_owned()
    }

    /// `a b • c d`, with the far ends of long strings left out.
    pub(crate) fn spell_around_dot(&self, before: &[Symbol], after: &[Symbol]) -> String {
        let word = |&symbol: &Symbol| if self.is_action(symbol) { "{…}".into() } else { self.spell(symbol) };
        let cut = |is_cut: bool| is_cut.then_some(Cow::Borrowed("…"));
        let (skipped, kept) = before.split_at(before.len().saturating_sub(MAX_SHOWN));
        let words = cut(!skipped.is_empty()).into_iter().chain(kept.iter().map(word)).chain(["•".into()]);
        let words = words.chain(after.iter().take(MAX_SHOWN).map(word)).chain(cut(after.len() > MAX_SHOWN));
        words.collect::<Vec<_>>().join(" ")
    }

    /// The leaves, with parentheses around each inner node of several.
    pub(crate) fn spell_grouping(&self, tree: &Derivation) -> String {
        let (mut words, mut open) = (Vec::<String>::new(), Vec::new());
        let mut last_group = None;
        let total = tree.0.iter().filter(|piece| piece.leaf().is_some()).count();
        for &piece in &tree.0 {
            match piece {
                Piece::Open(_) => open.push(words.len()),
                Piece::Close => {
                    let group = open.pop().unwrap_or_default()..words.len();
                    if (2..total).contains(&group.len()) && last_group.replace(group.clone()) != Some(group.clone()) {
                        words[group.start].insert(0, '(');
                        words[group.end - 1].push(')');
                    }
                }
                other => words.extend(other.leaf().map(|leaf| self.spell_string(&[leaf]))),
            }
        }
        shortened(&words.join(" "), MAX_GROUPING_LEN)
    }

    /// `lhs : a b c`
    pub fn spell_production(&self, production: Production) -> String {
        format!("{} : {}", self.spell(self.grammar.lhs(production)), self.spell_string(self.grammar.rhs(production)))
    }

    /// `lhs : a b • c`
    pub(crate) fn spell_item(&self, production: Production, position: usize) -> String {
        let (before, after) = self.grammar.rhs(production).split_at(position);
        format!("{} : {}", self.spell(self.grammar.lhs(production)), self.spell_around_dot(before, after))
    }
}
