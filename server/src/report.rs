//! Turns the diagnostics of an analysis into those that a user is shown: settings and silencing comments
//! applied, sorted, and limited in number.

use std::sync::Arc;

use grammar_analysis::{Code, Diagnostic, Severity, SourceFile, Sources, Span};
use grammar_syntax::{ItemRef, TextRange, TokenKind, Tree};

use crate::settings::Settings;

const MAX_PER_FILE: usize = 2000;
const SILENCER: &str = "lr-lsp: allow";

#[derive(Clone, Debug)]
pub(crate) struct Location {
    pub(crate) file: Arc<SourceFile>,
    pub(crate) range: TextRange,
}

impl Location {
    pub(crate) fn of(sources: &Sources, span: Span) -> Location {
        Location { file: sources.file(span.file).clone(), range: span.range }
    }
}

/// A diagnostic in one file.
#[derive(Clone, Debug)]
pub(crate) struct Report {
    pub(crate) code: Code,
    pub(crate) severity: Severity,
    pub(crate) range: TextRange,
    pub(crate) message: String,
    pub(crate) related: Vec<(Location, String)>,
    pub(crate) input: Option<String>,
}

impl Report {
    /// About a file as a whole.
    pub(crate) fn notice(code: Code, severity: Severity, message: String) -> Report {
        Report { code, severity, range: TextRange::default(), message, related: Vec::new(), input: None }
    }
}

/// The reports for `file`, which is part of each of `grammars`. Text counts as dead only if it is in all.
pub(crate) fn for_file(file: &SourceFile, grammars: &[(&Sources, &[Diagnostic])], settings: &Settings) -> Vec<Report> {
    let mut found: Vec<(usize, &Diagnostic)> = Vec::new();
    for (index, (sources, diagnostics)) in grammars.iter().enumerate() {
        let id = sources.find(file.path());
        found.extend(diagnostics.iter().filter(|it| Some(it.span.file) == id).map(|diagnostic| (index, diagnostic)));
    }
    let key = |(_, it): &(usize, &Diagnostic)| (it.span.range.start(), it.span.range.end(), it.code);
    found.sort_by_key(key);

    let may_silence = !found.is_empty() && file.text().contains(SILENCER);
    let mut reports = Vec::new();
    for same in found.chunk_by(|one, other| key(one) == key(other)) {
        let by_grammar = same.chunk_by(|one, other| one.0 == other.0);
        if same[0].1.code.marks_dead_text() && by_grammar.clone().count() < grammars.len() {
            continue;
        }
        for &(index, diagnostic) in by_grammar.min_by_key(|group| group[0].1.severity).unwrap_or_default() {
            let Some(severity) = severity(diagnostic, settings) else { continue };
            if !(may_silence && is_silenced(file.tree(), diagnostic)) {
                let related =
                    diagnostic.related.iter().map(|it| (Location::of(grammars[index].0, it.span), it.message.clone()));
                let Diagnostic { code, span, ref message, .. } = *diagnostic;
                reports.push(Report {
                    code,
                    severity,
                    range: span.range,
                    message: message.clone(),
                    related: related.collect(),
                    input: diagnostic.input.clone(),
                });
            }
        }
    }
    limit(&mut reports);
    reports
}

fn severity(diagnostic: &Diagnostic, settings: &Settings) -> Option<Severity> {
    // Making conflicts errors must not make errors of those that `%expect` covers.
    let is_expected =
        matches!(diagnostic.code, Code::ShiftReduce | Code::ReduceReduce) && diagnostic.severity == Severity::Hint;
    match settings.severities.get(&diagnostic.code) {
        Some(&chosen) => chosen.map(|chosen| if is_expected { Severity::Hint } else { chosen }),
        None => Some(diagnostic.severity),
    }
}

/// Keeps the gravest, and says so.
fn limit(reports: &mut Vec<Report>) {
    if reports.len() > MAX_PER_FILE {
        let message = format!(
            "{} more diagnostics are not shown: the limit is {MAX_PER_FILE} for a file",
            reports.len() - MAX_PER_FILE
        );
        reports.sort_by_key(|report| report.severity);
        reports.truncate(MAX_PER_FILE);
        reports.sort_by_key(|report| report.range.start());
        reports.insert(0, Report::notice(Code::Limit, Severity::Warning, message));
    }
}

/// By a comment above the rule or declaration, inside it, or at the end of its last line.
fn is_silenced(tree: &Tree, diagnostic: &Diagnostic) -> bool {
    let Some(item) = tree.item_at(diagnostic.span.range.start()) else { return false };
    let whole = item.range(item.content());
    let next = tree.item_at(whole.end()).filter(|next| !next.is_shared_with(item));
    let is_first = tree.item(0).is_shared_with(item);
    let mut own = comments(item).filter(|&(trails, _)| !trails || is_first);
    let mut trailing = next.into_iter().flat_map(comments).take_while(|&(trails, _)| trails);
    let names_code = |(_, comment): (bool, &str)| {
        let listed = comment.split_once(SILENCER).map_or("", |(_, listed)| listed.lines().next().unwrap_or_default());
        listed.split(|mark: char| !mark.is_alphanumeric() && mark != '-').any(|word| word == diagnostic.code.name())
    };
    own.any(names_code) || trailing.any(names_code)
}

/// Each comment, with whether it still stands on the last line of the item before.
fn comments(item: ItemRef<'_>) -> impl Iterator<Item = (bool, &str)> {
    let mut trails = true;
    item.tokens().iter().filter_map(move |token| {
        let text = item.text(token.range);
        trails &= token.kind == TokenKind::Comment || (token.kind.is_trivia() && !text.contains(['\n', '\r']));
        (token.kind == TokenKind::Comment).then_some((trails, text))
    })
}
