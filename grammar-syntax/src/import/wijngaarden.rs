//! Van Wijngaarden's notation as van Vliet reads it (1973, section 1): the terminals, then `a: b, (c, d); e.`

use super::cursor::Cursor;
use super::{Alternatives, Entry, Refusal, Term, normalised};

pub(super) fn read(text: &str) -> Result<Vec<Entry>, Refusal> {
    let mut cursor = Cursor::new(text, &[("[", "]")]);
    let mut terminals = vec![Term::Name(notion(&mut cursor)?)];
    while cursor.eat(";") {
        terminals.push(Term::Name(notion(&mut cursor)?));
    }
    if !cursor.eat(".") {
        return cursor.expected("`;` or `.` in the list of terminals");
    }
    cursor.entries.push(Entry::Directive("%token", terminals));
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
