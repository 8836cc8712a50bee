//! Whether a brace is really closed, and where reading takes up again after a brace or comment that is not.

use super::{Lexer, Mode, is_line_end, is_space};
use crate::{Dialect, TokenKind};

/// What the text after a closing brace looks like.
enum Sequel {
    Grammar,
    HostCode,
    Unclear,
}

impl Lexer<'_> {
    /// Whether the block from `start` to `end` is an unclosed one that has run into a spare `}` in the epilogue,
    /// such as the end of a namespace. Bison lets code hold a `%%` line, so that alone does not tell.
    pub(super) fn closes_in_epilogue(&mut self, start: usize, end: usize) -> bool {
        self.code.holds_divider
            && match self.sequel(end) {
                Sequel::Grammar => false,
                Sequel::HostCode => true,
                Sequel::Unclear => self.holds_grammar(start, end),
            }
    }

    /// Whether a line of the block, other than `%%`, looks like the start or the end of a rule or declaration.
    fn holds_grammar(&mut self, start: usize, end: usize) -> bool {
        let mut line_end = self.line_end(start);
        loop {
            let first = self.skip_while(line_end, is_space);
            if first >= end {
                return false;
            }
            if self.byte(first) == b';' || (!self.rest(first).starts_with(b"%%") && self.resumes_at(line_end, first)) {
                return true;
            }
            line_end = self.line_end(first);
        }
    }

    /// Judges by the first punctuation, as C's words look like symbols.
    fn sequel(&mut self, mut offset: usize) -> Sequel {
        loop {
            // Cutting a block of code here would recurse.
            if matches!(self.byte(offset), b'%' | b'{' | b'|' | b';') {
                self.looked_at(offset);
                return Sequel::Grammar;
            }
            let token = self.token(offset, Mode::Declaration);
            match token.kind {
                TokenKind::Arrow => return Sequel::Grammar,
                TokenKind::Label | TokenKind::Tag | TokenKind::Comma => {}
                kind if kind.is_trivia() || kind.is_symbol() => {}
                TokenKind::End => return Sequel::Unclear,
                // Groups, calls and operators look like C too.
                _ if self.dialect == Dialect::Lr => return Sequel::Unclear,
                _ => return Sequel::HostCode,
            }
            offset = token.range.end as usize;
        }
    }

    pub(crate) fn unclosed_block(&mut self, start: usize) -> (TokenKind, usize) {
        self.failed_scans += 1;
        let mut end = self.line_end(start);
        let mut previous_comment_end = start;
        loop {
            let mut first = self.skip_while(end, is_space);
            if self.rest(first).starts_with(b"%%")
                && let Some(comment_end) = self.end_of_comment_around(previous_comment_end, first)
            {
                first = comment_end;
                previous_comment_end = comment_end;
            } else if first == self.text.len() || self.resumes_at(end, first) {
                self.looked_at(first);
                return (TokenKind::Unclosed, end);
            }
            end = self.line_end(first);
        }
    }

    /// The end of a comment that opens after `start` and holds `offset`.
    fn end_of_comment_around(&mut self, start: usize, offset: usize) -> Option<usize> {
        let open = start + self.text[start..offset].rfind("/*")?;
        let end = self.comment_end(open)?;
        self.looked_at(end);
        // A second opener shows that the end belongs to a later comment.
        (offset < end && !self.text[offset..end].contains("/*")).then_some(end)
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
            [b'-', ..] if self.dialect != Dialect::Lr => false,
            _ => self.arrow_end(arrow).is_some(),
        }
    }
}
