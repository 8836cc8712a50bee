//! The fixes for a missing type and a missing `%empty`.

use super::fix::Fix;
use super::guess::likely_tags;
use crate::checks::values::{Setup, is_nested};
use crate::model::Model;
use crate::problem::{Holder, Untyped, ValueProblem};
use crate::rewrite::tags;
use crate::wording::values::{MARK_EMPTY, give_type};
use crate::{Span, TextEdit, Written};

pub(super) fn fixes(model: &Model, span: Span, problem: &ValueProblem) -> Vec<Fix> {
    match *problem {
        ValueProblem::Untyped(ref untyped) => types(model, span, untyped),
        // With more symbols, or a mere mark such as `';'`, it is more likely the action that is missing.
        ValueProblem::Clash { rule, first: first @ Holder::Symbol(name), tag: None, is_alone: true }
            if !model.names()[name].declared_spelling(model.sources()).starts_with(['\'', '"'])
                && model.names()[name].predefined.is_none() =>
        {
            let tag = model.names()[rule].tag.map(|it| model.sources().text(it));
            let fix = |tag| Fix { title: give_type(model, first, tag), edits: vec![tags::declare(model, name, tag)] };
            tag.map(fix).into_iter().collect()
        }
        ValueProblem::UnmarkedEmpty => mark_empty(model, span).into_iter().collect(),
        _ => Vec::new(),
    }
}

fn types(model: &Model, span: Span, untyped: &Untyped) -> Vec<Fix> {
    let setup = Setup::of(model);
    let edits = |tag: &str| match untyped.holder {
        Holder::Symbol(name) => Some(vec![tags::declare(model, name, tag)]),
        // A variant must be built with its type. Otherwise the form that every yacc reads will do.
        Holder::Action(code) if setup.has_variants || is_nested(tag) => Some(vec![tags::put_before_action(code, tag)]),
        _ if is_nested(tag) => None,
        _ => Some(std::iter::once(&span).chain(&untyped.other_references).map(|&it| tags::state(it, tag)).collect()),
    };
    let fix = |tag: String| Some(Fix { title: give_type(model, untyped.holder, &tag), edits: edits(&tag)? });
    likely_tags(model, &setup, untyped.holder).into_iter().filter_map(fix).collect()
}

fn mark_empty(model: &Model, span: Span) -> Option<Fix> {
    let written = Written::holding(model.sources(), span)?;
    let empty = written.at.notation.printer.empty();
    let edit = if written.alternative().parts.is_empty() {
        let is_spaced =
            model.sources().file(span.file).text()[span.range.end().into()..].starts_with(char::is_whitespace);
        TextEdit::insert(span.file, span.range.end(), format!(" {empty}{}", if is_spaced { "" } else { " " }))
    } else {
        TextEdit::insert(span.file, span.range.start(), format!("{empty} "))
    };
    Some(Fix { title: MARK_EMPTY.to_owned(), edits: vec![edit] })
}
