//! EBNF as ISO 14977 writes it (`a = b, [c];`, or with no commas, as Wirth did) and as the W3C does (`a ::= b c?`).

use super::cursor::{Brackets, Cursor};
use super::doubt::Doubt;
use super::{Alternatives, Entry, Refusal, Term, normalised};

const ANY_COMMENTS: &[(&str, &str)] = &[("(*", "*)"), ("/*", "*/"), ("//", "\n")];
const W3C_COMMENTS: &[(&str, &str)] = &[
    ("/*", "*/"),
    ("//", "\n"),
    ("[ wfc:", "]"),
    ("[ vc:", "]"),
    ("[WFC:", "]"),
    ("[VC:", "]"),
    ("[ WFC:", "]"),
    ("[ VC:", "]"),
];
/// Those that start with `(` come before `(` itself.
const ISO_BRACKETS: [Brackets; 5] = [
    Brackets { open: "(/", close: "/)", operator: "?" },
    Brackets { open: "(:", close: ":)", operator: "*" },
    Brackets::GROUP,
    Brackets::OPTION,
    Brackets::REPETITION,
];
const MAX_COPIES: usize = 1000;
pub(super) const EXCEPTION: &str =
    "an exception (`a - b`) has no context-free equivalent; write the alternatives that are left";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Flavour {
    Iso,
    Wirth,
    W3c,
}

fn is_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn flavour(text: &str) -> Option<Flavour> {
    let mut cursor = Cursor::new(text, ANY_COMMENTS);
    cursor.skip().ok()?;
    if w3c_head(cursor.rest).is_some() {
        return Some(Flavour::W3c);
    }
    let name = cursor.take_while(|it| is_letter(it) || it.is_whitespace() || it == '-');
    (!name.is_empty() && cursor.eat("=")).then_some(Flavour::Iso)
}

pub(super) fn starts_like_it(text: &str) -> bool {
    flavour(text).is_some()
}

pub(super) fn read(text: &str) -> Result<Vec<Entry>, Refusal> {
    match flavour(text) {
        Some(Flavour::W3c) => rules(text, Flavour::W3c)?.finish(),
        // Only a comma or a head of several words shows that blanks may stand inside names.
        _ => rules(text, Flavour::Wirth).or_else(|_| rules(text, Flavour::Iso))?.finish(),
    }
}

/// The name and the rest, where `text` starts with `name ::=`, perhaps after a number in brackets.
fn w3c_head(text: &str) -> Option<(&str, &str)> {
    let numbered = text.strip_prefix('[').filter(|it| it.starts_with(|first: char| first.is_ascii_digit()));
    let text = numbered
        .and_then(|it| it.trim_start_matches(char::is_alphanumeric).strip_prefix(']'))
        .map_or(text, str::trim_start);
    let (name, rest) = text.split_at(text.find(|it| !is_letter(it) && !"-.".contains(it)).filter(|&end| end > 0)?);
    Some((name, rest.trim_start().strip_prefix("::=")?))
}

fn rules(text: &str, flavour: Flavour) -> Result<Cursor<'_>, Refusal> {
    let mut cursor = Cursor::new(text, if flavour == Flavour::W3c { W3C_COMMENTS } else { ANY_COMMENTS });
    while cursor.skip()? {
        let name = match w3c_head(cursor.rest) {
            Some((name, rest)) if flavour == Flavour::W3c => {
                cursor.rest = rest;
                name.to_owned()
            }
            _ => match name(&mut cursor, flavour) {
                name if !name.is_empty() && flavour != Flavour::W3c && cursor.skip()? && cursor.eat("=") => name,
                _ => return cursor.expected("a rule, `name = …;` or `name ::= …`"),
            },
        };
        let place = cursor.entries.len();
        let body = alternatives(&mut cursor, flavour)?;
        if !cursor.eat_any(&[";", "."]) && flavour != Flavour::W3c {
            return cursor.expected("`;` at the end of the rule");
        }
        cursor.entries.insert(place, Entry::Rule(name, body));
    }
    Ok(cursor)
}

/// A hyphen between two letters is part of a name.
fn name(cursor: &mut Cursor<'_>, flavour: Flavour) -> String {
    let mut name = String::new();
    loop {
        name += cursor.take_while(|it| is_letter(it) || (flavour == Flavour::Iso && it.is_whitespace()));
        let joins =
            name.ends_with(is_letter) && cursor.rest.strip_prefix('-').is_some_and(|rest| rest.starts_with(is_letter));
        if !(joins && cursor.eat("-")) {
            return normalised(&name);
        }
        name += "-";
    }
}

