//! Variables, and terminals with their escapes.

use crate::import::cursor::{Cursor, variable};
use crate::import::{Refusal, Term};

/// A variable, or a terminal up to white space or one of `ends`.
pub(super) fn symbol(cursor: &mut Cursor<'_>, ends: &str) -> Result<Term, Refusal> {
    if let Some((name, rest)) = variable(cursor.rest) {
        cursor.rest = rest;
        return Ok(Term::Name(name));
    }
    let mut text = String::new();
    loop {
        text += cursor.take_while(|it| !it.is_whitespace() && !ends.contains(it) && !"'<".contains(it));
        if !cursor.eat("'") {
            return if text.is_empty() {
                cursor.expected("a symbol; write `'<` for the terminal")
            } else {
                Ok(Term::Literal(text))
            };
        }
        let digits = cursor.rest.bytes().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
        let escaped = u32::from_str_radix(&cursor.rest[..digits], 8)
            .map_or(cursor.rest.chars().next(), char::from_u32)
            .filter(|&it| it != '\0');
        let Some(escaped) = escaped else { return cursor.expected("a character after the apostrophe") };
        cursor.rest = &cursor.rest[if digits > 0 { digits } else { escaped.len_utf8() }..];
        text.push(escaped);
    }
}
