//! Rename, in every grammar that shares the name.

use std::sync::Arc;

use grammar_analysis::names::NameId;
use grammar_analysis::rewrite::Renamed;
use grammar_analysis::wording::rename_refusal;
use grammar_analysis::{FileId, rewrite};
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
            let all = context.across_grammars(name).into_iter().chain(across_scanner(context, name));
            all.map(|(it, name)| (it, Renamed::Name(name))).collect()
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

/// The same token in each other grammar that has this grammar's scanner, and would lose it otherwise.
fn across_scanner<'a>(context: &Context<'a>, name: NameId) -> Vec<(Context<'a>, NameId)> {
    let uses = context.analysis().model().code_uses(name);
    let Some(used) = uses.iter().find(|it| it.span.file == FileId::SCANNER) else { return Vec::new() };
    let others = Context::scanned_by(context.snapshot, context.cancel, context.location(used.span).file.path());
    let same = |other: Context<'a>| {
        let (name, _) = other.analysis().model().token_in_code_at(FileId::SCANNER, used.span.range.start())?;
        Some((other, name))
    };
    others.into_iter().filter(|it| !Arc::ptr_eq(&it.project, &context.project)).filter_map(same).collect()
}
