//! What each nonterminal and each production stands for in the text.

use std::borrow::Cow;

use grammar_core::{Symbol, SymbolKind, Token};

use crate::names::{NameId, Names};
use crate::{Sources, Span};

/// What a nonterminal stands for in the text.
#[derive(Debug)]
pub enum Meaning {
    Accept,
    Rule(NameId),
    /// A template with its arguments.
    Instance {
        template: NameId,
        arguments: Vec<Symbol>,
        text: String,
    },
    /// A repetition, or a part that could not be expanded in place.
    Helper(String),
    MidRuleAction(Span),
}

/// Where a production came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    /// An alternative of a rule, symbol for symbol.
    Written,
    /// One of the ways to expand an alternative with options, groups or repetitions.
    Sugar,
    /// A rule that such an expansion needs.
    Helper,
    Template,
    MidRuleAction,
    /// The start rule, or a stand-in for broken text.
    Added,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Origin {
    /// Without the final action.
    pub(super) span: Span,
    pub(super) provenance: Provenance,
}

pub(super) fn spell<'m>(sources: &'m Sources, names: &Names, meanings: &'m [Meaning], symbol: Symbol) -> Cow<'m, str> {
    match symbol.kind() {
        SymbolKind::Token(Token::END) => "$end".into(),
        SymbolKind::Token(token) => names.of_token(token).map_or("…", |name| names[name].spelling(sources)).into(),
        SymbolKind::Nonterminal(nonterminal) => match &meanings[nonterminal.index()] {
            Meaning::Accept => "$accept".into(),
            Meaning::Rule(name) => names[*name].spelling(sources).into(),
            Meaning::Instance { text, .. } | Meaning::Helper(text) => text.into(),
            Meaning::MidRuleAction(span) => format!("the action on line {}", sources.line(*span)).into(),
        },
    }
}
