//! What stands beside the rules of BNF and is no part of them: numbers, comments, and a mark that ends each.
//!
//! Any of it could be bare terminals. So what is dropped gets a note, unless all other terminals are in quotes.

use std::collections::BTreeSet;

use super::pieces::{Kind, Piece, Rules};
use crate::import::Entry;
use crate::import::cursor::{Cursor, bracketed_head};

const COMMENT_MARKS: [&str; 4] = ["//", "--", "#", ";"];

/// The name and the rest, where `<name> ::=` comes next, perhaps after a number such as `1.`, `(1)` or `[2.1]`.
pub(super) fn head<'t>(cursor: &Cursor<'t>) -> Option<(String, &'t str)> {
    bracketed_head(cursor.rest).or_else(|| {
        let number = cursor.rest.strip_prefix(['(', '[']).unwrap_or(cursor.rest);
        let is_number = number.starts_with(|first: char| first.is_ascii_digit()) && cursor.starts_line();
        let rest = is_number.then(|| number.trim_start_matches(|it: char| it.is_ascii_digit() || it == '.'))?;
        bracketed_head(rest.strip_prefix([')', ']', ':']).unwrap_or(rest).trim_start_matches([' ', '\t']))
    })
}

/// Reads a comment that follows other text on its line. Notes one that is left to be read as terminals.
pub(super) fn trailing_comment<'t>(cursor: &mut Cursor<'t>, has_quotes: bool) -> Option<Kind<'t>> {
    let mark = COMMENT_MARKS.into_iter().find(|mark| cursor.rest.starts_with(mark))?;
    let after = &cursor.rest[mark.len()..];
    let text = after.strip_prefix(&mark[..1]).unwrap_or(after);
    let words = text.trim_start_matches([' ', '\t']);
    let is_syntax = words.is_empty()
        || words.starts_with(['<', '"', '\'', '|', '\n'])
        || words.starts_with("/*")
        || words.starts_with("(*");
    let is_apart = matches!(mark, "//" | ";") || after.len() > words.len();
    if has_quotes && is_apart && !is_syntax {
        let line = cursor.take_while(|it| it != '\n');
        return Some(Kind::Comment(line.trim_start_matches(|it| "/-#; ".contains(it))));
    }
    let could_be_comment =
        if has_quotes { mark != ";" } else { is_apart && !cursor.touches() && is_prose(words, mark) };
    if could_be_comment {
        cursor.note(format!("this `{mark}` is read as a terminal; give a comment its own line"));
    }
    None
}

/// Whether the line has only words left. One keyword after `;` is common in rules.
fn is_prose(text: &str, mark: &str) -> bool {
    let ends = |&at: &usize| {
        text[at..].starts_with(['\n', '<', '|']) || COMMENT_MARKS.iter().any(|it| text[at..].starts_with(it))
    };
    let (words, rest) = text.split_at(text.char_indices().map(|(at, _)| at).find(ends).unwrap_or(text.len()));
    let count = words.split(' ').filter(|it| it.starts_with(char::is_alphabetic)).count();
    (rest.is_empty() || rest.starts_with('\n')) && count > usize::from(mark == ";")
}

/// Takes all of it out of the pieces. `is_sure` says that the user has made every bare mark a terminal.
pub(super) fn strip<'t>(cursor: &mut Cursor<'t>, rules: &mut Rules<'t>, has_quotes: bool, is_sure: bool) {
    let first_comment = strip_comments(rules);
    if !is_sure {
        strip_numbers(cursor, rules, has_quotes);
        strip_terminators(cursor, rules, has_quotes);
    }
    if let Some(place) = first_comment
        && rules.iter().flat_map(|(_, pieces)| pieces).any(|piece| piece.kind == Kind::Word)
    {
        cursor.rest = place;
        cursor.note(
            "the rest of this line is read as a comment, as are others like it; quote the mark if it is a terminal",
        );
    }
}

/// Gives the place of the first.
fn strip_comments<'t>(rules: &mut Rules<'t>) -> Option<&'t str> {
    let mut first = None;
    for (rule, pieces) in rules {
        pieces.retain(|piece| {
            let Kind::Comment(text) = piece.kind else { return true };
            first.get_or_insert(piece.rest);
            rule.entries.push(Entry::Comment(text.to_owned()));
            false
        });
    }
    first
}

/// Whether these three are an equation's number, such as `(1)` or `(2.3)`, and `next` is on another line.
fn is_number(three: &[Piece<'_>], next: Option<&Piece<'_>>) -> bool {
    let [open @ Piece { text: "(", .. }, number, close @ Piece { text: ")", .. }] = three else { return false };
    let ends_line = next.is_none_or(|next| close.rest[..close.rest.len() - next.rest.len()].contains('\n'));
    let is_digits = number.text.split('.').all(|part| part.parse::<u32>().is_ok());
    !open.touches && number.touches && close.touches && is_digits && ends_line
}

fn strip_numbers<'t>(cursor: &mut Cursor<'t>, rules: &mut Rules<'t>, has_quotes: bool) {
    let mut places = Vec::new();
    for (rule, (_, pieces)) in rules.iter().enumerate() {
        let is_at =
            |&at: &usize| pieces[at - 1].kind != Kind::Bar && is_number(&pieces[at..at + 3], pieces.get(at + 3));
        places.extend((1..pieces.len().saturating_sub(2)).filter(is_at).map(|at| (rule, at)));
    }
    let Some(&(rule, at)) = places.first() else { return };
    cursor.rest = rules[rule].1[at].rest;
    let numbers: BTreeSet<&str> = places.iter().map(|&(rule, at)| rules[rule].1[at + 1].text).collect();
    if !has_quotes && (places.len() == 1 || numbers.len() < places.len()) {
        return cursor.note("this number in parentheses is read as terminals; remove it if it numbers the rule");
    }
    cursor.note("the numbers in parentheses at the ends of lines are left out; quote those that are terminals");
    let dropped: BTreeSet<usize> =
        places.iter().flat_map(|&(rule, at)| &rules[rule].1[at..at + 3]).map(|piece| piece.rest.len()).collect();
    rules.iter_mut().for_each(|(_, pieces)| pieces.retain(|piece| !dropped.contains(&piece.rest.len())));
}

fn strip_terminators<'t>(cursor: &mut Cursor<'t>, rules: &mut Rules<'t>, has_quotes: bool) {
    for mark in ['.', ';'] {
        let is_ended = |pieces: &[Piece<'_>]| matches!(pieces, [.., last] if last.kind == Kind::Word && last.text.ends_with(mark) && !last.text.ends_with(".."));
        let ended: Vec<&'t str> = rules
            .iter()
            .filter(|(_, pieces)| is_ended(pieces))
            .filter_map(|(_, pieces)| Some(pieces.last()?.rest))
            .collect();
        let Some(&first) = ended.first() else { continue };
        cursor.rest = first;
        if ended.len() < rules.len() || (!has_quotes && rules.len() == 1) {
            if has_quotes || 2 * ended.len() > rules.len() {
                cursor.note(format!(
                    "the `{mark}` at the end of this rule is read as a terminal; remove it if it is none"
                ));
            }
            continue;
        } else if !has_quotes {
            cursor
                .note(format!("the `{mark}` that ends every rule is left out; `--from plain-bnf` makes it a terminal"));
        }
        for (_, pieces) in rules.iter_mut() {
            let shortened = pieces.pop().map(|last| Piece { text: &last.text[..last.text.len() - 1], ..last });
            pieces.extend(shortened.filter(|piece| !piece.text.is_empty()));
        }
        return;
    }
}
