//! Between edits, and the differences of two texts.

use super::FileEdit;
use crate::report::Location;
use grammar_analysis::SourceFile;
use grammar_syntax::TextRange;
use grammar_syntax::TextSize;
use similar::Algorithm;
use similar::DiffTag;
use std::sync::Arc;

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
