//! One file for each editor feature. Byte ranges go in and plain data comes out; none of it knows the protocol.

pub(crate) mod calls;
pub(crate) mod code_actions;
pub(crate) mod completion;
mod conflict_view;
mod conflicts;
mod diffs;
pub(crate) mod fix_all;
pub(crate) mod folding;
pub(crate) mod hover;
pub(crate) mod inlay_hints;
pub(crate) mod lenses;
pub(crate) mod navigation;
pub(crate) mod outline;
pub(crate) mod rename;
mod renumbering;
pub(crate) mod selection;
pub(crate) mod semantic_tokens;
pub(crate) mod snippets;
mod values;
pub(crate) mod views;

use std::path::Path;
use std::sync::Arc;

use grammar_analysis::names::{NameId, Names};
use grammar_analysis::wording::stopped;
use grammar_analysis::{Analysis, FileId, SourceFile, Span, TextEdit};
use grammar_core::lr::Table;
use grammar_core::{Budget, Cancel};
use grammar_syntax::{TextRange, TextSize};

use crate::report::Location;
use crate::workspace::{Project, Snapshot};

/// A file, as part of one grammar.
#[derive(Clone)]
pub(crate) struct Context<'a> {
    pub(crate) snapshot: &'a Snapshot,
    pub(crate) cancel: &'a Cancel,
    project: Arc<Project>,
    id: FileId,
}

/// An edit, in whichever file.
pub(crate) struct FileEdit {
    pub(crate) at: Location,
    pub(crate) text: String,
}

impl<'a> Context<'a> {
    /// One for each grammar that the file is part of. None for a file in another notation.
    pub(crate) fn all(snapshot: &'a Snapshot, cancel: &'a Cancel, path: &Path) -> Vec<Context<'a>> {
        let context =
            |project: Arc<Project>| Some(Context { snapshot, cancel, id: project.sources().find(path)?, project });
        snapshot.projects_of(path).into_iter().filter_map(context).filter(|it| it.file().foreign().is_none()).collect()
    }

    /// A scanner, as a companion of each grammar whose scanner it is.
    pub(crate) fn scanned_by(snapshot: &'a Snapshot, cancel: &'a Cancel, path: &Path) -> Vec<Context<'a>> {
        let context = |project| Context { snapshot, cancel, project, id: FileId::SCANNER };
        snapshot.projects_scanned_by(path).into_iter().map(context).collect()
    }

    pub(crate) fn file(&self) -> &Arc<SourceFile> {
        self.project.sources().file(self.id)
    }

    fn analysis(&self) -> &Analysis {
        self.project.analysis()
    }

    fn names(&self) -> &Names {
        self.analysis().model().names()
    }

    fn table(&self) -> Result<&Table, String> {
        let table = self.analysis().derived().table(&Budget::new(self.cancel));
        table
            .map_err(|stop| format!("the automaton {}", stopped(stop)))?
            .ok_or_else(|| "there is no automaton".to_owned())
    }

    /// Whether `span` is in this file, and meets `range`.
    fn touches(&self, span: Span, range: TextRange) -> bool {
        span.file == self.id && span.range.intersect(range).is_some()
    }

    fn span(&self, range: TextRange) -> Span {
        Span { file: self.id, range }
    }

    fn text(&self, span: Span) -> &str {
        self.project.sources().text(span)
    }

    fn location(&self, span: Span) -> Location {
        Location::of(self.project.sources(), span)
    }

    fn edits(&self, edits: Vec<TextEdit>) -> Vec<FileEdit> {
        edits.into_iter().map(|edit| FileEdit { at: self.location(edit.span), text: edit.text }).collect()
    }

    fn name_at(&self, offset: TextSize) -> Option<NameId> {
        self.names().at(self.id, offset).map(|occurrence| occurrence.name)
    }

    /// A name in this grammar, and the same name in each other grammar that shares a file where it stands.
    fn across_grammars(&self, name: NameId) -> Vec<(Context<'a>, NameId)> {
        let mut found = vec![(self.clone(), name)];
        let mut next = 0;
        while let Some((context, name)) = found.get(next).cloned() {
            next += 1;
            let mut spans: Vec<Span> =
                context.names().occurrences_of(name).map(|it| it.span).filter(|it| it.file != FileId::ROOT).collect();
            spans.dedup_by_key(|span| span.file);
            for span in spans {
                for other in Context::all(self.snapshot, self.cancel, context.location(span).file.path()) {
                    if found.iter().all(|(known, _)| !Arc::ptr_eq(&known.project, &other.project)) {
                        found.extend(other.name_at(span.range.start()).map(|name| (other, name)));
                    }
                }
            }
        }
        found
    }
}

/// In order of place, and once each.
fn tidy<T>(entries: &mut Vec<T>, place: impl Fn(&T) -> &Location) {
    let order = |one: &T, other: &T| {
        let (one, other) = (place(one), place(other));
        (one.file.path(), one.range.start()).cmp(&(other.file.path(), other.range.start()))
    };
    entries.sort_by(order);
    entries.dedup_by(|one, other| order(one, other).is_eq());
}
