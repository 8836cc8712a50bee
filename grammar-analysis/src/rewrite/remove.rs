//! Takes out rules, alternatives and tokens that have no effect.

use grammar_syntax::{Directive, TextRange, TextSize, TokenKind};

use super::declarations::start_with_documentation;
use super::layout::{end_with_comment, line_before};
use crate::checks::is_safe_to_remove_tokens;
use crate::model::Model;
use crate::names::{NameId, Role};
use crate::{Analysis, Placed, Sources, Span, TextEdit, Written};

/// More rules than an author wants to lose at one click.
const MAX_REMOVED: usize = 200;

pub(crate) struct RuleRemoval {
    pub(crate) edits: Vec<TextEdit>,
    /// How many other rules go with it, and how many alternatives of rules that stay.
    pub(crate) other_rules: usize,
    pub(crate) alternatives: usize,
}

/// Removes a useless rule, with the useless rules and the dead alternatives that use it.
pub(crate) fn remove_rule(analysis: &Analysis, name: NameId) -> Option<RuleRemoval> {
    let (model, sources) = (analysis.model(), analysis.sources());
    let is_useless =
        |name| model.nonterminals_of(name).into_iter().all(|it| !analysis.derived().usefulness().is_useful(it));
    let (mut rules, mut alternatives, mut next) = (vec![name], Vec::<Written<'_>>::new(), 0);
    while let Some(&removed) = rules.get(next) {
        next += 1;
        for occurrence in model.names().uses_of(removed) {
            if next > MAX_REMOVED {
                return None;
            }
            let user = Written::holding(sources, occurrence.span)?;
            let owner = model.names().spelled_at(user.at.span(user.rule.name))?;
            if !is_useless(owner) {
                alternatives.push(user);
            } else if !rules.contains(&owner) {
                rules.push(owner);
            }
        }
    }
    let key = |written: &Written<'_>| written.at.span(written.alternative().lead).key();
    alternatives.sort_by_key(key);
    alternatives.dedup_by_key(|written| key(written));
    let mut edits = definition_removals(analysis.model(), &rules);
    for same_rule in alternatives.chunk_by(|one, other| one.at.item.is_shared_with(other.at.item)) {
        edits.extend(alternative_removals(sources, same_rule));
    }
    let useful = |analysis: &Analysis| analysis.derived().usefulness().productions().len();
    analysis.after(&edits).filter(|after| useful(after) == useful(analysis))?;

    Some(RuleRemoval { edits, other_rules: rules.len() - 1, alternatives: alternatives.len() })
}

/// `origin` is the range of a diagnostic that is about a whole alternative.
pub(crate) fn remove_alternative(analysis: &Analysis, origin: Span) -> Option<Vec<TextEdit>> {
    let written = Written::holding(analysis.sources(), origin)
        .filter(|it| it.at.span(it.alternative().range_without_action()) == origin)?;
    // An alternative with sugar stands for several, and the others may be needed.
    let mut productions = analysis.grammar().productions().filter(|&it| analysis.model().origin(it) == origin);
    let is_dead = productions.clone().all(|it| !analysis.derived().usefulness().is_productive_production(it));
    if !is_dead && productions.nth(1).is_some() {
        return None;
    }
    let edits = alternative_removals(analysis.sources(), &[written]);
    analysis.after(&edits).is_some().then_some(edits)
}

pub(crate) fn remove_token(analysis: &Analysis, name: NameId) -> Option<Vec<TextEdit>> {
    let edits = definition_removals(analysis.model(), &[name]);
    (!edits.is_empty() && is_safe_to_remove_tokens(analysis.model()) && analysis.after(&edits).is_some())
        .then_some(edits)
}

/// Takes out the names' rules, and their entries in declarations.
pub(super) fn definition_removals(model: &Model, removed: &[NameId]) -> Vec<TextEdit> {
    let (sources, names) = (model.sources(), model.names());
    let is_removed = |span: Span| names.spelled_at(span).is_some_and(|name| removed.contains(&name));
    let places = names.occurrences().iter().filter(|it| it.role != Role::Use && removed.contains(&it.name));
    let mut items: Vec<Placed<'_>> =
        places.filter_map(|it| sources.item_at(it.span.file, it.span.range.start())).collect();
    items.dedup_by(|one, other| one.item.is_shared_with(other.item));
    let mut edits = Vec::new();
    for at in items {
        if at.item.rule().is_some_and(|rule| is_removed(at.span(rule.name))) {
            edits.push(item_removal(sources, at));
        }
        let Some(declaration) = at.item.declaration().filter(|it| it.directive != Directive::Start) else { continue };
        let gone: Vec<_> = declaration.entries.iter().filter(|entry| is_removed(at.span(entry.symbol.range))).collect();
        if !gone.is_empty() && gone.len() == declaration.entries.len() {
            edits.push(item_removal(sources, at));
            continue;
        }
        for entry in gone {
            let last = entry.pattern.or(entry.alias).or(entry.number).unwrap_or(entry.symbol.range);
            let last =
                at.item.tokens().iter().rfind(|token| !last.is_before(token.range)).map_or(last, |token| token.range);
            edits.push(TextEdit::replace(with_space_before(sources, at.span(entry.symbol.range.through(last))), ""));
        }
    }
    edits
}

fn item_removal(sources: &Sources, at: Placed<'_>) -> TextEdit {
    let (start, end) = (start_with_documentation(sources, at), end_with_comment(sources, at));
    let rest = &sources.file(at.file).text()[end.into()..];
    let has_own_lines = line_before(sources, at.file, start).is_empty();
    let blank = if has_own_lines { &rest[..rest.len() - rest.trim_start().len()] } else { "" };
    // The blank lines after it go too, unless none stand before it.
    let before = &sources.file(at.file).text()[..start.into()];
    let follows_blank_line =
        before.is_empty() || before[before.trim_end().len()..].replace("\r\n", "\n").matches(['\n', '\r']).count() > 1;
    let line_ends = blank
        .char_indices()
        .filter(|&(index, mark)| mark == '\n' || (mark == '\r' && !blank[index..].starts_with("\r\n")));
    let taken =
        line_ends.take(if follows_blank_line { usize::MAX } else { 1 }).last().map_or(0, |(index, _)| index + 1);
    TextEdit::replace(Span { file: at.file, range: TextRange::new(start, end + TextSize::new(taken as u32)) }, "")
}

/// `removed` are alternatives of one definition, in order.
pub(super) fn alternative_removals(sources: &Sources, removed: &[Written<'_>]) -> Vec<TextEdit> {
    let Written { at, rule, .. } = removed[0];
    if removed.len() == rule.alternatives.len() {
        return vec![item_removal(sources, at)];
    }
    let leading = removed.iter().enumerate().take_while(|(place, written)| written.index == *place).count();
    let later = removed[leading..]
        .iter()
        .map(|it| with_space_before(sources, at.span(it.alternative().lead.through(it.alternative().range))));
    // The first one that stays takes the place after the arrow.
    let first = TextRange::new(
        at.item.range(rule.alternatives[0].lead).end(),
        at.item.range(rule.alternatives[leading].lead).end(),
    );
    later
        .chain((leading > 0).then_some(Span { file: at.file, range: first }))
        .map(|span| TextEdit::replace(span, ""))
        .collect()
}

/// Not the line end after a comment, which would swallow what follows.
fn with_space_before(sources: &Sources, span: Span) -> Span {
    let before = &sources.file(span.file).text()[..span.range.start().into()];
    let start = TextSize::of(before.trim_end());
    let line = line_before(sources, span.file, start);
    let last = start.checked_sub(1.into()).and_then(|last| sources.file(span.file).tree().token_at(last));
    let is_open = last.is_some_and(|(_, it)| it.kind == TokenKind::Comment) && !line.ends_with("*/");
    let start = if is_open || line.contains("//") { span.range.start() } else { start };
    Span { range: TextRange::new(start, span.range.end()), ..span }
}
