//! Cuts C-like code into words, and leaves out its comments.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    Number,
    Character,
    String,
    Mark,
}

#[derive(Clone, Debug)]
pub(crate) struct Word<'t> {
    pub(crate) kind: Kind,
    /// Owned only where a macro has pasted it together.
    pub(crate) text: Cow<'t, str>,
    pub(crate) start: usize,
    /// If a line has ended since the word before, outside comments: where the line after that word's starts.
    pub(crate) line_break: Option<usize>,
}

impl Word<'_> {
    pub(crate) fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub(super) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// The bytes of a string or a character.
    pub(crate) fn value(&self) -> Vec<u8> {
        let (mut rest, mut value) = (self.text.as_bytes().get(1..self.text.len() - 1).unwrap_or_default(), Vec::new());
        while let Some((&first, after)) = rest.split_first() {
            let (byte, length) = if first == b'\\' { escape(after) } else { (first, 0) };
            value.push(byte);
            rest = &after[length..];
        }
        value
    }
}

/// The byte that the text after a backslash stands for, and how much of that text it takes.
pub(crate) fn escape(text: &[u8]) -> (u8, usize) {
    let number = |skipped: usize, radix: u32, most: usize| {
        let digits = text[skipped..].iter().take(most).map_while(|&it| char::from(it).to_digit(radix));
        let (value, count) = digits.fold((0, 0), |(value, count), digit| (value * radix + digit, count + 1));
        (value as u8, skipped + count)
    };
    match text {
        [] => (b'\\', 0),
        [b'0'..=b'7', ..] => number(0, 8, 3),
        [b'x', digit, ..] if digit.is_ascii_hexdigit() => number(1, 16, 2),
        [letter, ..] => {
            (b"abfnrtv".iter().position(|it| it == letter).map_or(*letter, |it| b"\x07\x08\x0c\n\r\t\x0b"[it]), 1)
        }
    }
}

pub(super) fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

pub(crate) fn words(code: &str) -> impl Iterator<Item = Word<'_>> {
    let (bytes, mut at) = (code.as_bytes(), 0);
    std::iter::from_fn(move || {
        let mut line_break = None;
        loop {
            at += match &bytes[at..] {
                [] => return None,
                [b'\n', ..] => {
                    line_break.get_or_insert(at + 1);
                    1
                }
                [b'\\', b'\n', ..] => 2,
                [b'\\', b'\r', b'\n', ..] => 3,
                [0..=b' ', ..] => 1,
                [b'/', b'/', rest @ ..] => 2 + code[at + 2..].find('\n').unwrap_or(rest.len()),
                [b'/', b'*', rest @ ..] => 2 + code[at + 2..].find("*/").map_or(rest.len(), |end| end + 2),
                _ => break,
            };
        }
        let (start, (kind, length)) = (at, first_word(&bytes[at..]));
        at += length;
        Some(Word { kind, text: Cow::Borrowed(&code[start..at]), start, line_break })
    })
}

fn first_word(text: &[u8]) -> (Kind, usize) {
    let letters = || text.iter().take_while(|&&it| is_letter(it)).count();
    match text {
        [b'0'..=b'9', ..] => (Kind::Number, letters()),
        [first, ..] if is_letter(*first) => (Kind::Name, letters()),
        [b'"', ..] => quoted(text, Kind::String),
        [b'\'', ..] => quoted(text, Kind::Character),
        [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] => (Kind::Mark, 3),
        [b'-', b'>', ..]
        | [b'=' | b'!' | b'<' | b'>' | b'+' | b'-' | b'*' | b'/' | b'%' | b'&' | b'|' | b'^', b'=', ..] => {
            (Kind::Mark, 2)
        }
        [first, second, ..] if first == second && b"+-<>&|:#".contains(first) => (Kind::Mark, 2),
        _ => (Kind::Mark, 1),
    }
}

/// A quote that nothing closes takes the rest of its line, as a mark.
fn quoted(text: &[u8], kind: Kind) -> (Kind, usize) {
    let mut at = 1;
    loop {
        at += match &text[at..] {
            [] | [b'\n', ..] => return (Kind::Mark, at),
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', _, ..] => 2,
            [byte, ..] if *byte == text[0] => return (kind, at + 1),
            _ => 1,
        };
    }
}

/// The index of the bracket that closes the one that `words` starts with.
pub(super) fn closing(words: &[Word<'_>]) -> Option<usize> {
    let mut depth = 0;
    words.iter().position(|word| {
        depth += nesting(word);
        depth <= 0
    })
}

/// The index of the first `mark` outside brackets.
pub(super) fn find_outside(words: &[Word<'_>], mark: &str) -> Option<usize> {
    let mut depth = 0;
    words.iter().position(|word| {
        let is_found = depth <= 0 && word.is(mark);
        depth += nesting(word);
        is_found
    })
}

pub(super) fn split_outside<'w, 't>(mut words: &'w [Word<'t>], mark: &str) -> Vec<&'w [Word<'t>]> {
    let mut parts = Vec::new();
    while let Some(index) = find_outside(words, mark) {
        parts.push(&words[..index]);
        words = &words[index + 1..];
    }
    parts.push(words);
    parts
}

fn nesting(word: &Word<'_>) -> isize {
    match &*word.text {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}
