//! The directives that say how input is written and tried: patterns, synonyms, fallbacks and samples.

use grammar_core::run::Fallbacks;
use grammar_core::{Nonterminal, Token};
use grammar_syntax::{Directive, literal};

use super::pattern::Pattern;
use super::scope::Scope;
use crate::Span;
use crate::problem::{Finding, Problem};

/// An `%accept` or a `%reject`.
#[derive(Clone, Debug)]
pub struct Sample {
    pub must_parse: bool,
    pub start: Option<Nonterminal>,
    /// With its quotes.
    pub literal: Span,
    pub text: String,
}

/// What code writes in front of a token's name.
pub(super) struct Prefixes {
    pub(super) token: String,
    /// For its symbol kind.
    pub(super) kinds: Vec<String>,
}

#[derive(Default)]
pub(crate) struct Lexicon {
    /// In the order written. One without a token is a `%skip`.
    pub(crate) patterns: Vec<(Option<Token>, Pattern)>,
    pub(crate) synonyms: Vec<(Token, String)>,
    pub(crate) fallbacks: Fallbacks,
    pub(crate) statement_ends: Vec<Token>,
    pub(crate) samples: Vec<Sample>,
}

impl Lexicon {
    pub(super) fn read(scope: &Scope<'_>, problems: &mut Vec<Finding>) -> Lexicon {
        let mut lexicon = Lexicon::default();
        for &(at, declaration) in &scope.declarations {
            let symbol = |spelling: grammar_syntax::Token| scope.names[scope.find(at, spelling)?].symbol;
            let token = |spelling: grammar_syntax::Token| symbol(spelling)?.token();
            let value = |spelling: grammar_syntax::Token| {
                if spelling.kind.is_literal() {
                    literal::unquote(at.text(spelling.range)).map(String::from)
                } else {
                    None
                }
            };
            let mut invalid = |range, problem: Problem| problems.push(problem.at(at.span(range)));
            let mut add_pattern = |token: Option<Token>, range| match Pattern::new(at.text(range)) {
                Ok(pattern) => lexicon.patterns.push((token, pattern)),
                Err(reason) => invalid(range, Problem::BadPattern(reason)),
            };
            match (declaration.directive, &declaration.entries[..], &declaration.arguments[..]) {
                (Directive::Token, entries, _) => {
                    let patterns = entries.iter().filter_map(|entry| Some((entry.pattern?, token(entry.symbol)?)));
                    patterns.for_each(|(pattern, token)| add_pattern(Some(token), pattern));
                }
                (Directive::Skip, _, [pattern]) => add_pattern(None, pattern.range),
                (Directive::Synonym, [first, others @ ..], _) => {
                    lexicon
                        .synonyms
                        .extend(others.iter().filter_map(|other| Some((token(first.symbol)?, value(other.symbol)?))));
                }
                (Directive::Fallback, [first, keywords @ ..], _) => {
                    for entry in keywords {
                        let (Some(keyword), Some(fallback)) = (token(entry.symbol), token(first.symbol)) else {
                            continue;
                        };
                        if keyword == fallback
                            || lexicon.fallbacks.0.insert(keyword, fallback).is_some_and(|earlier| earlier != fallback)
                        {
                            invalid(entry.symbol.range, Problem::BadFallback);
                        }
                    }
                }
                (Directive::Recover, entries, _) => {
                    lexicon.statement_ends.extend(entries.iter().filter_map(|entry| token(entry.symbol)))
                }
                (Directive::Accept | Directive::Reject, _, [rule @ .., string]) => {
                    lexicon.samples.extend(value(*string).map(|text| Sample {
                        must_parse: declaration.directive == Directive::Accept,
                        start: rule.first().and_then(|&rule| symbol(rule)?.nonterminal()),
                        literal: at.span(string.range),
                        text,
                    }))
                }
                _ => {}
            }
        }
        lexicon
    }
}
