//! The pieces that several readers have in common.

use crate::import::cursor::Cursor;
use crate::import::doubt::Doubt;
use crate::import::spec::characters::Characters;
use crate::import::spec::expr::{Count, Expr};
use crate::import::spec::rules::{Rule, Spec};
use crate::import::{Entry, Refusal, ellipsis};

pub(super) const ELLIPSIS: &str = "an ellipsis leaves alternatives out; write them all";

pub(super) fn is_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// A rule that starts here, with the comments in front of it.
pub(super) fn begin_rule(cursor: &mut Cursor<'_>, name: &str) -> Rule {
    Rule { entries: std::mem::take(&mut cursor.entries), ..Rule::new(name, Expr::EMPTY, cursor.line()) }
}

/// The notes on a rule go in front of it, and its comments behind.
pub(super) fn end_rule(cursor: &mut Cursor<'_>, spec: &mut Spec, mut rule: Rule) {
    rule.entries.extend(cursor.entries.extract_if(.., |entry| matches!(entry, Entry::Note(_))));
    spec.add(rule);
}

/// Refuses the text if a doubt remains, now that all names are known.
pub(super) fn finish(mut cursor: Cursor<'_>, mut spec: Spec) -> Result<Spec, Refusal> {
    let defined = spec.rules.iter().map(|rule| &*rule.name).collect();
    let used = spec.rules.iter().flat_map(|rule| rule.body.names()).collect();
    cursor.refuse_doubts(&defined, &used)?;
    spec.tail.append(&mut cursor.entries);
    Ok(spec)
}

/// Items up to where `ends` holds, in alternatives that one of `bars` parts.
pub(super) fn alternatives<'t>(
    cursor: &mut Cursor<'t>,
    bars: &[&str],
    ends: impl Fn(&Cursor<'t>) -> bool,
    mut item: impl FnMut(&mut Cursor<'t>) -> Result<Expr, Refusal>,
) -> Result<Expr, Refusal> {
    let (mut all, mut items) = (Vec::new(), Vec::new());
    while cursor.skip()? && !ends(cursor) {
        if cursor.eat_any(bars) {
            all.push(Expr::sequence(std::mem::take(&mut items)));
        } else {
            items.push(item(cursor)?);
        }
    }
    all.push(Expr::sequence(items));
    Ok(Expr::choice(all))
}

/// Applies the `?`, `*` and `+` that come next.
pub(super) fn with_operators(cursor: &mut Cursor<'_>, item: Expr) -> Result<Expr, Refusal> {
    cursor.skip()?;
    Ok(item.repeated(Count::of_operators(cursor.take_while(|mark| "?*+".contains(mark)))))
}

/// The text in either kind of quotes, on one line, where a backslash is a plain character.
pub(super) fn quoted<'t>(cursor: &mut Cursor<'t>) -> Option<&'t str> {
    let quote = cursor.rest.chars().next().filter(|first| matches!(first, '"' | '\''))?;
    let end = 1 + cursor.rest[1..].find([quote, '\n'])?;
    let (literal, rest) = (&cursor.rest[1..end], cursor.rest[end..].strip_prefix(quote)?);
    cursor.rest = rest;
    if literal.ends_with('\\') && rest.starts_with(|next: char| next == quote || next.is_alphanumeric()) {
        let message = "a backslash escapes nothing in this notation; put a quote in quotes of the other kind";
        cursor.doubt(rest, Doubt::Stated(message));
    } else if matches!(literal, r"\n" | r"\r" | r"\t" | r"\r\n") {
        cursor.note(format!("a backslash escapes nothing in this notation, so `{literal}` is read as it stands"));
    }
    Some(literal)
}

pub(super) fn only_character(expr: &Expr) -> Option<char> {
    expr.as_set()?.only()
}

pub(super) fn range(cursor: &Cursor<'_>, from: &Expr, to: &Expr) -> Result<Expr, Refusal> {
    match only_character(from).zip(only_character(to)) {
        Some((from, to)) if from <= to => Ok(Expr::Set(Characters::new([(from.into(), to.into())]))),
        _ => cursor.refuse("a range runs from one character to a later one"),
    }
}

/// What the dots in `a | … | z` leave out.
pub(super) fn left_out(before: &Expr, after: &Expr) -> Option<Expr> {
    let between = ellipsis::left_out(only_character(before)?, only_character(after)?)?;
    Some(Expr::choice(between.map(|it| Expr::Text(it.into()))))
}

/// Passes code in brackets, which may nest and hold strings, and says whether there was any.
pub(super) fn skip_code(cursor: &mut Cursor<'_>, [open, close]: [u8; 2]) -> Result<bool, Refusal> {
    let (code, mut at, mut depth) = (cursor.rest.as_bytes(), 0, 0);
    if code.first() != Some(&open) {
        return Ok(false);
    }
    while let Some(&byte) = code.get(at) {
        let rest = &code[at + 1..];
        at += 1 + match (byte, rest.first()) {
            (b'\\', _) => 1,
            (b'"' | b'\'', _) => string_len(rest, byte),
            (b'/', Some(b'/')) => memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
            (b'/', Some(b'*')) => memchr::memmem::find(rest, b"*/").map_or(rest.len(), |end| end + 2),
            _ => 0,
        };
        depth = depth + usize::from(byte == open) - usize::from(byte == close);
        if depth == 0 {
            cursor.rest = &cursor.rest[at..];
            return Ok(true);
        }
    }
    cursor.refuse(format!("`{}` is not closed: `{}` is missing", char::from(open), char::from(close)))
}

/// Up to and with the closing quote; or 0 if the line has none, as after an apostrophe.
pub(super) fn string_len(rest: &[u8], quote: u8) -> usize {
    let mut at = 0;
    while let Some(&byte) = rest.get(at).filter(|&&byte| byte != b'\n') {
        at += 1 + usize::from(byte == b'\\');
        if byte == quote {
            return at;
        }
    }
    0
}
