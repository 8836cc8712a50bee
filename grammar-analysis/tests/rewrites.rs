//! Fixes and refactorings on random grammars, against every short input from every start symbol.

use std::sync::Arc;

use grammar_analysis::fixes::{self, Fix};
use grammar_analysis::input::{Attempt, Request, Strategy, attempt};
use grammar_analysis::names::Role;
use grammar_analysis::{Analysis, FileId, Sources, notation, wording};
use grammar_core::search::Limits;
use grammar_core::{Budget, Cancel, Piece};

const MAX_LENGTH: u32 = 5;

fn budget() -> Budget {
    Budget::new(&Cancel::default())
}

fn grammars(count: usize) -> impl Iterator<Item = Analysis> {
    made_by(harness::grammars::random_lr, count)
}

fn made_by(make: fn(u64) -> String, count: usize) -> impl Iterator<Item = Analysis> {
    let analyse = move |seed| Analysis::new(Arc::new(Sources::from_text(&make(seed), &notation::LR)), None);
    (0..).map(analyse).filter(|it| it.model().is_whole()).take(count)
}

fn text(analysis: &Analysis) -> &str {
    analysis.sources().file(FileId::ROOT).text()
}

fn after(old: &Analysis, fix: &Fix) -> Analysis {
    Analysis::new(Arc::new(old.sources().edited(&fix.edits).unwrap()), None)
}

fn has_conflicts(analysis: &Analysis) -> bool {
    !analysis.derived().table(&budget()).unwrap().unwrap().conflicts.is_empty()
}

/// Each input, with what the old and the new grammar make of it.
fn attempts<'a>(old: &'a Analysis, new: &'a Analysis) -> impl Iterator<Item = (String, [Attempt; 2])> {
    let word = |length: u32, number: usize| {
        (0..length).map(|place| ['a', 'b', 'c'][number / 3usize.pow(place) % 3]).collect::<String>()
    };
    let inputs =
        (0..=MAX_LENGTH).flat_map(move |length| (0..3usize.pow(length)).map(move |number| word(length, number)));
    old.grammar().start_symbols().flat_map(move |start| {
        inputs.clone().map(move |input| {
            let tried = [old, new].map(|it| {
                let start = wording::rule_spelled(it.model(), &old.model().spell(start)).ok();
                attempt(it, &input, Request { start, strategy: Strategy::None, ..Request::default() }, &budget())
                    .unwrap()
            });
            (input, tried)
        })
    })
}

/// The tokens that each node covers.
fn phrases(attempt: &Attempt) -> Vec<(usize, usize)> {
    let (mut starts, mut read, mut found) = (Vec::new(), 0, Vec::new());
    for piece in attempt.tree.iter().flat_map(|tree| &tree.0) {
        match piece {
            Piece::Open(_) => starts.push(read),
            Piece::Close => found.push((starts.pop().unwrap(), read)),
            _ => read += 1,
        }
    }
    found
}

fn group_differently(one: &Attempt, other: &Attempt) -> bool {
    let others = phrases(other);
    phrases(one)
        .iter()
        .any(|&(a, b)| others.iter().any(|&(c, d)| (a < c && c < b && b < d) || (c < a && a < d && d < b)))
}

#[test]
fn a_fix_keeps_the_language_and_all_that_the_parser_accepted() {
    let mut offered = 0;
    for old in grammars(150) {
        let (limits, cancel) = (Limits::default().with_seconds(0.02), Cancel::default());
        let explanations = old.explainer().explain(limits, &cancel, &mut |_, _| {}).unwrap();
        let searched = old.remedies(&explanations, limits, &cancel, &mut |_, _| {}).unwrap();
        let offers = (0..searched.groups.len().min(3))
            .flat_map(|it| fixes::offers(&old, &searched, it, &cancel).unwrap().remedies);
        for fix in offers.filter(|it| !it.is_choice).map(|it| it.fix) {
            for (input, [before, now]) in attempts(&old, &after(&old, &fix)) {
                assert_eq!(before.in_language, now.in_language, "{}: `{input}` in\n{}", fix.title, text(&old));
                assert!(before.accepted <= now.accepted, "{} loses `{input}` of\n{}", fix.title, text(&old));
            }
            offered += 1;
        }
    }
    assert!(offered > 20, "{offered}");
}

#[test]
fn inlining_keeps_the_language_and_regroups_nothing_unwarned() {
    let (mut offered, mut unwarned) = (0, 0);
    for old in grammars(300) {
        for fix in
            old.model().names().iter().filter_map(|(name, _)| fixes::inline(&old, name, None, &Cancel::default()))
        {
            let new = after(&old, &fix);
            let is_warned = has_conflicts(&old) || has_conflicts(&new);
            for (input, [before, now]) in attempts(&old, &new) {
                let is_same = before.accepted == now.accepted && !group_differently(&before, &now);
                assert!(
                    before.in_language == now.in_language && (is_warned || is_same),
                    "{}: `{input}` in\n{}",
                    fix.title,
                    text(&old)
                );
            }
            (offered, unwarned) = (offered + 1, unwarned + usize::from(!is_warned));
        }
    }
    assert!(offered > 80 && unwarned > 30, "{offered} {unwarned}");
}

#[test]
fn reshaping_keeps_the_language_and_changes_no_parse_unwarned() {
    let mut offered = [0, 0];
    for old in grammars(15).chain(made_by(harness::grammars::random_left_recursive_lr, 30)) {
        let heads = old.model().names().occurrences().iter().filter(|it| it.role == Role::Head);
        for head in heads {
            for (kind, reshape) in [fixes::remove_left_recursion, fixes::factor_prefix].into_iter().enumerate() {
                let Some(Ok(fix)) = reshape(&old, head.span, &Cancel::default()) else { continue };
                let new = after(&old, &fix);
                let is_warned = has_conflicts(&old) || has_conflicts(&new);
                for (input, [before, now]) in attempts(&old, &new) {
                    let keeps_grouping = fix.title.contains("grouping") || !group_differently(&before, &now);
                    assert!(
                        before.in_language == now.in_language
                            && (is_warned || (before.accepted == now.accepted && keeps_grouping)),
                        "{}: `{input}` in\n{}",
                        fix.title,
                        text(&old)
                    );
                }
                offered[kind] += 1;
            }
        }
    }
    assert!(offered.iter().all(|&it| it > 15), "{offered:?}");
}
