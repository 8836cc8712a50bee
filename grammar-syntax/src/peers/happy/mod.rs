//! Happy: a header in braces, directives, `%%`, rules whose alternatives each end in Haskell, and a trailer.

mod directives;
mod words;

use super::alternatives::with_alternatives;
use super::cursor::{self, Cursor};
use crate::ast::{Alternative, Declaration, Entry, Node, Part, PartKind, Rule};
use crate::directive::Shape;
use crate::tree::{Item, Reader, Section};
use crate::{Directive, DirectiveInfo, Flaw, Local, TokenKind};

#[derive(Debug)]
pub enum Happy {
    Plain,
    /// Only the lines that start with `>` count.
    Literate,
}

impl Reader for Happy {
    fn item(&self, text: &str, section: Section, at_file_start: bool) -> Item {
        let cut = match self {
            Happy::Plain => words::cut::<false>,
            Happy::Literate => words::cut::<true>,
        };
        cursor::item(text, section, at_file_start, cut, |cursor| match cursor.peek().kind {
            TokenKind::Code => {
                cursor.take();
                Node::Prologue
            }
            TokenKind::Divider if cursor.section == Section::Preamble => cursor.divider(),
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
    match cursor.peek().kind {
        TokenKind::Divider => true,
        TokenKind::Directive => cursor.section == Section::Preamble,
        _ => at_head(cursor),
    }
}

/// A name, perhaps with parameters, in front of `:` or `::`.
fn at_head(cursor: &mut Cursor<'_>) -> bool {
    if !cursor.peek().kind.is_symbol() {
        return false;
    }
    let mut count = 1;
    if cursor.ahead(count).kind == TokenKind::OpenParen {
        count += 1;
        while matches!(cursor.ahead(count).kind, TokenKind::Name | TokenKind::Comma) {
            count += 1;
        }
        if cursor.ahead(count).kind != TokenKind::CloseParen {
            return false;
        }
        count += 1;
    }
    cursor.ahead(count).kind == TokenKind::Arrow
}

fn arguments(cursor: &mut Cursor<'_>, info: &DirectiveInfo, declaration: &mut Declaration) -> Result<(), &'static str> {
    use TokenKind::{Code, Name, Number};
    const CODE: &str = "code in braces";
    match info.shape {
        Shape::Number => cursor.argument(declaration, &[Number]).ok_or("a number")?,
        Shape::Name => cursor.argument(declaration, &[Name]).ok_or("a name")?,
        Shape::NamedCode => {
            cursor.argument(declaration, &[Name]).ok_or("a name")?;
            cursor.argument(declaration, &[Code]).ok_or(CODE)?;
        }
        Shape::Codes => {
            cursor.argument(declaration, &[Code]).ok_or(CODE)?;
            while cursor.argument(declaration, &[Code]).is_some() {}
        }
        Shape::NamedSymbols => {
            cursor.argument(declaration, &[Name]).ok_or("the name of a function")?;
            declaration.entries.extend(cursor.eat_symbol().map(Entry::of));
        }
        Shape::OptionalSymbols => _ = cursor.entries(declaration, at_head),
        Shape::CodeAndSymbols => {
            while let Some(symbol) = cursor.eat_symbol() {
                declaration.entries.push(Entry::of(symbol));
                if cursor.eat(Code).is_none() {
                    cursor.expected("its pattern in braces");
                }
            }
        }
        _ => {}
    }
    Ok(())
}

fn rule(cursor: &mut Cursor<'_>) -> Node {
    let mut rule = Rule::named(cursor.take().range);
    if cursor.section == Section::Preamble {
        cursor.flaw(rule.name, Flaw::RuleBeforeDivider);
    }
    while !cursor.at(TokenKind::Arrow) {
        let word = cursor.take();
        rule.parameters.extend((word.kind == TokenKind::Name).then_some(word.range));
    }
    if cursor.eat_text("::").is_some() {
        rule.tag = cursor.eat(TokenKind::Code).map(|code| code.range);
        if cursor.peek().kind.is_symbol() && cursor.text_ahead(1) == ":" {
            // Happy takes any name here.
            rule.echo = Some(cursor.take().range).filter(|&echo| cursor.text(echo) == cursor.text(rule.name));
        }
    }
    if cursor.eat_text(":").is_none() {
        cursor.expected(if rule.tag.is_some() { "`:` and alternatives" } else { "a type in braces" });
        cursor.skip_to(at_item);
        return Node::Unreadable;
    }
    let mut alternatives = vec![alternative(cursor)];
    while cursor.eat(TokenKind::Bar).is_some() {
        alternatives.push(alternative(cursor));
    }
    Node::Rule(with_alternatives(rule, alternatives))
}

fn at_symbols_end(cursor: &mut Cursor<'_>) -> bool {
    matches!(cursor.peek().kind, TokenKind::Bar | TokenKind::Code) || at_item(cursor)
}

fn alternative(cursor: &mut Cursor<'_>) -> Alternative {
    let first = cursor.peek().range;
    let mut alternative = cursor.alternative(0, at_symbols_end, part);
    if cursor.at(TokenKind::Code) {
        let action = cursor.action(words::sigils);
        alternative.parts.push(Part::plain(cursor.last(), action));
        alternative.range = first.through(cursor.last());
        cursor.eat(TokenKind::Semicolon);
    } else if alternative.broken_at.is_none() {
        cursor.expected("an action in braces");
    }
    alternative
}

fn part(cursor: &mut Cursor<'_>, parts: &mut Vec<Part>, depth: usize) -> Result<(), Local> {
    let first = cursor.peek();
    let kind = match cursor.text(first.range) {
        "%prec" if depth == 0 => cursor.rank(at_item)?,
        "%shift" if depth == 0 => PartKind::Annotation(Directive::Shift, cursor.take()),
        _ if first.kind == TokenKind::Directive => return Err(cursor.reject(Flaw::UnknownDirective)),
        _ if !first.kind.is_symbol() || (depth > 0 && !parts.is_empty()) => {
            return Err(cursor.reject(Flaw::Unexpected));
        }
        _ if cursor.ahead(1).kind == TokenKind::OpenParen => {
            cursor.take();
            let at_end = |it: &mut Cursor<'_>| {
                matches!(it.peek().kind, TokenKind::Comma | TokenKind::CloseParen) || at_symbols_end(it)
            };
            PartKind::Call { name: first.range, arguments: cursor.enclosed(TokenKind::Comma, depth, at_end, part)? }
        }
        _ => PartKind::Symbol(cursor.take()),
    };
    parts.push(cursor.part_from(first.range, kind));
    Ok(())
}
