//! Racc: `class Name`, declarations, `rule`, rules with Ruby in their actions, `end`, and code after `----`.

mod words;

use super::alternatives::with_alternatives;
use super::cursor::{self, Cursor};
use crate::ast::{Declaration, Entry, Node, Part, PartKind, Rule};
use crate::directive::{Shape, directives};
use crate::tree::{Item, Reader, Section};
use crate::{DirectiveInfo, Flaw, Local, TokenKind};

const DIRECTIVES: &[DirectiveInfo] = directives! {
    "class" "Name < Superclass" Generation Text Preamble
        "Names the class of the generated parser."
    "token" "NAME …" Token Symbols Preamble
        "Declares tokens. In a file that declares none, every name without rules is a token."
    "prechigh" "" Tightest Nothing Preamble
        "The tightest end of the levels of precedence, which stand between this and `preclow`."
    "preclow" "" Loosest Nothing Preamble
        "The loosest end of the levels of precedence, which stand between this and `prechigh`."
    "left" "TOKEN …" Left Symbols Preamble
        "Gives tokens one precedence level. They group to the left. An alternative has the precedence of its \
         last token, unless it ends with `=TOKEN`."
    "right" "TOKEN …" Right Symbols Preamble
        "Gives tokens one precedence level. They group to the right."
    "nonassoc" "TOKEN …" Nonassoc Symbols Preamble
        "Gives tokens one precedence level. They do not chain."
    "start" "rule" Start Symbols Preamble
        "Names the rule that a whole input must match. Without it, that is the first rule."
    "expect" "N" Expect Number Preamble
        "States the exact number of shift/reduce conflicts, so that Racc does not report them."
    "error_on_expect_mismatch" "" Generation Nothing Preamble
        "Makes Racc fail if the number after `expect` is wrong."
    "options" "name …" Generation Name Preamble
        "Options for the generated actions, such as `no_result_var`."
    "convert" "TOKEN 'value' … end" AboutTokens NamedPattern Preamble
        "For each token, the Ruby value by which the scanner gives it."
};

const OPTIONS: [&str; 4] = ["result_var", "no_result_var", "omit_action_call", "no_omit_action_call"];

#[derive(Debug)]
pub struct Racc;

impl Reader for Racc {
    fn item(&self, text: &str, section: Section, at_file_start: bool) -> Item {
        cursor::item(text, section, at_file_start, words::cut, |cursor| match (cursor.section, cursor.text_ahead(0)) {
            _ if cursor.eat(TokenKind::Epilogue).is_some() => Node::Divider,
            (Section::Preamble, "rule") | (Section::Rules, "end") => {
                cursor.take_as(TokenKind::Divider);
                cursor.section = Section::Rules;
                Node::Divider
            }
            (Section::Preamble, _) if cursor.at(TokenKind::Name) => cursor.declaration(DIRECTIVES, at_item, arguments),
            (Section::Rules, _) if cursor.eat(TokenKind::Semicolon).is_some() => Node::Blank,
            (Section::Rules, _) if cursor.at(TokenKind::Name) => rule(cursor),
            _ => cursor.unreadable(at_item),
        })
    }

    fn directives(&self) -> Vec<&'static DirectiveInfo> {
        DIRECTIVES.iter().collect()
    }
}

/// The keywords are reserved only in front of the rules, and only at the start of a line. `end` always is.
fn at_item(cursor: &mut Cursor<'_>) -> bool {
    let word = cursor.text_ahead(0);
    cursor.at(TokenKind::Epilogue)
        || match cursor.section {
            Section::Preamble => {
                cursor.starts_line() && (word == "rule" || DIRECTIVES.iter().any(|it| it.name == word))
            }
            Section::Rules => word == "end" || at_head(cursor),
        }
}

fn at_head(cursor: &mut Cursor<'_>) -> bool {
    cursor.at(TokenKind::Name) && cursor.ahead(1).kind == TokenKind::Arrow
}

fn arguments(cursor: &mut Cursor<'_>, info: &DirectiveInfo, declaration: &mut Declaration) -> Result<(), &'static str> {
    match info.shape {
        Shape::Number => cursor.argument(declaration, &[TokenKind::Number]).ok_or("a number")?,
        Shape::Text => cursor.skip_to(|it| at_item(it) || it.starts_line()),
        Shape::Name => cursor.skip_to(|it| at_item(it) || !OPTIONS.contains(&it.text_ahead(0))),
        Shape::Symbols => {
            cursor.entries(declaration, at_item).ok_or("at least one symbol")?;
            while cursor.eat(TokenKind::Bar).is_some() {
                cursor.entries(declaration, at_item);
            }
        }
        Shape::NamedPattern => conversions(cursor, declaration).ok_or("tokens, each with a string, and then `end`")?,
        _ => {}
    }
    Ok(())
}

fn conversions(cursor: &mut Cursor<'_>, declaration: &mut Declaration) -> Option<()> {
    while cursor.text_ahead(0) != "end" {
        cursor.ahead(1).kind.is_literal().then_some(())?;
        declaration.entries.push(Entry::of(cursor.eat_symbol()?));
        cursor.take_as(TokenKind::BareCode);
    }
    cursor.take_as(TokenKind::Directive);
    Some(())
}

fn rule(cursor: &mut Cursor<'_>) -> Node {
    let rule = Rule::named(cursor.take().range);
    // After a `;`, Racc needs no colon.
    cursor.eat(TokenKind::Arrow);
    let mut alternatives = vec![cursor.alternative(0, at_alternative_end, part)];
    while cursor.eat(TokenKind::Bar).is_some() {
        alternatives.push(cursor.alternative(0, at_alternative_end, part));
    }
    cursor.eat(TokenKind::Semicolon);
    Node::Rule(with_alternatives(rule, alternatives))
}

fn at_alternative_end(cursor: &mut Cursor<'_>) -> bool {
    matches!(cursor.peek().kind, TokenKind::Bar | TokenKind::Semicolon) || at_item(cursor)
}

fn part(cursor: &mut Cursor<'_>, parts: &mut Vec<Part>, depth: usize) -> Result<(), Local> {
    let first = cursor.peek();
    let kind = match first.kind {
        TokenKind::Code => cursor.action(|_| Vec::new()),
        TokenKind::Equals => cursor.rank(at_item)?,
        TokenKind::OpenParen => {
            let at_end = |it: &mut Cursor<'_>| it.at(TokenKind::CloseParen) || at_alternative_end(it);
            let alternatives = cursor.enclosed(TokenKind::Bar, depth, at_end, part)?;
            PartKind::Group { parentheses: first.range.through(cursor.last()), alternatives }
        }
        kind if kind.is_symbol() => PartKind::Symbol(cursor.take()),
        _ => return Err(cursor.reject(Flaw::Unexpected)),
    };
    let takes_operator = matches!(kind, PartKind::Symbol(_) | PartKind::Group { .. });
    let operator = if takes_operator { cursor.eat(TokenKind::Operator) } else { None };
    let operator = operator.map_or("", |it| cursor.text(it.range));
    let (optional, repeated) = (matches!(operator, "?" | "*"), matches!(operator, "+" | "*"));
    parts.push(Part { optional, repeated, ..cursor.part_from(first.range, kind) });
    Ok(())
}
