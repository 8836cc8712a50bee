//! One diagnostic as JSON, or as a compiler would print it.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use grammar_analysis::{Severity, SourceFile};
use grammar_syntax::{TextRange, visible};
use serde_json::{Value, json};

use super::input::Input;
use crate::report::Report;
use crate::show;

const MAX_EXCERPTS: usize = 4;
const MAX_EXCERPT_LINES: u32 = 4;
/// Longer lines are generated text, which an excerpt does not help with.
const MAX_EXCERPT_LEN: u32 = 4000;

/// Adds a place to `entry`.
pub(super) fn located(mut entry: Value, input: &Input, file: &SourceFile, range: TextRange) -> Value {
    entry["path"] = input.path_of(file).into();
    show::with_place(entry, file.lines(), range)
}

pub(super) fn json(input: &Input, file: &SourceFile, report: &Report) -> Value {
    let at = |entry: Value, file: &SourceFile, range: TextRange| located(entry, input, file, range);
    let mut entry = at(
        json!({"code": report.code.name(), "severity": report.severity.name(), "message": report.message}),
        file,
        report.range,
    );
    if let Some(text) = &report.input {
        entry["input"] = text.as_str().into();
    }
    if let Some(start) = &report.start {
        entry["start"] = start.as_str().into();
    }
    if let Some(group) = report.group {
        entry["group"] = group.into();
    }
    entry["related"] = report
        .related
        .iter()
        .map(|(place, message)| at(json!({"message": message}), &place.file, place.range))
        .collect();
    entry
}

/// With colours, where the terminal has them.
pub(super) fn text(input: &Input, file: &SourceFile, report: &Report) -> String {
    let level = match report.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::INFO,
        Severity::Hint => Level::NOTE.with_name("hint"),
    };
    let (title, detail) = report.message.split_once('\n').unwrap_or((&report.message, ""));
    let title = Group::with_title(level.primary_title(visible::line(title)).id(report.code.name()));
    let mut group =
        with_excerpt(title, input.name_of(file), file, report.range, |range| AnnotationKind::Primary.span(range));
    // A hint is one of many, and is not worth a screenful.
    let shown = if report.severity == Severity::Hint { 0 } else { MAX_EXCERPTS };
    for (place, message) in report.related.iter().take(shown) {
        let label = |range| AnnotationKind::Context.span(range).label(visible::lines(message));
        group = with_excerpt(group, input.name_of(&place.file), &place.file, place.range, label);
    }
    if shown > 0 && report.related.len() > shown {
        group = group.element(Level::NOTE.message("more places are involved; `--format json` lists them"));
    }
    if !detail.is_empty() {
        group = group.element(Level::NOTE.message(visible::lines(detail)));
    }
    let renderer = if super::output::has_colours() { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group]) + "\n\n"
}

/// Hands the renderer only the lines that it shows, so that its work does not grow with the file.
fn with_excerpt<'a>(
    group: Group<'a>,
    name: String,
    file: &SourceFile,
    range: TextRange,
    annotate: impl Fn(std::ops::Range<usize>) -> Annotation<'a>,
) -> Group<'a> {
    let lines = file.lines();
    let first = lines.line_of(range.start());
    let last = lines.line_of(range.end()).min(first + MAX_EXCERPT_LINES - 1);
    let shown = lines.line_range(first).cover(lines.line_range(last));
    match shown.intersect(range) {
        Some(marked) if !shown.is_empty() && u32::from(shown.len()) <= MAX_EXCERPT_LEN => {
            let source = &file.text()[shown];
            // The renderer knows no lone CR. Both replacements keep every offset.
            let source = if source.contains('\n') { source.replace('\r', " ") } else { source.replace('\r', "\n") };
            let marked = std::ops::Range::<usize>::from(marked - shown.start());
            let moved = |offset: usize| visible::source(&source[..offset]).len();
            let snippet =
                Snippet::source(visible::source(&source).into_owned()).path(name).line_start(first as usize + 1);
            group.element(snippet.annotation(annotate(moved(marked.start)..moved(marked.end))))
        }
        _ => {
            let (line, column) = show::line_and_column(file.lines(), range.start());
            group.element(Origin::path(name).line(line as usize).char_column(column as usize))
        }
    }
}
