//! The directives that apply to a grammar as a whole.

use grammar_core::lr::MAX_LOOKAHEAD;
use grammar_core::{Grammar, Method, Options, Symbol, Token};
use grammar_syntax::ast::Declaration;
use grammar_syntax::{Directive, TokenKind, literal};
use rustc_hash::FxHashMap;

use super::scope::Scope;
use super::{NameId, NameKind};
use crate::notation::method_name;
use crate::{Code, Diagnostic, FileId, Placed, Sources, Span};

/// How many conflicts of each kind `%expect` and `%expect-rr` state, and where they do.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Expectation {
    pub(crate) shift_reduce: Option<(usize, Span)>,
    pub(crate) reduce_reduce: Option<(usize, Span)>,
}

impl Expectation {
    pub(super) fn set(&mut self, directive: Directive, number: &str, span: Span) {
        let stated = literal::number(number).map(|count| (count as usize, span));
        match directive {
            Directive::Expect => self.shift_reduce = stated,
            Directive::ExpectRr => self.reduce_reduce = stated,
            _ => {}
        }
    }

    pub(crate) fn span(&self) -> Option<Span> {
        self.shift_reduce.or(self.reduce_reduce).map(|(_, span)| span)
    }
}

#[derive(Default)]
pub(crate) struct Directives {
    /// Each start symbol, with the place that makes it one.
    pub(crate) starts: Vec<(NameId, Span)>,
    pub(crate) expectation: Expectation,
    pub(crate) options: Options,
    pub(crate) only_explicit_precedence: bool,
    /// Where `%ll1`, `%lookahead` and `%define lr.type` stand.
    pub(crate) ll1: Option<Span>,
    pub(crate) lookahead: Option<Span>,
    pub(crate) method: Option<Span>,
}

impl Directives {
    pub(super) fn read(scope: &Scope<'_>, problems: &mut Vec<Diagnostic>) -> Directives {
        let mut directives = Directives::default();
        let mut variables = FxHashMap::default();
        for &(at, declaration) in &scope.declarations {
            let span = at.span(
                declaration
                    .arguments
                    .last()
                    .map_or(declaration.keyword, |last| declaration.keyword.through(last.range)),
            );
            match (declaration.directive, declaration.arguments.first()) {
                (Directive::Start, _) => directives.add_starts(scope, at, declaration),
                (Directive::Expect | Directive::ExpectRr, Some(number)) => {
                    directives.expectation.set(declaration.directive, at.text(number.range), span);
                }
                (Directive::Ll1, _) => directives.ll1 = Some(span),
                (Directive::Lookahead, Some(number)) => match literal::number(at.text(number.range))
                    .map(|it| it as usize)
                {
                    _ if directives.lookahead.is_some() => {
                        problems.push(invalid(span, "`%lookahead` is given already".to_owned()))
                    }
                    Some(tokens @ 1..=MAX_LOOKAHEAD) => {
                        (directives.options.lookahead, directives.lookahead) = (Some(tokens), Some(span))
                    }
                    _ => problems
                        .push(invalid(span, format!("`%lookahead` must be from 1 to the limit of {MAX_LOOKAHEAD}"))),
                },
                (Directive::GlrParser, _) => directives.options.glr = true,
                (Directive::DefaultPrec, _) => directives.only_explicit_precedence = false,
                (Directive::NoDefaultPrec, _) => directives.only_explicit_precedence = true,
                (Directive::Define, Some(_)) => {
                    let (variable, value) = (argument(at, declaration, 0), argument(at, declaration, 1));
                    let outcome = match variables.insert(variable, value) {
                        Some(earlier) if earlier != value => {
                            Err(format!("`{variable}` is defined already, with another value"))
                        }
                        _ if variable == "lr.type" => {
                            directives.choose_method(value, at.notation.conventions.methods, span)
                        }
                        _ => directives.define(variable, value),
                    };
                    problems.extend(outcome.err().map(|message| invalid(span, message)));
                }
                _ => {}
            }
        }
        if let Some(span) =
            directives.lookahead.filter(|_| !matches!(directives.options.method, Method::Lalr | Method::Slr))
        {
            problems.push(invalid(
                span,
                format!(
                    "`%lookahead` needs `lalr` or `slr`, and `lr.type` is `{}`",
                    method_name(directives.options.method)
                ),
            ));
            directives.options.lookahead = None;
        }
        if !directives.options.glr {
            directives.expectation.reduce_reduce = None;
        }
        directives.choose_starts(scope);
        directives
    }

    /// The token whose precedence a production with these symbols has, unless it names one.
    pub(crate) fn default_rank(&self, sources: &Sources, grammar: &Grammar, symbols: &[Symbol]) -> Option<Token> {
        if self.only_explicit_precedence {
            return None;
        }
        (sources.file(FileId::ROOT).notation().conventions.default_rank)(grammar, symbols)
    }

    fn choose_method(&mut self, value: &str, methods: &[Method], span: Span) -> Result<(), String> {
        let known = methods.iter().copied();
        let names = || known.clone().map(method_name).collect::<Vec<_>>().join(", ");
        self.method = Some(span);
        self.options.method = known
            .clone()
            .find(|&method| method_name(method) == value)
            .ok_or_else(|| format!("`lr.type` must be one of: {}", names()))?;
        Ok(())
    }

    fn define(&mut self, variable: &str, value: &str) -> Result<(), String> {
        if let "lr.keep-unreachable-state" | "lr.keep-unreachable-states" | "lr.keep_unreachable_states" = variable {
            self.options.keep_unreachable_states = match value {
                "" | "true" => true,
                "false" => false,
                _ => return Err(format!("`{variable}` must be `true` or `false`")),
            };
        }
        Ok(())
    }

    fn add_starts(&mut self, scope: &Scope<'_>, at: Placed<'_>, declaration: &Declaration) {
        for entry in &declaration.entries {
            let rule = scope.find(at, entry.symbol).filter(|&id| scope.names[id].kind == NameKind::Rule);
            self.starts.extend(rule.map(|id| (id, at.span(entry.symbol.range))));
        }
    }

    /// The root file's own choice goes before that of any file it includes.
    fn choose_starts(&mut self, scope: &Scope<'_>) {
        if self.starts.iter().any(|(_, span)| span.file == FileId::ROOT) {
            self.starts.retain(|(_, span)| span.file == FileId::ROOT);
        }
        let mut seen = rustc_hash::FxHashSet::default();
        self.starts.retain(|&(id, _)| seen.insert(id));
        if self.starts.is_empty() {
            let mut rules = scope.rules.iter().filter(|definition| scope.names[definition.name].kind == NameKind::Rule);
            let first = rules.clone().find(|definition| definition.at.file == FileId::ROOT).or_else(|| rules.next());
            self.starts.extend(first.map(|definition| (definition.name, definition.at.span(definition.rule.name))));
        }
    }
}

fn invalid(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Code::InvalidDeclaration, span, message)
}

/// The text of an argument without its quotes or braces. Empty where there is none.
fn argument<'s>(at: Placed<'s>, declaration: &Declaration, index: usize) -> &'s str {
    let Some(token) = declaration.arguments.get(index) else { return "" };
    let text = at.text(token.range);
    if token.kind == TokenKind::Name { text } else { text[1..text.len() - 1].trim() }
}
