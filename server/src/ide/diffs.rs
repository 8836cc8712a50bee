//! Between edits, and the differences of two texts.

use std::sync::Arc;

use grammar_analysis::SourceFile;
use grammar_syntax::format::Edit;
use grammar_syntax::{TextRange, TextSize};
use similar::{Algorithm, DiffTag};

use super::FileEdit;
use crate::report::Location;
use crate::show::unified_diff;

/// They replace only the lines that differ, so that an editor keeps its cursor, marks and folds in the others.
pub(super) fn line_edits(file: &Arc<SourceFile>, new: &str) -> Vec<FileEdit> {
    let [old, new] = [file.text(), new].map(|text| Vec::from_iter(text.split_inclusive('\n')));
    let (mut edits, mut start) = (Vec::new(), TextSize::default());
    for step in similar::capture_diff_slices(Algorithm::Myers, &old, &new) {
        let range = TextRange::at(start, old[step.old_range()].iter().map(|&line| TextSize::of(line)).sum());
        if step.tag() != DiffTag::Equal {
            edits.push(FileEdit { at: Location { file: file.clone(), range }, text: new[step.new_range()].concat() });
        }
        start = range.end();
    }
    edits
}

/// What `edits` would change, one file after another.
pub(super) fn unified(edits: &[FileEdit]) -> String {
    let mut edits = Vec::from_iter(edits);
    edits.sort_by_key(|it| (it.at.file.path(), it.at.range.start(), it.at.range.end()));
    let of_one_file = |edits: &[&FileEdit]| {
        let file = &edits[0].at.file;
        let edits = Vec::from_iter(edits.iter().map(|it| Edit { range: it.at.range, text: it.text.clone() }));
        let name = file.path().file_name().unwrap_or_default().to_string_lossy();
        unified_diff(&name, file.text(), &Edit::apply_all(file.text(), &edits))
    };
    edits.chunk_by(|one, next| one.at.file.path() == next.at.file.path()).map(of_one_file).collect()
}
