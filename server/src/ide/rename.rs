//! Rename, in every grammar that shares the name.

use grammar_analysis::rewrite::{self, Renamed};
use grammar_syntax::{TextRange, TextSize};

use super::{Context, FileEdit, tidy};

pub(crate) fn prepare(context: &Context<'_>, offset: TextSize) -> Result<TextRange, String> {
    rewrite::renamed_at(context.analysis(), context.id, offset).map(|(_, span)| span.range)
}

pub(crate) fn rename(context: &Context<'_>, offset: TextSize, new: &str) -> Result<Vec<FileEdit>, String> {
    let targets = match rewrite::renamed_at(context.analysis(), context.id, offset)?.0 {
        Renamed::Name(name) => {
            context.across_grammars(name).into_iter().map(|(it, name)| (it, Renamed::Name(name))).collect()
        }
        label => vec![(context.clone(), label)],
    };
    let mut edits = Vec::new();
    for (context, renamed) in targets {
        edits.extend(context.edits(rewrite::rename(context.analysis(), renamed, new)?));
    }
    tidy(&mut edits, |edit| &edit.at);
    Ok(edits)
}
