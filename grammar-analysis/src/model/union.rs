//! The members of `%union`, which `<tag>`s name.
//!
//! Its body is host code, and is read only as far as C and Go have a shape in common: a member is a word at the top
//! level. In C it stands in front of `;`, `,` or `[`, or in `(*name)`. Go has no semicolons, and there it starts a line.

use std::ops::Range;

use grammar_syntax::{TextRange, TextSize, TokenKind};

use super::Model;
use crate::Span;

#[derive(Clone, Copy)]
pub struct Member {
    pub name: Span,
    /// Without a closing `;`.
    pub declaration: Span,
}

impl Model {
    pub fn union_members(&self) -> Vec<Member> {
        let mut members = Vec::new();
        for at in self.sources().items() {
            let declaration = at.item.declaration().filter(|it| at.text(it.keyword) == "%union");
            let Some(code) = declaration.and_then(|it| it.arguments.last()).filter(|it| it.kind == TokenKind::Code)
            else {
                continue;
            };
            let (whole, body) = (at.span(code.range), top_level(at.text(code.range)));
            let span = |range: Range<usize>| {
                let range = TextRange::new(TextSize::new(range.start as u32), TextSize::new(range.end as u32));
                Span { range: range + whole.range.start(), ..whole }
            };
            let found = if body.contains(';') { members_in_c(&body) } else { members_in_go(&body) };
            members.extend(
                found
                    .into_iter()
                    .map(|[name, declaration]| Member { name: span(name), declaration: span(declaration) }),
            );
        }
        members
    }

    /// The one that `<tag>` or `<tag.field>` names.
    pub fn member_for(&self, tag: Span) -> Option<Member> {
        let name = self.sources().text(tag).trim_matches(['<', '>']).split('.').next()?.trim();
        self.union_members().into_iter().find(|it| self.sources().text(it.name) == name)
    }
}

/// With blanks for its outer braces, comments, preprocessor lines and nested bodies. Every offset stays.
fn top_level(code: &str) -> String {
    let (mut kept, mut depth, mut rest) = (String::with_capacity(code.len()), 0usize, code);
    while let Some(first) = rest.chars().next() {
        let comment = match rest.as_bytes() {
            [b'/', b'*', ..] => Some(rest[2..].find("*/").map_or(rest.len(), |it| it + 4)),
            [b'/', b'/', ..] | [b'#', ..] => Some(rest.find(['\n', '\r']).unwrap_or(rest.len())),
            _ => None,
        };
        let length = comment.unwrap_or(first.len_utf8());
        depth += usize::from(first == '{');
        if comment.is_some() || depth != 1 || matches!(first, '{' | '}') {
            kept.extend(std::iter::repeat_n(' ', length));
        } else {
            kept.push(first);
        }
        depth = depth.saturating_sub(usize::from(first == '}'));
        rest = &rest[length..];
    }
    kept
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// The pieces of `text` between `marks`, without the blanks around them, each with its offset.
fn pieces<'t>(text: &'t str, marks: &'t [char]) -> impl Iterator<Item = (usize, &'t str)> {
    let mut start = 0;
    text.split(marks).map(move |piece| {
        let offset = start + piece.len() - piece.trim_start().len();
        start += piece.len() + 1;
        (offset, piece.trim())
    })
}

fn members_in_c(body: &str) -> Vec<[Range<usize>; 2]> {
    let mut members = Vec::new();
    for (start, statement) in pieces(body, &[';']) {
        // The parameters of a function and the arguments of a template have commas too.
        let names = statement.split_once("(*").and_then(|_| statement.split(')').next()).unwrap_or(statement);
        let skipped = names.rfind('>').map_or(0, |it| it + 1);
        for (offset, declarator) in pieces(&names[skipped..], &[',']) {
            let named = declarator.split('[').next().unwrap_or_default().trim_end();
            let (offset, length) = (start + skipped + offset, named.trim_end_matches(is_in_word).len());
            members.extend(
                (length < named.len()).then(|| [offset + length..offset + named.len(), start..start + statement.len()]),
            );
        }
    }
    members
}

fn members_in_go(body: &str) -> Vec<[Range<usize>; 2]> {
    let member = |(start, line): (usize, &str)| {
        let length = line.len() - line.trim_start_matches(is_in_word).len();
        (length > 0).then(|| [start..start + length, start..start + line.len()])
    };
    pieces(body, &['\n', '\r']).filter_map(member).collect()
}
