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

/// What stands in brackets that mean `count`, after the opening one. In `{x}+` the braces only group.
pub(super) fn bracketed<'t>(
    cursor: &mut Cursor<'t>,
    close: &str,
    count: Count,
    inside: impl FnOnce(&mut Cursor<'t>) -> Result<Expr, Refusal>,
) -> Result<Expr, Refusal> {
    let inside = cursor.nested(close, inside)?;
    Ok(if close == "}" && cursor.rest.starts_with('+') { inside } else { inside.repeated(count) })
}

/// The count and the rest, where `text` starts with one such as `{2}`, `{2,3}`, `{2,}` or `{,3}`.
pub(super) fn count(text: &str) -> Option<(Count, &str)> {
    let inside = text.strip_prefix('{')?;
    let (inside, rest) = inside.split_at(inside.find(|it: char| !it.is_ascii_digit() && !", ".contains(it))?);
    let (least, most) =
        inside.split_once(',').map_or((inside.trim(), inside.trim()), |(least, most)| (least.trim(), most.trim()));
    let is_count =
        inside.contains(|it: char| it.is_ascii_digit()) && !least.contains(' ') && !most.contains([' ', ',']);
    let number = |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX));
    Some((Count::between(number(least).unwrap_or(0), number(most)), rest.strip_prefix('}').filter(|_| is_count)?))
}

pub(super) fn counted(cursor: &Cursor<'_>, item: Expr, count: Count) -> Result<Expr, Refusal> {
    if count.most.is_some_and(|most| most < count.least) {
        return cursor.refuse("this count allows fewer than it needs");
    }
    Ok(item.repeated(count))
}

/// Applies a count that touches the item.
pub(super) fn with_count(cursor: &mut Cursor<'_>, item: Expr) -> Result<Expr, Refusal> {
    let Some((count, rest)) = count(cursor.rest).filter(|_| cursor.touches()) else { return Ok(item) };
    cursor.rest = rest;
    counted(cursor, item, count)
}

/// The ranges and the rest, where `text` starts with some such as `a-zA-Z`.
pub(super) fn spans(mut text: &str) -> (Vec<(u32, u32)>, &str) {
    let mut ranges = Vec::new();
    while let [from, b'-', to, ..] = *text.as_bytes()
        && ellipsis::is_span(from.into(), to.into())
    {
        ranges.push((from.into(), to.into()));
        text = &text[3..];
    }
    (ranges, text)
}

/// A set such as `[0-9]` or `[^a-z_]`, in a notation whose other brackets hold optional parts.
pub(super) fn evident_set(cursor: &mut Cursor<'_>) -> Option<Expr> {
    let is_mark = |it: char| it.is_ascii_punctuation() && !r#"[]\"'-"#.contains(it);
    let inside = cursor.rest.strip_prefix('[')?;
    let (is_negated, inside) = inside.strip_prefix('^').map_or((false, inside), |rest| (true, rest));
    let middle = inside.trim_start_matches(is_mark);
    let (ranges, end) = spans(middle);
    let rest = end.trim_start_matches(is_mark).strip_prefix(']').filter(|_| !ranges.is_empty())?;
    let marks = inside[..inside.len() - rest.len()].chars().filter(|&it| is_mark(it));
    let set = Characters::union(&[Characters::new(ranges), Characters::of(marks)]);
    let written = &cursor.rest[..cursor.rest.len() - rest.len()];
    cursor.doubt(cursor.rest, Doubt::Compound(written[1..written.len() - 1].to_owned()));
    cursor.note(format!("`{}` is read as a set of characters, and not as an optional part", crate::excerpt(written)));
    cursor.rest = rest;
    Some(Expr::Set(if is_negated { set.complement() } else { set }))
}

/// Applies the count, or the `?`, `*` and `+`, that come next.
pub(super) fn with_operators(cursor: &mut Cursor<'_>, item: Expr) -> Result<Expr, Refusal> {
    let item = with_count(cursor, item)?;
    cursor.skip()?;
    Ok(item.repeated(Count::of_operators(cursor.take_while(|mark| "?*+".contains(mark)))))
}

/// The text in either kind of quotes, on one line, where a backslash is a plain character.
pub(super) fn quoted<'t>(cursor: &mut Cursor<'t>) -> Option<&'t str> {
    let quote = cursor.rest.chars().next().filter(|first| matches!(first, '"' | '\''))?;
    // A quote in quotes: doubled as Wirth first wrote it, or bare as in his later reports.
    let marks = cursor.rest.chars().take(5).take_while(|&it| it == quote).count();
    let after = &cursor.rest[marks..];
    if marks == 4 || (marks == 3 && after.chars().next().is_none_or(|it| it.is_whitespace() || "|)]}".contains(it))) {
        return Some(&std::mem::replace(&mut cursor.rest, after)[..1]);
    }
    let end = 1 + cursor.rest[1..].find([quote, '\n'])?;
    let (literal, rest) = (&cursor.rest[1..end], cursor.rest[end..].strip_prefix(quote)?);
    cursor.rest = rest;
    if literal.ends_with('\\') && rest.starts_with(|next: char| next == quote || next.is_alphanumeric()) {
        let message = "a backslash escapes nothing in this notation; put a quote in quotes of the other kind";
        cursor.doubt(rest, Doubt::Stated(message));
    } else if is_escape(literal) {
        let literal = crate::excerpt(literal);
        cursor.note(format!("a backslash escapes nothing in this notation, so `{literal}` is read as it stands"));
    } else if literal.is_empty()
        && (rest.starts_with(quote) || cursor.before()[..cursor.before().len() - 2].ends_with(quote))
    {
        cursor.note("a doubled quote is no escape in this notation; put a quote in quotes of the other kind");
    }
    Some(literal)
}

fn is_escape(literal: &str) -> bool {
    let digits = literal.strip_prefix('\\').and_then(|it| it.strip_prefix(['x', 'u', 'U']));
    matches!(literal, r"\n" | r"\r" | r"\t" | r"\r\n")
        || digits.is_some_and(|it| it.starts_with(|first: char| first.is_ascii_hexdigit()))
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
pub(super) fn left_out(before: &[Expr], after: &Expr) -> Option<Expr> {
    let between = ellipsis::left_out(before.iter().rev().map_while(only_character), only_character(after)?)?;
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
