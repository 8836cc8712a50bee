//! Prints a change to the grammar as edits of its text.

use grammar_core::remedy::Change;
use grammar_syntax::Directive;

use super::declarations::add_declaration;
use super::ladder::{LadderEdits, annotation};
use super::printed::{Obstacle, Printed};
use super::replacement;
use crate::model::Model;
use crate::{FileId, Sources, Span, TextEdit};

pub(crate) fn print(model: &Model, changes: &[Change]) -> Result<Printed, Obstacle> {
    let (sources, printer) = (model.sources(), model.sources().printer(FileId::ROOT));
    let (mut printed, mut ladder) = (Printed::plain(Vec::new()), LadderEdits::new(model));
    for change in changes {
        match *change {
            Change::Replace(ref replacement) => printed = replacement::print(model, replacement)?,
            Change::AddLevels { ref levels, rung } => ladder.add_levels(levels, rung).ok_or(Obstacle::Layout)?,
            Change::Join { member, beside } => ladder.join(member, beside).ok_or(Obstacle::Layout)?,
            Change::Associate { token, associativity } => {
                ladder.associate(token, associativity).ok_or(Obstacle::Layout)?
            }
            Change::Prefer(production) => {
                printed.edits.push(
                    printer.preference().and_then(|it| annotation(model, production, it)).ok_or(Obstacle::Layout)?,
                );
            }
            Change::Method(method) => {
                printed.edits.push(setting(sources, model.directives.method, &printer.method(method)))
            }
            Change::Lookahead(tokens) => {
                printed.edits.push(setting(
                    sources,
                    model.directives.lookahead,
                    &printer.lookahead(tokens).ok_or(Obstacle::Layout)?,
                ));
            }
        }
    }
    printed.edits.extend(ladder.edits);
    Ok(printed)
}

fn setting(sources: &Sources, old: Option<Span>, text: &str) -> TextEdit {
    match old {
        Some(old) => TextEdit::replace(old, text),
        None => add_declaration(sources, FileId::ROOT, text, |it| it == Directive::Define),
    }
}
