//! EBNF as ISO 14977 writes it, `a = b, [c], {d};`, and as Wirth and Go's specification do: `A = b [ C ] "a" … "z" .`

use super::iso_literals::{Escapes, literal};
use super::prose;
use super::shared::{self, ELLIPSIS, begin_rule, end_rule, is_letter, left_out, range};
use crate::import::cursor::Cursor;
use crate::import::doubt::Doubt;
use crate::import::spec::expr::{Count, Expr};
use crate::import::spec::rules::{Level, Spec};
use crate::import::{Refusal, normalised};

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

/// As far as the user has named it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Unknown,
    Iso,
    Go,
}

#[derive(Clone, Copy)]
struct Reader {
    /// If so, blanks may stand inside names.
    has_commas: bool,
    /// If not, a rule ends where a line starts with the next.
    has_terminators: bool,
    escapes: Escapes,
}

fn cursor(text: &str) -> Cursor<'_> {
    Cursor::new(text, COMMENTS).with_nested_comments()
}

pub(super) fn starts_like_it(text: &str) -> bool {
    let mut cursor = cursor(text);
    cursor.skip().is_ok() && !words(&mut cursor, true).is_empty() && cursor.eat("=")
}

pub(super) fn read(text: &str, dialect: Dialect) -> Result<Spec, Refusal> {
    read_terminated(text, dialect).or_else(|first| {
        let has_terminator = text.lines().any(|line| line.trim_end().ends_with([';', '.']));
        read_unterminated(text, dialect).map_err(|second| if has_terminator { first } else { second })
    })
}

pub(super) fn read_terminated(text: &str, dialect: Dialect) -> Result<Spec, Refusal> {
    let escapes = escapes(text, dialect);
    let read = |has_commas, escapes| Reader { has_commas, has_terminators: true, escapes }.rules(text);
    // Only a comma or a head of several words shows that blanks may stand inside names.
    let (cursor, spec) = read(false, escapes).or_else(|first| {
        let again = || if escapes == Escapes::None { Err(first.clone()) } else { read(false, Escapes::None) };
        let last = || read(true, if dialect == Dialect::Go { escapes } else { Escapes::None });
        again().or_else(|_| last()).map_err(|second| if first.line > second.line { first } else { second })
    })?;
    shared::finish(cursor, spec)
}

pub(super) fn read_unterminated(text: &str, dialect: Dialect) -> Result<Spec, Refusal> {
    let (cursor, spec) =
        Reader { has_commas: false, has_terminators: false, escapes: escapes(text, dialect) }.rules(text)?;
    shared::finish(cursor, spec)
}

fn escapes(text: &str, dialect: Dialect) -> Escapes {
    let has_stops = text.lines().any(|line| line.trim_end().ends_with(" ."));
    match dialect {
        Dialect::Go => Escapes::Go,
        _ if text.contains('…') || (has_stops && text.contains(" `")) => Escapes::Go,
        Dialect::Unknown if has_stops => Escapes::Guessed,
        _ => Escapes::None,
    }
}

/// A word at the margin ends a rule even if it starts no other, so that prose is not taken in.
fn is_past_rule(cursor: &Cursor<'_>) -> bool {
    let is_head = || cursor.rest.trim_start_matches(|it| is_letter(it) || it == '-').trim_start().starts_with('=');
    cursor.rest.starts_with(is_letter) && cursor.starts_line() && (cursor.before().ends_with('\n') || is_head())
}

/// Applies the `?`, `*`, `+` or count that touches an item. These are not ISO's, but many write them.
fn with_operators(cursor: &mut Cursor<'_>, item: Expr) -> Result<Expr, Refusal> {
    let item = shared::with_count(cursor, item)?;
    if !cursor.touches() {
        return Ok(item);
    }
    let marks = cursor.take_while(|mark| "?*+".contains(mark));
    if !marks.is_empty() && cursor.rest.starts_with(is_letter) {
        return cursor
            .refuse(format!("`{marks}` could belong to what is before it or after it; put a blank on one side"));
    }
    Ok(item.repeated(Count::of_operators(marks)))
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
        let (mut cursor, mut spec) = (cursor(text), Spec::default());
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
            if self.has_terminators && !cursor.eat_any(&[";", "."]) {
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
                || (!self.has_terminators && is_past_rule(cursor))
        };
        // Without terminators, a `/` would be ABNF's or a PEG's.
        let bars = if self.has_terminators { &["|", "/", "!"][..] } else { &["|"] };
        let mut earlier = Vec::new();
        shared::alternatives(cursor, bars, ends, |cursor| {
            let item = if (self.has_commas || !self.has_terminators) && cursor.eat(",") {
                Expr::EMPTY
            } else if cursor.eat_any(&DOTS) {
                // The last of the run is read again, as an alternative of its own.
                let rest = cursor.rest;
                let last = if cursor.skip()? && cursor.eat("|") && cursor.skip()? {
                    literal(cursor, self.escapes)
                } else {
                    None
                };
                cursor.rest = rest;
                last.and_then(|last| left_out(&earlier, &last)).map_or_else(|| cursor.refuse(ELLIPSIS), Ok)?
            } else {
                self.term(cursor)?
            };
            earlier.push(item.clone());
            Ok(item)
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
            _ if !self.has_terminators && cursor.rest.starts_with('*') => {
                return cursor
                    .refuse("this could be ABNF's least number of copies or an exact one; put blanks around `*`");
            }
            _ if !(cursor.skip()? && cursor.eat("*") && cursor.skip()?) => {
                return cursor.expected("`*` after the number");
            }
            digits => digits.parse().unwrap_or(usize::MAX),
        };
        let primary = self.primary(cursor)?;
        Ok(with_operators(cursor, primary)?.repeated(Count::between(copies, Some(copies))))
    }

    fn primary(self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        if let Some(set) = shared::evident_set(cursor) {
            return Ok(set);
        }
        for (open, close, count) in BRACKETS {
            if cursor.eat(open) {
                return shared::bracketed(cursor, close, count, |cursor| self.alternatives(cursor));
            }
        }
        if cursor.rest.starts_with(['*', '+']) {
            return cursor.refuse("an operator must touch what it repeats; quote it if it is a terminal");
        } else if cursor.rest.starts_with('?') {
            if cursor.before().trim_end().ends_with(|last| is_letter(last) || "\"')]}".contains(last))
                && self.has_commas
            {
                return cursor.refuse("beside `=`, `?` opens a special sequence; write an optional part as `[ ]`");
            }
            let special = cursor.enclosed("?", "?")?;
            return Ok(prose::read(cursor, special));
        }
        let Some(first) = literal(cursor, self.escapes) else { return name(cursor, self.has_commas) };
        if !(cursor.skip()? && cursor.eat_any(&DOTS) && cursor.skip()?) {
            return Ok(first);
        }
        let last = literal(cursor, self.escapes).unwrap_or(Expr::EMPTY);
        range(cursor, &first, &last)
    }
}
