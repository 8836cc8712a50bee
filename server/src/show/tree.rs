//! Parse trees, in the user's own terms: repetitions are flat, and actions are left out.

use std::fmt::Write;

use grammar_analysis::Analysis;
use grammar_analysis::input::Scanned;
use grammar_analysis::model::Meaning;
use grammar_analysis::wording::excerpt;
use grammar_core::{Derivation, Piece};
use serde_json::Value;

/// Deeper lines are indented no further, and give their depth as a number.
const MAX_INDENT: usize = 40;

/// Each node and leaf that the user wrote, with its depth.
pub(crate) fn rows<'a>(analysis: &'a Analysis, tree: &'a Derivation) -> impl Iterator<Item = (usize, Piece)> + 'a {
    let (mut is_shown, mut depth) = (Vec::new(), 0);
    tree.0.iter().filter_map(move |&piece| match piece {
        Piece::Open(production) => {
            let shows = matches!(
                analysis.model().meaning(analysis.grammar().lhs(production)),
                Meaning::Rule(_) | Meaning::Instance { .. }
            );
            is_shown.push(shows);
            depth += usize::from(shows);
            shows.then(|| (depth - 1, piece))
        }
        Piece::Close => {
            depth -= usize::from(is_shown.pop() == Some(true));
            None
        }
        _ => Some((depth, piece)),
    })
}

/// Each label on a line, at its depth.
pub(super) fn indented(mut labels: impl Iterator<Item = (usize, String)>, most_lines: usize) -> String {
    let mut text = String::new();
    for (depth, label) in labels.by_ref().take(most_lines) {
        let number = if depth > MAX_INDENT { format!("({depth}) ") } else { String::new() };
        _ = writeln!(text, "{:indent$}{number}{label}", "", indent = 2 * depth.min(MAX_INDENT));
    }
    if labels.next().is_some() { text + "… `lr-lsp parse` prints the whole tree\n" } else { text }
}

/// A parse tree of some input.
#[derive(Clone, Copy)]
pub(crate) struct Shown<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) tree: &'a Derivation,
    pub(crate) input: &'a str,
    pub(crate) scanned: &'a Scanned,
}

impl Shown<'_> {
    pub(crate) fn label(self, piece: Piece) -> String {
        let model = self.analysis.model();
        match piece {
            Piece::Open(production) => model.spell(self.analysis.grammar().lhs(production)).into_owned(),
            Piece::Read(token, index) => {
                let (name, text) = (model.spell(token), &self.input[self.scanned.range(index)]);
                if name.trim_matches(['"', '\'']) == text {
                    name.into_owned()
                } else {
                    format!("{name} {}", excerpt(text))
                }
            }
            Piece::Leaf(invented) => format!("{} (invented)", model.spell(invented)),
            _ => String::new(),
        }
    }

    pub(crate) fn text(self, most_lines: usize) -> String {
        indented(rows(self.analysis, self.tree).map(|(depth, piece)| (depth, self.label(piece))), most_lines)
    }

    /// `{"symbol", "children"}` for a rule, and `{"symbol", "text"}` for a token, which may also be `"invented"`.
    pub(crate) fn json(self) -> String {
        let (model, mut json, mut open) = (self.analysis.model(), String::new(), 0);
        for (depth, piece) in rows(self.analysis, self.tree) {
            (depth..std::mem::replace(&mut open, depth)).for_each(|_| json += "]}");
            json += if json.is_empty() || json.ends_with('[') { "" } else { "," };
            if let Piece::Read(token, index) = piece {
                _ = write!(
                    json,
                    r#"{{"symbol":{},"text":{}}}"#,
                    Value::from(model.spell(token)),
                    Value::from(&self.input[self.scanned.range(index)])
                );
            } else if let Piece::Leaf(invented) = piece {
                _ = write!(json, r#"{{"symbol":{},"text":"","invented":true}}"#, Value::from(model.spell(invented)));
            } else {
                _ = write!(json, r#"{{"symbol":{},"children":["#, Value::from(self.label(piece)));
                open += 1;
            }
        }
        json + &"]}".repeat(open)
    }
}
