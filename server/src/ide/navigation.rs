//! Definitions, references and highlights.

use grammar_analysis::model::actions::{Referent, each_action};
use grammar_analysis::names::{NameId, Role};
use grammar_analysis::{FileId, Span, Written};
use grammar_syntax::{TextRange, TextSize};

use super::{Context, tidy};
use crate::report::Location;

/// A `$1`, `$name` or `@$` in an action, and what it means.
pub(super) struct ActionReference {
    pub(super) span: Span,
    /// The symbol, action or head whose value it is.
    pub(super) target: Option<Span>,
    pub(super) referent: Referent,
}

pub(super) fn action_reference(context: &Context<'_>, offset: TextSize) -> Option<ActionReference> {
    let written = Written::at(context.project.sources(), context.id, offset)?;
    let (at, mut found) = (written.at, None);
    each_action(at.item, written.rule, written.alternative(), &mut |action| {
        let reference = action.references.iter().find(|it| at.item.range(it.range).contains_inclusive(offset));
        if let Some((reference, Ok(referent))) = reference.map(|it| (it, action.resolve(it))) {
            let target = match referent {
                Referent::Result if action.is_final => Some(written.rule.name),
                Referent::Result => Some(action.part.range),
                Referent::Part(index) => {
                    Some(action.before[index].plain_symbol().map_or(action.before[index].range, |it| it.range))
                }
                Referent::Outside => None,
            };
            found = Some(ActionReference {
                span: at.span(reference.range),
                target: target.map(|it| at.span(it)),
                referent,
            });
        }
    });
    found
}

pub(crate) fn definitions(context: &Context<'_>, offset: TextSize) -> Vec<Location> {
    let sources = context.project.sources();
    let mut includes =
        sources.includes().iter().filter(|it| it.span.file == context.id && it.span.range.contains(offset));
    let spans = if let Some(name) = context.name_at(offset) {
        [context.names().definitions(name), makers(context, name)].concat()
    } else if let Some(name) = token_in_code(context, offset) {
        context.names().definitions(name)
    } else if let Some(&file) = includes.find_map(|include| include.outcome.as_ref().ok()) {
        vec![top_of(file)]
    } else {
        Vec::from_iter(super::values::member_at(context, offset).or_else(|| action_reference(context, offset)?.target))
    };
    spans.into_iter().map(|span| context.location(span)).collect()
}

/// The scanner's `return`s of a token, or else all places where the scanner has it.
fn makers(context: &Context<'_>, name: NameId) -> Vec<Span> {
    let mut uses = context.analysis().model().code_uses(name);
    let is_returned = uses.iter().any(|it| it.is_returned);
    uses.retain(|it| it.span.file == FileId::SCANNER && it.is_returned == is_returned);
    uses.into_iter().map(|it| it.span).collect()
}

fn token_in_code(context: &Context<'_>, offset: TextSize) -> Option<NameId> {
    context.analysis().model().token_in_code_at(context.id, offset).map(|(name, _)| name)
}

fn top_of(file: FileId) -> Span {
    Span { file, range: TextRange::default() }
}

pub(super) fn symbol_at(context: &Context<'_>, offset: TextSize) -> Option<NameId> {
    context.name_at(offset).or_else(|| context.names().spelled_at(action_reference(context, offset)?.target?))
}

fn defines(role: Role) -> bool {
    matches!(role, Role::Head | Role::Declaration)
}

pub(crate) fn references(context: &Context<'_>, offset: TextSize, with_definitions: bool) -> Vec<Location> {
    let mut places = Vec::new();
    let name = symbol_at(context, offset).or_else(|| token_in_code(context, offset));
    for (context, name) in name.map(|name| context.across_grammars(name)).unwrap_or_default() {
        let occurrences = context.names().occurrences_of(name).filter(|it| with_definitions || !defines(it.role));
        places.extend(occurrences.map(|occurrence| context.location(occurrence.span)));
        places.extend(context.analysis().model().code_uses(name).iter().map(|it| context.location(it.span)));
    }
    tidy(&mut places, |place| place);
    places
}

/// Each place in this file, with whether it defines the symbol.
pub(crate) fn highlights(context: &Context<'_>, offset: TextSize) -> Vec<(TextRange, bool)> {
    if let Some(ActionReference { span, target: Some(target), .. }) = action_reference(context, offset) {
        return vec![(target.range, true), (span.range, false)];
    }
    let Some(name) = context.name_at(offset).or_else(|| token_in_code(context, offset)) else { return Vec::new() };
    let in_rules = context.names().occurrences_of(name).map(|it| (it.span, defines(it.role)));
    let in_code = context.analysis().model().code_uses(name).into_iter().map(|it| (it.span, false));
    in_rules
        .chain(in_code)
        .filter(|(span, _)| span.file == context.id)
        .map(|(span, defines)| (span.range, defines))
        .collect()
}
