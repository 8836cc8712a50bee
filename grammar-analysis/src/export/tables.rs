//! A parser's tables, with all that a driver needs to know of its tokens.

use grammar_core::run::{FlatTables, Parser};
use grammar_core::{Budget, Nonterminal, Stop, Token};

use crate::Analysis;
use crate::input::texts_by_token;

pub struct ExportedTables {
    /// In order, each with the texts that stand for it.
    pub tokens: Vec<(Token, Vec<String>)>,
    pub flat: FlatTables,
    /// In the order written. One without a token is skipped.
    pub patterns: Vec<(Option<Token>, String)>,
    pub fallbacks: Vec<(Token, Token)>,
    pub statement_ends: Vec<Token>,
}

/// `None` where the start symbol derives nothing.
pub fn tables(
    analysis: &Analysis,
    start: Option<Nonterminal>,
    budget: &Budget,
) -> Result<Option<ExportedTables>, Stop> {
    let (derived, lexicon) = (analysis.derived().starting_at(start), &analysis.model().lexicon);
    let Some(table) = derived.table(budget)? else { return Ok(None) };
    let grammar = derived.grammar();
    let mut texts = texts_by_token(analysis.model());
    let tokens = Token::below(grammar.token_count()).filter(|&it| !grammar.is_hidden(it));
    Ok(Some(ExportedTables {
        tokens: tokens.map(|it| (it, texts.remove(&it).unwrap_or_default())).collect(),
        flat: FlatTables::of(Parser::new(grammar, table, start, &lexicon.fallbacks), derived.usefulness(), budget)?,
        patterns: lexicon.patterns.iter().map(|it| (it.token, it.pattern.source.clone())).collect(),
        fallbacks: lexicon.fallbacks.0.iter().map(|(&keyword, &fallback)| (keyword, fallback)).collect(),
        statement_ends: lexicon.statement_ends.clone(),
    }))
}
