//! Moves some symbols of an alternative into a rule of their own.

use grammar_syntax::Directive;
use grammar_syntax::ast::{Part, PartKind};

use super::declarations::add_rule;
use super::layout::fresh_name;
use super::references::{Reach, pointers, renumber};
use crate::model::Model;
use crate::names::NameKind;
use crate::{Span, TextEdit, Written};

/// The new rule's name, and the edits. `None` unless `selection` covers whole symbols of one alternative, and no
/// action needs their values.
pub(crate) fn extract(model: &Model, selection: Span) -> Option<(String, Vec<TextEdit>)> {
    let (sources, names) = (model.sources(), model.names());
    let written = Written::holding(sources, selection).filter(|written| !written.at.item.has_errors())?;
    let (at, alternative) = (written.at, written.alternative());
    let is_selected =
        |part: &Part| written.span_of(part).range.intersect(selection.range).is_some_and(|common| !common.is_empty());
    let selected: Vec<&Part> = alternative.parts.iter().filter(|part| is_selected(part)).collect();
    let span = at.span(selected.first()?.range.through(selected.last()?.range));
    if sources.text(selection).trim() != sources.text(span) || selected.iter().any(|part| !is_movable(part)) {
        return None;
    }

    let first = alternative.values().take_while(|part| !is_selected(part)).count();
    let last = first + selected.len() - 1;
    let (pointers, reach) = (pointers(written)?, Reach::of(model));
    // With no action of its own, a rule passes on the value of its first symbol.
    let passes_value_on = first == 0
        && alternative.final_action().is_none()
        && names[names.spelled_at(at.span(written.rule.name))?].tag.is_some();
    if passes_value_on
        || reach.looks_past(written, last)
        || pointers.iter().any(|it| (first..=last).contains(&it.value))
    {
        return None;
    }

    let mut parameters: Vec<String> = Vec::new();
    for occurrence in names.occurrences_in(span).iter().filter(|it| names[it.name].kind == NameKind::Parameter) {
        let parameter = sources.text(occurrence.span).to_owned();
        if !parameters.contains(&parameter) {
            parameters.push(parameter);
        }
    }
    let name = fresh_name(model, &format!("{}_part", at.text(written.rule.name).trim_end_matches('\'')));
    let head = at.notation.printer.call(&name, &parameters);
    let mut edits = renumber(written, &pointers, |value| if value > last { value - (last - first) } else { value });
    edits.push(TextEdit::replace(span, format!("{head}{}", kept_precedence(model, written, span))));
    edits.push(add_rule(sources, at, &head, sources.text(span)));
    Some((name, edits))
}

fn is_movable(part: &Part) -> bool {
    let mut is_movable = part.has_value() && !part.is_action();
    for child in part.children() {
        child.walk(&mut |inner| is_movable &= !inner.is_action() && !matches!(inner.kind, PartKind::Annotation(..)));
    }
    is_movable
}

/// An alternative takes its precedence from its last token, which must not change when that one moves out.
fn kept_precedence(model: &Model, written: Written<'_>, moved: Span) -> String {
    let (names, alternative) = (model.names(), written.alternative());
    let is_stated = alternative.parts.iter().any(|part| matches!(part.kind, PartKind::Annotation(Directive::Prec, _)));
    let mut tokens = names
        .occurrences_in(written.at.span(alternative.range))
        .iter()
        .rev()
        .filter(|it| names[it.name].kind == NameKind::Token);
    match tokens.clone().next() {
        Some(last)
            if !is_stated && moved.contains(last.span) && tokens.any(|it| names[it.name].precedence.is_some()) =>
        {
            format!(" {}", written.at.notation.printer.rank(model.sources().text(last.span)))
        }
        _ => String::new(),
    }
}
