//! The call hierarchy: the rules that use a symbol, and the rules that a rule uses.

use grammar_analysis::names::{NameId, NameKind, Occurrence, Role};
use grammar_analysis::{Placed, Span};
use grammar_syntax::{TextRange, TextSize};

use super::navigation::symbol_at;
use super::outline::{Entry, Kind};
use super::{Context, tidy};
use crate::report::Location;

/// A rule at the other end of some uses, and where those uses stand.
pub(crate) struct Call {
    pub(crate) other: Entry,
    pub(crate) places: Vec<Location>,
}

pub(crate) fn prepare(context: &Context<'_>, offset: TextSize) -> Option<Entry> {
    entry_of(context, symbol_at(context, offset)?)
}

fn entry_of(context: &Context<'_>, id: NameId) -> Option<Entry> {
    let name = &context.names()[id];
    let kind = Kind::of(name.kind)?;
    Some(entry_at(context, context.names().definitions(id).first().copied().or(name.home)?, kind))
}

fn entry_at(context: &Context<'_>, span: Span, kind: Kind) -> Entry {
    let whole = if kind == Kind::Token { span.range } else { rule_at(context, span).map_or(span.range, whole_range) };
    Entry { name: context.text(span).to_owned(), detail: String::new(), kind, at: context.location(span), whole }
}

fn rule_at<'c>(context: &'c Context<'_>, span: Span) -> Option<Placed<'c>> {
    context.project.sources().item_at(span.file, span.range.start()).filter(|at| at.item.rule().is_some())
}

fn whole_range(at: Placed<'_>) -> TextRange {
    at.item.range(at.item.content())
}

pub(crate) fn incoming(context: &Context<'_>, offset: TextSize) -> Vec<Call> {
    let mut calls: Vec<Call> = Vec::new();
    for (context, name) in context.name_at(offset).map(|name| context.across_grammars(name)).unwrap_or_default() {
        let head_of = |span| rule_at(&context, span).and_then(|at| Some(at.span(at.item.rule()?.name)));
        let uses: Vec<(Span, Span)> =
            context.names().uses_of(name).filter_map(|it| Some((head_of(it.span)?, it.span))).collect();
        for same in uses.chunk_by(|one, other| one.0 == other.0) {
            let kind = context.names().spelled_at(same[0].0).and_then(|user| Kind::of(context.names()[user].kind));
            let places = same.iter().map(|&(_, span)| context.location(span)).collect();
            calls.push(Call { other: entry_at(&context, same[0].0, kind.unwrap_or(Kind::Rule)), places });
        }
    }
    tidy(&mut calls, |call| &call.other.at);
    calls
}

pub(crate) fn outgoing(context: &Context<'_>, offset: TextSize) -> Vec<Call> {
    let names = context.names();
    let heads = context.name_at(offset).map(|name| names.definitions(name)).unwrap_or_default();
    let bodies = heads.into_iter().filter_map(|head| rule_at(context, head));
    let used = bodies.flat_map(|at| names.occurrences_in(Span { file: at.file, range: whole_range(at) }));
    let mut used: Vec<_> = used
        .filter(|it| it.role == Role::Use && matches!(names[it.name].kind, NameKind::Rule | NameKind::Template))
        .collect();
    used.sort_by_key(|occurrence| occurrence.name);
    let call = |same: &[&Occurrence]| {
        let here = same.iter().filter(|it| it.span.file == context.id);
        Some(Call {
            other: entry_of(context, same[0].name)?,
            places: here.map(|it| context.location(it.span)).collect(),
        })
    };
    used.chunk_by(|one, other| one.name == other.name).filter_map(call).collect()
}
