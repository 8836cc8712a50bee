//! Prints a change to the grammar as edits of its text.

use grammar_core::remedy::Change;
use grammar_syntax::Directive;

use super::declarations::add_declaration;
use super::inline::inline;
use super::ladder;
use crate::model::Model;
use crate::{FileId, Sources, Span, TextEdit};

/// `None` where the notation, or the way that the rules are written, does not allow it.
pub(crate) fn print(model: &Model, change: &Change) -> Option<Vec<TextEdit>> {
    let printer = model.sources().printer(FileId::ROOT);
    match *change {
        Change::Inline(rule) => inline(model, model.name_of(rule.into())?, None),
        Change::AddLevels { ref levels, rung } => ladder::add_levels(model, levels, rung),
        Change::Join { token, beside } => Some(vec![ladder::join(model, token, beside)?]),
        Change::Associate { token, associativity } => Some(vec![ladder::associate(model, token, associativity)?]),
        Change::Method(method) => {
            Some(vec![setting(model.sources(), model.directives.method, &printer.method(method))])
        }
        Change::Lookahead(tokens) => {
            Some(vec![setting(model.sources(), model.directives.lookahead, &printer.lookahead(tokens)?)])
        }
    }
}

fn setting(sources: &Sources, old: Option<Span>, text: &str) -> TextEdit {
    match old {
        Some(old) => TextEdit::replace(old, text),
        None => add_declaration(sources, FileId::ROOT, text, |it| it == Directive::Define),
    }
}
