//! Code lenses: the grammar's class on its start rule, and how each sample fares.

use super::Context;
use crate::show::attempt::Tried;
use grammar_analysis::Span;
use grammar_analysis::input::check_sample;
use grammar_analysis::wording;
use grammar_analysis::wording::counted;
use grammar_core::Budget;
use grammar_syntax::TextRange;
use grammar_syntax::TextSize;

/// Such as "LALR(1), not SLR(1) · 68 states". `None` for a grammar with errors, whose class would mislead.
pub(super) fn status(context: &Context<'_>, budget: &Budget) -> Option<String> {
    let summary = context.project.findings(budget)?.summary?;
    if !context.analysis().model().is_whole() {
        return None;
    }
    let conflicts = summary.shift_reduce + summary.reduce_reduce;
    let conflicts = if conflicts > 0 { format!(" · {}", counted(conflicts, "conflict")) } else { String::new() };
    Some(format!(
        "{} · {}{conflicts}",
        wording::class(context.analysis().classes(&budget.renewed()).ok()?),
        counted(summary.states, "state")
    ))
}

/// What there is to say beyond the title of the lens that starts at `offset`.
pub(crate) fn details(context: &Context<'_>, offset: TextSize) -> Option<String> {
    let (analysis, budget) = (context.analysis(), Budget::new(context.cancel));
    let is_here = |span: Span| span.file == context.id && span.range.start() == offset;
    if let Some(sample) = analysis.model().samples().iter().find(|it| is_here(it.literal)) {
        let outcome = check_sample(analysis, sample, &budget).ok()?;
        return Some(Tried::new(analysis, &outcome.attempt, &sample.text).line("sample"));
    }
    analysis.model().start_rule().filter(|&span| is_here(span))?;
    let summary = context.project.findings(&budget)?.summary?;
    Some(format!(
        "{}; {} shift/reduce and {} reduce/reduce conflicts are left. `lr-lsp classify` compares all the methods.",
        status(context, &budget)?,
        summary.shift_reduce,
        summary.reduce_reduce
    ))
}

pub(crate) fn lenses(context: &Context<'_>, budget: &Budget) -> Vec<(TextRange, String)> {
    let start = context.analysis().model().start_rule().filter(|span| span.file == context.id);
    let samples = context
        .analysis()
        .model()
        .samples()
        .iter()
        .filter(|sample| sample.literal.file == context.id)
        .map_while(|sample| {
            let outcome = check_sample(context.analysis(), sample, budget).ok()?;
            let Some(is_accepted) = outcome.attempt.accepted else {
                return Some((sample.literal.range, "not checked: past a limit".to_owned()));
            };
            let verdict = match is_accepted {
                true if sample.must_parse && !outcome.passes => "grouped differently",
                true => "accepted",
                false => "rejected",
            };
            Some((sample.literal.range, format!("{} {verdict}", if outcome.passes { "✓ passes:" } else { "✗ fails:" })))
        });
    start.and_then(|span| Some((span.range, status(context, budget)?))).into_iter().chain(samples).collect()
}
