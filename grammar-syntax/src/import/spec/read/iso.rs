//! EBNF as ISO 14977 writes it, `a = b, [c], {d};`, and as Wirth and Go's specification do: `A = b [ C ] "a" … "z" .`

use super::prose;
use super::shared::{self, ELLIPSIS, begin_rule, end_rule, is_letter, left_out, quoted, range};
use crate::import::cursor::Cursor;
use crate::import::doubt::Doubt;
use crate::import::spec::expr::{Count, Expr};
use crate::import::spec::rules::{Level, Spec};
use crate::import::{Refusal, normalised};
use crate::literal;

const COMMENTS: &[(&str, &str)] = &[("(*", "*)"), ("/*", "*/"), ("//", "\n")];
/// Those that start with `(` come before `(` itself.
const BRACKETS: [(&str, &str, Count); 5] = [
    ("(/", "/)", Count::OPTIONAL),
    ("(:", ":)", Count::ANY),
    ("(", ")", Count::ONCE),
    ("[", "]", Count::OPTIONAL),
    ("{", "}", Count::ANY),
];
const DOTS: [&str; 3] = ["…", "...", ".."];

#[derive(Clone, Copy)]
struct Reader {
    /// If so, blanks may stand inside names.
    has_commas: bool,
    /// As in Go, which has backquotes for the plain backslash.
    has_escapes: bool,
}

pub(super) fn starts_like_it(text: &str) -> bool {
    let mut cursor = Cursor::new(text, COMMENTS);
    cursor.skip().is_ok() && !words(&mut cursor, true).is_empty() && cursor.eat("=")
}

pub(super) fn read(text: &str) -> Result<Spec, Refusal> {
    let has_escapes = text.contains(['…']) || text.contains(" `") && text.lines().any(|line| line.ends_with(" ."));
    let read = |has_commas, has_escapes| Reader { has_commas, has_escapes }.rules(text);
    // Only a comma or a head of several words shows that blanks may stand inside names.
    let (cursor, spec) = read(false, has_escapes).or_else(|first| {
        let again = || if has_escapes { read(false, false) } else { Err(first.clone()) };
        again().or_else(|_| read(true, false)).map_err(|second| if first.line > second.line { first } else { second })
    })?;
    shared::finish(cursor, spec)
}

/// Go's convention: the lexical rules are those in small letters. It holds only if none of them uses one that is not.
fn mark_lexical(spec: &mut Spec) {
    let is_small = |name: &str| name.starts_with(char::is_lowercase);
    let (small, capital): (Vec<usize>, Vec<usize>) =
        (0..spec.rules.len()).partition(|&rule| is_small(&spec.rules[rule].name));
    let uses_small = |&rule: &usize| spec.rules[rule].body.names().any(is_small);
    if capital.iter().any(uses_small)
        && small.iter().all(|&rule| spec.rules[rule].body.names().all(is_small))
        && !small.is_empty()
    {
        spec.level = Level::Marked;
        small.into_iter().for_each(|rule| spec.rules[rule].seems_lexical = true);
    }
}

/// A hyphen between two letters is part of a name.
fn words(cursor: &mut Cursor<'_>, has_blanks: bool) -> String {
    let mut name = String::new();
    loop {
        name += cursor.take_while(|it| is_letter(it) || (has_blanks && it.is_whitespace()));
        let joins =
            name.ends_with(is_letter) && cursor.rest.strip_prefix('-').is_some_and(|rest| rest.starts_with(is_letter));
        if !(joins && cursor.eat("-")) {
            return normalised(&name);
        }
        name += "-";
    }
}

pub(super) fn name(cursor: &mut Cursor<'_>, has_blanks: bool) -> Result<Expr, Refusal> {
    let (start, name) = (cursor.rest, words(cursor, has_blanks));
    if name.contains([' ', '-']) {
        cursor.doubt(start, Doubt::Compound(name.clone()));
    }
    if name.is_empty() { cursor.expected("a name, a literal or a bracket") } else { Ok(Expr::Name(name)) }
}

