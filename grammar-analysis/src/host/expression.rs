//! The expressions of C, read by precedence climbing.

use super::uses::{TYPES, holds_tokens};
use super::words::{Kind, Word, closing};

/// These also bound the depth of a tree, and so of every walk over it.
const MAX_WORDS: usize = 500;
const MAX_NESTING: usize = 40;

/// From the loosest to the tightest.
const OPERATORS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    /// A member is named by its path, such as `yyextra.depth`.
    Name(String),
    Number(i64),
    Text(Vec<u8>),
    Call(String, Vec<Expression>),
    /// `*text` is `text[0]`.
    Index(Box<[Expression; 2]>),
    Address(Box<Expression>),
    /// `!x` is `x == 0`, `-x` is `0 - x`, and the comma is an operator.
    Binary(&'static str, Box<[Expression; 2]>),
    /// The operator is that of `+=` and its kin.
    Assign(Option<&'static str>, Box<[Expression; 2]>),
    Choice(Box<[Expression; 3]>),
    /// Its parts are evaluated, and its value is unknown.
    Other(Vec<Expression>),
    /// Code that is not understood, as the names in it.
    Unread(Vec<String>),
}

impl Expression {
    pub(super) fn read(words: &[Word<'_>]) -> Expression {
        let mut parser = Parser { rest: words, depth: 0 };
        match words.len() {
            0 => Expression::Other(Vec::new()),
            1..=MAX_WORDS => {
                parser.list().filter(|_| parser.rest.is_empty()).unwrap_or_else(|| Expression::unread(words))
            }
            _ => Expression::unread(words),
        }
    }

    pub(super) fn unread(words: &[Word<'_>]) -> Expression {
        Expression::Unread(names(words))
    }
}

pub(super) fn names(words: &[Word<'_>]) -> Vec<String> {
    words.iter().filter(|it| it.kind == Kind::Name).map(|it| it.text.to_string()).collect()
}

fn binary(operator: &'static str, left: Expression, right: Expression) -> Expression {
    Expression::Binary(operator, Box::new([left, right]))
}

/// With its precedence.
fn operator(text: &str) -> Option<(usize, &'static str)> {
    OPERATORS.iter().enumerate().find_map(|(level, marks)| Some((level, *marks.iter().find(|it| **it == text)?)))
}

fn increment(target: Expression, by: i64) -> Expression {
    Expression::Assign(Some("+"), Box::new([target, Expression::Number(by)]))
}

fn number(text: &str) -> Option<i64> {
    let digits = text.trim_end_matches(['u', 'U', 'l', 'L']);
    match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some(digits) => i64::from_str_radix(digits, 16).ok(),
        None => i64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
    }
}

struct Parser<'w, 't> {
    rest: &'w [Word<'t>],
    depth: usize,
}

impl<'w, 't> Parser<'w, 't> {
    fn next(&mut self) -> Option<&'w Word<'t>> {
        self.rest.split_off_first()
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.rest.first().is_some_and(|it| it.is(mark)) && self.next().is_some()
    }

    fn expect(&mut self, mark: &str) -> Option<()> {
        self.eat(mark).then_some(())
    }

    fn nested(&mut self, read: fn(&mut Self) -> Option<Expression>) -> Option<Expression> {
        self.depth += 1;
        let inner = if self.depth <= MAX_NESTING { read(self) } else { None };
        self.depth -= 1;
        inner
    }

    fn list(&mut self) -> Option<Expression> {
        let mut left = self.assignment()?;
        while self.eat(",") {
            left = binary(",", left, self.assignment()?);
        }
        Some(left)
    }

    fn assignment(&mut self) -> Option<Expression> {
        let left = self.operation(0)?;
        if self.eat("?") {
            let then = self.nested(Self::list)?;
            self.expect(":")?;
            return Some(Expression::Choice(Box::new([left, then, self.nested(Self::assignment)?])));
        }
        let Some(mark) = self.rest.first().and_then(|it| it.text.strip_suffix('=')) else { return Some(left) };
        let operator = operator(mark).map(|(_, it)| it);
        self.next();
        Some(Expression::Assign(operator, Box::new([left, self.nested(Self::assignment)?])))
    }

    fn operation(&mut self, least: usize) -> Option<Expression> {
        let mut left = self.nested(Self::prefixed)?;
        while let Some((level, mark)) = self.rest.first().and_then(|it| operator(&it.text)).filter(|it| it.0 >= least) {
            self.next();
            left = binary(mark, left, self.operation(level + 1)?);
        }
        Some(left)
    }

    fn prefixed(&mut self) -> Option<Expression> {
        if let Some(length) = self.cast() {
            self.rest = &self.rest[length..];
            return self.nested(Self::prefixed);
        }
        let apply: fn(Expression) -> Expression = match &*self.rest.first()?.text {
            "!" => |it| binary("==", it, Expression::Number(0)),
            "-" => |it| binary("-", Expression::Number(0), it),
            "~" => |it| binary("^", it, Expression::Number(-1)),
            "+" => |it| it,
            "*" => |it| Expression::Index(Box::new([it, Expression::Number(0)])),
            "&" => |it| Expression::Address(Box::new(it)),
            "++" => |it| increment(it, 1),
            "--" => |it| increment(it, -1),
            // Flex lets it go without parentheses.
            "BEGIN" => |it| Expression::Call("BEGIN".to_owned(), vec![it]),
            _ => return self.suffixed(),
        };
        self.next();
        self.nested(Self::prefixed).map(apply)
    }

    /// The length of the `(type)` or `static_cast<type>` that comes next.
    fn cast(&self) -> Option<usize> {
        let first = self.rest.first()?;
        if first.text.ends_with("_cast") {
            return self.rest.iter().position(|it| it.is(">")).map(|it| it + 1);
        }
        let end = if first.is("(") { closing(self.rest)? } else { return None };
        let (inner, next) = (&self.rest[1..end], self.rest.get(end + 1)?);
        let last = inner.last()?;
        let can_be_type = inner.iter().all(|it| it.kind == Kind::Name || it.is("*") || it.is("::"));
        (can_be_type && (next.kind != Kind::Mark || last.is("*") || TYPES.contains(&&*last.text))).then_some(end + 1)
    }

    fn suffixed(&mut self) -> Option<Expression> {
        let mut left = self.primary()?;
        loop {
            left = if self.eat("(") {
                let mut arguments = Vec::new();
                while !self.eat(")") {
                    arguments.push(self.assignment()?);
                    self.eat(",");
                }
                match left {
                    Expression::Name(name) => Expression::Call(name, arguments),
                    other => Expression::Other([other].into_iter().chain(arguments).collect()),
                }
            } else if self.eat("[") {
                let index = self.list()?;
                self.expect("]")?;
                Expression::Index(Box::new([left, index]))
            } else if self.eat(".") || self.eat("->") {
                match (left, &self.next()?.text) {
                    (Expression::Name(name), member) if name == "this" => Expression::Name(member.to_string()),
                    (Expression::Name(name), member) => Expression::Name(format!("{name}.{member}")),
                    (other, _) => Expression::Other(vec![other]),
                }
            } else if self.eat("++") {
                binary("-", increment(left, 1), Expression::Number(1))
            } else if self.eat("--") {
                binary("+", increment(left, -1), Expression::Number(1))
            } else {
                return Some(left);
            };
        }
    }

    fn primary(&mut self) -> Option<Expression> {
        self.eat("::");
        let word = self.next()?;
        Some(match word.kind {
            Kind::Number => number(&word.text).map_or(Expression::Other(Vec::new()), Expression::Number),
            Kind::Character => Expression::Number(<[u8; 1]>::try_from(word.value()).ok()?[0].into()),
            Kind::String => Expression::Text(word.value()),
            Kind::Name => {
                let mut name = word.text.to_string();
                while self.eat("::") {
                    let inner = &self.next()?.text;
                    let is_plain = holds_tokens(&name) || name == "std" || inner.starts_with("make_");
                    name = if is_plain { inner.to_string() } else { format!("{name}::{inner}") };
                }
                Expression::Name(name)
            }
            Kind::Mark if word.is("(") => self.list().filter(|_| self.eat(")"))?,
            Kind::Mark => return None,
        })
    }
}
