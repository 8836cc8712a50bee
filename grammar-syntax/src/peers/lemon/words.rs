//! Lemon's words, and its conditions. No name counts as defined, as when Lemon runs without `-D`.

use std::ops::Range;

use crate::lexer::{Lexer, is_word_byte};
use crate::peers::words::{self, Word};
use crate::{Dialect, MAX_UNCLOSED, TokenKind};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Condition {
    If(bool),
    Else,
    End,
}

pub(super) fn cut(lexer: &mut Lexer<'_>, start: usize) -> Word {
    match condition_at(lexer, start) {
        Some(Condition::If(true) | Condition::End) => (TokenKind::Inactive, lexer.line_end(start)),
        Some(_) => left_out(lexer, start),
        None => cut_active(lexer, start),
    }
}

fn cut_active(lexer: &mut Lexer<'_>, start: usize) -> Word {
    match lexer.rest(start) {
        [b'/', b'/', ..] => (TokenKind::Comment, lexer.line_end(start)),
        [b'/', b'*', ..] => words::block_comment(lexer, start),
        [b'/', ..] => (TokenKind::Bar, start + 1),
        [b'.', ..] => (TokenKind::Semicolon, start + 1),
        [b';', ..] => (TokenKind::Stray, start + 1),
        [b':', b':', b'=', ..] => (TokenKind::Arrow, start + 3),
        [b'"', ..] => words::literal(lexer, start, lexer.find_on_line(start + 1, |byte| byte == b'"')),
        [b'{', ..] => lexer.code_block(TokenKind::Code, start, start + 1),
        [b'%', next, ..] if next.is_ascii_alphabetic() => {
            (TokenKind::Directive, lexer.skip_while(start + 1, is_word_byte))
        }
        _ => words::common(lexer, start),
    }
}

fn condition_at(lexer: &Lexer<'_>, start: usize) -> Option<Condition> {
    if lexer.byte(start) != b'%' || !lexer.starts_line(start) {
        return None;
    }
    let end = lexer.skip_while(start + 1, is_word_byte);
    let holds = || holds(&lexer.text[end..lexer.line_end(end)]);
    match &lexer.text[start..end] {
        "%if" | "%ifdef" => Some(Condition::If(holds())),
        "%ifndef" => Some(Condition::If(!holds())),
        "%else" => Some(Condition::Else),
        "%endif" => Some(Condition::End),
        _ => None,
    }
}

/// Lemon reads `&&` and `||` from the left, and is done with a group at the first that decides it.
fn holds(expression: &str) -> bool {
    #[derive(Default)]
    struct Group {
        value: bool,
        is_negated: bool,
        is_decided: bool,
    }
    let (mut outer, mut group, mut previous) = (Vec::new(), Group::default(), b' ');
    for byte in expression.bytes() {
        let mut term = None;
        match byte {
            b'!' => group.is_negated ^= true,
            b'|' => group.is_decided |= group.value,
            b'&' => group.is_decided |= !group.value,
            b'(' => outer.push(std::mem::take(&mut group)),
            b')' => term = outer.pop().map(|around| std::mem::replace(&mut group, around).value),
            _ if is_word_byte(byte) && !is_word_byte(previous) => term = Some(false),
            _ => {}
        }
        if let Some(term) = term.filter(|_| !group.is_decided) {
            group.value = term != std::mem::take(&mut group.is_negated);
        }
        previous = byte;
    }
    group.value
}

/// From the condition at `start` through the line of its `%else` or `%endif`.
fn left_out(lexer: &mut Lexer<'_>, start: usize) -> Word {
    let mut depth: usize = 0;
    for mark in memchr::memchr_iter(b'%', lexer.rest(start + 1)).map(|offset| start + 1 + offset) {
        match condition_at(lexer, mark) {
            Some(Condition::If(_)) => depth += 1,
            Some(Condition::Else | Condition::End) if depth == 0 => return (TokenKind::Inactive, lexer.line_end(mark)),
            Some(Condition::End) => depth -= 1,
            _ => {}
        }
    }
    lexer.looked_at(lexer.text.len());
    lexer.failed_scans += 1;
    (TokenKind::Unclosed, lexer.line_end(start))
}

/// Where the text of an inactive token names symbols, as it would under other conditions.
pub fn inactive_names(text: &str) -> Vec<Range<usize>> {
    let (mut lexer, mut names) = (Lexer::new(text, Dialect::Lr, true), Vec::new());
    let (mut start, mut is_label) = (0, false);
    while start < text.len() && lexer.failed_scans <= MAX_UNCLOSED {
        let (kind, end) = match condition_at(&lexer, start) {
            Some(_) => (TokenKind::Inactive, lexer.line_end(start)),
            None => cut_active(&mut lexer, start),
        };
        names.extend((kind == TokenKind::Name && !is_label).then_some(start..end));
        is_label = kind == TokenKind::OpenParen || (is_label && kind.is_trivia());
        start = end;
    }
    names
}
