//! The values in actions and their types: what hover, definition and completion say of `$N` and `<tag>`.

use std::collections::BTreeMap;

use grammar_analysis::model::actions::{Action, each_action, naming};
use grammar_analysis::model::{Member, stated_tag};
use grammar_analysis::names::NameKind;
use grammar_analysis::notation::Host;
use grammar_analysis::{Placed, Span, Written, shortened};
use grammar_syntax::ast::Part;
use grammar_syntax::{TextRange, TextSize, TokenKind};

use super::Context;
use super::completion::{Candidate, Kind};
use crate::show::markdown;

const MAX_SYMBOL_LEN: usize = 40;
const MAX_DECLARATION_LEN: usize = 200;

/// What `ask` makes of the innermost action that holds `offset`.
fn with_action<T>(
    context: &Context<'_>,
    offset: TextSize,
    mut ask: impl FnMut(Placed<'_>, &Action<'_, '_>) -> Option<T>,
) -> Option<T> {
    let (written, mut found) = (Written::at(context.project.sources(), context.id, offset)?, None);
    each_action(written.at.item, written.rule, written.alternative(), &mut |action| {
        if written.at.item.range(action.part.range).contains(offset) {
            found = ask(written.at, &action);
        }
    });
    found
}

/// The `<tag>` under the cursor, in a declaration, in front of an action or inside a reference.
fn tag_at(context: &Context<'_>, offset: TextSize) -> Option<Span> {
    let (item, token) = context.file().tree().token_at(offset)?;
    if token.kind == TokenKind::Tag {
        return Some(context.span(item.range(token.range)));
    }
    with_action(context, offset, |at, action| {
        action.references.iter().filter_map(|it| stated_tag(at, it)).find(|tag| tag.range.contains(offset))
    })
}

/// The member of `%union` that the tag under the cursor names.
pub(super) fn member_at(context: &Context<'_>, offset: TextSize) -> Option<Span> {
    Some(context.analysis().model().member_for(tag_at(context, offset)?)?.name)
}

fn declaration_of(context: &Context<'_>, tag: Span) -> Option<String> {
    Some(shortened(context.text(context.analysis().model().member_for(tag)?.declaration), MAX_DECLARATION_LEN))
}

pub(super) fn hover_of_tag(context: &Context<'_>, offset: TextSize) -> Option<(TextRange, Vec<String>)> {
    let tag = tag_at(context, offset)?;
    let declaration = markdown::block("c", &declaration_of(context, tag)?);
    Some((tag.range, vec![declaration, "A member of `%union`.".to_owned()]))
}

/// A sentence on the type of the `$` reference at `span`, if it has one.
pub(super) fn type_of_reference(context: &Context<'_>, span: Span) -> Option<String> {
    let tag = with_action(context, span.range.start(), |at, action| {
        let reference =
            action.references.iter().find(|it| at.span(it.range) == span && at.text(it.range).starts_with('$'))?;
        context.analysis().model().tag_of_reference(at, action, reference)
    })?;
    let member = declaration_of(context, tag).map(|it| format!(": {}", markdown::code(&it))).unwrap_or_default();
    Some(format!("Its type is {}{member}.", markdown::code(context.text(tag))))
}

/// `expr <node>`
pub(super) fn label(context: &Context<'_>, at: Placed<'_>, part: &Part) -> String {
    let symbol =
        if part.is_action() { "{…}" } else { at.text(part.plain_symbol().map_or(part.range, |it| it.range)) };
    with_tag(context, symbol, context.analysis().model().tag_of(at, part))
}

fn with_tag(context: &Context<'_>, symbol: &str, tag: Option<Span>) -> String {
    let words = [Some(symbol), tag.map(|it| context.text(it))].into_iter().flatten();
    words.map(|it| shortened(it, MAX_SYMBOL_LEN)).collect::<Vec<_>>().join(" ")
}

/// After `$` or `@` in an action, the references that it can make. After `<`, the members of `%union`.
pub(super) fn complete(context: &Context<'_>, offset: TextSize) -> Option<(TextRange, Vec<Candidate>)> {
    let before = &context.file().text()[..offset.into()];
    let stem = before.trim_end_matches(|it: char| it.is_alphanumeric() || it == '_');
    let typed = |start: &str| TextRange::new(TextSize::of(start), offset);
    let (item, token) = context.file().tree().token_at(TextSize::of(stem).checked_sub(1.into())?)?;
    let is_in_code = matches!(token.kind, TokenKind::Code | TokenKind::Predicate)
        && context.file().notation().conventions.host != Host::Opaque;
    let opens_tag = matches!(token.kind, TokenKind::Tag | TokenKind::Stray) && item.declaration().is_some();
    if (stem.ends_with("$<") && is_in_code) || (stem.ends_with('<') && opens_tag) {
        let member = |it: &Member| {
            Candidate::new(
                context.text(it.name),
                Kind::Value,
                &shortened(context.text(it.declaration), MAX_DECLARATION_LEN),
            )
        };
        return Some((typed(stem), context.analysis().model().union_members().iter().map(member).collect()));
    }
    let start = stem.strip_suffix(['$', '@']).filter(|it| is_in_code && !it.ends_with(['$', '@']))?;
    let candidates = with_action(context, TextSize::of(start), |at, action| {
        Some(references(context, at, action, &stem[start.len()..]))
    })?;
    Some((typed(start), candidates))
}

fn references(context: &Context<'_>, at: Placed<'_>, action: &Action<'_, '_>, sigil: &str) -> Vec<Candidate> {
    let (head, tag) = (at.text(action.rule.name), context.analysis().model().tag_at(at.span(action.rule.name)));
    let result = if action.is_final { with_tag(context, head, tag) } else { label(context, at, action.part) };
    let mut all = vec![("$".to_owned(), result)];
    all.extend(
        action.before.iter().zip(1..).map(|(part, number): (_, usize)| (number.to_string(), label(context, at, part))),
    );
    let names: Vec<Option<&str>> = action.before.iter().map(|part| naming(part).map(|it| at.text(it))).collect();
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    names
        .iter()
        .copied()
        .chain([action.own_name().map(|it| at.text(it))])
        .flatten()
        .for_each(|it| *counts.entry(it).or_default() += 1);
    for (part, name) in action.before.iter().zip(names) {
        // A name that fits two symbols refers to neither.
        let Some(name) = name.filter(|it| counts[it] == 1) else { continue };
        let is_plain = name.chars().all(|it| it.is_alphanumeric() || it == '_');
        all.push((if is_plain { name.to_owned() } else { format!("[{name}]") }, label(context, at, part)));
    }
    all.iter()
        .map(|(key, detail)| Candidate::new(&format!("{sigil}{key}"), Kind::Name(NameKind::Parameter), detail))
        .collect()
}
