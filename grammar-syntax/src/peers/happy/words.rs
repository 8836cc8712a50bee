//! Happy's words. In code it knows Haskell's strings and characters, but not its comments.

use crate::TokenKind;
use crate::lexer::{Lexer, is_line_end, is_space, is_word_byte};
use crate::peers::words::{self, Word};

pub(super) fn cut<const IS_LITERATE: bool>(lexer: &mut Lexer<'_>, start: usize) -> Word {
    if IS_LITERATE && let Some(word) = margin_or_prose(lexer, start) {
        return word;
    }
    match lexer.rest(start) {
        [b'-', b'-', ..] => (TokenKind::Comment, lexer.line_end(start)),
        [b'{', b'-', ..] => match comment_end(lexer, start, IS_LITERATE) {
            Some(end) => (TokenKind::Comment, end),
            None => words::code(lexer, start, None),
        },
        [b'{', ..] => {
            let end = code_end(lexer, start, IS_LITERATE);
            words::code(lexer, start, end)
        }
        [b'\'' | b'"', ..] => words::quoted(lexer, start),
        [b':', b':', ..] => (TokenKind::Arrow, start + 2),
        [b':', ..] => (TokenKind::Arrow, start + 1),
        [b'%', b'%', ..] => (TokenKind::Divider, start + 2),
        [b'%', next, ..] if next.is_ascii_alphabetic() => {
            (TokenKind::Directive, lexer.skip_while(start + 1, |byte| is_word_byte(byte) || byte == b'.'))
        }
        _ => words::common(lexer, start),
    }
}

fn margin_or_prose(lexer: &Lexer<'_>, start: usize) -> Option<Word> {
    let is_after_mark = start == 3 && lexer.at_file_start && lexer.text.starts_with('\u{feff}');
    match lexer.rest(start) {
        // White space stops in front of a line, which is prose if it is indented.
        [byte, ..] if is_line_end(*byte) => Some((TokenKind::Whitespace, lexer.skip_while(start, is_line_end))),
        [0xef, 0xbb, 0xbf, ..] | [] => None,
        [b'>', ..] if lexer.starts_line(start) || is_after_mark => Some((TokenKind::Inactive, start + 1)),
        _ if lexer.starts_line(start) || is_after_mark => Some((TokenKind::Comment, lexer.line_end(start))),
        [byte, ..] if is_space(*byte) => {
            Some((TokenKind::Whitespace, lexer.skip_while(start, |byte| is_space(byte) && !is_line_end(byte))))
        }
        _ => None,
    }
}

/// The first offset from `offset` on that is not in a line of prose. `None` at the end of the text.
fn past_prose(lexer: &Lexer<'_>, offset: usize, is_literate: bool) -> Option<usize> {
    let is_prose = is_literate && lexer.starts_line(offset) && lexer.byte(offset) != b'>';
    Some(if is_prose { lexer.line_end(offset) } else { offset }).filter(|&it| it < lexer.text.len())
}

fn comment_end(lexer: &Lexer<'_>, start: usize, is_literate: bool) -> Option<usize> {
    let (mut offset, mut depth) = (start + 2, 1usize);
    while depth > 0 {
        offset = past_prose(lexer, offset, is_literate)?;
        match lexer.rest(offset) {
            [b'{', b'-', ..] => (depth, offset) = (depth + 1, offset + 2),
            [b'-', b'}', ..] => (depth, offset) = (depth - 1, offset + 2),
            _ => offset += 1,
        }
    }
    Some(offset)
}

fn code_end(lexer: &Lexer<'_>, start: usize, is_literate: bool) -> Option<usize> {
    let (mut offset, mut depth) = (start + 1, 1usize);
    while depth > 0 {
        offset = past_prose(lexer, offset, is_literate)?;
        match lexer.byte(offset) {
            b'{' => depth += 1,
            b'}' => depth -= 1,
            _ => {}
        }
        offset += unit_len(lexer.rest(offset));
    }
    Some(offset)
}

/// The length of the string or character that `code` starts with, or of a letter with its prime; otherwise 1.
fn unit_len(code: &[u8]) -> usize {
    match code {
        [b'"', rest @ ..] => {
            let mut is_escaped = false;
            let closes = |&byte: &u8| {
                let closes = byte == b'"' && !is_escaped;
                is_escaped = byte == b'\\' && !is_escaped;
                closes
            };
            rest.iter().position(closes).map_or(code.len(), |length| length + 2)
        }
        [letter, b'\'', ..] if letter.is_ascii_alphanumeric() => 2,
        [b'\'', b'\\', _, b'\'', ..] => 4,
        [b'\'', _, b'\'', ..] => 3,
        _ => 1,
    }
}

/// Where an action has a `$` that is neither in a literal nor escaped.
pub(super) fn sigils(action: &str) -> Vec<usize> {
    let (mut offset, mut found) = (0, Vec::new());
    while let Some(rest) = action.as_bytes().get(offset..).filter(|rest| !rest.is_empty()) {
        found.extend((rest[0] == b'$').then_some(offset));
        offset += if rest.starts_with(b"\\$") { 2 } else { unit_len(rest) };
    }
    found
}
