//! What the readers of all notations share: a place in the text, and the entries read so far.

use std::cell::Cell;
use std::collections::BTreeSet;

use super::doubt::Doubt;
use super::{Alternatives, Entry, Note, Refusal, Term};
use crate::{MAX_NESTING, excerpt};

pub(super) struct Cursor<'t> {
    text: &'t str,
    pub(super) rest: &'t str,
    /// How each kind of comment opens and closes.
    comments: &'static [(&'static str, &'static str)],
    /// Whether a comment that runs to the end of its line may follow other text.
    has_trailing_comments: bool,
    /// Whether `(*` opens a comment inside another.
    has_nested_comments: bool,
    pub(super) entries: Vec<Entry>,
    depth: usize,
    /// An offset and its line, so that lines are not counted from the top each time.
    counted: Cell<(usize, usize)>,
    /// Each with the text from its place on.
    doubts: Vec<(&'t str, Doubt<'t>)>,
}

impl<'t> Cursor<'t> {
    pub(super) fn new(text: &'t str, comments: &'static [(&'static str, &'static str)]) -> Cursor<'t> {
        Cursor {
            text,
            rest: text,
            comments,
            has_trailing_comments: false,
            has_nested_comments: false,
            entries: Vec::new(),
            depth: 0,
            counted: Cell::new((0, 1)),
            doubts: Vec::new(),
        }
    }

    pub(super) fn with_trailing_comments(self) -> Cursor<'t> {
        Cursor { has_trailing_comments: true, ..self }
    }

    pub(super) fn with_nested_comments(self) -> Cursor<'t> {
        Cursor { has_nested_comments: true, ..self }
    }

    pub(super) fn doubt(&mut self, from: &'t str, doubt: Doubt<'t>) {
        self.doubts.push((from, doubt));
    }

    /// Refuses the first doubt that remains, now that the names of all rules and all that they use are known.
    pub(super) fn refuse_doubts(&mut self, rules: &BTreeSet<&str>, used: &BTreeSet<&str>) -> Result<(), Refusal> {
        let Some((rest, message)) =
            self.doubts.iter().find_map(|(rest, doubt)| Some((*rest, doubt.message(rules, used)?)))
        else {
            return Ok(());
        };
        self.rest = rest;
        self.refuse(message)
    }

    pub(super) fn before(&self) -> &'t str {
        &self.text[..self.text.len() - self.rest.len()]
    }

    pub(super) fn line(&self) -> usize {
        let ((from, line), to) = (self.counted.get(), self.before().len());
        let breaks = self.text[from.min(to)..from.max(to)].matches('\n').count();
        let line = if from <= to { line + breaks } else { line - breaks };
        self.counted.set((to, line));
        line
    }

    pub(super) fn note(&mut self, message: impl Into<String>) {
        self.entries.push(Entry::Note(Note::new(None, self.line(), &message.into())));
    }

    pub(super) fn refuse<T>(&self, message: impl Into<String>) -> Result<T, Refusal> {
        Err(Refusal { line: self.line(), message: message.into() })
    }

    pub(super) fn expected<T>(&self, what: &str) -> Result<T, Refusal> {
        let found =
            if self.rest.is_empty() { "the end of the file".to_owned() } else { format!("`{}`", excerpt(self.rest)) };
        self.refuse(format!("expected {what}, and found {found}"))
    }

    pub(super) fn starts_line(&self) -> bool {
        let before = self.before().trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with('\n')
    }

    /// Passes white space, and keeps comments. Says whether any text is left.
    pub(super) fn skip(&mut self) -> Result<bool, Refusal> {
        loop {
            self.rest = self.rest.trim_start();
            // What runs to the end of its line could be a terminal anywhere else.
            let opens = |&&(open, close): &&(&str, &str)| {
                self.rest.starts_with(open) && (close != "\n" || self.has_trailing_comments || self.starts_line())
            };
            let Some(&(open, close)) = self.comments.iter().find(opens) else { return Ok(!self.rest.is_empty()) };
            let comment = self.nested_comment().map_or_else(|| self.enclosed(open, close), Ok)?;
            self.entries.push(Entry::Comment(comment.to_owned()));
        }
    }

    /// A file with a comment that would never close is taken to be of a dialect in which they do not nest.
    fn nested_comment(&mut self) -> Option<&'t str> {
        let inside = self.rest.strip_prefix("(*").filter(|_| self.has_nested_comments)?;
        let (mut depth, mut len) = (1, 0);
        for part in inside.split_inclusive("*)") {
            let Some(text) = part.strip_suffix("*)") else { break };
            (depth, len) = (depth + text.matches("(*").count() - 1, len + part.len());
            if depth == 0 {
                self.rest = &inside[len..];
                return Some(&inside[..len - "*)".len()]);
            }
        }
        self.has_nested_comments = false;
        None
    }

    /// Whether no white space stands in front of what is next.
    pub(super) fn touches(&self) -> bool {
        !self.before().ends_with(char::is_whitespace)
    }

    pub(super) fn eat(&mut self, mark: &str) -> bool {
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    pub(super) fn eat_any(&mut self, marks: &[&str]) -> bool {
        marks.iter().any(|mark| self.eat(mark))
    }

    pub(super) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.find(|it| !wanted(it)).unwrap_or(self.rest.len()));
        taken
    }

    /// The text between `open`, which is next, and `close`.
    pub(super) fn enclosed(&mut self, open: &str, close: &str) -> Result<&'t str, Refusal> {
        let inside = &self.rest[open.len()..];
        let Some((inside, rest)) = inside.split_once(close).or((close == "\n").then_some((inside, ""))) else {
            return self.refuse(format!("`{open}` is not closed: `{close}` is missing"));
        };
        self.rest = rest;
        Ok(inside)
    }

    /// A group whose opening bracket has been read.
    pub(super) fn group(
        &mut self,
        close: &str,
        operator: &'static str,
        inside: impl FnOnce(&mut Self) -> Result<Alternatives, Refusal>,
    ) -> Result<Term, Refusal> {
        self.nested(close, inside).map(|alternatives| Term::Group(alternatives, operator))
    }

    /// What stands in brackets, of which the opening one has been read.
    pub(super) fn nested<T>(
        &mut self,
        close: &str,
        inside: impl FnOnce(&mut Self) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        self.depth += 1;
        if self.depth > MAX_NESTING / 2 {
            return self.refuse(format!("brackets nest more than the limit of {} deep", MAX_NESTING / 2));
        }
        let read = inside(self)?;
        self.depth -= 1;
        if self.eat(close) { Ok(read) } else { self.expected(&format!("`{close}`")) }
    }
}

/// The name and the rest, where `text` starts with `<name>`.
pub(super) fn variable(text: &str) -> Option<(String, &str)> {
    let inside = text.strip_prefix('<')?;
    let end = inside.find(['<', '>', '\n', '|'])?;
    let is_name = inside[end..].starts_with('>') && inside[..end].contains(char::is_alphanumeric);
    is_name.then(|| (super::normalised(&inside[..end]), &inside[end + 1..]))
}

/// The name and the rest, where `text` starts with `<name> ::=`.
pub(super) fn bracketed_head(text: &str) -> Option<(String, &str)> {
    let (name, rest) = variable(text)?;
    Some((name, rest.trim_start().strip_prefix("::=")?))
}
