//! Cuts the body of a production into alternatives, and those into what is plainly one symbol or a run of letters.

use super::spelling::{EPSILONS, is_in_word};
use super::vocabulary::Vocabulary;
use crate::import::normalised;

/// Marks that are one terminal where they touch, each before those that it starts with.
const OPERATORS: [&str; 24] = [
    "...", "::=", "===", ":=", "<=", ">=", "==", "!=", "<>", "&&", "->", "=>", "<-", "..", "::", "<<", ">>", "+=",
    "-=", "*=", "/=", "**", "++", "--",
];
const MAX_NAME_LEN: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Lexeme<'t> {
    /// Letters and digits that touch.
    Word(&'t str),
    /// In angle brackets.
    Name(String),
    Quoted(&'t str),
    Mark(&'t str),
}

#[derive(Default)]
pub(super) struct Alternative<'t> {
    pub(super) lexemes: Vec<Lexeme<'t>>,
    /// Whether white space parts two of them.
    pub(super) is_spaced: bool,
}

pub(super) fn alternatives<'t>(body: &'t str, vocabulary: &Vocabulary) -> Vec<Alternative<'t>> {
    let (mut all, mut current, mut rest) = (Vec::new(), Alternative::default(), body);
    while let Some(first) = rest.trim_start().chars().next() {
        let follows_space = rest.starts_with(char::is_whitespace);
        rest = rest.trim_start();
        let is_or_operator = rest.starts_with("||") && !current.lexemes.is_empty() && rest.trim_end().len() > 2;
        let (lexeme, length) = match first {
            '|' if is_or_operator => (Lexeme::Mark("||"), 2),
            '|' => {
                all.push(std::mem::take(&mut current));
                rest = &rest[1..];
                continue;
            }
            _ if EPSILONS.contains(&first) => (Lexeme::Quoted(""), first.len_utf8()),
            '%' if rest.starts_with("%empty") => (Lexeme::Quoted(""), "%empty".len()),
            '"' | '\'' if let Some(text) = quoted(rest, first) => (Lexeme::Quoted(text), text.len() + 2),
            '<' if let Some(name) = bracketed(rest, vocabulary) => (Lexeme::Name(normalised(name)), name.len() + 2),
            _ if first != '\'' && is_in_word(first) => {
                let word = word(rest, vocabulary);
                (Lexeme::Word(word), word.len())
            }
            _ => {
                let mark = OPERATORS.into_iter().find(|it| rest.starts_with(it)).unwrap_or(&rest[..first.len_utf8()]);
                (Lexeme::Mark(mark), mark.len())
            }
        };
        current.is_spaced |= follows_space && !current.lexemes.is_empty();
        current.lexemes.push(lexeme);
        rest = &rest[length..];
    }
    all.push(current);
    all
}

fn near(text: &str) -> &str {
    &text[..text.floor_char_boundary(MAX_NAME_LEN)]
}

/// Quotes around symbols that stand apart, as in `" S "`, are terminals themselves.
fn quoted(text: &str, quote: char) -> Option<&str> {
    let (inside, _) = near(&text[1..]).split_once(quote)?;
    (inside == " " || inside.trim() == inside).then_some(inside)
}

fn bracketed<'t>(text: &'t str, vocabulary: &Vocabulary) -> Option<&'t str> {
    let (inside, _) = near(&text[1..]).split_once('>')?;
    let name = inside.strip_prefix(' ').and_then(|it| it.strip_suffix(' ')).unwrap_or(inside);
    let is_name = name.starts_with(char::is_alphabetic)
        && name.ends_with(is_in_word)
        && name.chars().all(|it| is_in_word(it) || " -".contains(it));
    let is_defined = vocabulary.has(&normalised(inside));
    (inside == "empty" || (vocabulary.has_brackets && (is_name || is_defined))).then_some(inside)
}

/// With its hyphens, where that is a name or names have hyphens.
fn word<'t>(text: &'t str, vocabulary: &Vocabulary) -> &'t str {
    let run = |text: &'t str, wanted: fn(char) -> bool| &text[..text.find(|it| !wanted(it)).unwrap_or(text.len())];
    let (plain, joined) =
        (run(text, is_in_word), run(near(text), |it| is_in_word(it) || it == '-').trim_end_matches('-'));
    let is_one = vocabulary.has(joined) || (vocabulary.has_hyphens && !vocabulary.has(plain));
    if is_one && joined.len() > plain.len() { joined } else { plain }
}
