//! The control lines in front of the grammar.

use super::symbol::symbol;
use crate::excerpt;
use crate::import::cursor::{Cursor, bracketed_head};
use crate::import::{Entry, Refusal, Term};

/// The parser macro's settings, with the names that `.lr` has for them.
const DEPTHS: [(&str, &str); 3] = [
    ("local_reads", "recovery.local-reads"),
    ("skip_reads", "recovery.skip-reads"),
    ("skip_depth", "recovery.skip-depth"),
];
const END_CONTROLS: [&str; 3] = ["-end_of_information", "-end_of_info", "-eoi"];
const NO_END_CONTROLS: [&str; 3] = ["-no_end_of_information", "-no_end_of_info", "-neoi"];

#[derive(Default)]
pub(super) struct Controls {
    pub(super) order: Vec<Term>,
    pub(super) mark: Option<Term>,
    /// What skip recovery reads in place of a statement.
    pub(super) nil: Option<Term>,
    /// Whether there are any, in which case host code may come before the first rule.
    pub(super) are_present: bool,
}

pub(super) fn starts_control(text: &str) -> bool {
    text.starts_with(".sr ") || text.strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_alphabetic))
}

pub(super) fn controls(cursor: &mut Cursor<'_>) -> Result<Controls, Refusal> {
    let mut controls = Controls::default();
    let is_control = |cursor: &Cursor<'_>| cursor.starts_line() && starts_control(cursor.rest);
    while cursor.skip()? && is_control(cursor) {
        controls.are_present = true;
        let keyword = cursor.take_while(|it| !it.is_whitespace());
        if keyword == "-parse" {
            return Ok(controls);
        } else if keyword == "-prelude" {
            prelude(cursor);
            continue;
        } else if !matches!(keyword, "-order" | "-synonyms" | "-recover" | "-mark") {
            one_line(cursor, keyword)?;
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
    // Controls after a stray line would pass for semantics.
    let mut before_rules = cursor.rest.lines().take_while(|line| !line.contains("::="));
    if before_rules.any(|line| line.trim() == "-parse") { cursor.expected("a control line") } else { Ok(controls) }
}

/// Its text runs up to the next control or rule.
fn prelude(cursor: &mut Cursor<'_>) {
    cursor.note("`-prelude` is left out: `.lr` scans only the input, so put this text in front of each input");
    let lines = cursor.rest.split_inclusive('\n').enumerate();
    let own = lines.take_while(|&(index, line)| index == 0 || !(starts_control(line) || line.contains("::=")));
    let text;
    (text, cursor.rest) = cursor.rest.split_at(own.map(|(_, line)| line.len()).sum());
    cursor.entries.push(Entry::Comment(format!("-prelude{text}")));
}

/// A control that ends with its line. Those that only steer listings, tables and semantics become comments.
fn one_line(cursor: &mut Cursor<'_>, keyword: &str) -> Result<(), Refusal> {
    let line = cursor.rest.lines().next().unwrap_or_default();
    let mut words = [keyword].into_iter().chain(line.split_whitespace()).skip(usize::from(keyword == ".sr"));
    let (setting, value) = (words.next().unwrap_or_default().trim_start_matches('-'), words.next().unwrap_or_default());
    if END_CONTROLS.contains(&keyword) && !value.is_empty() {
        cursor.rest = cursor.rest.trim_start();
        match symbol(cursor, "")? {
            Term::Name(name) => {
                cursor.note(format!("`{keyword}` is left out: no text is known for `<{}>`", excerpt(&name)))
            }
            text => cursor.entries.push(Entry::Directive("%synonym YYEOF", vec![text])),
        }
    } else if let Some((_, variable)) = DEPTHS.iter().find(|it| it.0 == setting) {
        match value.parse::<u32>() {
            Ok(number) => cursor.entries.push(Entry::Verbatim(format!("%define {variable} {number}"))),
            Err(_) => cursor.note(format!("`{setting}` is left out: its value is no number")),
        }
    } else if NO_END_CONTROLS.contains(&keyword) {
        cursor.note(format!("`{keyword}` is left out: a parser always reads to the end of its input"));
    } else if keyword == ".sr" {
        cursor.note(format!("the setting `{}` is left out", excerpt(setting)));
    } else {
        cursor.entries.push(Entry::Comment(format!("{keyword}{line}")));
    }
    cursor.take_while(|it| it != '\n');
    Ok(())
}
