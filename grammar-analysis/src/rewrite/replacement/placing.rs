//! Decides where the new alternatives stand, and takes the old ones out.
//!
//! A written alternative is left alone unless one of its productions changes. New ones take its place. Those of another
//! rule stand in a rule of their own after it; but where most of a rule moves, its head is changed and the rest moves.

use std::collections::BTreeMap;

use grammar_core::remedy::{NewProduction, Replacement};
use grammar_core::{Nonterminal, Production};
use grammar_syntax::TextSize;
use rustc_hash::FxHashSet;

use super::belongings::type_declarations;
use super::composer::{Composed, Composer};
use super::naming::Naming;
use super::resugar::resugared;
use super::source::Source;
use super::values::Values;
use crate::model::{Model, Provenance};
use crate::names::{NameId, Occurrence};
use crate::rewrite::layout::{bar_between, end_with_comment, line_end};
use crate::rewrite::printed::{Obstacle, Printed};
use crate::rewrite::references::Reach;
use crate::rewrite::remove::{alternative_removals, definition_removals};
use crate::{FileId, Span, TextEdit, Written};

/// The new alternatives for one written alternative, each with its rule.
type Successors = Vec<(Nonterminal, Composed)>;

struct Placing<'p, 'm> {
    model: &'m Model,
    naming: &'p Naming<'m>,
    /// By the start of a definition, and then by the place of an alternative in it.
    changed: BTreeMap<TextSize, BTreeMap<usize, (Written<'m>, Successors)>>,
    /// Those of rules that have no text yet.
    homeless: Successors,
}

pub(in crate::rewrite) fn print(model: &Model, replacement: &Replacement) -> Result<Printed, Obstacle> {
    if model.has_opaque_actions() {
        return Err(Obstacle::Opaque);
    }
    let (grammar, naming) = (model.grammar(), Naming::new(model, replacement));
    let (values, reach, mut printed) = (Values::of(model), Reach::of(model), Printed::plain(Vec::new()));
    check_twins(model, &naming, replacement)?;
    for &production in &replacement.bypassed {
        let has_value = values.matters(grammar.lhs(production), naming.tag(grammar.lhs(production).into()));
        printed.is_noticeable |= has_value || Source::of(model, production)?.actions().next().is_some();
    }
    let is_affected = |&it: &Production| {
        replacement.removed.binary_search(&it).is_ok()
            || replacement.added.iter().any(|new| new.place == it)
            || naming.is_new(grammar.lhs(it).into())
            || grammar.rhs(it).iter().any(|&symbol| naming.is_new(symbol))
    };
    let is_own_text = |it: Production| matches!(model.provenance(it), Provenance::Written | Provenance::Sugar);
    let origins: FxHashSet<Span> =
        grammar.productions().filter(is_affected).filter(|&it| is_own_text(it)).map(|it| model.origin(it)).collect();
    let mut composer = Composer { model, naming: &naming, values: &values, reach: &reach, printed: &mut printed };
    let mut placing = Placing { model, naming: &naming, changed: BTreeMap::new(), homeless: Vec::new() };
    for production in grammar.productions() {
        if !(is_own_text(production) && origins.contains(&model.origin(production)) || is_affected(&production)) {
            continue;
        }
        let kept = replacement
            .removed
            .binary_search(&production)
            .is_err()
            .then(|| NewProduction::same_as(grammar, production));
        let added = replacement.added.iter().filter(|it| it.place == production);
        let successors: Result<Successors, Obstacle> =
            kept.iter().chain(added).map(|it| Ok((it.lhs, composer.compose(it)?))).collect();
        placing.add(is_own_text(production).then(|| model.origin(production)), successors?)?;
    }
    let removed: Vec<NameId> = grammar
        .nonterminals()
        .filter(|&it| naming.is_removed(it) && naming.is_written(it))
        .filter_map(|it| model.name_of(it.into()))
        .collect();
    printed.edits = placing.edits(&removed)?;
    printed.edits.extend(type_declarations(model, &naming));
    Ok(printed)
}

/// Twins can only be merged if they compute the same.
fn check_twins(model: &Model, naming: &Naming<'_>, replacement: &Replacement) -> Result<(), Obstacle> {
    let essence = |production: Production| {
        let source = Source::of(model, production)?;
        let actions: Result<Vec<String>, Obstacle> = source.actions().map(|it| source.code(it)?.essence()).collect();
        Ok((naming.tag(model.grammar().lhs(production).into()), actions?))
    };
    for &(one, other) in &replacement.merged {
        if essence(one)? != essence(other)? {
            return Err(Obstacle::TwinActions);
        }
    }
    Ok(())
}

impl<'m> Placing<'_, 'm> {
    fn add(&mut self, origin: Option<Span>, successors: Successors) -> Result<(), Obstacle> {
        let Some(origin) = origin else {
            self.homeless.extend(successors);
            return Ok(());
        };
        let written = Written::holding(self.model.sources(), origin)
            .filter(|it| it.at.file == FileId::ROOT)
            .ok_or(Obstacle::Shared)?;
        let definition = self.changed.entry(written.at.span(written.rule.name).range.start()).or_default();
        definition.entry(written.index).or_insert((written, Vec::new())).1.extend(successors);
        Ok(())
    }

