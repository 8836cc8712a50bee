//! Edits the declarations of precedence.

use grammar_core::remedy::{Level, Member, Rung};
use grammar_core::{Associativity, Production, Token};
use grammar_syntax::Directive;

use super::declarations::{add_declaration, line_after};
use super::layout::{fresh_name, line_end};
use crate::model::Model;
use crate::{FileId, Placed, TextEdit, Written};

fn declaration(model: &Model, token: Token) -> Option<Placed<'_>> {
    let span = model.place_of_precedence(token)?;
    model.sources().item_at(span.file, span.range.start())
}

pub(super) fn associate(model: &Model, token: Token, associativity: Associativity) -> Option<TextEdit> {
    let at = declaration(model, token)?;
    Some(TextEdit::replace(at.span(at.item.declaration()?.keyword), at.notation.printer.associativity(associativity)))
}

pub(super) fn join(model: &Model, token: Token, beside: Token) -> Option<TextEdit> {
    let at = declaration(model, beside)?;
    let last = at.item.declaration()?.entries.last()?;
    let end = at.item.range(last.number.unwrap_or(last.symbol.range)).end();
    Some(TextEdit::insert(at.file, end, format!(" {}", model.write_token(token))))
}

pub(super) fn add_levels(model: &Model, levels: &[Level], rung: Rung) -> Option<Vec<TextEdit>> {
    let sources = model.sources();
    let neighbour = match rung {
        Rung::Above(token) | Rung::Below(token) => Some(declaration(model, token)?),
        Rung::First => None,
    };
    let file = neighbour.map_or(FileId::ROOT, |at| at.file);
    let (mut edits, mut lines) = (Vec::new(), Vec::new());
    for level in levels {
        let mut names = Vec::new();
        for &member in &level.members {
            names.push(match member {
                Member::Token(token) => model.write_token(token).to_owned(),
                Member::Production { production, is_tight } => {
                    rank_by_new_token(model, production, is_tight, &mut edits)?
                }
            });
        }
        lines.push(sources.printer(file).level(level.associativity, &names));
    }
    let text = lines.join(line_end(sources, file));
    edits.push(match (neighbour, rung) {
        (Some(at), Rung::Above(_)) => line_after(sources, at, &text),
        (Some(at), _) => {
            TextEdit::insert(file, at.item.range(at.item.content()).start(), text + line_end(sources, file))
        }
        (None, _) => add_declaration(sources, file, &text, |it| it == Directive::Token),
    });
    Some(edits)
}

/// Gives the new token's name.
fn rank_by_new_token(
    model: &Model,
    production: Production,
    is_tight: bool,
    edits: &mut Vec<TextEdit>,
) -> Option<String> {
    let origin = model.origin(production);
    let written = Written::holding(model.sources(), origin)
        .filter(|it| it.at.span(it.alternative().range_without_action()) == origin)?;
    let stem = written.at.text(written.rule.name).to_uppercase().replace(|it: char| !it.is_alphanumeric(), "_");
    let name = fresh_name(model, &format!("{}_{stem}", if is_tight { "TIGHT" } else { "LOOSE" }));
    edits.push(TextEdit::insert(
        origin.file,
        origin.range.end(),
        format!(" {}", written.at.notation.printer.rank(&name)),
    ));
    Some(name)
}
