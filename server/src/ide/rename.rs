//! Rename, in every grammar that shares the name.

use grammar_analysis::rewrite;
use grammar_analysis::rewrite::Renamed;
use grammar_analysis::wording::rename_refusal;
use grammar_syntax::{TextRange, TextSize};

use super::{Context, FileEdit, tidy};

pub(crate) fn prepare(context: &Context<'_>, offset: TextSize) -> Result<TextRange, String> {
    rewrite::renamed_at(context.analysis().model(), context.id, offset)
        .map(|(_, span)| span.range)
        .map_err(rename_refusal)
}

pub(crate) fn rename(context: &Context<'_>, offset: TextSize, new: &str) -> Result<Vec<FileEdit>, String> {
    let targets = match rewrite::renamed_at(context.analysis().model(), context.id, offset).map_err(rename_refusal)?.0 {
        Renamed::Name(name) => {
            context.across_grammars(name).into_iter().map(|(it, name)| (it, Renamed::Name(name))).collect()
        }
        label => vec![(context.clone(), label)],
    };
    let mut edits = Vec::new();
    for (context, renamed) in targets {
        edits.extend(context.edits(rewrite::rename(context.analysis(), renamed, new).map_err(rename_refusal)?));
    }
    tidy(&mut edits, |edit| &edit.at);
    Ok(edits)
}