    fn edits(mut self, removed: &[NameId]) -> Result<Vec<TextEdit>, Obstacle> {
        let (sources, names) = (self.model.sources(), self.model.names());
        let is_sampled = |name: NameId| {
            self.model.samples().iter().any(|it| it.start.is_some_and(|start| names[name].symbol == Some(start.into())))
        };
        let is_needed = |it: &Occurrence| it.span.file != FileId::ROOT || is_sampled(it.name);
        if names.occurrences().iter().any(|it| removed.contains(&it.name) && is_needed(it)) {
            return Err(Obstacle::Shared);
        }
        let (mut edits, changed) = (definition_removals(self.model, removed), std::mem::take(&mut self.changed));
        let last = changed.keys().next_back().copied();
        for (start, alternatives) in changed {
            let Some(&(first, _)) = alternatives.values().next() else { continue };
            let own = names
                .spelled_at(first.at.span(first.rule.name))
                .and_then(|it| names[it].symbol?.nonterminal())
                .ok_or(Obstacle::Layout)?;
            let (head, mut moved) = match self.naming.is_removed(own) {
                true => (own, alternatives.into_values().flat_map(|(_, successors)| successors).collect()),
                false => self.edit_definition(first, own, alternatives, &mut edits),
            };
            if Some(start) == last {
                moved.append(&mut self.homeless);
            }
            let (text, gap) = (self.rules(moved, first), line_end(sources, first.at.file).repeat(2));
            let content = first.at.item.range(first.at.item.content());
            // Where the definition goes, they take its place.
            match edits.iter_mut().find(|it| it.span.range.contains_range(content)) {
                _ if text.is_empty() => {}
                Some(removal) => removal.text = text + &gap,
                // The first rule is the start symbol, and the comment above it is about its name.
                None if head != own => edits.push(TextEdit::insert(first.at.file, content.start(), text + &gap)),
                None => edits.push(TextEdit::insert(first.at.file, end_with_comment(sources, first.at), gap + &text)),
            }
        }
        if self.homeless.is_empty() { Ok(edits) } else { Err(Obstacle::Layout) }
    }

    /// Gives its new head, and the alternatives that do not stay in it.
    fn edit_definition(
        &self,
        first: Written<'m>,
        own: Nonterminal,
        alternatives: BTreeMap<usize, (Written<'m>, Successors)>,
        edits: &mut Vec<TextEdit>,
    ) -> (Nonterminal, Successors) {
        let (sources, at) = (self.model.sources(), first.at);
        let rules: Vec<Nonterminal> =
            alternatives.values().flat_map(|(_, successors)| successors).map(|it| it.0).collect();
        let mut counts: BTreeMap<Nonterminal, usize> = BTreeMap::new();
        rules.iter().for_each(|&rule| *counts.entry(rule).or_default() += 1);
        let commonest = rules.into_iter().max_by_key(|&rule| (counts[&rule], rule == own));
        let head = if alternatives.len() == first.rule.alternatives.len() { commonest.unwrap_or(own) } else { own };
        if head != own {
            edits.push(TextEdit::replace(at.span(first.rule.name), self.naming.spell(head.into())));
        }
        let (mut moved, mut gone) = (Vec::new(), Vec::new());
        for (written, successors) in alternatives.into_values() {
            let (staying, moving): (Successors, Successors) = successors.into_iter().partition(|it| it.0 == head);
            let (text, alternative) = (self.texts(staying).join(&bar_between(sources, written)), written.alternative());
            moved.extend(moving);
            if text.is_empty() {
                gone.push(written);
            } else if alternative.parts.is_empty() {
                edits.push(TextEdit::insert(at.file, at.item.range(alternative.lead).end(), format!(" {text}")));
            } else if text != at.text(alternative.range) {
                edits.push(TextEdit::replace(at.span(alternative.range), text));
            }
        }
        if !gone.is_empty() {
            edits.extend(alternative_removals(sources, &gone));
        }
        (head, moved)
    }

    fn texts(&self, successors: Successors) -> Vec<String> {
        let composed = successors.into_iter().map(|it| it.1);
        let has_sugar = self.model.sources().file(FileId::ROOT).notation().conventions.has_sugar;
        if has_sugar { resugared(composed.collect()) } else { composed.map(|it| it.text).collect() }
    }

    /// Whole rules, laid out as the one of `like` is.
    fn rules(&self, mut successors: Successors, like: Written<'m>) -> String {
        let (sources, printer) = (self.model.sources(), like.at.notation.printer);
        let (line_end, bar) = (
            line_end(sources, like.at.file),
            bar_between(sources, Written { index: like.rule.alternatives.len() - 1, ..like }),
        );
        successors.sort_by_key(|it| it.0);
        let rule = |same: &[(Nonterminal, Composed)]| {
            let (head, texts) = (self.naming.spell(same[0].0.into()), self.texts(same.to_vec()));
            match bar.strip_prefix(line_end) {
                Some(lead) => printer.rule_on_lines(
                    &head,
                    &texts,
                    &format!("{line_end}{}", &lead[..lead.len() - lead.trim_start().len()]),
                ),
                None => printer.rule(&head, &texts),
            }
        };
        successors.chunk_by(|one, other| one.0 == other.0).map(rule).collect::<Vec<_>>().join(&line_end.repeat(2))
    }
}
