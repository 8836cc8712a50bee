//! The statements of C. What is not understood stays in the tree as unread, so reading never fails.

use super::expression::{Expression, names};
use super::words::{Kind, Word, closing, find_outside, split_outside};

const MAX_NESTING: usize = 60;

#[derive(Debug)]
pub(crate) enum Statement {
    Block(Vec<Statement>),
    Evaluate(Expression),
    Declare(Vec<Variable>),
    If(Expression, Box<[Statement; 2]>),
    Switch(Expression, Vec<Statement>),
    /// `None` is `default`.
    Case(Option<Expression>),
    Loop(Box<Loop>),
    Break,
    Continue,
    Return(Expression),
}

#[derive(Debug)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) value: Option<Expression>,
    pub(crate) is_static: bool,
}

#[derive(Debug)]
pub(crate) struct Loop {
    pub(crate) test: Expression,
    pub(crate) tests_first: bool,
    pub(crate) body: Statement,
    pub(crate) step: Expression,
    /// All that it could change.
    pub(crate) names: Vec<String>,
}

impl Statement {
    pub(super) fn read_all(words: &[Word<'_>]) -> Vec<Statement> {
        statements(words, 0)
    }

    /// Stands for code that could do anything.
    pub(super) fn unreadable() -> Statement {
        Statement::Evaluate(Expression::Unread(vec!["goto".to_owned()]))
    }
}

fn statements(mut words: &[Word<'_>], depth: usize) -> Vec<Statement> {
    let mut all = Vec::new();
    while !words.is_empty() {
        let Some(next) = statement(&mut words, depth) else {
            all.push(Statement::unreadable());
            break;
        };
        all.push(next);
    }
    all
}

/// Takes what stands between the bracket `open`, which must come next, and its partner.
fn bracketed<'w, 't>(words: &mut &'w [Word<'t>], open: &str) -> Option<&'w [Word<'t>]> {
    let end = if words.first()?.is(open) { closing(words)? } else { return None };
    let inner = &words[1..end];
    *words = &words[end + 1..];
    Some(inner)
}

/// Takes all up to `mark`, and the mark.
fn until<'w, 't>(words: &mut &'w [Word<'t>], mark: &str) -> &'w [Word<'t>] {
    let (taken, rest) = words.split_at(find_outside(words, mark).unwrap_or(words.len()));
    *words = rest.get(1..).unwrap_or_default();
    taken
}

fn statement(words: &mut &[Word<'_>], depth: usize) -> Option<Statement> {
    let whole = *words;
    let (first, rest) = whole.split_first().filter(|_| depth < MAX_NESTING)?;
    if first.is("{") {
        return Some(Statement::Block(statements(bracketed(words, "{")?, depth + 1)));
    }
    *words = rest;
    Some(match &*first.text {
        "if" => {
            let (test, then) = (Expression::read(bracketed(words, "(")?), statement(words, depth + 1)?);
            let mut otherwise = Statement::Block(Vec::new());
            if words.first().is_some_and(|it| it.is("else")) {
                *words = &words[1..];
                otherwise = statement(words, depth + 1)?;
            }
            Statement::If(test, Box::new([then, otherwise]))
        }
        "switch" => {
            Statement::Switch(Expression::read(bracketed(words, "(")?), statements(bracketed(words, "{")?, depth + 1))
        }
        "case" => Statement::Case(Some(Expression::read(until(words, ":")))),
        "default" => until(words, ":").is_empty().then_some(Statement::Case(None))?,
        "while" | "do" | "for" => repetition(whole, words, depth)?,
        "break" => until(words, ";").is_empty().then_some(Statement::Break)?,
        "continue" => until(words, ";").is_empty().then_some(Statement::Continue)?,
        "return" => Statement::Return(Expression::read(until(words, ";"))),
        "#" | "goto" | "try" => return None,
        _ if first.kind == Kind::Name && rest.first().is_some_and(|it| it.is(":")) => {
            *words = &rest[1..];
            Statement::Block(Vec::new())
        }
        _ => {
            *words = whole;
            simple(until(words, ";"))
        }
    })
}

/// `whole` starts with the keyword, and `words` after it.
fn repetition(whole: &[Word<'_>], words: &mut &[Word<'_>], depth: usize) -> Option<Statement> {
    let tests_first = !whole[0].is("do");
    let (head, body) = if tests_first {
        (bracketed(words, "(")?, statement(words, depth + 1)?)
    } else {
        let body = statement(words, depth + 1)?;
        (until(words, ";").get(1..)?, body)
    };
    let [start, test, step] = match split_outside(head, ";")[..] {
        [start, test, step] => [start, test, step],
        _ => [&[][..], head, &[]],
    };
    let test = if test.is_empty() { Expression::Number(1) } else { Expression::read(test) };
    let names = names(&whole[..whole.len() - words.len()]);
    let repeated = Loop { test, tests_first, body, step: Expression::read(step), names };
    Some(Statement::Block(vec![simple(start), Statement::Loop(Box::new(repeated))]))
}

/// A declaration or an expression, without its semicolon.
pub(super) fn simple(words: &[Word<'_>]) -> Statement {
    declaration(words).map_or_else(|| Statement::Evaluate(Expression::read(words)), Statement::Declare)
}

fn declaration(words: &[Word<'_>]) -> Option<Vec<Variable>> {
    let first = words.first().filter(|it| it.kind == Kind::Name && !it.is("BEGIN") && !it.is("delete"))?;
    let mut variables = Vec::new();
    for (index, mut part) in split_outside(words, ",").into_iter().enumerate() {
        let head = until(&mut part, "=");
        let (name, kind) = head.split_last().filter(|(name, _)| name.kind == Kind::Name)?;
        let is_type = kind.iter().all(|it| it.kind == Kind::Name || ["*", "&", "::"].contains(&&*it.text));
        if !is_type || kind.last().map_or(index == 0, |it| it.is("::")) {
            return None;
        }
        let value = (!part.is_empty()).then(|| Expression::read(part));
        variables.push(Variable { name: name.text.to_string(), value, is_static: first.is("static") });
    }
    Some(variables)
}
