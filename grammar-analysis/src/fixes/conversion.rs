//! Converts pasted rules where they stand.

use super::fix::{Declined, Fix};
use crate::TextEdit;
use crate::checks::pasted::Pasted;
use crate::model::Model;
use crate::names::NameKind;
use crate::rewrite::layout::{ends_line, line_end};
use crate::wording::titles;

/// Names that the rest of the grammar declares keep their meaning.
pub fn convert(model: &Model, pasted: &Pasted) -> Result<Fix, Declined> {
    let (sources, span) = (model.sources(), pasted.span);
    let names =
        model.names().iter().map(|(_, name)| name).filter(|it| matches!(it.kind, NameKind::Token | NameKind::Rule));
    let outside = names.filter(|it| it.home.is_some_and(|home| !span.contains(home)));
    let declared: Vec<&str> = outside.map(|it| it.declared_spelling(sources)).collect();
    // The lines in front make those of notes and refusals the file's own.
    let text = "\n".repeat(sources.line(span) as usize - 1) + sources.text(span);
    match pasted.notation.convert_among(&text, &declared) {
        Ok(conversion) => {
            // The last line may be a comment, which would swallow what follows the block.
            let ending = if ends_line(sources, span) { "" } else { "\n" };
            let text = (conversion.text.trim().to_owned() + ending).replace('\n', line_end(sources, span.file));
            Ok(Fix { title: titles::convert(conversion.notes.len()), edits: vec![TextEdit::replace(span, text)] })
        }
        Err(refusal) => {
            Err(Declined { title: titles::convert(0), reason: format!("line {}: {}", refusal.line, refusal.message) })
        }
    }
}
