//! The directives that apply to a grammar as a whole.

use grammar_core::lr::MAX_LOOKAHEAD;
use grammar_core::run::skeleton::Depths;
use grammar_core::{Grammar, Method, Options, Symbol, Token};
use grammar_syntax::ast::{Declaration, RuleKind};
use grammar_syntax::{Directive, TokenKind, literal};
use rustc_hash::FxHashMap;

use super::generator::Generator;
use super::scope::Scope;
use crate::names::{NameId, NameKind};
use crate::notation::{Expects, method_name};
use crate::problem::{Finding, Problem};
use crate::{FileId, Placed, Sources, Span};

type DepthField = fn(&mut Depths) -> &mut usize;

/// The variables of error recovery, each with its largest value.
pub(crate) const DEPTHS: [(&str, usize, DepthField); 3] = [
    ("recovery.local-reads", 9, |it| &mut it.local_reads),
    ("recovery.skip-reads", 9, |it| &mut it.skip_reads),
    ("recovery.skip-depth", 256, |it| &mut it.skip_depth),
];

/// How many conflicts of each kind `%expect` and `%expect-rr` state, and where they do.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Expectation {
    pub(crate) shift_reduce: Option<(usize, Span)>,
    pub(crate) reduce_reduce: Option<(usize, Span)>,
    /// To byacc, `%expect` says nothing of reduce/reduce conflicts.
    pub(crate) ignores_reduce_reduce: bool,
    /// Whether the generator goes on if a number is wrong.
    pub(crate) is_loose: bool,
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
    pub(crate) depths: Depths,
    /// Where `%ll1`, `%lookahead` and `%define lr.type` stand.
    pub(crate) ll1: Option<Span>,
    pub(crate) lookahead: Option<Span>,
    pub(crate) method: Option<Span>,
}

impl Directives {
    pub(super) fn read(scope: &Scope<'_>, problems: &mut Vec<Finding>) -> Directives {
        let (mut directives, conventions) = (Directives::default(), scope.conventions);
        (directives.options.method, directives.options.arbiter) = (conventions.default_method, conventions.arbiter);
        directives.expectation.is_loose = conventions.expects == Expects::Loosely;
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
                (Directive::Generation, _) if at.text(declaration.keyword) == "error_on_expect_mismatch" => {
                    directives.expectation.is_loose = false
                }
                (Directive::Ll1, _) => directives.ll1 = Some(span),
                (Directive::Lookahead, Some(number)) => {
                    let outcome = directives.set_lookahead(at.text(number.range), span);
                    problems.extend(outcome.err().map(|problem| problem.at(span)));
                }
                (Directive::GlrParser, _) => directives.options.glr = true,
                (Directive::DefaultPrec, _) => directives.only_explicit_precedence = false,
                (Directive::NoDefaultPrec, _) => directives.only_explicit_precedence = true,
                (Directive::Define, Some(_)) => {
                    let (variable, value) = (argument(at, declaration, 0), argument(at, declaration, 1));
                    let outcome = match variables.insert(variable, value) {
                        Some(earlier) if earlier != value => Err(Problem::Redefined { variable: variable.to_owned() }),
                        _ if variable == "lr.type" => {
                            directives.choose_method(value, at.notation.conventions.methods, span)
                        }
                        _ if variable.starts_with("recovery.") && !at.notation.conventions.generates_code => {
                            directives.set_depth(variable, value)
                        }
                        _ => directives.define(variable, value),
                    };
                    problems.extend(outcome.err().map(|problem| problem.at(span)));
                }
                _ => {}
            }
        }
        if let Some(span) = directives.lookahead
            && !directives.options.method.can_look_further()
        {
            problems.push(Problem::LookaheadWithMethod(directives.options.method).at(span));
            directives.options.lookahead = None;
        }
        if !directives.can_expect_reduce_reduce(scope.sources) {
            directives.expectation.reduce_reduce = None;
        }
        directives.expectation.ignores_reduce_reduce =
            conventions.expects == Expects::Loosely || scope.generator == Generator::Byacc;
        directives.choose_starts(scope);
        directives
    }

    pub(crate) fn can_expect_reduce_reduce(&self, sources: &Sources) -> bool {
        self.options.glr || sources.file(FileId::ROOT).notation().conventions.expects == Expects::Others
    }

    /// The token whose precedence a production with these symbols has, unless it names one.
    pub(crate) fn default_rank(&self, sources: &Sources, grammar: &Grammar, symbols: &[Symbol]) -> Option<Token> {
        if self.only_explicit_precedence {
            return None;
        }
        (sources.file(FileId::ROOT).notation().conventions.default_rank)(grammar, symbols)
    }

    fn set_lookahead(&mut self, number: &str, span: Span) -> Result<(), Problem> {
        match literal::number(number).map(|it| it as usize) {
            _ if self.lookahead.is_some() => return Err(Problem::SecondLookahead),
            Some(tokens @ 1..=MAX_LOOKAHEAD) => (self.options.lookahead, self.lookahead) = (Some(tokens), Some(span)),
            _ => return Err(Problem::LookaheadOutOfRange),
        }
        Ok(())
    }

    fn choose_method(&mut self, value: &str, methods: &[Method], span: Span) -> Result<(), Problem> {
        self.method = Some(span);
        self.options.method =
            *methods.iter().find(|&&method| method_name(method) == value).ok_or(Problem::UnknownMethod)?;
        Ok(())
    }

    fn set_depth(&mut self, variable: &str, value: &str) -> Result<(), Problem> {
        let &(_, most, field) = DEPTHS.iter().find(|it| it.0 == variable).ok_or(Problem::UnknownDepth)?;
        let number = value.parse().ok().filter(|it| (1..=most).contains(it));
        *field(&mut self.depths) = number.ok_or_else(|| Problem::NotInRange { variable: variable.to_owned(), most })?;
        Ok(())
    }

    fn define(&mut self, variable: &str, value: &str) -> Result<(), Problem> {
        if let "lr.keep-unreachable-state" | "lr.keep-unreachable-states" | "lr.keep_unreachable_states" = variable {
            self.options.keep_unreachable_states = match value {
                "" | "true" => true,
                "false" => false,
                _ => return Err(Problem::NotBoolean { variable: variable.to_owned() }),
            };
        }
        Ok(())
    }

    fn add_starts(&mut self, scope: &Scope<'_>, at: Placed<'_>, declaration: &Declaration) {
        // Happy's `%name` needs no rule.
        if declaration.entries.is_empty() && !declaration.arguments.is_empty() {
            self.starts.extend(first_rule(scope));
        }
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
            self.starts.extend(first_rule(scope));
        }
    }
}

fn first_rule(scope: &Scope<'_>) -> Option<(NameId, Span)> {
    let mut rules =
        scope.rules.iter().filter(|it| scope.names[it.name].kind == NameKind::Rule && it.rule.kind == RuleKind::Plain);
    let first = rules.clone().find(|definition| definition.at.file == FileId::ROOT).or_else(|| rules.next())?;
    Some((first.name, first.at.span(first.rule.name)))
}

/// The text of an argument without its quotes or braces. Empty where there is none.
fn argument<'s>(at: Placed<'s>, declaration: &Declaration, index: usize) -> &'s str {
    let Some(token) = declaration.arguments.get(index) else { return "" };
    let text = at.text(token.range);
    if matches!(token.kind, TokenKind::Name | TokenKind::Number) { text } else { text[1..text.len() - 1].trim() }
}
