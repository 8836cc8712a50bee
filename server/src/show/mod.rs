//! Results as text and as JSON, for the command line and the editor's views alike.

mod ambiguity;
pub(crate) mod attempt;
mod brackets;
pub(crate) mod changes;
pub(crate) mod example;
pub(crate) mod exported;
mod folding;
pub(crate) mod html;
pub(crate) mod markdown;
mod outline;
pub(crate) mod relations;
pub(crate) mod report;
pub(crate) mod state;
pub(crate) mod tables;
mod tokens;
pub(crate) mod tree;

use grammar_analysis::checks::Summary;
use grammar_analysis::wording::counted;
use grammar_syntax::{ColumnUnit, LineIndex, TextRange, TextSize};
use serde_json::Value;

/// A verdict, or "unknown".
pub(crate) fn known(answer: Option<impl Into<Value>>) -> Value {
    answer.map_or_else(|| "unknown".into(), Into::into)
}

/// Adds fields that are JSON text already to an object. A [`Value`] as deep as a tree would overflow the stack.
pub(crate) fn with_fields(object: &Value, fields: &[(&str, &str)]) -> String {
    let mut text = object.to_string();
    text.pop();
    for (key, value) in fields {
        text.extend([if text.len() > 1 { ",\"" } else { "\"" }, key, "\":", value]);
    }
    text + "}"
}

/// Adds a JSON list, one entry at a time. A [`Value`] takes over ten times the memory of its text.
pub(crate) fn push_list(json: &mut String, entries: impl Iterator<Item = impl ToString>) {
    json.push('[');
    for (index, entry) in entries.enumerate() {
        json.extend([if index > 0 { "," } else { "" }, &entry.to_string()]);
    }
    json.push(']');
}

/// Both count from 1.
pub(crate) fn line_and_column(lines: &LineIndex, offset: TextSize) -> (u32, u32) {
    let position = lines.line_column(offset, ColumnUnit::Character);
    (position.line + 1, position.column + 1)
}

pub(crate) fn with_place(mut entry: Value, lines: &LineIndex, range: TextRange) -> Value {
    let ((line, column), (end_line, end_column)) =
        (line_and_column(lines, range.start()), line_and_column(lines, range.end()));
    for (key, number) in [("line", line), ("column", column), ("end_line", end_line), ("end_column", end_column)] {
        entry[key] = number.into();
    }
    entry
}

/// Rules, states and conflicts, each in a few words.
pub(crate) fn figures(summary: Summary) -> Vec<String> {
    let conflicts =
        [(summary.shift_reduce, "shift/reduce conflict"), (summary.reduce_reduce, "reduce/reduce conflict")];
    let mut figures = vec![counted(summary.rules, "rule"), counted(summary.states, "state")];
    figures.extend(conflicts.into_iter().filter(|&(count, _)| count > 0).map(|(count, noun)| counted(count, noun)));
    figures.extend((figures.len() == 2).then(|| "no conflicts".to_owned()));
    figures
}

/// As `patch` reads it. Empty for equal texts.
pub(crate) fn unified_diff(name: &str, old: &str, new: &str) -> String {
    similar::TextDiff::from_lines(old, new).unified_diff().header(name, name).to_string()
}
