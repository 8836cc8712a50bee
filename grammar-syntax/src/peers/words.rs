//! The words that most notations cut alike.

use crate::TokenKind;
use crate::lexer::{Lexer, is_space, is_word_byte};

/// A token's kind and its end.
pub(super) type Word = (TokenKind, usize);

/// White space, names, numbers and the marks of one byte. Anything else is a stray character.
pub(super) fn common(lexer: &mut Lexer<'_>, start: usize) -> Word {
    let single = |kind: TokenKind| (kind, start + 1);
    match lexer.rest(start) {
        [] => (TokenKind::End, start),
        [byte, ..] if is_space(*byte) => (TokenKind::Whitespace, lexer.skip_while(start, is_space)),
        [0xef, 0xbb, 0xbf, ..] if start == 0 && lexer.at_file_start => (TokenKind::ByteOrderMark, 3),
        [b'0'..=b'9', ..] => (TokenKind::Number, lexer.skip_while(start, is_word_byte)),
        [byte, ..] if is_word_byte(*byte) => (TokenKind::Name, lexer.skip_while(start, is_word_byte)),
        [b'|', ..] => single(TokenKind::Bar),
        [b';', ..] => single(TokenKind::Semicolon),
        [b',', ..] => single(TokenKind::Comma),
        [b'(', ..] => single(TokenKind::OpenParen),
        [b')', ..] => single(TokenKind::CloseParen),
        _ => (TokenKind::Stray, start + lexer.text[start..].chars().next().map_or(1, char::len_utf8)),
    }
}

/// `/* … */`
pub(super) fn block_comment(lexer: &mut Lexer<'_>, start: usize) -> Word {
    match lexer.comment_end(start) {
        Some(end) => (TokenKind::Comment, end),
        None => lexer.unclosed_block(start),
    }
}

/// A literal on one line, in which a backslash escapes the quote.
pub(super) fn quoted(lexer: &mut Lexer<'_>, start: usize) -> Word {
    literal(lexer, start, lexer.quoted_end(start))
}

/// The literal that opens at `start`, given its end if it has one.
pub(super) fn literal(lexer: &Lexer<'_>, start: usize, end: Option<usize>) -> Word {
    match end {
        Some(end) if lexer.byte(start) == b'"' => (TokenKind::DoubleQuoted, end),
        Some(end) => (TokenKind::SingleQuoted, end),
        None => (TokenKind::Unclosed, lexer.line_end(start)),
    }
}

/// The code in braces that opens at `start`, given its end if it has one.
pub(super) fn code(lexer: &mut Lexer<'_>, start: usize, end: Option<usize>) -> Word {
    match end {
        Some(end) => (TokenKind::Code, end),
        None => {
            lexer.looked_at(lexer.text.len());
            lexer.unclosed_block(start)
        }
    }
}
