//! Hover, as Markdown.

mod comment;
mod symbol;

use comment::documentation;
use grammar_analysis::input::{Parsers, Request, Strategy, attempt};
use grammar_analysis::model::actions::Referent;
use grammar_analysis::shortened;
use grammar_analysis::wording::states::States;
use grammar_core::Budget;
use grammar_core::search::Cause;
use grammar_syntax::{TextRange, TextSize, TokenKind};
pub(super) use symbol::definition;

use super::navigation::{ActionReference, action_reference};
use super::{Context, conflicts, values};
use crate::show::attempt::Tried;
use crate::show::{example, markdown};

const MAX_CAUSES: usize = 2;
const MAX_TREE_LINES: usize = 80;

pub(crate) struct Hover {
    pub(crate) range: TextRange,
    pub(crate) markdown: String,
}

pub(crate) fn hover(context: &Context<'_>, offset: TextSize) -> Option<Hover> {
    let found = match context.names().at(context.id, offset) {
        Some(occurrence) => Some((occurrence.span.range, symbol::describe(context, occurrence.name))),
        None => directive(context, offset)
            .or_else(|| sample(context, offset))
            .or_else(|| values::hover_of_tag(context, offset))
            .or_else(|| Some(reference(context, &action_reference(context, offset)?))),
    };
    let (range, sections) = match (conflict(context, offset), found) {
        (Some((_, conflict)), Some((range, sections))) => {
            (range, [conflict, vec!["---".to_owned()], sections].concat())
        }
        (conflict, found) => conflict.or(found)?,
    };
    Some(Hover { range, markdown: sections.join("\n\n") })
}

/// Only what the searches have found already: a hover never waits for them.
fn conflict(context: &Context<'_>, offset: TextSize) -> Option<(TextRange, Vec<String>)> {
    let (analysis, budget) = (context.analysis(), Budget::new(context.cancel));
    let explanations = analysis.explainer().known_explanations()?;
    let places = conflicts::causes_in(context, &explanations, TextRange::empty(offset));
    let causes: Vec<&Cause> = places.into_iter().map(|(it, _)| &explanations.causes[it]).collect();
    let (first, states) = (causes.first()?, States::of(analysis.model(), analysis.derived().table(&budget).ok()??));
    let mut sections: Vec<String> = causes
        .iter()
        .take(MAX_CAUSES)
        .map(|cause| markdown::block("text", &example::text(analysis, &states, cause)))
        .collect();
    sections.extend(
        (causes.len() > MAX_CAUSES)
            .then(|| format!("… {} causes in all; the conflict view and `lr-lsp explain` show them.", causes.len())),
    );
    Some((analysis.model().origin(first.reduction).range, sections))
}

fn directive(context: &Context<'_>, offset: TextSize) -> Option<(TextRange, Vec<String>)> {
    let (item, token) =
        context.file().tree().token_at(offset).filter(|(_, token)| token.kind == TokenKind::Directive)?;
    let info = context.file().tree().reader().directive(item.text(token.range))?;
    Some((
        item.range(token.range),
        vec![markdown::block("lr", &format!("{} {}", info.name, info.usage)), info.summary.to_owned()],
    ))
}

fn sample(context: &Context<'_>, offset: TextSize) -> Option<(TextRange, Vec<String>)> {
    let analysis = context.analysis();
    let sample = analysis
        .model()
        .samples()
        .iter()
        .find(|it| it.literal.file == context.id && it.literal.range.contains(offset))?;
    // For a sample that must parse, recovery shows what it lacks.
    let strategy = if sample.must_parse { Strategy::Auto } else { Strategy::None };
    let request = Request { start: sample.start, strategy, parsers: Parsers::Lr, traces: false };
    let attempt = attempt(analysis, &sample.text, request, &Budget::new(context.cancel)).ok()?;
    let text = Tried::new(analysis, &attempt, &sample.text).text("sample", "", MAX_TREE_LINES);
    Some((sample.literal.range, vec![markdown::block("text", &text)]))
}

fn reference(context: &Context<'_>, reference: &ActionReference) -> (TextRange, Vec<String>) {
    let written = context.text(reference.span);
    let what = if written.starts_with('@') { "location" } else { "value" };
    let name = reference.target.and_then(|target| context.names().spelled_at(target));
    let target = markdown::code(&shortened(reference.target.map_or("", |target| context.text(target)), 60));
    let meaning = match reference.referent {
        Referent::Result if name.is_none() => "this action".to_owned(),
        Referent::Result => format!("the {target} that this alternative makes"),
        Referent::Part(index) => format!("{target}, symbol {} of this alternative", index + 1),
        Referent::Outside => "a symbol that lies on the stack before this alternative".to_owned(),
    };
    let mut sections = vec![format!("{} is the {what} of {meaning}.", markdown::code(written))];
    sections.extend(values::type_of_reference(context, reference.span));
    sections.extend(name.into_iter().flat_map(|name| symbol::describe(context, name)));
    (reference.span.range, sections)
}
