//! Readable names for symbols, in other languages.

use grammar_core::{Symbol, SymbolKind};
use grammar_syntax::{identifier, literal};

use crate::model::{MAX_SPELLING_LEN, Meaning, Model};

/// For a name or a quoted literal.
pub(super) fn words_of_spelling(text: &str) -> Vec<String> {
    let start = &text[..text.floor_char_boundary(MAX_SPELLING_LEN)];
    match text.starts_with(['"', '\'']) {
        true if start.len() < text.len() => identifier::words(&start[1..], true),
        true => identifier::words(&literal::unquote(text).unwrap_or_default(), true),
        false => identifier::words(&start.replace('\'', " prime"), false),
    }
}

/// Words to make a readable name of, for any symbol.
pub(super) fn words_for(model: &Model, symbol: Symbol) -> Vec<String> {
    let declared = model
        .name_of(symbol)
        .map(|name| words_of_spelling(model.names()[name].declared_spelling(model.sources())))
        .unwrap_or_default();
    let SymbolKind::Nonterminal(rule) = symbol.kind() else { return declared };
    // Only one level down, as instances can nest without bound.
    let of_inner = |&inner: &Symbol| match model.name_of(inner) {
        Some(name) => words_of_spelling(model.names()[name].declared_spelling(model.sources())),
        None if inner.nonterminal().is_some() => vec!["part".to_owned()],
        None => Vec::new(),
    };
    match model.meaning(rule) {
        Meaning::Instance { arguments, .. } => {
            declared.into_iter().chain(arguments.iter().take(3).flat_map(of_inner)).collect()
        }
        Meaning::Helper(text) => {
            let first = model.grammar().productions_of(rule).first().map_or(&[][..], |&it| model.grammar().rhs(it));
            first
                .iter()
                .take(3)
                .flat_map(of_inner)
                .chain([if text.ends_with('+') { "list" } else { "part" }.to_owned()])
                .collect()
        }
        Meaning::MidRuleAction(span) => vec!["action".to_owned(), model.sources().line(*span).to_string()],
        Meaning::Accept | Meaning::Rule(_) => declared,
    }
}
