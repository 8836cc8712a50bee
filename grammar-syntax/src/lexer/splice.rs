//! Comments and escapes in host code that are split by a backslash at the end of a line, as C allows.

use super::{Lexer, is_line_end};

impl Lexer<'_> {
    /// The end of the comment that the `/` at `slash` opens, or just after it if it opens none. `None` if unclosed.
    pub(super) fn host_comment_end(&mut self, slash: usize) -> Option<usize> {
        let second = self.after_splices(slash + 1);
        match self.byte(second) {
            b'/' => return Some(self.continued_line_end(second)),
            b'*' => {}
            _ => return Some(slash + 1),
        }
        let mut offset = second + 1;
        while let Some(length) = memchr::memchr(b'*', self.rest(offset)) {
            offset = self.after_splices(offset + length + 1);
            if self.byte(offset) == b'/' {
                return Some(offset + 1);
            }
        }
        self.looked_at(self.text.len());
        None
    }

    /// The end of the escape, or of the joined line end, that starts at `backslash`.
    pub(super) fn host_escape_end(&mut self, backslash: usize) -> usize {
        let escaped = self.after_splices(backslash + 1);
        self.after_line_end(escaped)
    }

    fn after_splices(&mut self, mut offset: usize) -> usize {
        while self.byte(offset) == b'\\' && is_line_end(self.byte(offset + 1)) {
            offset = self.after_line_end(offset + 1);
        }
        self.looked_at(offset);
        offset
    }
}
