//! Classic BNF: `<a> ::= b | <c>`.
//!
//! Bare text is a terminal, as in the ALGOL report. In a file that quotes its terminals, bare brackets and
//! operators are the usual extensions instead.

use super::cursor::{Cursor, bracketed_head, variable};
use super::{Alternatives, Entry, Refusal, Term};

const COMMENTS: &[(&str, &str)] = &[("/*", "*/"), ("(* ", "*)"), ("//", "\n"), ("#", "\n"), ("; ", "\n"), (";;", "\n")];

pub(super) fn starts_like_it(text: &str) -> bool {
    let mut cursor = Cursor::new(text, COMMENTS);
    cursor.skip().is_ok() && bracketed_head(cursor.rest).is_some()
}

pub(super) fn read(text: &str) -> Result<Vec<Entry>, Refusal> {
    let bare = rules(text, false)?;
    let is_quoted = |term: &Term| matches!(term, Term::Literal(text) if text.starts_with('\0'));
    let quotes = bare
        .iter()
        .any(|entry| matches!(entry, Entry::Rule(_, alternatives) if alternatives.iter().flatten().any(is_quoted)));
    if quotes { rules(text, true) } else { Ok(bare) }
}

fn rules(text: &str, is_extended: bool) -> Result<Vec<Entry>, Refusal> {
    let mut cursor = Cursor::new(text, COMMENTS);
    while cursor.skip()? {
        let Some((name, rest)) = bracketed_head(cursor.rest) else {
            return cursor.expected("a rule, `<name> ::= …`");
        };
        cursor.rest = rest;
        let place = cursor.entries.len();
        let body = alternatives(&mut cursor, is_extended)?;
        cursor.entries.insert(place, Entry::Rule(name, body));
        cursor.eat(";");
    }
    let defines_empty = cursor.entries.iter().any(|entry| matches!(entry, Entry::Rule(name, _) if name == "empty"));
    for entry in cursor.entries.iter_mut().filter(|_| !defines_empty) {
        if let Entry::Rule(_, alternatives) = entry {
            alternatives.iter_mut().for_each(|terms| terms.retain(|term| *term != Term::Name("empty".to_owned())));
        }
    }
    Ok(cursor.entries)
}

fn alternatives(cursor: &mut Cursor<'_>, is_extended: bool) -> Result<Alternatives, Refusal> {
    let (mut all, mut terms) = (Vec::new(), Vec::new());
    while cursor.skip()?
        && bracketed_head(cursor.rest).is_none()
        && !(is_extended && cursor.rest.starts_with([')', ']', '}', ';']))
    {
        if cursor.eat("|") {
            all.push(std::mem::take(&mut terms));
        } else if cursor.rest.starts_with("::=") {
            return cursor.expected("`<name>` in front of `::=`");
        } else if !cursor.eat("ε") {
            let term = term(cursor, is_extended)?;
            terms.push(if is_extended { cursor.with_operators(term) } else { term });
        }
    }
    all.push(terms);
    Ok(all)
}

fn term(cursor: &mut Cursor<'_>, is_extended: bool) -> Result<Term, Refusal> {
    if let Some((name, rest)) = variable(cursor.rest) {
        cursor.rest = rest;
        return Ok(Term::Name(name));
    }
    let start = cursor.rest;
    match cursor.quoted() {
        Some(literal) if is_extended => return Ok(literal),
        // The first reading only finds out that the file quotes. No text holds a NUL.
        Some(Term::Literal(text)) if !text.contains(['<', ' ']) || text.len() == 1 => {
            return Ok(Term::Literal("\0".to_owned()));
        }
        _ => cursor.rest = start,
    }
    for (open, close, operator) in [("(", ")", ""), ("[", "]", "?"), ("{", "}", "*")] {
        if is_extended && cursor.eat(open) {
            return cursor.group(close, operator, |cursor| alternatives(cursor, true));
        }
    }
    let ends = |(index, mark): &(usize, char)| {
        mark.is_whitespace()
            || *mark == '|'
            || (is_extended && "()[]{}\"'?*+;".contains(*mark))
            || variable(&start[*index..]).is_some()
    };
    let (word, rest) = start.split_at(start.char_indices().skip(1).find(ends).map_or(start.len(), |(index, _)| index));
    if word == "..." || word == "…" {
        return cursor.refuse("an ellipsis leaves alternatives out; write them all");
    }
    cursor.rest = rest;
    Ok(Term::Literal(word.to_owned()))
}
