//! grmtools: yacc with Rust in its actions, in which a head may state a type, as in `Sum -> u64: …`.

use super::alternatives::with_alternatives;
use super::cursor::{self, Cursor};
use super::words::{self, Word};
use crate::ast::{Declaration, Entry, Node, Part, PartKind, Rule};
use crate::directive::{Shape, directives};
use crate::lexer::{Lexer, is_word_byte};
use crate::tree::{Item, Reader, Section};
use crate::{DirectiveInfo, Flaw, Local, TokenKind};

const DIRECTIVES: &[DirectiveInfo] = directives! {
    "%token" "NAME …" Token Symbols Preamble
        "Declares tokens, so that rules can name them without quotes."
    "%left" "TOKEN …" Left Symbols Preamble
        "Gives tokens one precedence level, tighter than those above. They group to the left."
    "%right" "TOKEN …" Right Symbols Preamble
        "Gives tokens one precedence level, tighter than those above. They group to the right."
    "%nonassoc" "TOKEN …" Nonassoc Symbols Preamble
        "Gives tokens one precedence level, tighter than those above. They do not chain."
    "%start" "rule" Start Symbols Preamble
        "Names the rule that a whole input must match. Without it, that is the first rule."
    "%expect" "N" Expect Number Preamble
        "States the exact number of shift/reduce conflicts."
    "%expect-rr" "N" ExpectRr Number Preamble
        "States the exact number of reduce/reduce conflicts."
    "%expect-unused" "symbol …" Unused Symbols Preamble
        "These rules and tokens are meant to have no use."
    "%avoid_insert" "TOKEN …" AboutTokens Symbols Preamble
        "Error recovery inserts these tokens only if nothing else will do."
    "%epp" "TOKEN \"text\"" AboutTokens Message Preamble
        "How messages about errors show this token."
    "%prec" "TOKEN" Prec Symbol Alternative
        "Gives this alternative the precedence of a token, in place of that of its last token."
    "%empty" "" Empty Nothing Alternative
        "Says that this alternative matches no input, on purpose."
    "%grmtools" "{ yacckind: … }" Generation Code Preamble
        "Options for the generator, among them the variant of the notation."
    "%actiontype" "type" Generation Text Preamble
        "The value type of all rules, where their heads state none."
    "%parse-param" "name: type" Generation Text Preamble
        "Adds a parameter to the parsing function, which actions can use."
    "%parse-generics" "parameters" Generation Text Preamble
        "Generic parameters that the types of rules can use."
};

#[derive(Debug)]
pub struct Grmtools;

impl Reader for Grmtools {
    fn item(&self, text: &str, section: Section, at_file_start: bool) -> Item {
        cursor::item(text, section, at_file_start, cut, |cursor| match cursor.peek().kind {
            TokenKind::Divider => cursor.divider(),
            TokenKind::Directive => cursor.declaration(DIRECTIVES, at_item, arguments),
            _ if at_head(cursor) => rule(cursor),
            _ => cursor.unreadable(at_item),
        })
    }

    fn directives(&self) -> Vec<&'static DirectiveInfo> {
        DIRECTIVES.iter().collect()
    }
}

fn cut(lexer: &mut Lexer<'_>, start: usize) -> Word {
    match *lexer.rest(start) {
        [b'/', b'/', ..] => (TokenKind::Comment, lexer.line_end(start)),
        [b'/', b'*', ..] => words::block_comment(lexer, start),
        // A literal has no escapes, and its first character may be the quote itself.
        [quote @ (b'\'' | b'"'), first, ..] if !crate::lexer::is_line_end(first) => {
            words::literal(lexer, start, lexer.find_on_line(start + 2, |byte| byte == quote))
        }
        [b'{', ..] => words::code(lexer, start, action_len(lexer.rest(start)).map(|length| start + length)),
        [b'-', b'>', ..] => (TokenKind::Arrow, start + 2),
        [b':', ..] => (TokenKind::Arrow, start + 1),
        [b'%', b'%', ..] => (TokenKind::Divider, start + 2),
        [b'%', next, ..] if next.is_ascii_alphabetic() => {
            (TokenKind::Directive, lexer.skip_while(start + 1, |byte| is_word_byte(byte) || byte == b'-'))
        }
        [first, ..] if first.is_ascii_alphabetic() || first == b'_' => {
            (TokenKind::Name, lexer.skip_while(start, |byte| is_word_byte(byte) || byte == b'.'))
        }
        _ => words::common(lexer, start),
    }
}

/// grmtools counts every brace, even in a string or a comment.
fn action_len(text: &[u8]) -> Option<usize> {
    let mut depth = 0usize;
    let last = memchr::memchr2_iter(b'{', b'}', text).find(|&brace| {
        depth = if text[brace] == b'{' { depth + 1 } else { depth - 1 };
        depth == 0
    });
    Some(last? + 1)
}

