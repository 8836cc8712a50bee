//! An edit inside a comment changes no diagnostic, so the last ones can be shown before anything is analysed.

use std::sync::Arc;

use grammar_analysis::SourceFile;
use grammar_syntax::TextRange;

use crate::report::{Location, Report};

/// Opens each comment that says something to this program.
const OUR_MARK: &str = "lr-lsp";

/// The `reports` of `old` at their places in `new`. `None` if the edit could have changed any.
pub(super) fn moved(reports: &[Report], old: &SourceFile, new: &Arc<SourceFile>) -> Option<Vec<Report>> {
    let [before, after] = new.tree().only_changed_comment(old.tree())?;
    let (old_text, new_text) = (&old.text()[before], &new.text()[after]);
    // Messages name lines, and what follows a comment on its line is judged by its column.
    let lines = |comment: &str| comment.split(['\n', '\r']).count();
    let rest = new.text()[after.end().into()..].trim_start_matches([' ', '\t']);
    let is_harmless = lines(old_text) == lines(new_text)
        && (rest.is_empty() || rest.starts_with(['\n', '\r']))
        && [old_text, new_text].iter().all(|it| !it.contains(OUR_MARK))
        && old.notation().is(new.notation())
        && old.foreign() == new.foreign();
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
        (moved.range, moved.related) =
            (range(report.range)?, report.related.iter().map(related).collect::<Option<_>>()?);
        Some(moved)
    };
    is_harmless.then(|| reports.iter().map(report).collect())?
}
