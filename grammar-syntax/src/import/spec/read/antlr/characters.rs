//! ANTLR's literals and sets, with their escapes.

use crate::import::Refusal;
use crate::import::cursor::Cursor;
use crate::import::spec::characters::Characters;
use crate::import::spec::expr::Expr;

/// Numbers rather than characters, as old grammars spell halves of UTF-16 pairs.
pub(super) fn literal(cursor: &mut Cursor<'_>) -> Result<Vec<u32>, Refusal> {
    if !cursor.eat("'") {
        return cursor.expected("a literal");
    }
    let mut codes: Vec<u32> = Vec::new();
    while !cursor.eat("'") {
        match (codes.last_mut(), code(cursor, "'")?) {
            (Some(high @ 0xD800..=0xDBFF), low @ 0xDC00..=0xDFFF) => {
                *high = 0x10000 + ((*high - 0xD800) << 10) + (low - 0xDC00)
            }
            (_, code) => codes.push(code),
        }
    }
    Ok(codes)
}

pub(super) fn text(codes: &[u32], is_caseless: bool) -> Expr {
    match codes.iter().map(|&code| char::from_u32(code)).collect::<Option<String>>() {
        Some(text) if is_caseless => Expr::caseless(&text),
        Some(text) => Expr::text(&text),
        None => Expr::NOTHING,
    }
}

pub(super) fn range(ends: (u32, u32), is_caseless: bool) -> Characters {
    if is_caseless { Characters::in_either_case(ends) } else { Characters::new([ends]) }
}

/// After its `[`.
pub(super) fn set(cursor: &mut Cursor<'_>, is_caseless: bool) -> Result<Characters, Refusal> {
    let (mut ranges, mut properties) = (Vec::new(), String::new());
    while !cursor.eat("]") {
        if let Some(open) = [r"\p{", r"\P{"].into_iter().find(|open| cursor.rest.starts_with(open)) {
            let name = cursor.enclosed(open, "}")?;
            let property = format!("{open}{name}}}");
            if name.chars().all(|it| it.is_ascii_alphanumeric() || "_=- ".contains(it))
                && Characters::of_pattern(&property).is_some()
            {
                properties += &property;
            } else {
                cursor.note(format!("patterns have no `{}`, so it is left out of this set", crate::excerpt(&property)));
            }
            continue;
        }
        let from = code(cursor, "]")?;
        let to = if !cursor.rest.starts_with("-]") && cursor.eat("-") { code(cursor, "]")? } else { from };
        ranges.push(range((from, to), is_caseless));
    }
    let plain = Characters::union(&ranges);
    let spelled =
        (!properties.is_empty()).then(|| Characters::of_pattern(&format!("[{}{properties}]", plain.inside_class())));
    Ok(spelled.flatten().unwrap_or(plain))
}

fn code(cursor: &mut Cursor<'_>, close: &str) -> Result<u32, Refusal> {
    let is_escaped = cursor.eat("\\");
    let Some(character) = cursor.rest.chars().next().filter(|&it| it != '\n') else {
        return cursor.expected(&format!("`{close}`"));
    };
    cursor.rest = &cursor.rest[character.len_utf8()..];
    Ok(match character {
        _ if !is_escaped => character.into(),
        'n' => 0xA,
        'r' => 0xD,
        't' => 0x9,
        'b' => 0x8,
        'f' => 0xC,
        'u' => number(cursor)?,
        _ if character.is_alphanumeric() => return cursor.refuse(format!("ANTLR has no escape `\\{character}`")),
        _ => character.into(),
    })
}

/// After `\u`: four digits, or any number in braces.
fn number(cursor: &mut Cursor<'_>) -> Result<u32, Refusal> {
    let digits = if cursor.rest.starts_with('{') {
        cursor.enclosed("{", "}")?
    } else {
        let digits = cursor.rest.get(..4).unwrap_or_default();
        cursor.rest = &cursor.rest[digits.len()..];
        digits
    };
    u32::from_str_radix(digits, 16).map_or_else(|_| cursor.refuse("`\\u` needs four hexadecimal digits"), Ok)
}
