//! The source of the Multics LALR system (Prange and Margulies 1982): control lines, then `<a> ::= b | <c> !`.

use super::cursor::{Cursor, bracketed_head, variable};
use super::{Entry, Includer, Refusal, Term, plain};

const COMMENTS: &[(&str, &str)] = &[("(*", "*)")];
const MAX_INCLUDES: usize = 100;

/// A control line, or a `!` that ends every rule.
pub(super) fn has_own_marks(text: &str) -> bool {
    let rules: Vec<&str> = text.split("::=").skip(1).collect();
    let is_control = |line: &str| line.trim() == "-parse" || line.trim_start().starts_with("?include");
    let is_ended = |rule: &&str| {
        rule.match_indices('!')
            .any(|(at, _)| !rule[..at].ends_with(['"', '\'']) && !rule[at + 1..].starts_with(['"', '=']))
    };
    text.lines().any(is_control)
        || (!rules.is_empty() && text.contains("> ::=") | text.contains(">::=") && rules.iter().all(is_ended))
}

#[derive(Default)]
struct Controls {
    order: Vec<Term>,
    mark: Option<Term>,
    /// What skip recovery reads in place of a statement.
    nil: Option<Term>,
}

pub(super) fn read(text: &str, include: Includer<'_>) -> Result<Vec<Entry>, Refusal> {
    let (text, lines) = with_includes(text, include)?;
    let mut cursor = Cursor::new(&text, COMMENTS);
    let read = controls(&mut cursor).and_then(|controls| rules(&mut cursor, &controls).map(|()| controls));
    let controls = read.map_err(|refusal| Refusal { line: lines[refusal.line.min(lines.len()) - 1], ..refusal })?;
    let mut entries = cursor.entries;
    if let Some(mark) = controls.mark {
        // Keywords are unreserved if they are numbered after the mark, as those are that `-order` leaves out.
        let reserved = &controls.order[..controls.order.iter().position(|it| *it == mark).unwrap_or(0)];
        let mut listed = vec![mark];
        for entry in &entries {
            let Entry::Rule(_, alternatives) = entry else { continue };
            for term in alternatives
                .iter()
                .flatten()
                .filter(|it| matches!(it, Term::Literal(text) if text.starts_with(char::is_alphabetic)))
            {
                listed.extend((!reserved.contains(term) && !listed.contains(term)).then(|| term.clone()));
            }
        }
        entries.splice(..0, (listed.len() > 1).then_some(Entry::Directive("%fallback", listed)));
    }
    Ok(entries)
}

/// The text with every `?include` replaced, and for each of its lines the line of the main file.
fn with_includes(text: &str, include: Includer<'_>) -> Result<(String, Vec<usize>), Refusal> {
    let mut pending: Vec<(usize, String)> =
        text.split('\n').zip(1..).map(|(line, number)| (number, line.to_owned())).collect();
    pending.reverse();
    let (mut whole, mut numbers, mut included) = (String::new(), Vec::new(), 0);
    while let Some((number, line)) = pending.pop() {
        let (before, after) = line.split_once("?include").filter(|(before, _)| !before.ends_with('\'')).unzip();
        whole = whole + before.unwrap_or(&line) + "\n";
        numbers.push(number);
        let Some(after) = after.map(str::trim_start) else { continue };
        let (name, rest) = after.split_at(after.find(char::is_whitespace).unwrap_or(after.len()));
        included += 1;
        let file = format!("{name}.incl.lalr");
        let read = if included > MAX_INCLUDES {
            Err(format!("the limit is {MAX_INCLUDES} includes; is there a cycle?"))
        } else {
            include(&file)
        };
        let read = plain(
            &read.map_err(|reason| Refusal { line: number, message: format!("cannot include {file}: {reason}") })?,
        );
        pending.extend(read.lines().chain([rest]).rev().map(|line| (number, line.to_owned())));
    }
    Ok((whole, numbers))
}

