//! What each nonterminal and each production stands for in the text.

use std::borrow::Cow;

use grammar_core::{Symbol, SymbolKind, Token};

use crate::names::{NameId, Names};
use crate::{Sources, Span};

/// Listings repeat a name for each alternative and state, so they show only so many bytes of it.
pub(crate) const MAX_SPELLING_LEN: usize = 200;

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
    /// An alternative that the generator does not take as it stands: it has an inline rule put in, or an action that
    /// only seems to be final.
    Altered,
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
    let named = |name: NameId| match names[name].spelling(sources) {
        text if text.len() <= MAX_SPELLING_LEN => text.into(),
        // The number tells apart names that start alike.
        text => format!("{}…{}", &text[..text.floor_char_boundary(MAX_SPELLING_LEN)], name.index()).into(),
    };
    match symbol.kind() {
        SymbolKind::Token(Token::END) => "$end".into(),
        SymbolKind::Token(token) => names.of_token(token).map_or("…".into(), named),
        SymbolKind::Nonterminal(nonterminal) => match &meanings[nonterminal.index()] {
            Meaning::Accept => "$accept".into(),
            Meaning::Rule(name) => named(*name),
            Meaning::Instance { text, .. } | Meaning::Helper(text) => text.into(),
            Meaning::MidRuleAction(span) => format!("the action on line {}", sources.line(*span)).into(),
        },
    }
}
