//! Quick fixes for the diagnostics under a cursor, and refactorings.

use grammar_analysis::model::{NameId, Role};
use grammar_analysis::rewrite::{Fix, TextEdit};
use grammar_analysis::{Code, Diagnostic, FileId, Span, rewrite};
use grammar_core::Budget;
use grammar_syntax::{Flaw, TextRange, TextSize};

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
    let analysis = context.analysis();
    let mut found: Vec<(Purpose, Fix)> = Vec::new();
    let diagnostics = analysis.quick_diagnostics();
    let touched =
        diagnostics.iter().filter(|it| it.span.file == context.id && it.span.range.intersect(range).is_some());
    for diagnostic in touched.take(MAX_DIAGNOSTICS) {
        let purpose = Purpose::QuickFix(diagnostic.code, diagnostic.span.range);
        found.extend(quick_fixes(context, diagnostic).into_iter().map(|fix| (purpose, fix)));
    }
    found.extend(conflict_fixes(context, range));
    found.extend(rewrite::extract(analysis, context.span(range)).map(|fix| (Purpose::Extract, fix)));
    if let Some(occurrence) = context.names().at(context.id, range.start()).filter(|it| is_private(context, it.name)) {
        let has_other_uses = context.names().uses_of(occurrence.name).nth(1).is_some();
        let places =
            (occurrence.role == Role::Use && has_other_uses).then_some(Some(occurrence.span)).into_iter().chain([None]);
        found.extend(
            places
                .filter_map(|only| rewrite::inline(analysis, occurrence.name, only))
                .map(|fix| (Purpose::Inline, fix)),
        );
    }
    found
        .into_iter()
        .map(|(purpose, fix)| CodeAction { title: fix.title, purpose, edits: context.edits(fix.edits) })
        .collect()
}

/// Changing `%expect` comes last, as it mends nothing.
fn conflict_fixes(context: &Context<'_>, range: TextRange) -> Vec<(Purpose, Fix)> {
    let (analysis, budget) = (context.analysis(), Budget::new(context.cancel));
    let Some(findings) = context.project.findings(&budget) else { return Vec::new() };
    let mut touched =
        findings.diagnostics.iter().filter(|it| it.span.file == context.id && it.span.range.intersect(range).is_some());
    let conflict = touched.find(|it| matches!(it.code, Code::ShiftReduce | Code::ReduceReduce));
    let mut found = Vec::new();
    if let Some(explanations) = conflict.and_then(|_| analysis.explainer().explain_briefly(context.cancel).ok()) {
        for (cause, fix) in
            conflicts::fixes(context, &explanations, &conflicts::causes_in(context, &explanations, range))
        {
            let code = if cause.is_shift_reduce { Code::ShiftReduce } else { Code::ReduceReduce };
            found.push((Purpose::QuickFix(code, analysis.model().origin(cause.reduction).range), fix));
        }
    }
    for (span, fix) in analysis.expectation_fixes(&budget) {
        let on_directive = (span.file == context.id && span.range.intersect(range).is_some())
            .then_some((Code::ExpectMismatch, span.range));
        found.extend(
            on_directive
                .or(conflict.map(|it| (it.code, it.span.range)))
                .map(|(code, range)| (Purpose::QuickFix(code, range), fix)),
        );
    }
    found
}

/// Whether no other grammar could miss the name.
fn is_private(context: &Context<'_>, name: NameId) -> bool {
    context.names().occurrences_of(name).all(|it| it.span.file == FileId::ROOT)
        || context.across_grammars(name).len() == 1
}

fn quick_fixes(context: &Context<'_>, diagnostic: &Diagnostic) -> Vec<Fix> {
    let (analysis, span) = (context.analysis(), diagnostic.span);
    let occurrence = context.names().at(span.file, span.range.start()).filter(|it| it.span == span);
    let defined = occurrence.filter(|it| it.role != Role::Use && is_private(context, it.name)).map(|it| it.name);
    let fixes = match (diagnostic.code, defined) {
        (Code::UndefinedSymbol, _) => {
            let (token, rule) = (Some(rewrite::declare_token(analysis, span)), rewrite::create_rule(analysis, span));
            let spelling = occurrence.and_then(|it| correction(context, it.name, span));
            if context.text(span).contains(char::is_lowercase) {
                vec![spelling, rule, token]
            } else {
                vec![spelling, token, rule]
            }
        }
        (Code::Syntax, _) => vec![quote_punctuation(context, span)],
        (Code::RedundantGroup, _) => parentheses(context, span),
        (Code::UnreachableRule | Code::UnproductiveRule, Some(name)) => vec![rewrite::remove_rule(analysis, name)],
        (Code::UnproductiveRule | Code::DuplicateAlternative, _) => vec![rewrite::remove_alternative(analysis, span)],
        (Code::UnusedToken, Some(name)) => vec![rewrite::remove_token(analysis, name)],
        _ => Vec::new(),
    };
    fixes.into_iter().flatten().collect()
}

fn correction(context: &Context<'_>, name: NameId, span: Span) -> Option<Fix> {
    let meant = context.names()[context.names()[name].suggestion?].declared_spelling(context.project.sources());
    Some(Fix { title: format!("Change to `{meant}`"), edits: vec![TextEdit::replace(span, meant)] })
}

fn quoted(context: &Context<'_>, text: &str) -> String {
    context.file().literal(text)
}

fn quote_punctuation(context: &Context<'_>, span: Span) -> Option<Fix> {
    let errors = context.file().tree().errors();
    errors
        .iter()
        .find(|error| error.range == span.range && matches!(error.flaw, Flaw::BarePunctuation | Flaw::StrayComma))?;
    let literal = quoted(context, context.text(span));
    Some(Fix { title: format!("Quote it: {literal}"), edits: vec![spaced(context, span, &literal)] })
}

/// With a blank on each side that lacks one, as `e'+'` would read as a primed name.
fn spaced(context: &Context<'_>, span: Span, text: &str) -> TextEdit {
    let whole = context.file().text();
    let blank = |neighbour: Option<char>| if neighbour.is_some_and(|it| !it.is_whitespace()) { " " } else { "" };
    let (before, after) =
        (whole[..span.range.start().into()].chars().next_back(), whole[span.range.end().into()..].chars().next());
    TextEdit::replace(span, format!("{}{text}{}", blank(before), blank(after)))
}

fn parentheses(context: &Context<'_>, group: Span) -> Vec<Option<Fix>> {
    let one = TextSize::new(1);
    let ends = [TextRange::at(group.range.start(), one), TextRange::at(group.range.end() - one, one)]
        .map(|range| context.span(range));
    let edits = ends.iter().map(|&end| spaced(context, end, &quoted(context, context.text(end)))).collect();
    // Two more symbols would shift what the references after them count.
    let item = context.file().tree().item_at(group.range.start());
    let counts = item.is_some_and(|item| {
        context.text(context.span(TextRange::new(group.range.end(), item.range(item.content()).end()))).contains("$")
    });
    let title = if counts { "Quote the parentheses; they then count for `$N`" } else { "Quote the parentheses" };
    vec![Some(Fix { title: title.to_owned(), edits })]
}
