//! Shows the characters that would steer a terminal, break a line or turn the text around them.
//!
//! Each becomes one mark, so text that was laid out by counting characters stays aligned.

use std::borrow::Cow;

/// Controls, the separators of lines and paragraphs, and the marks of direction.
pub fn is_control(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// With a mark for every control.
pub fn line(text: &str) -> Cow<'_, str> {
    marked(text, &[])
}

/// Keeps the ends of lines.
pub fn lines(text: &str) -> Cow<'_, str> {
    marked(text, &['\n'])
}

/// Keeps tabs too, for text that its author has laid out.
pub fn source(text: &str) -> Cow<'_, str> {
    marked(text, &['\n', '\t'])
}

pub fn has_control(text: &str) -> bool {
    !is_printable_ascii(text) && text.contains(is_control)
}

/// With no early exit, many bytes are tested at once.
fn is_printable_ascii(text: &str) -> bool {
    text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'))
}

fn marked<'a>(text: &'a str, kept: &[char]) -> Cow<'a, str> {
    let is_marked = |character: char| is_control(character) && !kept.contains(&character);
    if is_printable_ascii(text) || !text.contains(is_marked) {
        return Cow::Borrowed(text);
    }
    let text = if kept.is_empty() { text } else { &text.replace("\r\n", "\n") };
    text.chars().map(|character| if is_marked(character) { mark(character) } else { character }).collect()
}

/// Unicode has a picture of each control of ASCII.
fn mark(control: char) -> char {
    match control {
        '\0'..='\x1f' => char::from_u32('␀' as u32 + control as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f' => '␡',
        _ => char::REPLACEMENT_CHARACTER,
    }
}

/// With Rust's escape for every control. That says which it is, and suits text that is in no column.
pub fn escaped(characters: impl Iterator<Item = char>) -> String {
    let mut shown = String::new();
    for character in characters {
        if is_control(character) { shown.extend(character.escape_default()) } else { shown.push(character) }
    }
    shown
}
