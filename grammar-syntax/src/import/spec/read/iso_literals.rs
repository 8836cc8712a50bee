//! The ways in which ISO's, Wirth's and Go's EBNF write a literal.

use super::shared::{quoted, string_len};
use crate::import::cursor::Cursor;
use crate::import::spec::characters::Characters;
use crate::import::spec::expr::Expr;

/// In one literal. A longer run would be searched again from each of its quotes.
const MAX_DOUBLED_QUOTES: usize = 100;

/// What a backslash does between double quotes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Escapes {
    None,
    Go,
    /// Go's, which the text does not show beyond doubt.
    Guessed,
}

pub(super) fn literal(cursor: &mut Cursor<'_>, escapes: Escapes) -> Option<Expr> {
    if cursor.rest.starts_with('`') {
        return cursor.enclosed("`", "`").ok().map(Expr::text);
    } else if escapes == Escapes::None || !cursor.rest.starts_with('"') {
        return with_doubled_quotes(cursor);
    }
    let len = Some(string_len(&cursor.rest.as_bytes()[1..], b'"')).filter(|&len| len > 0)?;
    let (written, rest) = (&cursor.rest[1..len], &cursor.rest[1 + len..]);
    if !written.contains('\\') {
        return with_doubled_quotes(cursor);
    }
    let value = unescaped(written)?;
    // A reading in which the backslash is plain would be short of a quote.
    if escapes == Escapes::Guessed && !written.contains("\\\"") {
        let shown = crate::excerpt(written);
        cursor.note(format!("`{shown}` is read with Go's escapes; `--from iso` takes it as it stands"));
    }
    cursor.rest = rest;
    // No literal of `.lr` can hold that character.
    if value == "\0" {
        Some(Expr::Set(Characters::of(['\0'])))
    } else {
        (!value.contains('\0')).then(|| Expr::text(&value))
    }
}

/// Wirth writes a quote in a literal twice.
fn with_doubled_quotes(cursor: &mut Cursor<'_>) -> Option<Expr> {
    let quote = cursor.rest.get(..1).filter(|first| matches!(*first, "\"" | "'"))?;
    let mut rest = cursor.rest;
    let mut parts = Vec::new();
    while let Some(inside) = rest.strip_prefix(quote) {
        let end = inside.find(|it| it == '\n' || quote.contains(it)).filter(|&end| inside[end..].starts_with(quote));
        let Some(end) = end.filter(|_| parts.len() <= MAX_DOUBLED_QUOTES) else {
            return quoted(cursor).map(Expr::text);
        };
        parts.push(&inside[..end]);
        rest = &inside[end + 1..];
    }
    // As in `""" {character} """`, where each quote stands bare.
    let is_bare = matches!(parts[..], ["", next, ..] if next.starts_with([' ', '|', ')', ']', '}']));
    if parts.len() == 1 || is_bare || parts.iter().any(|part| part.ends_with('\\')) {
        return quoted(cursor).map(Expr::text);
    } else if !parts.contains(&"") {
        cursor.note(format!("`{quote}{quote}` is read as a quote in one literal; put a blank between two literals"));
    }
    cursor.rest = rest;
    Some(Expr::text(&parts.join(quote)))
}

/// `None` for an escape that Go has not, and for bytes that are no text.
fn unescaped(mut written: &str) -> Option<String> {
    let mut bytes = Vec::new();
    while let Some((plain, escape)) = written.split_once('\\') {
        bytes.extend(plain.bytes());
        let number = |from, to, radix| u32::from_str_radix(escape.get(from..to)?, radix).ok();
        let (len, code) = match escape.bytes().next()? {
            b'0'..=b'7' => (3, number(0, 3, 8)?),
            b'x' => (3, number(1, 3, 16)?),
            b'u' => (5, number(1, 5, 16)?),
            b'U' => (9, number(1, 9, 16)?),
            letter => (1, b"\x07\x08\x0c\n\r\t\x0b\\\""[r#"abfnrtv\""#.find(char::from(letter))?].into()),
        };
        if escape.starts_with(['u', 'U']) {
            bytes.extend(char::from_u32(code)?.to_string().bytes());
        } else {
            bytes.push(u8::try_from(code).ok()?);
        }
        written = &escape[len..];
    }
    String::from_utf8(bytes).ok().map(|text| text + written)
}
