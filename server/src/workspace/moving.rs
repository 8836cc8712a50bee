//! An edit inside a comment changes no diagnostic, so the last ones can be shown before anything is analysed.

use std::sync::Arc;

use grammar_analysis::{SourceFile, Sources};
use grammar_syntax::TextRange;

use super::Project;
use crate::report::{Location, Report};

/// Opens each comment that says something to this program.
const OUR_MARK: &str = "lr-lsp";

/// All diagnostics of one revision of a file.
#[derive(Clone)]
pub(super) struct Diagnosed {
    pub(super) file: Arc<SourceFile>,
    /// The grammars that it is part of. Their analyses are let go, so that the next ones can use the memory.
    pub(super) grammars: Vec<Arc<Sources>>,
    pub(super) reports: Vec<Report>,
}

impl Diagnosed {
    /// The reports at their places in `new`. `None` if what has happened since could have changed any.
    pub(super) fn moved(&self, new: &Arc<SourceFile>, projects: &[Arc<Project>]) -> Option<Vec<Report>> {
        let [before, after] = harmless_change(&self.file, new)?;
        let is_as_before = |(old, now): (&Arc<Sources>, &Arc<Project>)| old.is_same_but_for(now.sources(), new);
        if self.grammars.len() != projects.len() || !self.grammars.iter().zip(projects).all(is_as_before) {
            return None;
        }
        // A message may quote the text of its places.
        let range = |range: TextRange| match range.end() <= before.start() {
            true => Some(range),
            false => (range.start() >= before.end()).then(|| range - before.end() + after.end()),
        };
        let related = |(place, message): &(Location, String)| match place.file.path() == new.path() {
            true => Some((Location { file: new.clone(), range: range(place.range)? }, message.clone())),
            false => Some((place.clone(), message.clone())),
        };
        let report = |report: &Report| {
            let mut moved = report.clone();
            moved.range = range(report.range)?;
            moved.related = report.related.iter().map(related).collect::<Option<_>>()?;
            Some(moved)
        };
        self.reports.iter().map(report).collect()
    }
}

/// Where one comment was and is, if that is all the change and no check can tell.
fn harmless_change(old: &SourceFile, new: &SourceFile) -> Option<[TextRange; 2]> {
    let [before, after] = new.tree().only_changed_comment(old.tree())?;
    let rest = new.text()[after.end().into()..].trim_start_matches([' ', '\t']);
    // Messages name lines, and what follows a comment on its line is judged by its column.
    let is_harmless = old.lines().line_count() == new.lines().line_count()
        && (rest.is_empty() || rest.starts_with(['\n', '\r']))
        && [&old.text()[before], &new.text()[after]].iter().all(|it| !it.contains(OUR_MARK))
        && old.notation().is(new.notation())
        && old.foreign() == new.foreign()
        // Broken text is searched for names and for other notations, with its comments.
        && !new.tree().items().any(|item| item.has_errors());
    is_harmless.then_some([before, after])
}
