//! Cuts one token at a time from the text of an item.
//!
//! The lexer never looks behind the start of its item, and records how far ahead it has looked. Those two
//! facts are what lets a reparse keep the items that an edit did not touch.

mod code;
mod names;
mod resume;
mod splice;

pub(crate) use code::CodeDetails;
pub use code::Sigils;
pub use names::is_name;

use crate::{Dialect, Local, Token, TokenKind};

/// How many bytes past the end of a token may have decided where it ends.
const PEEK: usize = 8;
const MAX_TAG_LEN: usize = 1024;
const MAX_BRACKET_LEN: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    /// `<` opens a tag only in front of an action, and `/` opens no pattern.
    Rule,
    Declaration,
}

pub(crate) struct Lexer<'t> {
    pub(crate) text: &'t str,
    dialect: Dialect,
    pub(crate) at_file_start: bool,
    /// How far the current item is indented.
    pub(crate) indent: usize,
    /// No byte from here on has been looked at.
    pub(crate) reach: usize,
    /// How often a search for a closing brace or comment mark has failed.
    pub(crate) failed_scans: usize,
    /// What the latest code token holds.
    pub(crate) code: CodeDetails,
}

impl<'t> Lexer<'t> {
    pub(crate) fn new(text: &'t str, dialect: Dialect, at_file_start: bool) -> Lexer<'t> {
        Lexer { text, dialect, at_file_start, indent: 0, reach: 0, failed_scans: 0, code: CodeDetails::default() }
    }

    pub(crate) fn token(&mut self, start: usize, mode: Mode) -> Token {
        let (kind, end) = self.kind_and_end(start, mode);
        self.looked_at(end);
        Token { kind, range: Local::new(start, end) }
    }

    pub(crate) fn looked_at(&mut self, offset: usize) {
        self.reach = self.reach.max(offset + PEEK);
    }

    /// 0 past the end of the text.
    pub(crate) fn byte(&self, offset: usize) -> u8 {
        self.text.as_bytes().get(offset).copied().unwrap_or(0)
    }

    pub(crate) fn starts_line(&self, offset: usize) -> bool {
        if offset == 0 { self.at_file_start } else { is_line_end(self.byte(offset - 1)) }
    }

    pub(crate) fn skip_while(&self, start: usize, wanted: impl Fn(u8) -> bool) -> usize {
        let rest = self.rest(start);
        start + rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len())
    }

