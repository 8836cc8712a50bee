//! Turns the findings of an analysis into the diagnostics that a user is shown: settings and silencing comments
//! applied, sorted, and limited in number.

use std::collections::BTreeSet;
use std::sync::Arc;

use grammar_analysis::model::Model;
use grammar_analysis::problem::{Finding, Problem, SILENCER};
use grammar_analysis::{Code, Diagnostic, Severity, SourceFile, Sources, Span, wording};
use grammar_syntax::{ItemRef, TextRange, TokenKind, Tree};

use crate::settings::Settings;

const MAX_PER_FILE: usize = 2000;

#[derive(Clone, Debug)]
pub(crate) struct Location {
    pub(crate) file: Arc<SourceFile>,
    pub(crate) range: TextRange,
}

impl PartialEq for Location {
    fn eq(&self, other: &Location) -> bool {
        Arc::ptr_eq(&self.file, &other.file) && self.range == other.range
    }
}

impl Location {
    pub(crate) fn of(sources: &Sources, span: Span) -> Location {
        Location { file: sources.file(span.file).clone(), range: span.range }
    }
}

/// A diagnostic in one file.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Report {
    pub(crate) code: Code,
    pub(crate) severity: Severity,
    pub(crate) range: TextRange,
    pub(crate) message: String,
    pub(crate) related: Vec<(Location, String)>,
    pub(crate) input: Option<String>,
    pub(crate) start: Option<String>,
    /// Equal for conflicts that one remedy ends.
    pub(crate) group: Option<usize>,
    is_follower: bool,
}

impl Report {
    fn of(model: &Model, finding: &Finding, severity: Severity) -> Report {
        let Diagnostic { message, related, input, start } = wording::diagnostic(model, finding);
        let related = related.into_iter().map(|it| (Location::of(model.sources(), it.span), it.message)).collect();
        let conflicts = finding.problem.conflicts();
        let (group, is_follower) = (conflicts.and_then(|it| it.group), conflicts.is_some_and(|it| it.is_follower));
        Report {
            code: finding.problem.code(),
            severity,
            range: finding.span.range,
            message,
            related,
            input,
            start,
            group,
            is_follower,
        }
    }

    /// About a file as a whole.
    pub(crate) fn notice(code: Code, severity: Severity, message: String) -> Report {
        Report {
            code,
            severity,
            range: TextRange::default(),
            message,
            related: Vec::new(),
            input: None,
            start: None,
            group: None,
            is_follower: false,
        }
    }
}

/// The reports for `file`, which is part of each of `grammars`. Text counts as dead only if it is in all.
pub(crate) fn for_file(file: &SourceFile, grammars: &[(&Model, &[Finding])], settings: &Settings) -> Vec<Report> {
    let mut found: Vec<(usize, &Finding)> = Vec::new();
    for (index, (model, findings)) in grammars.iter().enumerate() {
        let id = model.sources().find(file.path());
        found.extend(findings.iter().filter(|it| Some(it.span.file) == id).map(|finding| (index, finding)));
    }
    let key = |(_, it): &(usize, &Finding)| (it.span.range.start(), it.span.range.end(), it.problem.code());
    found.sort_by_key(key);

    let may_silence = !found.is_empty() && file.text().contains(SILENCER);
    let mut shown = Vec::new();
    for same in found.chunk_by(|one, other| key(one) == key(other)) {
        let by_grammar = same.chunk_by(|one, other| one.0 == other.0);
        if same[0].1.problem.code().marks_dead_text() && by_grammar.clone().count() < grammars.len() {
            continue;
        }
        for &(index, finding) in by_grammar.min_by_key(|group| group[0].1.problem.severity()).unwrap_or_default() {
            let own = if may_silence && is_silenced(file.tree(), finding) {
                None
            } else {
                severity(&finding.problem, settings)
            };
            let severity = own.into_iter().chain(severity_of_unmet(&finding.problem, settings)).min();
            shown.extend(severity.map(|severity| (severity, grammars[index].0, finding)));
        }
    }
    limited(shown)
}

/// Leaves out those of one file's reports that another, which is at least as grave, lists as related places.
pub(crate) fn without_followers<T>(mut all: Vec<T>, report: impl Fn(&T) -> &Report) -> Vec<T> {
    let leaders = all.iter().map(&report).filter(|it| !it.is_follower);
    let leaders: BTreeSet<(usize, Severity)> = leaders.filter_map(|it| Some((it.group?, it.severity))).collect();
    let is_led = |it: &Report| {
        it.group.is_some_and(|group| leaders.range((group, Severity::Error)..=(group, it.severity)).next().is_some())
    };
    all.retain(|it| !(report(it).is_follower && is_led(report(it))));
    all
}

fn severity(problem: &Problem, settings: &Settings) -> Option<Severity> {
    // Making conflicts errors must not make errors of those that `%expect` covers.
    let is_expected =
        problem.conflicts().is_some_and(|it| it.is_expected) || problem.novelty().is_some_and(|it| it.is_acknowledged);
    match settings.severities.get(&problem.code()) {
        Some(&chosen) => chosen.map(|chosen| if is_expected { problem.severity() } else { chosen }),
        None => Some(problem.severity()),
    }
}

/// A new conflict speaks for the `%expect` that it breaks, and so is at least as grave, even where it is silenced.
fn severity_of_unmet(problem: &Problem, settings: &Settings) -> Option<Severity> {
    if problem.novelty()?.unmet.is_empty() {
        return None;
    }
    settings.severities.get(&Code::ExpectMismatch).copied().unwrap_or(Some(Severity::Error))
}

/// Words only the gravest, and says so.
fn limited(mut all: Vec<(Severity, &Model, &Finding)>) -> Vec<Report> {
    let mut reports = Vec::new();
    if all.len() > MAX_PER_FILE {
        let message = format!(
            "{} more diagnostics are not shown: the limit is {MAX_PER_FILE} for a file\n\
             they appear as others are mended, or turned off by the setting `diagnostics`",
            all.len() - MAX_PER_FILE
        );
        reports.push(Report::notice(Code::Limit, Severity::Warning, message));
        all.sort_by_key(|&(severity, ..)| severity);
        all.truncate(MAX_PER_FILE);
        all.sort_by_key(|(.., finding)| finding.span.range.start());
    }
    reports.extend(all.into_iter().map(|(severity, model, finding)| Report::of(model, finding, severity)));
    reports
}

/// By a comment above the rule or declaration, inside it, or at the end of its last line.
fn is_silenced(tree: &Tree, finding: &Finding) -> bool {
    let Some(item) = tree.item_at(finding.span.range.start()) else { return false };
    let whole = item.range(item.content());
    let next = tree.item_at(whole.end()).filter(|next| !next.is_shared_with(item));
    let is_first = tree.item(0).is_shared_with(item);
    let mut own = comments(item).filter(|&(trails, _)| !trails || is_first);
    let mut trailing = next.into_iter().flat_map(comments).take_while(|&(trails, _)| trails);
    let names_code = |(_, comment): (bool, &str)| {
        let listed = comment.split_once(SILENCER).map_or("", |(_, listed)| listed.lines().next().unwrap_or_default());
        listed
            .split(|mark: char| !mark.is_alphanumeric() && mark != '-')
            .any(|word| word == finding.problem.code().name())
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
