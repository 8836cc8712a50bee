//! Classic BNF: `<a> ::= b | <c>`.
//!
//! Bare text is a terminal, as in the ALGOL report. In a file that quotes its terminals, bare brackets and
//! operators are the usual extensions instead.

use super::cursor::{Brackets, Cursor, bracketed_head, variable};
use super::doubt::{self, Doubt};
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
        .entries
        .iter()
        .any(|entry| matches!(entry, Entry::Rule(_, alternatives) if alternatives.iter().flatten().any(is_quoted)));
    if quotes { rules(text, true)? } else { bare }.finish()
}

fn rules(text: &str, is_extended: bool) -> Result<Cursor<'_>, Refusal> {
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
    if defines_empty {
        return Ok(cursor);
    }
    for entry in &mut cursor.entries {
        if let Entry::Rule(_, alternatives) = entry {
            alternatives.iter_mut().for_each(|terms| terms.retain(|term| *term != Term::Name("empty".to_owned())));
        }
    }
    Ok(cursor)
}

fn alternatives(cursor: &mut Cursor<'_>, is_extended: bool) -> Result<Alternatives, Refusal> {
    let (mut all, mut terms) = (Vec::new(), Vec::new());
    while skip_in_rule(cursor, is_extended)?
        && bracketed_head(cursor.rest).is_none()
        && !(is_extended && cursor.rest.starts_with([')', ']', '}', ';']))
    {
        if let Some(message) = doubt_ahead(cursor, terms.is_empty()) {
            cursor.doubt(cursor.rest, Doubt::Stated(message));
        }
        if cursor.eat("|") {
            all.push(std::mem::take(&mut terms));
        } else if cursor.rest.starts_with("::=") {
            return cursor.expected("`<name>` in front of `::=`");
        } else if !cursor.eat_any(&["ε", "ϵ"]) {
            let term = term(cursor, is_extended)?;
            terms.push(if is_extended { cursor.with_operators(term) } else { term });
        }
    }
    all.push(terms);
    Ok(all)
}

fn skip_in_rule(cursor: &mut Cursor<'_>, is_extended: bool) -> Result<bool, Refusal> {
    let (start, count) = (cursor.rest, cursor.entries.len());
    let is_left = cursor.skip()?;
    let on_this_line = start.trim_start_matches([' ', '\t']);
    let has_variable = |text: &str| text.match_indices('<').any(|(at, _)| variable(&text[at..]).is_some());
    if !is_extended
        && on_this_line.starts_with(['/', '('])
        && matches!(cursor.entries.get(count), Some(Entry::Comment(text)) if has_variable(text))
    {
        let message = "this could be a comment or terminals; give a comment its own line, or quote the terminals";
        cursor.doubt(start, Doubt::Stated(message));
    }
    Ok(is_left)
}

fn doubt_ahead(cursor: &Cursor<'_>, starts_alternative: bool) -> Option<&'static str> {
    let gap = &cursor.before()[cursor.before().trim_end().len()..];
    let ends_alternative =
        |rest: &str| rest.trim_start_matches([' ', '\t']).chars().next().is_none_or(|it| "|;\n".contains(it));
    if cursor.rest.starts_with("||") {
        Some("`||` could be a terminal or an empty alternative; quote it, or write `| ε |`")
    } else if starts_alternative && cursor.rest.strip_prefix('λ').is_some_and(ends_alternative) {
        Some("`λ` could be a terminal or nothing; quote it, or write `ε`")
    } else if !starts_alternative && !cursor.rest.starts_with('|') && gap.matches('\n').count() > 1 {
        Some("this could be prose or more of the rule above; make it a comment, or remove the blank line")
    } else {
        None
    }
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
    for Brackets { open, close, operator } in [Brackets::GROUP, Brackets::OPTION, Brackets::REPETITION] {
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
    if let Some(message) = doubt::of_bare_word(word, is_extended) {
        cursor.doubt(start, Doubt::Stated(message));
    }
    cursor.rest = rest;
    Ok(Term::Literal(word.to_owned()))
}
