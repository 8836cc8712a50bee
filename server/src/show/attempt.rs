//! What both parsers made of one input.

use std::fmt::Write;
use std::ops::Range;

use grammar_analysis::input::{Attempt, TraceLine};
use grammar_analysis::problem::InputError;
use grammar_analysis::{Analysis, Span, wording};
use grammar_core::Derivation;
use grammar_syntax::{LineIndex, TextRange, TextSize};
use serde_json::{Value, json};

use super::tree::Shown;

pub(crate) struct Tried<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) attempt: &'a Attempt,
    input: &'a str,
    lines: LineIndex,
}

impl<'a> Tried<'a> {
    pub(crate) fn new(analysis: &'a Analysis, attempt: &'a Attempt, input: &'a str) -> Tried<'a> {
        Tried { analysis, attempt, input, lines: LineIndex::new(input, false) }
    }

    pub(crate) fn tree(&self, tree: &'a Derivation) -> Shown<'a> {
        Shown { analysis: self.analysis, tree, input: self.input, scanned: &self.attempt.scanned }
    }

    pub(crate) fn line_and_column(&self, offset: usize) -> (u32, u32) {
        super::line_and_column(&self.lines, TextSize::new(offset as u32))
    }

    pub(crate) fn at(&self, range: &Range<usize>, entry: Value) -> Value {
        super::with_place(
            entry,
            &self.lines,
            TextRange::new(TextSize::new(range.start as u32), TextSize::new(range.end as u32)),
        )
    }

    pub(crate) fn errors(&self) -> Value {
        let entry = |error: &InputError| {
            let expected = self.analysis.model().spell_tokens(error.expected.iter().copied());
            let (message, repair) =
                (wording::input_error(self.analysis.model(), error), wording::recovery(self.analysis.model(), error));
            self.at(
                &error.range,
                json!({"message": message, "expected": expected, "repair": repair, "unique": error.is_unique()}),
            )
        };
        self.attempt.errors.iter().map(entry).collect()
    }

    pub(crate) fn trace(&self, most: usize) -> Value {
        let lines = self.attempt.trace.iter().take(most);
        let model = self.analysis.model();
        let entry = |line: &TraceLine| {
            let (stack, action) = (wording::trace_stack(model, line), wording::trace_action(model, line));
            json!({"state": line.state, "stack": stack, "next": model.spell(line.next), "action": action})
        };
        lines.map(entry).collect()
    }

    pub(crate) fn notes(&self) -> Vec<String> {
        self.attempt.notes.iter().map(|note| wording::note(self.analysis.model(), note)).collect()
    }

    /// Where in the grammar the input was lost.
    pub(crate) fn place_of_loss(&self) -> Option<Span> {
        self.analysis.model().place_of(self.attempt.loss.as_ref()?)
    }

    pub(crate) fn verdict(&self) -> &'static str {
        match (self.attempt.accepted, self.attempt.in_language, self.attempt.ambiguous) {
            (Some(true), _, Some(true)) => "accepted; the rules alone give it more than one parse",
            (Some(true), ..) => "accepted",
            (Some(false), Some(true), _) => "rejected, though the rules allow it",
            (Some(false), ..) => "rejected",
            (None, Some(true), Some(true)) => "in the language, and ambiguous",
            (None, Some(true), _) => "in the language",
            (None, Some(false), _) => "not in the language",
            (None, None, _) => "unknown",
        }
    }

    /// `name` is that of the input, and `place` says where in the grammar an input was lost.
    pub(crate) fn text(&self, name: &str, place: &str, most_lines: usize) -> String {
        let (attempt, mut text) = (self.attempt, String::new());
        let model = self.analysis.model();
        let width = attempt
            .trace
            .iter()
            .map(|line| wording::trace_stack(model, line).chars().count())
            .max()
            .unwrap_or(0)
            .min(50);
        for line in attempt.trace.iter().take(most_lines) {
            _ = writeln!(
                text,
                "{:>5}  {:>width$} • {:<12} {}",
                line.state,
                wording::trace_stack(model, line),
                model.spell(line.next),
                wording::trace_action(model, line)
            );
        }
        text += if attempt.trace.is_empty() { "" } else { "\n" };
        text.extend(attempt.tree.iter().map(|tree| self.tree(tree).text(most_lines)));
        let other = attempt
            .parses
            .iter()
            .filter(|&parse| attempt.tree.as_ref() != Some(parse))
            .take(if attempt.tree.is_some() { 1 } else { 2 });
        text.extend(other.map(|parse| format!("\nthe rules allow this parse:\n{}", self.tree(parse).text(most_lines))));
        for error in &attempt.errors {
            let (line, column) = self.line_and_column(error.range.start);
            _ = writeln!(text, "{name}:{line}:{column}: error: {}", wording::input_error(model, error));
            let choice = error
                .is_unique()
                .map_or("", |is_unique| if is_unique { " (the only repair)" } else { " (one of several repairs)" });
            text.extend(wording::recovery(model, error).map(|repair| format!("  to go on: {repair}{choice}\n")));
        }
        if let Some(loss) = &attempt.loss {
            let (line, column) = self.line_and_column(attempt.scanned.range(loss.index).start);
            _ = writeln!(text, "{name}:{line}:{column}: lost here: {}\n  see {place}", wording::misstep(model, loss));
        }
        text.extend(self.notes().iter().map(|note| format!("note: {note}\n")));
        format!("{}{name}: {}\n", text.trim_start_matches('\n'), self.verdict())
    }
}
