//! The values of quoted literals and numbers.

use std::borrow::Cow;
use std::iter::Peekable;
use std::str::Chars;

/// The text that a literal stands for, given with its quotes. `None` if an escape is invalid.
pub fn unquote(literal: &str) -> Option<Cow<'_, str>> {
    let body = literal.get(1..literal.len().checked_sub(1)?)?;
    if !body.contains('\\') {
        return Some(Cow::Borrowed(body));
    }
    let mut value = String::with_capacity(body.len());
    let mut characters = body.chars().peekable();
    while let Some(character) = characters.next() {
        value.push(if character == '\\' { escaped(&mut characters)? } else { character });
    }
    Some(Cow::Owned(value))
}

/// Where in a valid literal the byte at `offset` of its value is written.
pub fn written_offset(literal: &str, offset: usize) -> usize {
    let (mut rest, mut value_len) = (literal[1..literal.len() - 1].chars().peekable(), 0);
    while let Some(character) = rest.next_if(|_| value_len < offset) {
        value_len += if character == '\\' { escaped(&mut rest).unwrap_or(character) } else { character }.len_utf8();
    }
    literal.len() - 1 - rest.map(char::len_utf8).sum::<usize>()
}

/// Writes `value` as a literal that [`unquote`] reads back.
pub fn quote(value: &str, mark: char) -> String {
    let mut literal = String::from(mark);
    for character in value.chars() {
        match character {
            '\n' => literal.push_str("\\n"),
            '\t' => literal.push_str("\\t"),
            '\r' => literal.push_str("\\r"),
            _ if character == mark || character == '\\' => literal.extend(['\\', character]),
            _ if character.is_control() => literal.push_str(&format!("\\{:03o}", character as u32)),
            _ => literal.push(character),
        }
    }
    literal.push(mark);
    literal
}

/// A decimal or `0x` number. `None` past 32 bits.
pub fn number(text: &str) -> Option<u32> {
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

fn escaped(rest: &mut Peekable<Chars<'_>>) -> Option<char> {
    if rest.peek()?.is_digit(8) {
        return code_point(rest, 8, 1, 3);
    }
    match rest.next()? {
        'a' => Some('\x07'),
        'b' => Some('\x08'),
        'f' => Some('\x0c'),
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        'v' => Some('\x0b'),
        'x' => code_point(rest, 16, 1, usize::MAX),
        'u' => code_point(rest, 16, 4, 4),
        'U' => code_point(rest, 16, 8, 8),
        same @ ('\\' | '\'' | '"' | '?') => Some(same),
        _ => None,
    }
}

fn code_point(rest: &mut Peekable<Chars<'_>>, radix: u32, least: usize, most: usize) -> Option<char> {
    let digits: String = std::iter::from_fn(|| rest.next_if(|digit| digit.is_digit(radix))).take(most).collect();
    let value = u32::from_str_radix(&digits, radix).ok().filter(|&value| digits.len() >= least && value != 0)?;
    char::from_u32(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_name_the_same_character() {
        for literal in [r"'\n'", r"'\012'", r"'\x0a'", r"'\x0000000000a'", r"'\u000a'"] {
            assert_eq!(unquote(literal).as_deref(), Some("\n"), "{literal}");
        }
    }

    #[test]
    fn invalid_escapes_have_no_value() {
        for literal in [r"'\q'", r"'\0'", r"'\u12'", r"'\ud800'", r"'\x'"] {
            assert_eq!(unquote(literal), None, "{literal}");
        }
    }

    #[test]
    fn quoting_round_trips() {
        let value = "a\"'\\\n\u{1}7é";
        for mark in ['"', '\''] {
            assert_eq!(unquote(&quote(value, mark)).as_deref(), Some(value));
        }
    }
}
