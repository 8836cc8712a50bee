//! Van Wijngaarden's notation as van Vliet reads it (1973, section 1): the terminals, then `a: b, (c, d); e.`

use super::cursor::Cursor;
use super::{Alternatives, Entry, Refusal, Term, normalised};

const COMMENTS: &[(&str, &str)] = &[("[", "]")];

pub(super) fn read(text: &str) -> Result<Vec<Entry>, Refusal> {
    let mut cursor = Cursor::new(text, COMMENTS);
    let terminals = terminals(&mut cursor)?;
    if terminals.is_empty() {
        cursor = Cursor::new(text, COMMENTS);
        cursor.note("no terminals are listed, so each notion that has no rule became a token");
    } else {
        cursor.entries.push(Entry::Directive("%token", terminals));
    }
    while cursor.skip()? {
        let name = notion(&mut cursor)?;
        if !cursor.eat(":") {
            return cursor.expected("`:`");
        }
        let body = alternatives(&mut cursor)?;
        if !cursor.eat(".") {
            return cursor.expected("`,`, `;` or `.`");
        }
        cursor.entries.push(Entry::Rule(name, body));
    }
    Ok(cursor.entries)
}

/// None where the text starts with a rule.
fn terminals(cursor: &mut Cursor<'_>) -> Result<Vec<Term>, Refusal> {
    let mut terminals = vec![Term::Name(notion(cursor)?)];
    if cursor.rest.starts_with(':') {
        return Ok(Vec::new());
    }
    while cursor.eat(";") {
        terminals.push(Term::Name(notion(cursor)?));
    }
    if cursor.eat(".") { Ok(terminals) } else { cursor.expected("`;` or `.` in the list of terminals") }
}

/// Layout and comments may stand inside a notion.
fn notion(cursor: &mut Cursor<'_>) -> Result<String, Refusal> {
    let mut words = String::new();
    while cursor.skip()? && cursor.rest.starts_with(char::is_alphanumeric) {
        words = words + " " + cursor.take_while(|letter| letter.is_alphanumeric() || "_-".contains(letter));
    }
    if words.is_empty() { cursor.expected("a notion") } else { Ok(normalised(&words)) }
}

fn alternatives(cursor: &mut Cursor<'_>) -> Result<Alternatives, Refusal> {
    let mut all = Vec::new();
    while all.is_empty() || cursor.eat(";") {
        all.push(if cursor.skip()? && cursor.rest.starts_with([';', '.']) { Vec::new() } else { members(cursor)? });
    }
    Ok(all)
}

fn members(cursor: &mut Cursor<'_>) -> Result<Vec<Term>, Refusal> {
    let mut terms = Vec::new();
    while terms.is_empty() || cursor.eat(",") {
        let is_optional = cursor.skip()? && cursor.eat("(");
        terms.push(if is_optional {
            cursor.group(")", "?", |cursor| Ok(vec![members(cursor)?]))?
        } else {
            Term::Name(notion(cursor)?)
        });
        cursor.skip()?;
    }
    Ok(terms)
}