    pub(crate) fn rest(&self, offset: usize) -> &'t [u8] {
        self.text.as_bytes().get(offset..).unwrap_or_default()
    }

    pub(crate) fn line_end(&self, start: usize) -> usize {
        memchr::memchr2(b'\n', b'\r', self.rest(start)).map_or(self.text.len(), |length| start + length)
    }

    fn kind_and_end(&mut self, start: usize, mode: Mode) -> (TokenKind, usize) {
        let single = |kind: TokenKind| (kind, start + 1);
        match self.rest(start) {
            [] => (TokenKind::End, start),
            [byte, ..] if is_space(*byte) => (TokenKind::Whitespace, self.skip_while(start, is_space)),
            [b'a'..=b'z' | b'A'..=b'Z', ..] => self.name_or_stray(start),
            [b'/', b'/', ..] => (TokenKind::Comment, self.line_end(start)),
            [b'/', b'*', ..] => match self.comment_end(start) {
                Some(end) => (TokenKind::Comment, end),
                None => self.unclosed_block(start),
            },
            [b'#', b'l', b'i', b'n', b'e', b' ', ..] if self.starts_line(start) => {
                (TokenKind::Comment, self.line_end(start))
            }
            [b'/', ..] if mode == Mode::Declaration => {
                self.closed_on_line(TokenKind::Pattern, start, Self::pattern_end)
            }
            [b'\'', ..] => self.closed_on_line(TokenKind::SingleQuoted, start, Self::quoted_end),
            [b'"', ..] => self.closed_on_line(TokenKind::DoubleQuoted, start, Self::quoted_end),
            [b'_', b'(', b'"', ..] => self.translated(start),
            [b'{', ..] => self.code_block(TokenKind::Code, start, start + 1),
            [b'%', ..] => self.percent(start),
            // byacc's old form of `%%`.
            [b'\\', b'\\', ..] if self.dialect == Dialect::Yacc && self.starts_line(start) => {
                (TokenKind::Divider, start + 2)
            }
            [b'<', ..] => self.tag(start, mode),
            [b'[', ..] => self.bracket(start),
            [b'0'..=b'9', ..] => self.number(start),
            [b'|', ..] => single(TokenKind::Bar),
            [b';', ..] => single(TokenKind::Semicolon),
            [b',', ..] => single(TokenKind::Comma),
            [b'=', ..] => single(TokenKind::Equals),
            [b'(', ..] => single(TokenKind::OpenParen),
            [b')', ..] => single(TokenKind::CloseParen),
            [b'?' | b'*' | b'+', ..] => single(TokenKind::Operator),
            [0xef, 0xbb, 0xbf, ..] if start == 0 && self.at_file_start => (TokenKind::ByteOrderMark, 3),
            _ => match self.arrow_end(start) {
                Some(end) => (TokenKind::Arrow, end),
                None => self.name_or_stray(start),
            },
        }
    }

    fn arrow_end(&self, start: usize) -> Option<usize> {
        match self.rest(start) {
            [b':', b':', b'=', ..] | [0xe2, 0x86, 0x92, ..] => Some(start + 3),
            [b'-', b'>', ..] => Some(start + 2),
            [b':', ..] => Some(start + 1),
            _ => None,
        }
    }

    pub(crate) fn comment_end(&mut self, start: usize) -> Option<usize> {
        let body = self.rest(start + 2);
        let close = memchr::memchr_iter(b'/', body).find(|&slash| slash > 0 && body[slash - 1] == b'*');
        if close.is_none() {
            self.looked_at(self.text.len());
        }
        close.map(|slash| start + 2 + slash + 1)
    }

    fn closed_on_line(
        &mut self,
        kind: TokenKind,
        start: usize,
        closer: fn(&Self, usize) -> Option<usize>,
    ) -> (TokenKind, usize) {
        closer(self, start).map_or_else(|| (TokenKind::Unclosed, self.line_end(start)), |end| (kind, end))
    }

    pub(crate) fn quoted_end(&self, start: usize) -> Option<usize> {
        let (quote, mut escaped) = (self.byte(start), false);
        self.find_on_line(start + 1, |byte| {
            let closes = byte == quote && !escaped;
            escaped = byte == b'\\' && !escaped;
            closes
        })
    }

    fn pattern_end(&self, start: usize) -> Option<usize> {
        let (mut escaped, mut in_class) = (false, false);
        self.find_on_line(start + 1, |byte| {
            let plain = !escaped;
            escaped = byte == b'\\' && plain;
            if plain && matches!(byte, b'[' | b']') {
                in_class = byte == b'[';
            }
            plain && byte == b'/' && !in_class
        })
    }

    /// The offset after the first byte on this line that `closes`.
    pub(crate) fn find_on_line(&self, start: usize, mut closes: impl FnMut(u8) -> bool) -> Option<usize> {
        let length = self.rest(start).iter().take_while(|&&byte| !is_line_end(byte)).position(|&byte| closes(byte))?;
        Some(start + length + 1)
    }

    fn translated(&mut self, start: usize) -> (TokenKind, usize) {
        match self.quoted_end(start + 2) {
            Some(end) if self.byte(end) == b')' => (TokenKind::Translated, end + 1),
            end => {
                self.looked_at(end.unwrap_or_else(|| self.line_end(start)));
                (TokenKind::Name, start + 1)
            }
        }
    }

    fn percent(&mut self, start: usize) -> (TokenKind, usize) {
        match self.byte(start + 1) {
            b'%' => (TokenKind::Divider, start + 2),
            b'{' => self.code_block(TokenKind::Prologue, start, start + 2),
            b'?' => {
                let brace = self.skip_while(start + 2, is_space);
                self.looked_at(brace);
                match self.byte(brace) {
                    b'{' => self.code_block(TokenKind::Predicate, start, brace + 1),
                    _ => (TokenKind::Stray, start + 1),
                }
            }
            b'<' | b'>' | b'=' | b'0' | b'2' if self.dialect == Dialect::Yacc => (TokenKind::Directive, start + 2),
            letter if letter.is_ascii_alphabetic() => {
                (TokenKind::Directive, self.skip_while(start + 1, |byte| is_word_byte(byte) || byte == b'-'))
            }
            _ => (TokenKind::Stray, start + 1),
        }
    }

    fn tag(&mut self, start: usize, mode: Mode) -> (TokenKind, usize) {
        if let Some(end) = self.tag_end(start) {
            let next = self.skip_while(end, is_space);
            self.looked_at(next);
            if mode == Mode::Declaration || self.byte(next) == b'{' || self.dialect == Dialect::Lrama {
                return (TokenKind::Tag, end);
            }
        }
        (TokenKind::Stray, start + 1)
    }

    fn tag_end(&mut self, start: usize) -> Option<usize> {
        let mut depth = 0;
        // A tag may hold the marks of a grammar, or span lines. Text that does both follows a `<` that is not closed.
        let (mut has_marks, mut has_gone_far) = (false, self.dialect == Dialect::Lr && is_space(self.byte(start + 1)));
        let stop = self.text.len().min(start + MAX_TAG_LEN);
        let last = (start..stop).find(|&offset| {
            match self.byte(offset) {
                b'<' => depth += 1,
                b'>' if self.byte(offset - 1) != b'-' => depth -= 1,
                b'%' | b';' | b'|' => has_marks = true,
                b'\n' | b'\r' | b'{' | b'}' => has_gone_far = true,
                _ => {}
            }
            depth == 0 || (has_marks && has_gone_far)
        });
        self.looked_at(last.unwrap_or(stop));
        if depth == 0 { Some(last? + 1) } else { None }
    }

    fn bracket(&mut self, start: usize) -> (TokenKind, usize) {
        let window = &self.rest(start)[..self.rest(start).len().min(MAX_BRACKET_LEN)];
        let Some(close) = memchr::memchr(b']', window) else {
            self.looked_at(start + window.len());
            return (TokenKind::Stray, start + 1);
        };
        self.looked_at(start + close);
        let inside = self.text[start + 1..start + close].trim_ascii();
        if is_name(inside, self.dialect) {
            (TokenKind::Label, start + close + 1)
        } else if inside.ends_with([';', '}']) {
            // An action in brackets, as backtracking yaccs have: one error, not one for each word.
            (TokenKind::Stray, start + close + 1)
        } else {
            (TokenKind::Stray, start + 1)
        }
    }

    fn number(&self, start: usize) -> (TokenKind, usize) {
        let end = self.skip_while(start, |byte| is_word_byte(byte) || byte == b'.');
        let valid = crate::literal::number(&self.text[start..end]).is_some();
        (if valid { TokenKind::Number } else { TokenKind::Stray }, end)
    }
}

pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

pub(crate) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub(crate) const fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
