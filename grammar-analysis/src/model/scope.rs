//! Finds the name that a spelling stands for, while a model is being built.

use std::borrow::Cow;

use grammar_syntax::ast::{Declaration, Rule};
use grammar_syntax::{Directive, Local, Token, TokenKind, literal};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::generator::Generator;
use super::outlines::Outlines;
use crate::names::{Name, NameId, NameKind, Names, Occurrence, Role};
use crate::notation::{Conventions, Stock, Templates, Tokens};
use crate::{FileId, Placed, Sources, Span};

pub(super) struct Scope<'s> {
    pub(super) sources: &'s Sources,
    /// Those of the root file.
    pub(super) conventions: &'static Conventions,
    pub(super) generator: Generator,
    pub(super) names: Names,
    pub(super) rules: Vec<Definition<'s>>,
    pub(super) declarations: Vec<(Placed<'s>, &'s Declaration)>,
    pub(super) outlines: Outlines,
    /// Uses of templates that cannot be expanded. Their alternatives are left out.
    pub(super) rejected_uses: FxHashSet<Span>,
    pub(super) identifiers: FxHashMap<&'s str, NameId>,
    /// By name and number of parameters, where templates are known so.
    pub(super) templates: FxHashMap<(&'s str, usize), NameId>,
    /// The templates that are built in, unless the grammar does without them.
    pub(super) library: &'static [Stock],
    pub(super) declares_tokens: bool,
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
        let conventions = &sources.file(FileId::ROOT).notation().conventions;
        let declarations: Vec<_> = sources.items().filter_map(|at| Some((at, at.item.declaration()?))).collect();
        let has = |wanted: Directive| declarations.iter().any(|(_, it)| it.directive == wanted);
        let mut scope = Scope {
            sources,
            conventions,
            generator: Generator::of(sources),
            templates: FxHashMap::default(),
            library: conventions.library.filter(|_| !has(Directive::NoLibrary)).map_or(&[], |it| it.templates),
            declares_tokens: has(Directive::Token),
            names: Names {
                all: Vec::with_capacity(2 * items),
                occurrences: Vec::with_capacity(16 * items),
                tokens: Vec::new(),
            },
            rules: Vec::with_capacity(items),
            declarations,
            outlines: Outlines::default(),
            rejected_uses: FxHashSet::default(),
            identifiers: FxHashMap::with_capacity_and_hasher(2 * items, FxBuildHasher),
            literals: FxHashMap::default(),
            strings: FxHashMap::default(),
        };
        for (shown, spellings) in ["$end", "error", "YYUNDEF"].into_iter().zip(conventions.predefined) {
            let id = scope.add(Name { predefined: Some(shown), ..Name::new(NameKind::Token, None) });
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
        match (self.kind_of(symbol), at.notation.conventions.quotes_are_alike) {
            (TokenKind::Name, _) => self.identifiers.get(text),
            (TokenKind::SingleQuoted, _) => self.literals.get(&value(text)),
            (_, false) => self.strings.get(&string_key(at, symbol.range)),
            (_, true) => self.strings.get(&value(text)).or_else(|| self.literals.get(&value(text))),
        }
        .copied()
    }

    fn kind_of(&self, symbol: Token) -> TokenKind {
        if self.conventions.tokens == Tokens::OnlyDeclared { TokenKind::Name } else { symbol.kind }
    }

    /// What a call with so many arguments means, unless that is a template of the library.
    pub(super) fn find_template(&self, name: &'s str, arguments: usize) -> Option<NameId> {
        match self.conventions.templates {
            Templates::ByArity => self.templates.get(&(name, arguments)).copied(),
            _ => self.identifiers.get(name).copied(),
        }
    }

    pub(super) fn stock(&self, name: &str, arguments: usize) -> Option<&'static Stock> {
        self.library.iter().find(|it| it.name == name && it.parameters == arguments)
    }

    /// Whether a name that has no rules is a token without being declared as one.
    fn is_token_by_itself(&self, name: &str) -> bool {
        match self.conventions.tokens {
            Tokens::Capitalised => name.starts_with(|first: char| first.is_ascii_uppercase()),
            Tokens::Ruleless => !self.declares_tokens,
            // Happy has a second token for errors.
            Tokens::OnlyDeclared => name == "catch",
            Tokens::Literals | Tokens::LiteralsAsNames => false,
        }
    }

    /// The token that a spelling stands for, once symbols are numbered.
    pub(super) fn token(&self, at: Placed<'s>, symbol: Token) -> Option<grammar_core::Token> {
        self.names[self.find(at, symbol)?].symbol?.token()
    }

    /// A name that is new gets `kind`. A literal is always a token.
    pub(super) fn intern(&mut self, at: Placed<'s>, symbol: Token, kind: NameKind) -> NameId {
        self.find(at, symbol).unwrap_or_else(|| {
            let is_token = self.kind_of(symbol) != TokenKind::Name
                || (kind == NameKind::Undefined && self.is_token_by_itself(at.text(symbol.range)));
            let kind = if is_token { NameKind::Token } else { kind };
            let id = self.add(Name::new(kind, Some(at.span(symbol.range))));
            self.bind(at, symbol, id);
            id
        })
    }

    pub(super) fn bind(&mut self, at: Placed<'s>, symbol: Token, id: NameId) {
        let text = at.text(symbol.range);
        match (self.kind_of(symbol), at.notation.conventions.quotes_are_alike) {
            (TokenKind::Name, _) => self.identifiers.insert(text, id),
            (TokenKind::SingleQuoted, _) | (_, true) => self.literals.insert(value(text), id),
            (_, false) => self.strings.insert(string_key(at, symbol.range), id),
        };
    }

    /// Makes the name `A` and the literal `'A'` one token, whichever of them `symbol` is.
    pub(super) fn intern_both_spellings(&mut self, at: Placed<'s>, symbol: Token, binds_name: bool) {
        let text = at.text(symbol.range);
        let bare = if symbol.kind == TokenKind::Name { text } else { &text[1..text.len() - 1] };
        if let Some(&known) = self.literals.get(bare) {
            self.bind(at, symbol, known);
        }
        let id = self.intern(at, symbol, NameKind::Token);
        self.literals.entry(bare.into()).or_insert(id);
        if binds_name {
            self.identifiers.entry(bare).or_insert(id);
        }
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
