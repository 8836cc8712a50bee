//! Finds the end of host-language code, and the references to symbols inside it.

use std::ops::Range;

use super::{Lexer, is_line_end, is_word_byte};
use crate::ast::{Reference, Target};
use crate::{Dialect, Flaw, ItemRef, Local, TokenKind};

#[derive(Default)]
pub(crate) struct CodeDetails {
    pub(crate) references: Vec<Reference>,
    pub(crate) strays: Vec<Local>,
    pub(crate) flaws: Vec<(Local, Flaw)>,
    /// Whether `%%` starts a line inside the braces, outside their comments and strings.
    pub(super) holds_divider: bool,
    /// For each of `'`, `"` and `` ` ``: none opens a string before this offset, as one was found unclosed.
    quotes_fail_before: [usize; 3],
}

/// Each `$` and `@` of some code, outside its comments and strings.
pub struct Sigils {
    pub references: Vec<Reference>,
    /// Those that start no reference.
    pub strays: Vec<Local>,
}

impl Sigils {
    /// Reads the `code` token of a yacc file again. A tree keeps only the references, and only those of actions.
    pub fn of(item: ItemRef<'_>, code: Local) -> Sigils {
        let mut lexer = Lexer::new(item.text(Local { start: 0, ..code }), Dialect::Yacc, false);
        let brace = lexer.skip_while(code.start as usize, |byte| byte != b'{');
        lexer.code_end(brace + 1, false);
        Sigils { references: lexer.code.references, strays: lexer.code.strays }
    }
}

/// The bytes that can start anything of interest.
const MARKS: [bool; 256] = {
    let (mut table, marks, mut index) = ([false; 256], b"{}'\"`/$@%", 0);
    while index < marks.len() {
        table[marks[index] as usize] = true;
        index += 1;
    }
    table
};

const MAX_DELIMITER_LEN: usize = 16;

