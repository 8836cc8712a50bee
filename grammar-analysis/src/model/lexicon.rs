//! The directives that say how input is written and tried: patterns, synonyms, fallbacks and samples.

use grammar_core::run::Fallbacks;
use grammar_core::{Nonterminal, Token};
use grammar_syntax::{Directive, literal};

use super::pattern::Pattern;
use super::scope::Scope;
use crate::{Code, Diagnostic, Span};

/// An `%accept` or a `%reject`.
#[derive(Clone, Debug)]
pub struct Sample {
    pub must_parse: bool,
    pub start: Option<Nonterminal>,
    /// With its quotes.
    pub literal: Span,
    pub text: String,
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
    pub(super) fn read(scope: &Scope<'_>, problems: &mut Vec<Diagnostic>) -> Lexicon {
        let mut lexicon = Lexicon::default();
        for &(at, declaration) in &scope.declarations {
            let symbol = |spelling: grammar_syntax::Token| scope.names[scope.find(at, spelling)?].symbol;
            let token = |spelling: grammar_syntax::Token| symbol(spelling)?.token();
            let value = |spelling: grammar_syntax::Token| {
                Some(literal::unquote(at.text(spelling.range)).filter(|_| spelling.kind.is_literal())?.into_owned())
            };
            let mut invalid = |range, message: String| {
                problems.push(Diagnostic::new(Code::InvalidDeclaration, at.span(range), message))
            };
            let mut add_pattern = |token: Option<Token>, range| match Pattern::new(at.text(range)) {
                Ok(pattern) => lexicon.patterns.push((token, pattern)),
                Err(reason) => invalid(range, reason),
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
                    for (entry, keyword, fallback) in
                        keywords.iter().filter_map(|it| Some((it, token(it.symbol)?, token(first.symbol)?)))
                    {
                        if keyword == fallback
                            || lexicon.fallbacks.0.insert(keyword, fallback).is_some_and(|earlier| earlier != fallback)
                        {
                            invalid(
                                entry.symbol.range,
                                format!(
                                    "{} needs exactly one fallback, other than itself",
                                    at.text(entry.symbol.range)
                                ),
                            );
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
