//! Lemon: `sum(A) ::= sum(B) PLUS|MINUS term(C). [PLUS] { code }`, with declarations anywhere.

mod directives;
mod words;

pub use words::inactive_names;

use super::alternatives::with_alternatives;
use super::cursor::{self, Cursor};
use crate::ast::{Alternative, Declaration, Entry, Node, Part, PartKind, Rule, RuleKind};
use crate::directive::Shape;
use crate::tree::{Item, Reader, Section};
use crate::{Directive, DirectiveInfo, Flaw, Local, Token, TokenKind};

#[derive(Debug)]
pub struct Lemon;

impl Reader for Lemon {
    fn item(&self, text: &str, section: Section, at_file_start: bool) -> Item {
        cursor::item(text, section, at_file_start, words::cut, |cursor| match cursor.peek().kind {
            TokenKind::Directive if cursor.text_ahead(0) == "%token_class" => class(cursor),
            TokenKind::Directive => cursor.declaration(directives::ALL, at_item, arguments),
            _ if at_head(cursor) => rule(cursor),
            _ => cursor.unreadable(at_item),
        })
    }

    fn directives(&self) -> Vec<&'static DirectiveInfo> {
        directives::ALL.iter().collect()
    }
}

fn at_item(cursor: &mut Cursor<'_>) -> bool {
    cursor.at(TokenKind::Directive) || at_head(cursor)
}

fn at_head(cursor: &mut Cursor<'_>) -> bool {
    cursor.at(TokenKind::Name) && {
        let arrow = if cursor.ahead(1).kind == TokenKind::OpenParen { 4 } else { 1 };
        cursor.ahead(arrow).kind == TokenKind::Arrow
    }
}

fn is_token(name: &str) -> bool {
    name.starts_with(|letter: char| letter.is_ascii_uppercase())
}

fn eat_token(cursor: &mut Cursor<'_>) -> Option<Token> {
    (is_token(cursor.text_ahead(0)) && !at_head(cursor)).then(|| cursor.take())
}

fn rule(cursor: &mut Cursor<'_>) -> Node {
    let mut rule = Rule::named(cursor.take().range);
    rule.label = label(cursor).ok().flatten();
    cursor.skip_to(|it| it.at(TokenKind::Arrow));
    cursor.take();
    let first = cursor.peek().range;
    let at_end = |it: &mut Cursor<'_>| matches!(it.peek().kind, TokenKind::Semicolon | TokenKind::Code) || at_item(it);
    let mut alternative = cursor.alternative(0, at_end, symbol);
    if let Err(place) = ending(cursor, &mut alternative.parts) {
        alternative.broken_at.get_or_insert(place);
    }
    if cursor.last() != alternative.lead {
        alternative.range = first.through(cursor.last());
    }
    Node::Rule(with_alternatives(rule, vec![alternative]))
}

fn label(cursor: &mut Cursor<'_>) -> Result<Option<Local>, Local> {
    if cursor.eat(TokenKind::OpenParen).is_none() {
        return Ok(None);
    }
    let name = cursor.eat(TokenKind::Name).ok_or_else(|| cursor.expected("a name for the value"))?;
    cursor.eat(TokenKind::CloseParen).ok_or_else(|| cursor.expected("`)`"))?;
    Ok(Some(name.range))
}

fn symbol(cursor: &mut Cursor<'_>, parts: &mut Vec<Part>, _: usize) -> Result<(), Local> {
    let first = cursor.eat(TokenKind::Name).ok_or_else(|| cursor.reject(Flaw::Unexpected))?;
    let mut members = vec![member(first.range.slice(0, 0), first)];
    while cursor.at(TokenKind::Bar) && is_token(cursor.text(first.range)) {
        let bar = cursor.take().range;
        members.push(member(bar, eat_token(cursor).ok_or_else(|| cursor.expected("a token"))?));
    }
    let kind = match members.len() {
        1 => PartKind::Symbol(first),
        _ => PartKind::Group { parentheses: first.range.through(cursor.last()), alternatives: members },
    };
    let label = label(cursor);
    parts.push(Part { label: label.ok().flatten(), ..cursor.part_from(first.range, kind) });
    label.map(|_| ())
}

fn member(lead: Local, token: Token) -> Alternative {
    let parts = vec![Part::plain(token.range, PartKind::Symbol(token))];
    Alternative { lead, range: token.range, parts, broken_at: None }
}

/// The `.`, and then a precedence and an action in either order.
fn ending(cursor: &mut Cursor<'_>, parts: &mut Vec<Part>) -> Result<(), Local> {
    match cursor.eat(TokenKind::Semicolon) {
        Some(stop) => parts.push(Part::plain(stop.range, PartKind::Stop)),
        None => _ = cursor.expected("`.`, which ends the rule"),
    }
    let mut has_action = false;
    loop {
        let first = cursor.peek();
        let kind = match cursor.text(first.range) {
            "{NEVER-REDUCE}" => {
                cursor.take();
                continue;
            }
            "[" => {
                cursor.take();
                let token = eat_token(cursor).ok_or_else(|| cursor.expected("a token"))?;
                cursor.eat_text("]").ok_or_else(|| cursor.expected("`]`"))?;
                PartKind::Annotation(Directive::Prec, token)
            }
            _ if first.kind == TokenKind::Code && !std::mem::replace(&mut has_action, true) => {
                cursor.action(|_| Vec::new())
            }
            _ => return Ok(()),
        };
        parts.push(cursor.part_from(first.range, kind));
    }
}

/// `%token_class name A|B C.`
fn class(cursor: &mut Cursor<'_>) -> Node {
    cursor.take();
    if !cursor.at(TokenKind::Name) || is_token(cursor.text_ahead(0)) || at_head(cursor) {
        cursor.expected("a name with a small first letter");
        cursor.skip_to(at_item);
        return Node::Unreadable;
    }
    let rule = Rule { kind: RuleKind::Class, ..Rule::named(cursor.take().range) };
    let mut members = Vec::new();
    loop {
        let lead = cursor.eat(TokenKind::Bar).map_or(cursor.last(), |bar| bar.range);
        let Some(token) = eat_token(cursor) else { break };
        members.push(member(lead, token));
    }
    if members.is_empty() || cursor.eat(TokenKind::Semicolon).is_none() {
        cursor.expected("tokens and a `.`");
        cursor.skip_to(at_item);
    }
    if members.is_empty() { Node::Unreadable } else { Node::Rule(with_alternatives(rule, members)) }
}

fn arguments(cursor: &mut Cursor<'_>, info: &DirectiveInfo, declaration: &mut Declaration) -> Result<(), &'static str> {
    use TokenKind::{Code, DoubleQuoted, Name, Number};
    if info.shape == Shape::Symbols {
        declaration.entries.extend(std::iter::from_fn(|| eat_token(cursor)).map(Entry::of));
        return cursor.eat(TokenKind::Semicolon).map(|_| ()).ok_or("tokens and a `.`");
    }
    if matches!(info.shape, Shape::Symbol | Shape::CodeAndSymbols) {
        let symbol = if at_head(cursor) { None } else { cursor.eat(Name) };
        declaration.entries.push(Entry::of(symbol.ok_or("a symbol")?));
    }
    if info.shape != Shape::Symbol {
        let kinds: &[TokenKind] = if at_head(cursor) { &[] } else { &[Code, DoubleQuoted, Name, Number] };
        cursor.argument(declaration, kinds).ok_or("a word or code in braces")?;
    }
    if info.directive == Directive::Type {
        declaration.entries[0].tag = Some(cursor.last());
    }
    Ok(())
}
