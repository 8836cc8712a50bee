//! The tokens, rules, templates and parameters that a grammar names, and every place where it does.

use std::ops::Index;

use grammar_core::{Precedence, Symbol, Token, index_type};
use grammar_syntax::TextSize;

use crate::{FileId, Sources, Span};

index_type! {
    /// One token, rule, template or parameter, under all of its spellings.
    pub NameId
}

impl NameId {
    pub(crate) const END: NameId = NameId::new(0);

    /// The three tokens that every grammar has come first.
    pub(crate) fn is_predefined(self) -> bool {
        self.index() < 3
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Token,
    Rule,
    Template,
    Parameter,
    /// A piece of patterns.
    Fragment,
    /// A mode of the scanner.
    Mode,
    /// Analysed as if it were a token.
    Undefined,
}

impl NameKind {
    /// Whether a rule anywhere in the grammar can use a name of this kind.
    pub fn is_symbol(self) -> bool {
        !matches!(self, NameKind::Parameter | NameKind::Fragment | NameKind::Mode)
    }
}

#[derive(Clone, Debug)]
pub struct Name {
    pub kind: NameKind,
    /// The spelling of a token that every grammar has.
    pub predefined: Option<&'static str>,
    /// Where it is first declared or defined; failing that, where it first stands.
    pub home: Option<Span>,
    pub(crate) first_use: Option<Span>,
    pub alias: Option<Span>,
    pub tag: Option<Span>,
    pub number: Option<Span>,
    pub pattern: Option<Span>,
    /// With the token's place in its precedence declaration.
    pub precedence: Option<(Precedence, Span)>,
    /// `None` for all but tokens, rules and undefined names.
    pub symbol: Option<Symbol>,
    /// For an undefined name, the nearest spelling that is defined.
    pub suggestion: Option<NameId>,
    pub(crate) parameter_count: usize,
    pub(crate) has_rules: bool,
    /// A template whose alternatives take the place of each use.
    pub(crate) is_inline: bool,
    /// The grammar says that it needs no use.
    pub(crate) may_be_unused: bool,
    /// A rule or a directive needs it, or text that could not be read may do so.
    pub(crate) is_used: bool,
    pub(crate) is_used_in_prec: bool,
    /// Text that was left out of the grammar names it.
    pub(crate) is_in_broken_text: bool,
}

impl Name {
    pub(crate) fn new(kind: NameKind, home: Option<Span>) -> Name {
        Name {
            kind,
            predefined: None,
            home,
            first_use: None,
            alias: None,
            tag: None,
            number: None,
            pattern: None,
            precedence: None,
            symbol: None,
            suggestion: None,
            parameter_count: 0,
            has_rules: false,
            is_inline: false,
            may_be_unused: false,
            is_used: false,
            is_used_in_prec: false,
            is_in_broken_text: false,
        }
    }

    /// As its declaration spells it.
    pub fn declared_spelling<'s>(&self, sources: &'s Sources) -> &'s str {
        self.home.map(|span| sources.text(span)).or(self.predefined).unwrap_or_default()
    }

    /// As its first use in a rule spells it.
    pub fn spelling<'s>(&self, sources: &'s Sources) -> &'s str {
        self.first_use.map_or_else(|| self.declared_spelling(sources), |span| sources.text(span))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The name in front of a rule's arrow.
    Head,
    /// In `%token` or `%nterm`, or a template's list of parameters.
    Declaration,
    /// The string after a name in `%token`, or a further spelling in `%synonym`.
    Alias,
    /// In `%left` and its kin.
    Precedence,
    /// In the body of a rule.
    Use,
    /// In `%type`, `%prec`, `%start` and other directives.
    Mention,
}

#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub span: Span,
    pub name: NameId,
    pub role: Role,
}

#[derive(Default)]
pub struct Names {
    pub(crate) all: Vec<Name>,
    /// Sorted by place, once the model is built.
    pub(crate) occurrences: Vec<Occurrence>,
    pub(crate) tokens: Vec<NameId>,
}

impl Index<NameId> for Names {
    type Output = Name;

    fn index(&self, id: NameId) -> &Name {
        &self.all[id]
    }
}

impl Names {
    pub fn iter(&self) -> impl Iterator<Item = (NameId, &Name)> + Clone {
        NameId::below(self.all.len()).zip(&self.all)
    }

    pub fn occurrences(&self) -> &[Occurrence] {
        &self.occurrences
    }

    pub fn occurrences_of(&self, name: NameId) -> impl Iterator<Item = &Occurrence> {
        self.occurrences.iter().filter(move |occurrence| occurrence.name == name)
    }

    /// In the bodies of rules.
    pub fn uses_of(&self, name: NameId) -> impl Iterator<Item = &Occurrence> {
        self.occurrences_of(name).filter(|occurrence| occurrence.role == Role::Use)
    }

    /// By name, whether the body of a rule has it.
    pub(crate) fn used_in_rules(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.all.len()];
        self.occurrences.iter().filter(|it| it.role == Role::Use).for_each(|it| is_used[it.name] = true);
        is_used
    }

    /// The name whose spelling is exactly `span`.
    pub fn spelled_at(&self, span: Span) -> Option<NameId> {
        self.at(span.file, span.range.start()).filter(|occurrence| occurrence.span == span).map(|it| it.name)
    }

    pub fn occurrences_in(&self, span: Span) -> &[Occurrence] {
        let before = |offset: TextSize| {
            self.occurrences.partition_point(|it| (it.span.file, it.span.range.start()) < (span.file, offset))
        };
        &self.occurrences[before(span.range.start())..before(span.range.end())]
    }

    /// The name under a cursor, which may stand just after it.
    pub fn at(&self, file: FileId, offset: TextSize) -> Option<&Occurrence> {
        let after = self.occurrences.partition_point(|it| (it.span.file, it.span.range.start()) <= (file, offset));
        self.occurrences[..after].last().filter(|it| it.span.file == file && offset <= it.span.range.end())
    }

    /// Every place that defines a name: a rule's heads, else its declarations, else its precedence.
    pub fn definitions(&self, name: NameId) -> Vec<Span> {
        let with = |role: Role| -> Vec<Span> {
            self.occurrences_of(name).filter(|it| it.role == role).map(|it| it.span).collect()
        };
        [Role::Head, Role::Declaration, Role::Precedence]
            .into_iter()
            .map(with)
            .find(|spans| !spans.is_empty())
            .unwrap_or_default()
    }

    /// `None` for the tokens that the analysis adds.
    pub(crate) fn of_token(&self, token: Token) -> Option<NameId> {
        self.tokens.get(token.index()).copied()
    }
}