fn at_item(cursor: &mut Cursor<'_>) -> bool {
    match cursor.peek().kind {
        TokenKind::Divider => true,
        TokenKind::Directive => cursor.section == Section::Preamble,
        _ => at_head(cursor),
    }
}

fn at_head(cursor: &mut Cursor<'_>) -> bool {
    cursor.at(TokenKind::Name) && cursor.ahead(1).kind == TokenKind::Arrow
}

fn arguments(cursor: &mut Cursor<'_>, info: &DirectiveInfo, declaration: &mut Declaration) -> Result<(), &'static str> {
    match info.shape {
        Shape::Number => cursor.argument(declaration, &[TokenKind::Number]).ok_or("a number"),
        Shape::Code => cursor.argument(declaration, &[TokenKind::Code]).ok_or("options in braces"),
        Shape::Symbols => cursor.entries(declaration, at_head).ok_or("at least one symbol"),
        Shape::Message => {
            declaration.entries.push(Entry::of(cursor.eat_symbol().ok_or("a token and a string")?));
            let start = cursor.peek().range.start as usize;
            let end = cursor.lexer.quoted_end(start).filter(|_| matches!(cursor.lexer.byte(start), b'"' | b'\''));
            cursor.lexer.looked_at(cursor.lexer.line_end(start));
            cursor.take_until(TokenKind::BareCode, end.ok_or("a string")?);
            Ok(())
        }
        _ if cursor.starts_line() || cursor.at(TokenKind::End) => Err("Rust on the same line"),
        _ => {
            let start = cursor.peek().range.start as usize;
            cursor.take_until(TokenKind::BareCode, cursor.lexer.line_end(start));
            Ok(())
        }
    }
}

fn rule(cursor: &mut Cursor<'_>) -> Node {
    let mut rule = Rule::named(cursor.take().range);
    if cursor.section == Section::Preamble {
        cursor.flaw(rule.name, Flaw::RuleBeforeDivider);
    }
    if cursor.eat_text("->").is_some() {
        rule.tag = rust_type(cursor);
    }
    if cursor.eat_text(":").is_none() {
        cursor.expected("a type and a `:`");
        cursor.skip_to(at_item);
        return Node::Unreadable;
    }
    let at_end = |it: &mut Cursor<'_>| matches!(it.peek().kind, TokenKind::Bar | TokenKind::Semicolon) || at_item(it);
    let mut alternatives = vec![cursor.alternative(0, at_end, part)];
    while cursor.eat(TokenKind::Bar).is_some() {
        alternatives.push(cursor.alternative(0, at_end, part));
    }
    if cursor.eat(TokenKind::Semicolon).is_none() && alternatives.iter().all(|it| it.broken_at.is_none()) {
        cursor.expected("`;`, which ends the rule");
    }
    Node::Rule(with_alternatives(rule, alternatives))
}

/// All up to the first colon that is not one of two.
fn rust_type(cursor: &mut Cursor<'_>) -> Option<Local> {
    let start = cursor.peek().range.start as usize;
    let stop = |from: usize| cursor.lexer.skip_while(from, |byte| !b":{|%".contains(&byte));
    let mut colon = stop(start);
    while cursor.lexer.rest(colon).starts_with(b"::") {
        colon = stop(colon + 2);
    }
    cursor.lexer.looked_at(colon);
    let length = cursor.lexer.text[start..colon].trim_ascii_end().len();
    let is_found = length > 0 && cursor.lexer.byte(colon) == b':';
    is_found.then(|| cursor.take_until(TokenKind::BareCode, start + length).range)
}

fn part(cursor: &mut Cursor<'_>, parts: &mut Vec<Part>, _: usize) -> Result<(), Local> {
    let first = cursor.peek();
    let kind = match cursor.text(first.range) {
        // Nothing follows an action, not even `%prec`.
        _ if parts.last().is_some_and(Part::is_action) => return Err(cursor.reject(Flaw::Unexpected)),
        "%prec" => cursor.rank(at_item)?,
        "%empty" => {
            cursor.take();
            PartKind::Empty
        }
        _ if first.kind == TokenKind::Code => cursor.action(sigils),
        _ if first.kind == TokenKind::Directive => return Err(cursor.reject(Flaw::UnknownDirective)),
        _ => PartKind::Symbol(cursor.eat_symbol().ok_or_else(|| cursor.reject(Flaw::Unexpected))?),
    };
    parts.push(cursor.part_from(first.range, kind));
    Ok(())
}

/// `$$` stands for a plain `$`.
fn sigils(action: &str) -> Vec<usize> {
    action.replace("$$", "  ").match_indices('$').map(|(offset, _)| offset).collect()
}
