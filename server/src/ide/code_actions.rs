//! Quick fixes for the diagnostics under a cursor, and refactorings.

use grammar_analysis::fixes::Fix;
use grammar_analysis::names::{NameId, Role};
use grammar_analysis::problem::{Finding, Problem};
use grammar_analysis::{Code, FileId, checks, fixes};
use grammar_core::Budget;
use grammar_syntax::TextRange;

use super::{Context, FileEdit, conflicts};

/// Each fix is tried on a copy of the grammar, and a selection can hold thousands of diagnostics.
const MAX_DIAGNOSTICS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// For the diagnostic with this code and range.
    QuickFix(Code, TextRange),
    Extract,
    Inline,
}

pub(crate) struct CodeAction {
    pub(crate) title: String,
    pub(crate) purpose: Purpose,
    pub(crate) edits: Vec<FileEdit>,
}

/// The best fix for each diagnostic comes first.
pub(crate) fn code_actions(context: &Context<'_>, range: TextRange) -> Vec<CodeAction> {
    let mut found: Vec<(Purpose, Fix)> = Vec::new();
    for find in [quick_fixes, conflict_fixes, refactorings] {
        if !context.cancel.is_cancelled() {
            found.extend(find(context, range));
        }
    }
    let action =
        |(purpose, fix): (Purpose, Fix)| CodeAction { title: fix.title, purpose, edits: context.edits(fix.edits) };
    found.into_iter().map(action).collect()
}

fn purpose_of(finding: &Finding) -> Purpose {
    Purpose::QuickFix(finding.problem.code(), finding.span.range)
}

fn fixes_of(context: &Context<'_>, finding: &Finding) -> Vec<Fix> {
    fixes::for_finding(context.analysis(), finding, &|name| is_private(context, name))
}

fn quick_fixes(context: &Context<'_>, range: TextRange) -> Vec<(Purpose, Fix)> {
    let findings = checks::without_automaton(context.analysis());
    let touched = findings.iter().filter(|it| context.touches(it.span, range)).take(MAX_DIAGNOSTICS);
    touched.flat_map(|finding| fixes_of(context, finding).into_iter().map(|fix| (purpose_of(finding), fix))).collect()
}

/// Changing `%expect` comes last, as it mends nothing.
fn conflict_fixes(context: &Context<'_>, range: TextRange) -> Vec<(Purpose, Fix)> {
    let analysis = context.analysis();
    let Some(checked) = context.project.findings(&Budget::new(context.cancel)) else { return Vec::new() };
    let conflict = checked
        .findings
        .iter()
        .find(|it| matches!(it.problem, Problem::Conflicts(_)) && context.touches(it.span, range));
    let mut found = Vec::new();
    if conflict.is_some()
        && let Ok(explanations) = analysis.explainer().explain_briefly(context.cancel)
    {
        for (cause, fix) in
            conflicts::fixes(context, &explanations, &conflicts::causes_in(context, &explanations, range))
        {
            found.push((
                Purpose::QuickFix(Code::of_conflict(cause.kind()), analysis.model().origin(cause.reduction).range),
                fix,
            ));
        }
    }
    for mismatch in checked.findings.iter().filter(|it| matches!(it.problem, Problem::ExpectMismatch { .. })) {
        if let Some(shown_at) = if context.touches(mismatch.span, range) { Some(mismatch) } else { conflict } {
            found.extend(fixes_of(context, mismatch).into_iter().map(|fix| (purpose_of(shown_at), fix)));
        }
    }
    found
}

fn refactorings(context: &Context<'_>, range: TextRange) -> Vec<(Purpose, Fix)> {
    let analysis = context.analysis();
    let mut found = Vec::from_iter(
        fixes::extract(analysis, context.span(range), context.cancel).map(|fix| (Purpose::Extract, fix)),
    );
    if let Some(occurrence) = context.names().at(context.id, range.start()).filter(|it| is_private(context, it.name)) {
        let mut inline = |only| {
            found.extend(
                fixes::inline(analysis, occurrence.name, only, context.cancel).map(|fix| (Purpose::Inline, fix)),
            )
        };
        if occurrence.role == Role::Use && context.names().uses_of(occurrence.name).nth(1).is_some() {
            inline(Some(occurrence.span));
        }
        inline(None);
    }
    found
}

/// Whether no other grammar could miss the name.
fn is_private(context: &Context<'_>, name: NameId) -> bool {
    context.names().occurrences_of(name).all(|it| it.span.file == FileId::ROOT)
        || context.across_grammars(name).len() == 1
}
