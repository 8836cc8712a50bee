//! What both parsers made of one input.

use std::fmt::Write;
use std::ops::Range;

use grammar_analysis::input::{Attempt, TraceLine};
use grammar_analysis::problem::InputError;
use grammar_analysis::wording::Ending;
use grammar_analysis::{Analysis, Span, wording};
use grammar_core::Derivation;
use grammar_core::run::Ambiguity;
use grammar_syntax::{LineIndex, TextRange, TextSize};
use serde_json::{Value, json};

use super::tree::Shown;

pub(crate) struct Tried<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) attempt: &'a Attempt,
    pub(super) input: &'a str,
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
            let message = wording::input_error(self.analysis.model(), error, Ending::AsSymbol);
            let repair = wording::recovery(self.analysis.model(), error);
            let rules = error.summed_up.iter().flat_map(|it| &it.rules).map(|&it| self.analysis.model().spell(it));
            let entry = json!({
                "message": message, "expected": expected, "expected_rules": rules.collect::<Vec<_>>(),
                "repair": repair, "unique": error.is_unique(),
            });
            self.at(&error.range, entry)
        };
        self.attempt.errors.iter().map(entry).collect()
    }

    /// The smallest phrase with two parses: where its text is, and what is said of it.
    pub(crate) fn ambiguity(&self) -> Option<(&'a Ambiguity, Range<usize>, String)> {
        let ambiguity = self.attempt.ambiguity.as_ref()?;
        let range = self.attempt.scanned.range_of(&ambiguity.tokens);
        let message =
            wording::ambiguity(self.analysis.model(), ambiguity, &wording::excerpt(&self.input[range.clone()]));
        Some((ambiguity, range, message))
    }

    /// The parses of an ambiguous phrase, with one line for each part that both have.
    pub(crate) fn parses_of(&self, ambiguity: &'a Ambiguity, most_lines: usize) -> [String; 2] {
        super::ambiguity::parses(ambiguity.parses.each_ref().map(|it| self.tree(it)), &ambiguity.tokens, most_lines)
    }

    /// The trees of the whole input that are worth showing, each but the parser's own with a title.
    pub(crate) fn trees(&self) -> Vec<(Option<&'static str>, Shown<'a>)> {
        let Attempt { tree, recovered_tree, parses, ambiguity, in_language, .. } = self.attempt;
        // Input that the rules allow needs no repair.
        let recovered = recovered_tree.iter().filter(|_| *in_language != Some(true));
        let wanted = usize::from(tree.is_none()) + usize::from(ambiguity.is_none());
        let others = parses.iter().filter(|&it| tree.as_ref() != Some(it)).take(wanted);
        let own = tree.iter().map(|it| (None, it)).chain(recovered.map(|it| (Some("the tree after recovery"), it)));
        own.chain(others.map(|it| (Some("the rules allow this parse"), it)))
            .map(|(title, it)| (title, self.tree(it)))
            .collect()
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

    /// The verdict with the first thing to look at, on one line.
    pub(crate) fn line(&self, name: &str) -> String {
        let (attempt, model) = (self.attempt, self.analysis.model());
        let Some(first) = attempt.errors.first() else {
            if let Some((_, range, message)) = self.ambiguity() {
                let (line, column) = self.line_and_column(range.start);
                let verdict = if attempt.accepted == Some(true) { "accepted" } else { "in the language" };
                return format!("{name}:{line}:{column}: {verdict}, but {message}");
            }
            let note = self.notes().into_iter().next().filter(|_| attempt.verdict().is_none());
            return format!("{name}: {}{}", self.verdict(), note.map_or_else(String::new, |it| format!(": {it}")));
        };
        let ((line, column), message) =
            (self.line_and_column(first.range.start), wording::input_error(model, first, Ending::InWords));
        let further = attempt.errors.len() - 1;
        let rest =
            if further > 0 { format!(" (and {})", wording::counted(further, "more error")) } else { String::new() };
        let ambiguity = if attempt.ambiguous == Some(true) { "; by the rules alone it is ambiguous" } else { "" };
        format!("{name}:{line}:{column}: {}: {message}{rest}{ambiguity}", self.verdict())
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
        if attempt.trace.len() > most_lines {
            _ = writeln!(text, "… {} steps in all; `lr-lsp parse --trace` lists them", attempt.trace.len());
        }
        text += if attempt.trace.is_empty() { "" } else { "\n" };
        for (title, tree) in self.trees() {
            text.extend(title.map(|title| format!("\n{title}:\n")));
            text += &tree.text(most_lines);
        }
        if let Some((ambiguity, range, message)) = self.ambiguity() {
            let ((line, column), [one, other]) =
                (self.line_and_column(range.start), self.parses_of(ambiguity, most_lines));
            _ = write!(text, "\n{name}:{line}:{column}: ambiguous: {message}\n{one}or\n{other}");
        }
        for error in &attempt.errors {
            let (line, column) = self.line_and_column(error.range.start);
            _ = writeln!(
                text,
                "{name}:{line}:{column}: error: {}",
                wording::input_error(model, error, Ending::InWords)
            );
            let choice = error.is_unique().map_or("", |is_unique| {
                if is_unique { " (the only local repair found)" } else { " (one of several repairs)" }
            });
            text.extend(wording::recovery(model, error).map(|repair| format!("  to go on: {repair}{choice}\n")));
        }
        if let Some(loss) = &attempt.loss {
            let (line, column) = self.line_and_column(attempt.scanned.range(loss.index).start);
            let reason = wording::misstep(model, loss, Ending::InWords);
            _ = writeln!(text, "{name}:{line}:{column}: lost here: {reason}\n  see {place}");
        }
        text.extend(self.notes().iter().map(|note| format!("note: {note}\n")));
        format!("{}{name}: {}\n", text.trim_start_matches('\n'), self.verdict())
    }
}
