//! The symbols that a file defines, and a fuzzy search among those of the workspace. Both need only trees.

use std::sync::Arc;

use grammar_analysis::SourceFile;
use grammar_analysis::names::NameKind;
use grammar_analysis::wording::counted;
use grammar_core::Cancel;
use grammar_syntax::{Directive, TextRange};

use crate::report::Location;
use crate::workspace::Snapshot;

const MAX_MATCHES: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Rule,
    Template,
    Token,
}

impl Kind {
    pub(super) fn of(kind: NameKind) -> Option<Kind> {
        match kind {
            NameKind::Rule => Some(Kind::Rule),
            NameKind::Template => Some(Kind::Template),
            NameKind::Token => Some(Kind::Token),
            NameKind::Parameter | NameKind::Fragment | NameKind::Mode | NameKind::Undefined => None,
        }
    }
}

pub(crate) struct Entry {
    pub(crate) name: String,
    pub(crate) detail: String,
    pub(crate) kind: Kind,
    /// Where its name stands.
    pub(crate) at: Location,
    pub(crate) whole: TextRange,
}

pub(crate) fn outline(file: &Arc<SourceFile>) -> Vec<Entry> {
    let mut entries = Vec::new();
    for item in file.tree().items() {
        let mut add = |name, detail: String, kind, whole| {
            let at = Location { file: file.clone(), range: item.range(name) };
            entries.push(Entry { name: item.text(name).to_owned(), detail, kind, at, whole: item.range(whole) });
        };
        if let Some(rule) = item.rule() {
            let kind = if rule.parameters.is_empty() { Kind::Rule } else { Kind::Template };
            add(rule.name, counted(rule.alternatives.len(), "alternative"), kind, item.content());
        }
        for entry in item.declaration().filter(|it| it.directive == Directive::Token).map_or(&[][..], |it| &it.entries)
        {
            let detail = entry.alias.or(entry.pattern).map_or("", |it| item.text(it));
            add(entry.symbol.range, detail.to_owned(), Kind::Token, entry.symbol.range);
        }
    }
    entries
}

/// The best matches first.
pub(crate) fn search(snapshot: &Snapshot, query: &str, cancel: &Cancel) -> Vec<Entry> {
    let query = query.to_lowercase();
    let mut matches = Vec::new();
    for file in snapshot.all_files() {
        if cancel.is_cancelled() {
            break;
        }
        matches.extend(outline(&file).into_iter().filter_map(|entry| Some((distance(&query, &entry.name)?, entry))));
    }
    matches.sort_by_key(|(distance, entry)| (*distance, entry.name.len()));
    matches.into_iter().take(MAX_MATCHES).map(|(_, entry)| entry).collect()
}

/// `None` unless the letters of `query` stand in `name` in order.
fn distance(query: &str, name: &str) -> Option<usize> {
    let name = name.to_lowercase();
    if let Some(start) = name.find(query) {
        return Some(start.min(1));
    }
    let mut letters = name.chars();
    query
        .chars()
        .map(|wanted| letters.position(|letter| letter == wanted).map(|skipped| skipped.min(1)))
        .sum::<Option<usize>>()
        .map(|gaps| 2 + gaps)
}
