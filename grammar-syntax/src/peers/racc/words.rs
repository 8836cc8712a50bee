//! Racc's words. An action ends where Racc says that it does, which knows only so much of Ruby.

use crate::TokenKind;
use crate::lexer::{Lexer, is_space, is_word_byte};
use crate::peers::words::{self, Word};

pub(super) fn cut(lexer: &mut Lexer<'_>, start: usize) -> Word {
    match lexer.rest(start) {
        [b'#', ..] => (TokenKind::Comment, lexer.line_end(start)),
        [b'/', b'*', ..] => words::block_comment(lexer, start),
        [b'\'' | b'"', ..] => words::quoted(lexer, start),
        [b'{', ..] => {
            let end = action_end(lexer, start);
            words::code(lexer, start, end)
        }
        [b':', ..] => (TokenKind::Arrow, start + 1),
        [b'=', ..] => (TokenKind::Equals, start + 1),
        [b'?' | b'*' | b'+', ..] => (TokenKind::Operator, start + 1),
        _ if opens_epilogue(lexer, start) => (TokenKind::Epilogue, lexer.text.len()),
        _ => words::common(lexer, start),
    }
}

fn opens_epilogue(lexer: &Lexer<'_>, offset: usize) -> bool {
    lexer.rest(offset).starts_with(b"----") && lexer.starts_line(offset)
}

fn action_end(lexer: &Lexer<'_>, start: usize) -> Option<usize> {
    let (mut offset, mut depth) = (start + 1, 0usize);
    loop {
        let mark = lexer.skip_while(offset, |byte| !b"{}'\"`#%/$-".contains(&byte));
        let next = lexer.byte(mark + 1);
        let opens_literal = !is_word_byte(lexer.byte(mark - 1)) && !is_space(next) && next != b'=';
        offset = mark + 1;
        match *lexer.rest(mark).first()? {
            b'{' => depth += 1,
            b'}' if depth == 0 => return Some(offset),
            b'}' => depth -= 1,
            b'#' => offset = lexer.line_end(mark),
            b'$' => offset += 1,
            b'-' if opens_epilogue(lexer, mark) => return None,
            b'\'' | b'"' | b'`' => offset = delimited_end(lexer, mark)?,
            b'/' if opens_literal => offset = delimited_end(lexer, mark)?,
            b'%' if opens_literal => offset = delimited_end(lexer, offset + usize::from(next.is_ascii_alphabetic()))?,
            _ => {}
        }
    }
}

/// Racc lets no pair of delimiters nest.
fn delimited_end(lexer: &Lexer<'_>, opener: usize) -> Option<usize> {
    let closer = match lexer.byte(opener) {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        b'<' => b'>',
        same => same,
    };
    let mut offset = opener + 1;
    loop {
        offset = lexer.skip_while(offset, |byte| byte != closer && byte != b'\\');
        if *lexer.rest(offset).first()? == closer {
            return Some(offset + 1);
        }
        offset += 2;
    }
}
