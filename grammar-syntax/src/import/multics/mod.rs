//! The source of the Multics LALR system (Prange and Margulies 1982): control lines, then `<a> ::= b | <c> !`.

mod controls;
mod scanner;
mod symbol;

use std::collections::{BTreeMap, BTreeSet};

use controls::{Controls, controls};
use symbol::symbol;

use super::cursor::{Cursor, bracketed_head};
use super::{Entry, Includer, Note, Refusal, Term, ellipsis, plain};
use crate::excerpt;

const COMMENTS: &[(&str, &str)] = &[("(*", "*)")];
const MAX_INCLUDES: usize = 100;

/// A control line, or a `!` at the end of at least half of the rules, so that one that lacks it is not taken for BNF.
pub(super) fn has_own_marks(text: &str) -> bool {
    let rules: Vec<&str> = text.split("::=").skip(1).collect();
    let is_control = |line: &str| line.trim() == "-parse" || line.trim_start().starts_with("?include");
    let has_mark = |rule: &&str| {
        rule.match_indices('!')
            .any(|(at, _)| !rule[..at].ends_with(['"', '\'']) && !rule[at + 1..].starts_with(['"', '=']))
    };
    let is_ended =
        |rule: &&&str| has_mark(rule) && rule.lines().any(|it| it.trim_end_matches([' ', '\t', ';']).ends_with('!'));
    let has_marks = rules.iter().all(has_mark) || 2 * rules.iter().filter(is_ended).count() >= rules.len();
    let has_rules = text.contains("> ::=") || text.contains(">::=");
    text.lines().any(is_control) || (has_rules && (has_marks || controls::starts_control(text)))
}

pub(super) fn read(text: &str, include: Includer<'_>) -> Result<Vec<Entry>, Refusal> {
    let (text, lines) = with_includes(text, include)?;
    let mut cursor = Cursor::new(&text, COMMENTS);
    let read = controls(&mut cursor).and_then(|controls| rules(&mut cursor, &controls).map(|()| controls));
    let controls = read.map_err(|refusal| Refusal { line: lines[refusal.line.min(lines.len()) - 1], ..refusal })?;
    let mut entries = cursor.entries;
    for entry in &mut entries {
        if let Entry::Note(note) = entry {
            note.line = lines[note.line.min(lines.len()) - 1];
        }
    }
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

fn rules(cursor: &mut Cursor<'_>, controls: &Controls) -> Result<(), Refusal> {
    if controls.are_present {
        pass_semantics(cursor)?;
    }
    // For each variable, the line of its first use.
    let mut uses: BTreeMap<String, usize> = BTreeMap::new();
    while cursor.skip()? {
        let Some((name, rest)) = bracketed_head(cursor.rest) else {
            return cursor.expected("a rule, `<name> ::= … !`");
        };
        let (start, mut all, mut terms) = (cursor.rest, Vec::new(), Vec::new());
        cursor.rest = rest;
        while !(cursor.skip()? && cursor.eat("!")) {
            if cursor.rest.is_empty() || cursor.rest.starts_with("::=") {
                cursor.rest = start;
                return cursor.refuse("this rule has no `!` at its end; if the file is plain BNF, say `--from bnf`");
            } else if cursor.eat("|") {
                all.push(std::mem::take(&mut terms));
            } else if cursor.rest.starts_with("=>") {
                let semantics = cursor.take_while(|it| !"|!".contains(it));
                cursor.entries.push(Entry::Comment(semantics.to_owned()));
            } else {
                match symbol(cursor, "|!")? {
                    term if Some(&term) == controls.nil.as_ref() => terms.push(Term::Error),
                    Term::Name(name) => {
                        uses.entry(name.clone()).or_insert_with(|| cursor.line());
                        terms.push(Term::Name(name));
                    }
                    term => terms.push(term),
                }
            }
        }
        all.push(terms);
        if ellipsis::fill(&mut all) {
            cursor.note("assumed that `...` stands for the characters in between");
        }
        cursor.entries.push(Entry::Rule(name, all));
        pass_semantics(cursor)?;
    }
    declare_terminals(uses, &mut cursor.entries);
    Ok(())
}

/// The semantics, in the host language, run up to the next rule.
fn pass_semantics(cursor: &mut Cursor<'_>) -> Result<(), Refusal> {
    let mut starts = cursor.rest.match_indices('<').map(|(at, _)| at);
    let next = starts.find(|&at| bracketed_head(&cursor.rest[at..]).is_some());
    let semantics = &cursor.rest[..next.unwrap_or(cursor.rest.len())];
    let mut outside_comments = semantics.split("(*").flat_map(|it| it.split("*)")).step_by(2);
    if outside_comments.any(|it| it.contains("::=")) {
        cursor.rest = &cursor.rest[semantics.find("::=").unwrap_or_default()..];
        return cursor.expected("`<name>` in front of `::=`");
    }
    cursor.rest = &cursor.rest[semantics.len()..];
    cursor.entries.push(Entry::Comment(semantics.replace("(*", "").replace("*)", "")));
    Ok(())
}

/// A variable with no rule is a "complicated terminal", which the scanner must know.
fn declare_terminals(mut uses: BTreeMap<String, usize>, entries: &mut Vec<Entry>) {
    let rules: BTreeSet<&str> = entries
        .iter()
        .filter_map(|entry| if let Entry::Rule(name, _) = entry { Some(&**name) } else { None })
        .collect();
    uses.retain(|name, _| !rules.contains(&**name));
    entries.extend(scanner::declarations(|name| uses.contains_key(name)));
    for (name, line) in uses.into_iter().filter(|(name, _)| !scanner::BUILT_IN.contains(&&**name)) {
        let message =
            format!("`<{}>` has no rule and is not built into the scanner; give its token a pattern", excerpt(&name));
        entries.push(Entry::Note(Note { file: None, line, message }));
    }
}
