//! The directives that say how input is written and tried: patterns, modes, synonyms, fallbacks and samples.

use std::collections::BTreeSet;

use grammar_core::Token;
use grammar_core::run::Fallbacks;
use grammar_syntax::{Directive, TokenKind, literal};

use super::modes::Modes;
use super::patterns;
use super::patterns::TokenPattern;
use super::sample::Sample;
use super::scope::Scope;
use crate::problem::{Finding, Problem};

/// What code writes in front of a token's name.
pub(super) struct Prefixes {
    pub(super) token: String,
    /// For its symbol kind.
    pub(super) kinds: Vec<String>,
}

#[derive(Default)]
pub(crate) struct Lexicon {
    /// In the order written.
    pub(crate) patterns: Vec<TokenPattern>,
    pub(crate) modes: Modes,
    /// The tokens that `%skip` names.
    pub(crate) skipped: BTreeSet<Token>,
    /// Whether any `%skip` or `%no-skip` stands. If none does, white space is skipped.
    pub(crate) states_skips: bool,
    caseless: BTreeSet<Token>,
    are_literals_caseless: bool,
    pub(crate) synonyms: Vec<(Token, String)>,
    pub(crate) fallbacks: Fallbacks,
    pub(crate) statement_ends: Vec<Token>,
    pub(crate) samples: Vec<Sample>,
}

impl Lexicon {
    pub(super) fn read(scope: &mut Scope<'_>, problems: &mut Vec<Finding>) -> Lexicon {
        let mut lexicon = Lexicon::default();
        for &(at, declaration) in &scope.declarations {
            let symbol = |spelling: grammar_syntax::Token| scope.names[scope.find(at, spelling)?].symbol;
            let token = |spelling: grammar_syntax::Token| scope.token(at, spelling);
            let value = |spelling: grammar_syntax::Token| {
                if spelling.kind.is_literal() {
                    literal::unquote(at.text(spelling.range)).map(String::from)
                } else {
                    None
                }
            };
            let mut invalid = |range, problem: Problem| problems.push(problem.at(at.span(range)));
            match (declaration.directive, &declaration.entries[..], &declaration.arguments[..]) {
                (Directive::Skip | Directive::NoSkip, entries, _) => {
                    lexicon.states_skips = true;
                    lexicon.skipped.extend(entries.iter().filter_map(|entry| token(entry.symbol)));
                }
                (Directive::Caseless, entries, _) => {
                    lexicon.are_literals_caseless |= entries.is_empty();
                    lexicon.caseless.extend(entries.iter().filter_map(|entry| token(entry.symbol)));
                }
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
                (Directive::Accept | Directive::Reject, _, [first, ..]) => {
                    let rule = Some(*first).filter(|it| it.kind == TokenKind::Name);
                    lexicon.samples.extend(Sample::read(at, declaration, rule.and_then(|it| symbol(it)?.nonterminal())))
                }
                _ => {}
            }
        }
        lexicon.add_wildcard(scope);
        lexicon.patterns = patterns::read(scope, &lexicon.caseless, problems);
        lexicon.modes = Modes::read(scope, problems);
        lexicon
    }

    /// It is the fallback of each token that has no other.
    fn add_wildcard(&mut self, scope: &Scope<'_>) {
        let mut declarations = scope.declarations.iter().filter(|(_, it)| it.directive == Directive::Wildcard);
        let Some(wildcard) = declarations.find_map(|(at, it)| scope.token(*at, it.entries.first()?.symbol)) else {
            return;
        };
        self.fallbacks.1 = Some(wildcard);
        let own = scope.names.iter().filter(|(_, name)| name.predefined.is_none());
        for token in own.filter_map(|(_, name)| name.symbol?.token()).filter(|&token| token != wildcard) {
            self.fallbacks.0.entry(token).or_insert(wildcard);
        }
    }

    /// Whether the fixed texts of a token match in either case.
    pub(crate) fn is_caseless(&self, token: Token) -> bool {
        self.are_literals_caseless || self.caseless.contains(&token)
    }

    /// Whether the scanner is described by its literals and plain patterns alone.
    pub(crate) fn is_plain(&self) -> bool {
        let skips_patterns = self.patterns.iter().any(|it| it.token.is_none());
        self.modes.names.is_empty()
            && self.skipped.is_empty()
            && self.caseless.is_empty()
            && !self.are_literals_caseless
            && self.states_skips == skips_patterns
            && self.patterns.iter().all(|it| it.pattern.closer.is_none())
    }
}
