//! The comments between the tokens of a grammar, and what each belongs to. Those in an action go with its code.

use std::ops::Range;

use grammar_syntax::ast::Part;
use grammar_syntax::{TextRange, TextSize, Token, TokenKind};

use crate::problem::SILENCER;
use crate::{Placed, Sources, Span, Written};

#[derive(Clone, Copy)]
pub(super) struct Comment<'s> {
    pub(super) span: Span,
    pub(super) text: &'s str,
    /// Whether it still stands on the last line of the item before.
    pub(super) trails: bool,
    /// Whether it only says that its alternative is empty, which would be false anywhere else.
    pub(super) marks_empty: bool,
}

impl Comment<'_> {
    pub(super) fn silences(&self) -> bool {
        self.text.contains(SILENCER)
    }

    /// What is the same in a comment and in its [`closed`] form.
    pub(super) fn words(&self) -> String {
        self.text.trim_matches(|it: char| it.is_whitespace() || "/*".contains(it)).replace("*/", "* /")
    }
}

/// Those in an item and in front of it. A `#line` is none of the author's.
pub(super) fn in_item(at: Placed<'_>) -> impl Iterator<Item = Comment<'_>> {
    among(at, 0..at.item.tokens().len())
}

/// Those of an item that lie in `range`.
pub(super) fn in_range(at: Placed<'_>, range: TextRange) -> impl Iterator<Item = Comment<'_>> {
    let tokens = at.item.tokens();
    let first = tokens.partition_point(|it| at.item.range(it.range).start() < range.start());
    among(at, first..tokens.partition_point(|it| at.item.range(it.range).end() <= range.end()))
}

fn among(at: Placed<'_>, indices: Range<usize>) -> impl Iterator<Item = Comment<'_>> {
    let tokens = at.item.tokens();
    let is_first_item = tokens.first().is_none_or(|first| at.item.range(first.range).start() == TextSize::new(0));
    let trailing = if is_first_item { 0 } else { rest_of_line(at, 0) };
    indices.filter_map(move |index| {
        let (token, text) = (tokens[index], at.text(tokens[index].range));
        (token.kind == TokenKind::Comment && !text.starts_with("#line ")).then(|| Comment {
            span: at.span(token.range),
            text,
            trails: index < trailing,
            marks_empty: says_empty(text) && is_in_empty_alternative(at, index),
        })
    })
}

/// How many tokens from the one at `index` on are comments and blanks on one line.
fn rest_of_line(at: Placed<'_>, index: usize) -> usize {
    let stays_on_line = |token: &&Token| {
        token.kind == TokenKind::Comment || (token.kind.is_trivia() && !at.text(token.range).contains(['\n', '\r']))
    };
    at.item.tokens()[index..].iter().take_while(stays_on_line).count()
}

fn is_in_empty_alternative(at: Placed<'_>, index: usize) -> bool {
    let Some(rule) = at.item.rule() else { return false };
    let leads = rule.alternatives.partition_point(|it| it.lead.is_before(at.item.tokens()[index].range));
    rule.alternatives[..leads].last().is_some_and(|it| it.values().all(Part::is_action))
}

fn says_empty(comment: &str) -> bool {
    let word = comment.trim_matches(|it: char| !it.is_alphanumeric());
    ["empty", "none", "nothing", "epsilon", "null", "lambda"].iter().any(|it| it.eq_ignore_ascii_case(word))
}

/// Those that belong to an item: above it, in it, and at the end of its last line.
pub(super) fn of_item<'s>(sources: &'s Sources, at: Placed<'s>) -> impl Iterator<Item = Comment<'s>> {
    let next = sources.item_at(at.file, at.item.range(at.item.content()).end());
    let trailing = next.filter(|next| !next.item.is_shared_with(at.item)).into_iter().flat_map(in_item);
    in_item(at).filter(|it| !it.trails).chain(trailing.take_while(|it| it.trails))
}

/// Those between the parts of an alternative and at the end of its last line, each [`closed`].
pub(in crate::rewrite) fn of_alternative(written: Written<'_>) -> Vec<String> {
    let (at, alternative) = (written.at, written.alternative());
    let tokens = at.item.tokens();
    let first = tokens.partition_point(|it| it.range.is_before(alternative.lead));
    let after = tokens.partition_point(|it| !alternative.range.is_before(it.range));
    let is_in_part = |comment: &Comment<'_>| {
        let next =
            alternative.parts.partition_point(|part| at.item.range(part.range).end() <= comment.span.range.start());
        let holder = alternative.parts.get(next).filter(|part| !part.children().is_empty());
        holder.is_some_and(|part| at.item.range(part.range).contains_range(comment.span.range))
    };
    let own = among(at, first..after + rest_of_line(at, after));
    own.filter(|it| !it.marks_empty && !is_in_part(it)).map(|it| closed(it.text)).collect()
}

/// As a comment can stand in the middle of a line.
pub(super) fn closed(comment: &str) -> String {
    match comment.starts_with("//") {
        true => format!("/* {} */", comment.trim_start_matches('/').trim().replace("*/", "* /")),
        false => comment.to_owned(),
    }
}

/// Where another item can go in front of this one, and not come between it and a comment that silences it.
pub(in crate::rewrite) fn front_of(at: Placed<'_>) -> TextSize {
    let start = at.item.range(at.item.content()).start();
    in_item(at).find(|it| !it.trails && it.silences()).map_or(start, |it| it.span.range.start().min(start))
}
