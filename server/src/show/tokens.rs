//! What the scanner made of an input.

use std::fmt::Write;
use std::ops::Range;

use grammar_analysis::input::Note;
use grammar_analysis::wording;
use grammar_core::Token;
use grammar_syntax::visible;
use serde_json::{Value, json};

use super::attempt::Tried;
use super::push_list;

/// A longer name pushes its text out of the column.
const MAX_NAME_WIDTH: usize = 24;

/// A token, or text that none matches.
struct Seen<'a> {
    range: &'a Range<usize>,
    token: Option<Token>,
    mode: Option<&'a str>,
}

impl Tried<'_> {
    /// In the order of the input.
    fn seen(&self) -> Vec<Seen<'_>> {
        let scanned = &self.attempt.scanned;
        let names = match scanned.conditions.is_empty() {
            true => self.analysis.model().mode_names(),
            false => scanned.conditions.iter().map(String::as_str).collect(),
        };
        let tokens = scanned.tokens.iter().zip(&scanned.ranges).enumerate().map(|(index, (&token, range))| Seen {
            range,
            token: Some(token),
            mode: scanned.modes.get(index).map(|&mode| names[mode]),
        });
        let mut seen: Vec<_> =
            tokens.chain(scanned.unmatched.iter().map(|range| Seen { range, token: None, mode: None })).collect();
        seen.sort_by_key(|it| it.range.start);
        seen
    }

    fn is_unclosed(&self, seen: &Seen<'_>) -> bool {
        seen.token.is_none() && self.attempt.scanned.unclosed == Some(seen.range.start)
    }

    fn scanner_notes(&self) -> Vec<String> {
        let is_about_scanner =
            |note: &&Note| matches!(note, Note::Defect { .. } | Note::Doubt { .. } | Note::ByName(_));
        self.attempt.notes.iter().filter(is_about_scanner).map(|it| wording::note(self.analysis.model(), it)).collect()
    }

    /// `name` is that of the input.
    pub(crate) fn tokens_as_text(&self, name: &str) -> String {
        let (scanned, seen) = (&self.attempt.scanned, self.seen());
        let columns = |it: &Seen<'_>| {
            let (line, column) = self.line_and_column(it.range.start);
            let lack = if self.is_unclosed(it) { "(not closed)" } else { "(no token)" };
            let token = it.token.map_or(lack.into(), |token| self.analysis.model().spell(token));
            [format!("{line}:{column}"), it.mode.unwrap_or_default().to_owned(), token.into_owned()]
        };
        let mut widths = [0; 3];
        for cells in seen.iter().map(columns) {
            widths
                .iter_mut()
                .zip(cells)
                .for_each(|(width, it)| *width = it.chars().count().min(MAX_NAME_WIDTH).max(*width));
        }
        let mut text = String::new();
        for it in &seen {
            for (cell, width) in columns(it).iter().zip(widths).filter(|&(_, width)| width > 0) {
                _ = write!(text, "{cell:width$}  ");
            }
            _ = writeln!(text, "{}", visible::escaped(self.input[it.range.clone()].chars()));
        }
        text.extend(self.scanner_notes().iter().map(|note| format!("note: {note}\n")));
        _ = write!(text, "{name}: {}", wording::counted(scanned.tokens.len(), "token"));
        if !scanned.unmatched.is_empty() {
            _ = write!(text, ", and {} that no token matches", wording::counted(scanned.unmatched.len(), "place"));
        }
        text + "\n"
    }

    pub(crate) fn tokens_as_json(&self) -> String {
        let entry = |it: &Seen<'_>| {
            let symbol = it.token.map(|token| self.analysis.model().spell(token));
            let mut entry = json!({"symbol": symbol, "text": &self.input[it.range.clone()], "mode": it.mode});
            if self.is_unclosed(it) {
                entry["unclosed"] = Value::Bool(true);
            }
            self.at(it.range, entry).to_string()
        };
        let mut json = format!(r#"{{"notes":{},"tokens":"#, json!(self.scanner_notes()));
        push_list(&mut json, self.seen().iter().map(entry));
        json + "}"
    }
}