fn alternatives(cursor: &mut Cursor<'_>, flavour: Flavour) -> Result<Alternatives, Refusal> {
    let (mut all, mut terms) = (Vec::new(), Vec::new());
    let ends = |rest: &str| {
        rest.starts_with([')', ']', '}', ';', '.'])
            || rest.starts_with("/)")
            || rest.starts_with(":)")
            || w3c_head(rest).is_some()
    };
    while cursor.skip()? && !ends(cursor.rest) {
        if cursor.eat("|") || (flavour != Flavour::W3c && cursor.eat_any(&["/", "!"])) {
            all.push(std::mem::take(&mut terms));
        } else if cursor.rest.starts_with('-') {
            return cursor.refuse(EXCEPTION);
        } else if flavour == Flavour::W3c {
            let term = w3c_term(cursor)?;
            cursor.skip()?;
            terms.push(cursor.with_operators(term));
        } else if !(flavour == Flavour::Iso && cursor.eat(",")) {
            let copies = copies(cursor)?;
            terms.extend(std::iter::repeat_n(iso_term(cursor, flavour, copies)?, copies));
        }
    }
    all.push(terms);
    Ok(all)
}

/// The number in `3 * x`.
fn copies(cursor: &mut Cursor<'_>) -> Result<usize, Refusal> {
    match cursor.take_while(|digit| digit.is_ascii_digit()) {
        "" => Ok(1),
        _ if !(cursor.skip()? && cursor.eat("*") && cursor.skip()?) => cursor.expected("`*` after the number"),
        digits => digits
            .parse()
            .ok()
            .filter(|&count| count <= MAX_COPIES)
            .map_or_else(|| cursor.refuse(format!("the limit is {MAX_COPIES} copies")), Ok),
    }
}

fn iso_term(cursor: &mut Cursor<'_>, flavour: Flavour, copies: usize) -> Result<Term, Refusal> {
    for Brackets { open, close, operator } in ISO_BRACKETS {
        if cursor.eat(open) {
            let start = cursor.rest;
            let mut group = cursor.group(close, operator, |cursor| alternatives(cursor, flavour))?;
            if copies > 1 && start[..start.len() - cursor.rest.len()].matches('*').count() > 0 {
                return cursor.refuse("counted copies inside counted copies could explode; give the inner ones a rule");
            }
            // `{x}-` takes the empty sequence away.
            let rest = cursor
                .rest
                .trim_start()
                .strip_prefix('-')
                .filter(|rest| rest.trim_start().starts_with([',', ';', '|', '.', ')', ']', '}']));
            if let (Some(rest), Term::Group(_, operator @ "*")) = (rest, &mut group) {
                (cursor.rest, *operator) = (rest, "+");
            }
            return Ok(group);
        }
    }
    if cursor.rest.starts_with('?') {
        if cursor.before().trim_end().ends_with(|last| is_letter(last) || "\"')]}".contains(last))
            && (flavour == Flavour::Iso || !cursor.before().ends_with(char::is_whitespace))
        {
            return cursor.refuse("beside `=`, `?` opens a special sequence; write an optional part as `[ ]`");
        }
        cursor.note("a special sequence is prose, so it is a token with no pattern");
        return cursor.enclosed("?", "?").map(|special| Term::Name(normalised(special)));
    }
    literal_or_name(cursor, flavour)
}

fn literal_or_name(cursor: &mut Cursor<'_>, flavour: Flavour) -> Result<Term, Refusal> {
    let start = cursor.rest;
    let term = cursor.quoted().unwrap_or_else(|| Term::Name(name(cursor, flavour)));
    match &term {
        Term::Name(name) if name.contains([' ', '-']) => cursor.doubt(start, Doubt::Compound(name.clone())),
        _ => {}
    }
    if term == Term::Name(String::new()) { cursor.expected("a name, a literal or a bracket") } else { Ok(term) }
}

fn w3c_term(cursor: &mut Cursor<'_>) -> Result<Term, Refusal> {
    if cursor.eat("(") {
        cursor.group(")", "", |cursor| alternatives(cursor, Flavour::W3c))
    } else if cursor.rest.starts_with("#x") {
        code_point(cursor).map(|character| Term::Literal(character.into()))
    } else if cursor.eat("[") {
        let start = cursor.rest;
        let mut pattern = String::from(if cursor.eat("^") { "[^" } else { "[" });
        while !cursor.eat("]") {
            match cursor.rest.chars().next() {
                None | Some('\n') => return cursor.expected("`]`"),
                Some('#') if cursor.rest.starts_with("#x") => {
                    pattern += &format!("\\x{{{:X}}}", u32::from(code_point(cursor)?))
                }
                Some(mark) => {
                    cursor.rest = &cursor.rest[mark.len_utf8()..];
                    let is_range = mark == '-' && !pattern.ends_with(['[', '^']) && !cursor.rest.starts_with(']');
                    pattern.extend(("\\/[&~^-".contains(mark) && !is_range).then_some('\\').into_iter().chain([mark]));
                }
            }
        }
        cursor.doubt(start, Doubt::Class(&start[..start.len() - cursor.rest.len() - 1]));
        Ok(Term::Class(pattern + "]"))
    } else {
        literal_or_name(cursor, Flavour::W3c)
    }
}

fn code_point(cursor: &mut Cursor<'_>) -> Result<char, Refusal> {
    cursor.eat("#x");
    let number = u32::from_str_radix(cursor.take_while(|digit| digit.is_ascii_hexdigit()), 16);
    number.ok().and_then(char::from_u32).map_or_else(|| cursor.refuse("this `#x` number is no character"), Ok)
}