fn controls(cursor: &mut Cursor<'_>) -> Result<Controls, Refusal> {
    let mut controls = Controls::default();
    let is_control = |cursor: &Cursor<'_>| {
        cursor.starts_line() && cursor.rest.strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_alphabetic))
    };
    while cursor.skip()? && is_control(cursor) {
        let keyword = cursor.take_while(|it| !it.is_whitespace());
        if keyword == "-parse" {
            break;
        } else if !matches!(keyword, "-order" | "-synonyms" | "-recover" | "-mark") {
            let comment = format!("{keyword}{}", cursor.take_while(|it| it != '\n'));
            cursor.entries.push(Entry::Comment(comment));
            continue;
        }
        let mut lines: Vec<Vec<Term>> = vec![Vec::new()];
        while cursor.skip()? && !is_control(cursor) && bracketed_head(cursor.rest).is_none() {
            lines.extend(cursor.starts_line().then(Vec::new));
            let term = symbol(cursor, "")?;
            lines.last_mut().into_iter().for_each(|line| line.push(term.clone()));
        }
        let mut all = lines.concat().into_iter();
        match keyword {
            "-order" => controls.order.extend(all),
            "-mark" => controls.mark = all.next(),
            "-recover" => {
                controls.nil = all.next();
                cursor.entries.extend((all.len() > 0).then(|| Entry::Directive("%recover", all.collect())));
            }
            _ => cursor
                .entries
                .extend(lines.into_iter().filter(|line| line.len() > 1).map(|line| Entry::Directive("%synonym", line))),
        }
    }
    Ok(controls)
}

fn rules(cursor: &mut Cursor<'_>, controls: &Controls) -> Result<(), Refusal> {
    while cursor.skip()? {
        let Some((name, rest)) = bracketed_head(cursor.rest) else {
            return cursor.expected("a rule, `<name> ::= … !`");
        };
        let (start, mut all, mut terms) = (cursor.rest, Vec::new(), Vec::new());
        cursor.rest = rest;
        while !(cursor.skip()? && cursor.eat("!")) {
            if cursor.rest.is_empty() || cursor.rest.starts_with("::=") {
                cursor.rest = start;
                return cursor.refuse("this rule has no `!` at its end");
            } else if cursor.eat("|") {
                all.push(std::mem::take(&mut terms));
            } else if cursor.rest.starts_with("=>") {
                let semantics = cursor.take_while(|it| !"|!".contains(it));
                cursor.entries.push(Entry::Comment(semantics.to_owned()));
            } else {
                terms.push(
                    Some(symbol(cursor, "|!")?)
                        .filter(|term| Some(term) != controls.nil.as_ref())
                        .unwrap_or(Term::Error),
                );
            }
        }
        all.push(terms);
        cursor.entries.push(Entry::Rule(name, all));
        // The semantics, in the host language, run up to the next rule.
        let next =
            cursor.rest.match_indices('<').map(|(at, _)| at).find(|&at| bracketed_head(&cursor.rest[at..]).is_some());
        let semantics;
        (semantics, cursor.rest) = cursor.rest.split_at(next.unwrap_or(cursor.rest.len()));
        cursor.entries.push(Entry::Comment(semantics.replace("(*", "").replace("*)", "")));
    }
    Ok(())
}

/// A variable, or a terminal up to white space or one of `ends`.
fn symbol(cursor: &mut Cursor<'_>, ends: &str) -> Result<Term, Refusal> {
    if let Some((name, rest)) = variable(cursor.rest) {
        cursor.rest = rest;
        return Ok(Term::Name(name));
    }
    let mut text = String::new();
    loop {
        text += cursor.take_while(|it| !it.is_whitespace() && !ends.contains(it) && !"'<".contains(it));
        if !cursor.eat("'") {
            return if text.is_empty() {
                cursor.expected("a symbol; write `'<` for the terminal")
            } else {
                Ok(Term::Literal(text))
            };
        }
        let digits = cursor.rest.bytes().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
        let escaped = u32::from_str_radix(&cursor.rest[..digits], 8)
            .map_or(cursor.rest.chars().next(), char::from_u32)
            .filter(|&it| it != '\0');
        let Some(escaped) = escaped else { return cursor.expected("a character after the apostrophe") };
        cursor.rest = &cursor.rest[if digits > 0 { digits } else { escaped.len_utf8() }..];
        text.push(escaped);
    }
}
