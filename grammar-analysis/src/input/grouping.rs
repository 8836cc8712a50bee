//! Compares the groups that a sample pins with the phrases of its tree.
//!
//! A phrase is what one rule covers, in the tree as it is shown: a repetition or a group of the grammar makes none. Each
//! group must be a phrase, and nothing is asked of the rest. So names, and rules with one child, make no difference.

use std::ops::Range;

use grammar_core::{Derivation, Piece, Token};
use grammar_syntax::{excerpt, literal};
use rustc_hash::FxHashSet;

use super::attempt::Attempt;
use super::scanner::Scanned;
use crate::model::{Model, Sample};
use crate::problem::{Finding, Problem};
use crate::shortened;

const MAX_SHOWN_LEN: usize = 300;

/// Strings are joined as they are, so one that lacks a space can run into the next.
pub(super) fn token_across_group(sample: &Sample, scanned: &Scanned) -> Option<Finding> {
    sample.groups.iter().find_map(|(span, text)| {
        let around = |offset: usize| {
            scanned.ranges.get(scanned.ranges.partition_point(|it| it.end <= offset)).filter(|it| it.start < offset)
        };
        let token = around(text.start).or_else(|| around(text.end))?;
        Some(Problem::SampleGroupInToken(excerpt(&sample.text[token.clone()])).at(*span))
    })
}

/// About the first group that is no phrase.
pub(super) fn regrouping(model: &Model, sample: &Sample, attempt: &Attempt) -> Option<Finding> {
    let (tree, scanned) = (attempt.tree.as_ref().filter(|_| !sample.groups.is_empty())?, &attempt.scanned);
    let tokens_in = |text: &Range<usize>| {
        scanned.ranges.partition_point(|it| it.start < text.start)
            ..scanned.ranges.partition_point(|it| it.end <= text.end)
    };
    let (pinned, phrases): (Vec<_>, _) =
        (sample.groups.iter().map(|it| tokens_in(&it.1)).collect(), phrases(model, tree));
    if let Some(empty) = pinned.iter().position(Range::is_empty) {
        return Some(Problem::SampleGroupEmpty.at(sample.groups[empty].0));
    }
    let known: FxHashSet<&Range<usize>> = phrases.iter().collect();
    let failing = pinned.iter().position(|it| it.len() > 1 && !known.contains(it))?;

    // Only the smallest phrase around the group is shown, with its own parts and those that the group cuts.
    let group = &pinned[failing];
    let window = phrases.iter().find(|it| holds(it, group))?;
    let (mut parts, mut outermost_start) = (Vec::new(), window.end);
    for phrase in phrases.iter().rev().filter(|&it| it != window && holds(window, it)) {
        let is_outermost = phrase.end <= outermost_start;
        let is_cut = phrase.start < group.end && group.start < phrase.end && !holds(group, phrase);
        outermost_start = if is_outermost { phrase.start } else { outermost_start };
        parts.extend((is_outermost || is_cut).then_some(phrase));
    }
    let shown = |groups: Vec<&Range<usize>>| {
        shortened(&written(model, sample, scanned, scanned.range_of(window), &groups), MAX_SHOWN_LEN)
    };
    let expected = shown(pinned.iter().filter(|&it| it != window && holds(window, it)).collect());
    Some(Problem::SampleRegrouped { expected, actual: shown(parts) }.at(sample.groups[failing].0))
}

/// The sample with a group for each phrase of its tree but the whole. `None` if there is none.
pub(crate) fn pinned(model: &Model, sample: &Sample, attempt: &Attempt) -> Option<String> {
    let (phrases, scanned) = (phrases(model, attempt.tree.as_ref()?), &attempt.scanned);
    let inner: Vec<_> = phrases.iter().filter(|it| it.len() < scanned.tokens.len()).collect();
    let has_groups = !inner.is_empty() || !sample.groups.is_empty();
    has_groups.then(|| written(model, sample, scanned, 0..sample.text.len(), &inner))
}

/// The part of the sample's text in `window`, as one would write it with these `groups` of tokens. No two cross.
fn written(
    model: &Model,
    sample: &Sample,
    scanned: &Scanned,
    window: Range<usize>,
    groups: &[&Range<usize>],
) -> String {
    // Each is the place of a token, and whether a group opens in front of it or closes there. Closing comes first.
    let mut cuts: Vec<(usize, bool)> = groups.iter().flat_map(|it| [(it.start, true), (it.end, false)]).collect();
    cuts.sort_unstable();
    let (mut words, mut done) = (Vec::<String>::new(), window.start);
    let mut take_text = |words: &mut Vec<String>, end: usize| {
        if end > done {
            words.push(literal::quote(&sample.text[done..end], sample.quote(model.sources())));
            done = end;
        }
    };
    for &(place, opens) in &cuts {
        // Space between two groups goes into the first, so that it needs no string of its own.
        let end = match scanned.ranges.get(place) {
            Some(next) if cuts.binary_search(&(place, true)).is_ok() => next.start,
            Some(next) if next.start < window.end => scanned.range(place - 1).end,
            _ => window.end,
        };
        take_text(&mut words, end);
        words.push(if opens { "(" } else { ")" }.to_owned());
    }
    take_text(&mut words, window.end);
    let mut text = String::new();
    for word in words {
        text += if text.is_empty() || text.ends_with('(') || word == ")" { "" } else { " " };
        text += &word;
    }
    text
}

fn holds(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// Those of several tokens, each once, as the places of the tokens. Each comes after those inside it.
fn phrases(model: &Model, tree: &Derivation) -> Vec<Range<usize>> {
    let (mut phrases, mut open, mut next) = (Vec::new(), Vec::new(), 0);
    for &piece in &tree.0 {
        match piece {
            Piece::Open(production) => open.push((model.grammar().lhs(production), next)),
            Piece::Read(token, index) if token != Token::END => next = index + 1,
            Piece::Close => {
                let named =
                    open.pop().filter(|&(rule, first)| next - first > 1 && model.name_of(rule.into()).is_some());
                phrases.extend(named.map(|(_, first)| first..next));
            }
            _ => {}
        }
    }
    phrases.dedup();
    phrases
}
