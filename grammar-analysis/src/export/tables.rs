//! A parser's tables, with all that a driver needs to know of its tokens.

use grammar_core::run::{FlatTables, Parser};
use grammar_core::{Budget, Nonterminal, Stop, Token};

use crate::Analysis;
use crate::input::texts_by_token;
use crate::model::{Lexicon, ModeChange, TokenPattern};
use crate::pattern::Pattern;

pub struct ExportedTables {
    /// In order, each with the texts that stand for it.
    pub tokens: Vec<(Token, Vec<String>)>,
    pub start: Option<Nonterminal>,
    pub flat: FlatTables,
    /// In the order written.
    pub patterns: Vec<ExportedPattern>,
    /// `None` where texts and plain patterns say all.
    pub scanner: Option<ExportedScanner>,
    pub fallbacks: Vec<(Token, Token)>,
    pub statement_ends: Vec<Token>,
}

pub struct ExportedPattern {
    /// One without a token is skipped.
    pub token: Option<Token>,
    pub source: String,
    pub closer: Option<String>,
    pub is_nested: bool,
}

pub struct ExportedScanner {
    pub skips_white_space: bool,
    pub skipped: Vec<Token>,
    pub caseless: Vec<Token>,
    /// The tokens that each mode reads, and what they do to it.
    pub modes: Vec<Vec<(Token, Option<ModeChange>)>>,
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
        tokens: tokens.clone().map(|it| (it, texts.remove(&it).unwrap_or_default())).collect(),
        start: start.or(grammar.start_symbols().next()),
        flat: FlatTables::of(Parser::new(grammar, table, start, &lexicon.fallbacks), derived.usefulness(), budget)?,
        patterns: lexicon.patterns.iter().map(pattern).collect(),
        scanner: (!lexicon.is_plain()).then(|| scanner(lexicon, &tokens.collect::<Vec<_>>())),
        fallbacks: lexicon.fallbacks.0.iter().map(|(&keyword, &fallback)| (keyword, fallback)).collect(),
        statement_ends: lexicon.statement_ends.clone(),
    }))
}

fn pattern(written: &TokenPattern) -> ExportedPattern {
    let Pattern { source, closer, is_nested, .. } = &written.pattern;
    ExportedPattern { token: written.token, source: source.clone(), closer: closer.clone(), is_nested: *is_nested }
}

fn scanner(lexicon: &Lexicon, tokens: &[Token]) -> ExportedScanner {
    let read_in = |mode: usize| {
        let read = tokens.iter().filter(|&&token| lexicon.modes.reads(mode, Some(token)));
        read.map(|&token| (token, lexicon.modes.change(mode, Some(token)))).collect()
    };
    ExportedScanner {
        skips_white_space: !lexicon.states_skips,
        skipped: lexicon.skipped.iter().copied().collect(),
        caseless: tokens.iter().copied().filter(|&token| lexicon.is_caseless(token)).collect(),
        modes: (0..lexicon.modes.count()).map(read_in).collect(),
    }
}