impl Lexer<'_> {
    pub(crate) fn code_block(&mut self, kind: TokenKind, start: usize, body: usize) -> (TokenKind, usize) {
        self.code = CodeDetails::default();
        match self.code_end(body, kind == TokenKind::Prologue) {
            Some(end) if !self.closes_in_epilogue(start, end) => (kind, end),
            _ => self.unclosed_block(start),
        }
    }

    fn code_end(&mut self, mut offset: usize, is_prologue: bool) -> Option<usize> {
        let mut depth: usize = 0;
        loop {
            let mark = self.skip_while(offset, |byte| !MARKS[usize::from(byte)]);
            offset = mark + 1;
            match self.rest(mark) {
                [] => break,
                [b'%', b'}', ..] if is_prologue => return Some(mark + 2),
                [b'%', b'%', ..] if !is_prologue && self.starts_line(mark) => self.code.holds_divider = true,
                [b'}', ..] if depth == 0 && !is_prologue => return Some(offset),
                [b'{', ..] => depth += 1,
                [b'%', ..] if self.byte(mark - 1) == b'<' && self.byte(mark - 2) != b'<' => depth += 1,
                [b'}', ..] | [b'%', b'>', ..] => depth = depth.saturating_sub(1),
                [b'/', b'/', ..] => offset = self.continued_line_end(mark),
                [b'/', b'*' | b'\\', ..] => offset = self.host_comment_end(mark)?,
                [b'"', ..] => offset = self.string_end(mark)?,
                [b'\'', ..] => offset = self.digits_end(mark).unwrap_or_else(|| self.host_quoted_end(mark)),
                [b'`', ..] => offset = self.backquoted_end(mark),
                [b'$' | b'@', ..] if !is_prologue => match self.reference(mark) {
                    Some(reference) => {
                        offset = reference.range.end as usize;
                        self.code.references.push(reference);
                    }
                    None => self.code.strays.push(Local::new(mark, offset)),
                },
                _ => {}
            }
        }
        self.looked_at(offset);
        None
    }

    /// The end of the line, past any line ends that a backslash joins.
    pub(super) fn continued_line_end(&self, start: usize) -> usize {
        let mut end = self.line_end(start);
        while end < self.text.len() && self.byte(end - 1) == b'\\' {
            end = self.line_end(self.after_line_end(end));
        }
        end
    }

    pub(super) fn after_line_end(&self, end: usize) -> usize {
        end + if self.rest(end).starts_with(b"\r\n") { 2 } else { 1 }
    }

    /// An unclosed quote is passed over alone, so that it does not take the closing brace with it.
    fn host_quoted_end(&mut self, start: usize) -> usize {
        let quote = self.byte(start);
        let slot = usize::from(quote == b'"');
        if start < self.code.quotes_fail_before[slot] {
            return start + 1;
        }
        let mut offset = start + 1;
        loop {
            offset = self.skip_while(offset, |byte| byte != quote && byte != b'\\' && !is_line_end(byte));
            match self.byte(offset) {
                b'\\' => offset = self.host_escape_end(offset),
                byte if byte == quote => return offset + 1,
                _ => break,
            }
        }
        self.looked_at(offset);
        self.code.quotes_fail_before[slot] = offset;
        let range = Local::new(start, start + 1);
        match quote {
            b'"' => self.code.flaws.push((range, Flaw::Unclosed("string", "\""))),
            // A lone apostrophe is a Rust lifetime or an ML type variable, unless Bison has to read it.
            _ if self.dialect == Dialect::Yacc => self.code.flaws.push((range, Flaw::Unclosed("character", "'"))),
            _ => {}
        }
        start + 1
    }

    /// `None` for a raw string that is never closed.
    fn string_end(&mut self, quote: usize) -> Option<usize> {
        let Some(closer) = self.raw_string_closer(quote) else { return Some(self.host_quoted_end(quote)) };
        let Some(length) = memchr::memmem::find(self.rest(quote + 1), closer.as_bytes()) else {
            self.looked_at(self.text.len());
            return None;
        };
        let end = quote + 1 + length + closer.len();
        let last_quote = quote + 1 + length + closer.find('"').unwrap_or_default();
        if self.quoted_end(quote) != Some(last_quote + 1) {
            self.looked_at(self.line_end(end));
            self.bison_refuses(quote, quote + 1, "this raw string");
        }
        Some(end)
    }

    /// What ends C++'s `R"x( … )x"` or Rust's `r#" … "#`, if `quote` opens one.
    fn raw_string_closer(&mut self, quote: usize) -> Option<String> {
        let before = &self.text[..quote];
        if before.ends_with('R') {
            let word = before.bytes().rev().take(4).take_while(|&byte| is_word_byte(byte)).count();
            self.looked_at(quote + MAX_DELIMITER_LEN);
            let length = self.rest(quote + 1).iter().take(MAX_DELIMITER_LEN + 1).position(|&byte| byte == b'(')?;
            let delimiter = &self.text[quote + 1..quote + 1 + length];
            let is_raw = ["R", "LR", "uR", "UR", "u8R"].contains(&&before[quote - word..])
                && delimiter.bytes().all(|byte| byte.is_ascii_graphic() && !matches!(byte, b'"' | b')' | b'\\'));
            return is_raw.then(|| format!("){delimiter}\""));
        }
        let unfenced = before.trim_end_matches('#');
        (unfenced.len() < before.len() && unfenced.ends_with('r')).then(|| format!("\"{}", &before[unfenced.len()..]))
    }

    /// Go's and D's raw strings.
    fn backquoted_end(&mut self, start: usize) -> usize {
        if start < self.code.quotes_fail_before[2] {
            return start + 1;
        }
        let rest = self.rest(start + 1);
        let Some(length) = memchr::memchr(b'`', rest) else {
            self.looked_at(self.text.len());
            self.code.quotes_fail_before[2] = self.text.len();
            self.failed_scans += 1;
            return start + 1;
        };
        let count = |mark: u8| memchr::memchr_iter(mark, &rest[..length]).count();
        if count(b'{') != count(b'}') || count(b'"') % 2 == 1 || count(b'\'') % 2 == 1 {
            self.bison_refuses(start, start + 1, "this raw string");
        }
        start + length + 2
    }

    /// The end of a number such as `1'000`, if the apostrophe at `quote` is inside one.
    fn digits_end(&mut self, quote: usize) -> Option<usize> {
        let before = &self.text.as_bytes()[..quote];
        let start = quote - before.iter().rev().take_while(|&&byte| is_word_byte(byte)).count();
        if !self.byte(start).is_ascii_digit() || !self.byte(quote + 1).is_ascii_hexdigit() {
            return None;
        }
        let end = self.skip_while(quote, |byte| is_word_byte(byte) || byte == b'\'');
        // Bison takes an even number of them for character literals, which does no harm.
        if self.text[quote..end].matches('\'').count() % 2 == 1 {
            self.bison_refuses(start, end, "an apostrophe between digits");
        }
        Some(end)
    }

    fn bison_refuses(&mut self, start: usize, end: usize, what: &'static str) {
        if self.dialect == Dialect::Yacc {
            self.code.flaws.push((Local::new(start, end), Flaw::BisonRefuses(what)));
        }
    }

    fn reference(&mut self, sigil: usize) -> Option<Reference> {
        let is_yacc = self.dialect != Dialect::Lr;
        let typed = self.rest(sigil).starts_with(b"$<") && !(is_yacc && self.byte(sigil + 2) == b'>');
        let start = if typed { self.tag_end(sigil + 1).unwrap_or(sigil + 1) } else { sigil + 1 };
        let reference = |target, key: Range<usize>, end| Reference {
            range: Local::new(sigil, end),
            key: Local::new(key.start, key.end),
            target,
        };
        let found = match self.rest(start) {
            [b'$', ..] => reference(Target::Result, start..start + 1, start + 1),
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => {
                let end = self.skip_while(start + 1, |byte| byte.is_ascii_digit());
                reference(Target::Position(self.text[start..end].parse().unwrap_or(i64::MAX)), start..end, end)
            }
            [b'[', ..] => {
                let name_end = self.name_end(start + 1);
                let end = self.skip_while(name_end, |byte| byte == b'\'' && self.dialect == Dialect::Lr);
                self.looked_at(end);
                if name_end == start + 1 || self.byte(end) != b']' {
                    return None;
                }
                reference(Target::Name, start + 1..end, end + 1)
            }
            _ => {
                // `$a.field` and `$a-1` mean `$a`.
                let is_plain =
                    |letter: char| (letter.is_alphanumeric() && (letter.is_ascii() || !is_yacc)) || letter == '_';
                let name = &self.text[start..];
                let end = start + name.find(|letter| !is_plain(letter)).unwrap_or(name.len());
                if end == start {
                    return None;
                }
                reference(Target::Name, start..end, end)
            }
        };
        Some(found)
    }
}
