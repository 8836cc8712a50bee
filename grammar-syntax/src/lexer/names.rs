//! Where a name starts and ends.

use super::{Lexer, is_space, is_word_byte};
use crate::{Dialect, TokenKind};

/// The bytes that go on a name wherever they stand.
const IS_IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 128 {
        table[byte as usize] = is_word_byte(byte) || byte == b'.';
        byte += 1;
    }
    table
};

/// Whether `text` is one name, in a file of this dialect.
pub fn is_name(text: &str, dialect: Dialect) -> bool {
    let portable = text.is_ascii() && !text.ends_with('\'');
    !text.is_empty()
        && Lexer::new(text, dialect, false).name_or_stray(0) == (TokenKind::Name, text.len())
        && (dialect == Dialect::Lr || portable)
}

impl Lexer<'_> {
    pub(super) fn name_or_stray(&mut self, start: usize) -> (TokenKind, usize) {
        let end = self.name_end(start);
        match &self.text[start..end] {
            "" => {
                let stray = self.text[start..].chars().next().unwrap_or_default();
                // Text pasted from a page or a word processor brings no-break spaces along.
                let blank = stray.is_whitespace() && self.dialect == Dialect::Lr;
                (if blank { TokenKind::Whitespace } else { TokenKind::Stray }, start + stray.len_utf8())
            }
            "ε" => (TokenKind::Epsilon, end),
            dots if self.dialect == Dialect::Lr && dots.bytes().all(|byte| byte == b'.') => (TokenKind::Stray, end),
            _ => (TokenKind::Name, self.primes_end(end)),
        }
    }

    /// `start` itself where no name starts there.
    pub(super) fn name_end(&self, start: usize) -> usize {
        if matches!(self.byte(start), b'0'..=b'9' | b'-') {
            return start;
        }
        let mut end = start;
        loop {
            end = self.skip_while(end, |byte| IS_IN_NAME[usize::from(byte)]);
            end += match self.byte(end) {
                b'-' if self.byte(end + 1) != b'>' => 1,
                0x80.. => match self.text[end..].chars().next() {
                    Some(letter) if letter.is_alphanumeric() || (end > start && is_combining(letter)) => {
                        letter.len_utf8()
                    }
                    _ => return end,
                },
                _ => return end,
            };
        }
    }

    pub(super) fn primes_end(&mut self, name_end: usize) -> usize {
        let end = self.skip_while(name_end, |byte| byte == b'\'');
        if end == name_end {
            return end;
        }
        self.looked_at(end);
        let is_character_literal = end == name_end + 1 && self.byte(end + 1) == b'\'';
        let are_primes = match self.byte(end) {
            _ if is_character_literal && self.dialect != Dialect::Lr => false,
            b')' | b',' => !is_character_literal,
            // Real yacc has `name';'`.
            b'|' | b';' if is_character_literal && is_space(self.byte(end + 2)) => false,
            0 | b'|' | b';' => true,
            next => is_space(next) || self.arrow_end(end).is_some(),
        };
        if are_primes { end } else { name_end }
    }
}

/// Accents that follow their letter, as in text saved in decomposed form.
fn is_combining(character: char) -> bool {
    ('\u{300}'..='\u{36f}').contains(&character)
}
