//! Finds the name that a spelling stands for, while a model is being built.

use std::borrow::Cow;

use grammar_syntax::ast::{Declaration, Rule};
use grammar_syntax::{Local, Token, TokenKind, literal};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::names::{Name, NameId, NameKind, Names, Occurrence, Role};
use crate::{Placed, Sources, Span};

pub(super) struct Scope<'s> {
    pub(super) sources: &'s Sources,
    pub(super) names: Names,
    pub(super) rules: Vec<Definition<'s>>,
    pub(super) declarations: Vec<(Placed<'s>, &'s Declaration)>,
    /// Uses of templates that cannot be expanded. Their alternatives are left out.
    pub(super) rejected_uses: FxHashSet<Span>,
    pub(super) identifiers: FxHashMap<&'s str, NameId>,
    /// Character literals; in `.lr`, every literal that is not an alias.
    literals: FxHashMap<Cow<'s, str>, NameId>,
    /// Aliases; in yacc, every string.
    strings: FxHashMap<Cow<'s, str>, NameId>,
}

/// One place where a rule or template is defined.
#[derive(Clone, Copy)]
pub(super) struct Definition<'s> {
    pub(super) at: Placed<'s>,
    pub(super) rule: &'s Rule,
    pub(super) name: NameId,
}

impl Definition<'_> {
    /// Which of this definition's parameters is spelled so.
    pub(super) fn parameter(&self, spelling: Local) -> Option<usize> {
        self.rule.parameters.iter().position(|&parameter| self.at.text(parameter) == self.at.text(spelling))
    }
}

impl<'s> Scope<'s> {
    pub(super) fn new(sources: &'s Sources) -> Scope<'s> {
        let items = sources.files().map(|(_, file)| file.tree().items().len()).sum::<usize>();
        let mut scope = Scope {
            sources,
            names: Names {
                all: Vec::with_capacity(2 * items),
                occurrences: Vec::with_capacity(16 * items),
                tokens: Vec::new(),
            },
            rules: Vec::with_capacity(items),
            declarations: sources.items().filter_map(|at| Some((at, at.item.declaration()?))).collect(),
            rejected_uses: FxHashSet::default(),
            identifiers: FxHashMap::with_capacity_and_hasher(2 * items, FxBuildHasher),
            literals: FxHashMap::default(),
            strings: FxHashMap::default(),
        };
        for spellings in [&["$end", "YYEOF"][..], &["error", "YYerror"], &["YYUNDEF"]] {
            let id = scope.add(Name { predefined: Some(spellings[0]), ..Name::new(NameKind::Token, None) });
            scope.identifiers.extend(spellings.iter().map(|&spelling| (spelling, id)));
        }
        scope
    }

    pub(super) fn finish(mut self) -> Names {
        // The passes each add theirs in order, so this sort only merges a few runs.
        self.names.occurrences.sort_by_key(|occurrence| (occurrence.span.file, occurrence.span.range.start()));
        self.names
    }

    pub(super) fn add(&mut self, name: Name) -> NameId {
        self.names.all.push(name);
        NameId::new(self.names.all.len() - 1)
    }

    pub(super) fn name_mut(&mut self, id: NameId) -> &mut Name {
        &mut self.names.all[id]
    }

    pub(super) fn record(&mut self, span: Span, name: NameId, role: Role) {
        self.names.occurrences.push(Occurrence { span, name, role });
    }

    pub(super) fn find(&self, at: Placed<'s>, symbol: Token) -> Option<NameId> {
        let text = at.text(symbol.range);
        match (symbol.kind, at.notation.conventions.quotes_are_alike) {
            (TokenKind::Name, _) => self.identifiers.get(text),
            (TokenKind::SingleQuoted, _) => self.literals.get(&value(text)),
            (_, false) => self.strings.get(&string_key(at, symbol.range)),
            (_, true) => self.strings.get(&value(text)).or_else(|| self.literals.get(&value(text))),
        }
        .copied()
    }

    /// The token that a spelling stands for, once symbols are numbered.
    pub(super) fn token(&self, at: Placed<'s>, symbol: Token) -> Option<grammar_core::Token> {
        self.names[self.find(at, symbol)?].symbol?.token()
    }

    /// A name that is new gets `kind`. A literal is always a token.
    pub(super) fn intern(&mut self, at: Placed<'s>, symbol: Token, kind: NameKind) -> NameId {
        self.find(at, symbol).unwrap_or_else(|| {
            let kind = if symbol.kind == TokenKind::Name { kind } else { NameKind::Token };
            let id = self.add(Name::new(kind, Some(at.span(symbol.range))));
            self.bind(at, symbol, id);
            id
        })
    }

    pub(super) fn bind(&mut self, at: Placed<'s>, symbol: Token, id: NameId) {
        let text = at.text(symbol.range);
        match (symbol.kind, at.notation.conventions.quotes_are_alike) {
            (TokenKind::Name, _) => self.identifiers.insert(text, id),
            (TokenKind::SingleQuoted, _) | (_, true) => self.literals.insert(value(text), id),
            (_, false) => self.strings.insert(string_key(at, symbol.range), id),
        };
    }

    /// Returns the token that has the alias from now on, which is another if one had it already.
    pub(super) fn bind_alias(&mut self, at: Placed<'s>, alias: Local, id: NameId) -> NameId {
        *self.strings.entry(string_key(at, alias)).or_insert(id)
    }
}

pub(super) fn identifier(range: Local) -> Token {
    Token { kind: TokenKind::Name, range }
}

fn value(literal: &str) -> Cow<'_, str> {
    literal::unquote(literal).unwrap_or(Cow::Borrowed(literal))
}

/// Bison tells strings apart by their spelling: `"a"` and `"\x61"` are two tokens.
fn string_key<'s>(at: Placed<'s>, string: Local) -> Cow<'s, str> {
    let text = at.text(string);
    if at.notation.conventions.quotes_are_alike { value(text) } else { Cow::Borrowed(&text[1..text.len() - 1]) }
}

/// The known names among the words of text that cannot be parsed.
pub(super) fn names_in(scope: &Scope<'_>, text: &str) -> Vec<NameId> {
    let words = text.split(|letter: char| !letter.is_alphanumeric() && !"_.-'".contains(letter));
    let find =
        |word: &str| scope.identifiers.get(word).or_else(|| scope.identifiers.get(word.trim_matches(['.', '-', '\''])));
    words.filter_map(find).copied().collect()
}
