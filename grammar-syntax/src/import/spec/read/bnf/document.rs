//! The SQL standard's rules as they are copied from it: with headings and notes between them, and names that run
//! over the end of a line.

use crate::import::cursor::bracketed_head;
use crate::import::{Entry, Note};

const MAX_NAME_LEN: usize = 200;

/// Whether it has rules, with the standard's `!!` or its `...` after a name or a group.
pub(super) fn looks_like_it(text: &str) -> bool {
    let repeats = |(at, _): (usize, &str)| {
        text[..at].ends_with(['>', '}', ']']) || text[..at].ends_with("} ") || text[..at].ends_with("] ")
    };
    let explains = |(at, _): (usize, &str)| {
        text[..at].trim_end().ends_with("::=") && text[at + 2..].trim_start().starts_with(char::is_alphabetic)
    };
    text.lines().any(|line| bracketed_head(line.trim_start()).is_some())
        && (text.match_indices("...").any(repeats) || text.match_indices("!!").any(explains))
}

/// What has been read of the latest rule.
#[derive(Default)]
struct Body {
    words: usize,
    open_brackets: isize,
    ends_with_bar: bool,
}

impl Body {
    fn add(&mut self, line: &str) {
        self.words += line.split_whitespace().count();
        self.open_brackets +=
            line.matches(['[', '{']).count().cast_signed() - line.matches([']', '}']).count().cast_signed();
        self.ends_with_bar = line.trim_end().ends_with('|');
    }

    /// One word is a whole rule, even `[` or `|`.
    fn is_unfinished(&self) -> bool {
        self.words == 0 || (self.words > 1 && (self.open_brackets > 0 || self.ends_with_bar))
    }
}

/// The same lines, with `//` in front of those that belong to no rule. A note says so.
pub(super) fn without_prose(text: &str, notes: &mut Vec<Entry>) -> String {
    let (mut lines, mut prose) = (Vec::new(), Vec::new());
    let (mut body, mut is_in_rule, mut is_after_gap): (Option<Body>, _, _) = (None, false, false);
    for (line, number) in with_whole_names(text).split('\n').zip(1..) {
        let (words, is_indented) = (line.trim(), line.starts_with([' ', '\t']));
        if words.is_empty() {
            lines.push(String::new());
            is_after_gap = true;
            continue;
        }
        let head = bracketed_head(words);
        let was_in_rule = is_in_rule;
        if head.is_some() {
            body = Some(Body::default());
        }
        let is_markup = line.starts_with("--");
        is_in_rule = body.as_ref().is_some_and(|body| {
            let goes_on =
                !is_after_gap || body.is_unfinished() || (is_indented && words.starts_with(['<', '[', '{', '!']));
            head.is_some() || words.starts_with('|') || (was_in_rule && goes_on && !is_markup)
        });
        is_after_gap = false;
        if let Some(body) = body.as_mut().filter(|_| is_in_rule) {
            body.add(head.map_or(words, |(_, rest)| rest));
            lines.push(line.to_owned());
            continue;
        } else if was_in_rule && (is_indented || words.starts_with(['<', '[', '{'])) {
            notes.push(Entry::Note(Note::new(
                None,
                number,
                "this is taken as prose; if it belongs to the rule above, remove the blank line",
            )));
        }
        let is_comment = ["--", "//", "/*", "(*", "#", ";", "*"].iter().any(|mark| words.starts_with(mark));
        prose.extend((!is_comment).then_some(number));
        lines.push(format!("// {}", words.trim_start_matches("//")));
    }
    if let Some(&first) = prose.first() {
        notes.push(Entry::Note(Note::new(
            None,
            first,
            &format!("text between the rules becomes comments ({} lines)", prose.len()),
        )));
    }
    lines.join("\n")
}

/// Moves each line break in a name to behind it.
fn with_whole_names(text: &str) -> String {
    let mut parts = text.split('<');
    let mut whole = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let is_name = |name: &str| {
            let is_words = name.chars().all(|it| it.is_alphanumeric() || it.is_whitespace() || "-:/".contains(it));
            name.len() < MAX_NAME_LEN
                && name.starts_with(char::is_alphabetic)
                && is_words
                && name.matches('\n').count() == 1
        };
        match part.split_once('>').filter(|(name, _)| is_name(name)) {
            Some((name, rest)) => {
                // The rest of its line comes along, so that no blank line is left.
                let (line, later) = rest.split_at(rest.find('\n').unwrap_or(0));
                whole += &format!(
                    "<{}>{line}\n    {}{later}",
                    name.replace('\n', " "),
                    if later.starts_with('\n') { "//" } else { "" }
                );
            }
            None => whole.extend(["<", part]),
        }
    }
    whole
}
