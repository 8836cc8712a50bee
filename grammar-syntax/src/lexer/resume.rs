//! Where reading takes up again after a brace or comment that is never closed.

use super::{Lexer, is_line_end, is_space};
use crate::{Dialect, TokenKind};

impl Lexer<'_> {
    pub(super) fn unclosed_block(&mut self, start: usize) -> (TokenKind, usize) {
        self.failed_scans += 1;
        let mut end = self.line_end(start);
        loop {
            let first = self.skip_while(end, is_space);
            if first == self.text.len() || self.resumes_at(end, first) {
                self.looked_at(first);
                return (TokenKind::Unclosed, end);
            }
            end = self.line_end(first);
        }
    }

    /// Whether the line whose first mark is at `first` looks like grammar rather than host code.
    fn resumes_at(&mut self, previous_line_end: usize, first: usize) -> bool {
        let blank = &self.text.as_bytes()[previous_line_end..first];
        let indent = blank.iter().rev().take_while(|&&byte| !is_line_end(byte)).count();
        match self.rest(first) {
            [b'%', next, ..] => matches!(next, b'%' | b'{') || next.is_ascii_alphabetic(),
            [b'|', next, ..] => !matches!(next, b'|' | b'='),
            _ => indent <= self.indent && self.looks_like_head(first),
        }
    }

    fn looks_like_head(&mut self, start: usize) -> bool {
        let name_end = self.name_end(start);
        if name_end == start || &self.text[start..name_end] == "default" {
            return false;
        }
        let mut end = self.primes_end(name_end);
        let closer = match self.byte(end) {
            b'(' => Some(b')'),
            b'[' => Some(b']'),
            b'<' => Some(b'>'),
            _ => None,
        };
        if let Some(closer) = closer {
            end = self.find_on_line(end, |byte| byte == closer).unwrap_or(end);
        }
        let arrow = self.skip_while(end, is_space);
        self.looked_at(arrow.max(self.line_end(start)));
        match self.rest(arrow) {
            [b':', b':', next, ..] => *next == b'=',
            [b'-', ..] if self.dialect == Dialect::Yacc => false,
            _ => self.arrow_end(arrow).is_some(),
        }
    }
}
