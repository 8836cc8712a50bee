//! The one action that applies every safe fix of a conflict.

use grammar_analysis::FileId;
use grammar_analysis::fixes::mend_all;
use grammar_core::Stop;

use super::{Context, FileEdit, diffs};

pub(super) const TITLE: &str = "Apply all safe fixes";

/// How many groups of conflicts have a safe proposal. `None` until the search for remedies has ended.
fn safe_groups(context: &Context<'_>) -> Option<usize> {
    let searched = context.analysis().searched().filter(|it| !it.groups.is_empty())?;
    Some(searched.groups.iter().filter(|group| group.proposals.iter().any(|it| it.is_safe)).count())
}

/// Safe fixes change only the root file, which saving a file that it includes must leave alone.
fn is_in_root(context: &Context<'_>) -> bool {
    context.id == FileId::ROOT && context.analysis().model().is_whole()
}

/// Never waits for a search.
pub(super) fn may_change_something(context: &Context<'_>) -> bool {
    is_in_root(context)
        && safe_groups(context) != Some(0)
        && context.table().is_ok_and(|table| table.shift_reduce + table.reduce_reduce > 0)
}

pub(super) fn does_more_than_one_fix(context: &Context<'_>) -> bool {
    is_in_root(context) && safe_groups(context).is_some_and(|count| count > 1)
}

/// Slow: the grammar is searched again after each fix.
pub(crate) fn edits(context: &Context<'_>) -> Result<Vec<FileEdit>, Stop> {
    if !is_in_root(context) {
        return Ok(Vec::new());
    }
    let limits = context.snapshot.settings_for(context.file().path()).0.search;
    let mended = mend_all(context.analysis(), limits, context.cancel)?.analysis;
    Ok(mended.map_or_else(Vec::new, |it| diffs::line_edits(context.file(), it.sources().file(FileId::ROOT).text())))
}