impl Reader {
    fn rules(self, text: &str) -> Result<(Cursor<'_>, Spec), Refusal> {
        let (mut cursor, mut spec) = (Cursor::new(text, COMMENTS), Spec::default());
        spec.level = Level::Unmarked;
        while cursor.skip()? {
            let mut rule = begin_rule(&mut cursor, "");
            rule.name = words(&mut cursor, self.has_commas);
            if rule.name.is_empty() || !(cursor.skip()? && cursor.eat("=")) {
                return cursor.expected("a rule, `name = …;` or `name ::= …`");
            }
            let comment = cursor.entries.len();
            rule.body = self.alternatives(&mut cursor)?;
            if rule.body == Expr::EMPTY {
                rule.body = prose::of_comment(&mut cursor, Some(comment));
            }
            if !cursor.eat_any(&[";", "."]) {
                return cursor.expected("`;` at the end of the rule");
            }
            end_rule(&mut cursor, &mut spec, rule);
        }
        if !self.has_commas {
            mark_lexical(&mut spec);
        }
        Ok((cursor, spec))
    }

    fn alternatives(self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        let ends = |cursor: &Cursor<'_>| {
            (cursor.rest.starts_with([')', ']', '}', ';', '.']) && !cursor.rest.starts_with(".."))
                || ["/)", ":)"].iter().any(|close| cursor.rest.starts_with(close))
        };
        let mut previous = Expr::EMPTY;
        shared::alternatives(cursor, &["|", "/", "!"], ends, |cursor| {
            previous = if self.has_commas && cursor.eat(",") {
                Expr::EMPTY
            } else if cursor.eat_any(&DOTS) {
                // The last of the run is read again, as an alternative of its own.
                let rest = cursor.rest;
                let last =
                    if cursor.skip()? && cursor.eat("|") && cursor.skip()? { self.literal(cursor) } else { None };
                cursor.rest = rest;
                last.and_then(|last| left_out(&previous, &last)).map_or_else(|| cursor.refuse(ELLIPSIS), Ok)?
            } else {
                self.term(cursor)?
            };
            Ok(previous.clone())
        })
    }

    fn term(self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        let mut term = self.factor(cursor)?;
        while cursor.skip()? && cursor.eat("-") && cursor.skip()? {
            term = match term {
                // `{x}-` takes the empty sequence away.
                Expr::Repeat(item, Count::ANY) if cursor.rest.starts_with([',', ';', '|', '.', ')', ']', '}']) => {
                    item.repeated(Count::SOME)
                }
                Expr::Text(_) => return cursor.refuse("`-` is an exception here; write a range as `\"a\" … \"z\"`"),
                _ => term.except(self.factor(cursor)?),
            };
        }
        Ok(term)
    }

    /// Perhaps with a count, as in `3 * x`.
    fn factor(self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        let copies = match cursor.take_while(|digit| digit.is_ascii_digit()) {
            "" => 1,
            _ if !(cursor.skip()? && cursor.eat("*") && cursor.skip()?) => {
                return cursor.expected("`*` after the number");
            }
            digits => digits.parse().unwrap_or(usize::MAX),
        };
        Ok(self.primary(cursor)?.repeated(Count::between(copies, Some(copies))))
    }

    fn primary(self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        for (open, close, count) in BRACKETS {
            if cursor.eat(open) {
                return Ok(cursor.nested(close, |cursor| self.alternatives(cursor))?.repeated(count));
            }
        }
        if cursor.rest.starts_with('?') {
            if cursor.before().trim_end().ends_with(|last| is_letter(last) || "\"')]}".contains(last))
                && (self.has_commas || !cursor.before().ends_with(char::is_whitespace))
            {
                return cursor.refuse("beside `=`, `?` opens a special sequence; write an optional part as `[ ]`");
            }
            let special = cursor.enclosed("?", "?")?;
            return Ok(prose::read(cursor, special));
        }
        let Some(first) = self.literal(cursor) else { return name(cursor, self.has_commas) };
        if !(cursor.skip()? && cursor.eat_any(&DOTS) && cursor.skip()?) {
            return Ok(first);
        }
        let last = self.literal(cursor).unwrap_or(Expr::EMPTY);
        range(cursor, &first, &last)
    }

    fn literal(self, cursor: &mut Cursor<'_>) -> Option<Expr> {
        if cursor.rest.starts_with('`') {
            return cursor.enclosed("`", "`").ok().map(Expr::text);
        } else if !(self.has_escapes && cursor.rest.starts_with('"')) {
            return quoted(cursor).map(Expr::text);
        }
        let len = shared::string_len(&cursor.rest.as_bytes()[1..], b'"');
        let value = literal::unquote(&cursor.rest[..1 + len]).filter(|_| len > 0)?;
        cursor.rest = &cursor.rest[1 + len..];
        Some(Expr::text(&value))
    }
}
