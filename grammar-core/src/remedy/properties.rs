//! Every transformation and every proposal on random grammars, against all short strings.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::change::{Change, Recipe, apply};
use super::customs::Customs;
use super::draft::Draft;
use super::moves::Spot;
use super::planner::Planner;
use crate::run::{Fallbacks, earley};
use crate::search::{Automaton, Cause, Explainer, Limits};
use crate::testing::{Sketch, Strings, all_strings, budget, prefixes, random_grammars, with_two_starts};
use crate::{Budget, Cancel, Derived, Grammar, Method, Symbol};

const LENGTH: usize = 5;

fn customs() -> Customs {
    let default_rank = |_: &Grammar, symbols: &[Symbol]| symbols.iter().rev().find_map(|it| it.token());
    Customs {
        tokens: Vec::new(),
        is_action: Vec::new(),
        default_rank,
        methods: &Method::ALL,
        can_prefer: true,
        can_look_further: true,
    }
}

/// For each start symbol, its sentences and their beginnings.
fn languages(grammar: &Grammar) -> Vec<Strings> {
    let all = prefixes(grammar, LENGTH);
    grammar.start_symbols().map(|start| all[start].clone()).collect()
}

fn causes(derived: &Arc<Derived>) -> Vec<Cause> {
    let limits = Limits::default().with_seconds(0.01);
    Explainer::new(derived.clone()).explain(limits, &Cancel::default(), &mut |_, _| {}).unwrap().causes.clone()
}

/// The symbol that a recipe stands for, if each of its nodes has the parts that its production asks for.
fn root(draft: &Draft<'_>, rhs: &[Symbol], recipe: &Recipe) -> Symbol {
    let grammar = draft.base.grammar();
    match recipe {
        Recipe::Node(production, parts) => {
            assert_eq!(parts.iter().map(|it| root(draft, rhs, it)).collect::<Vec<_>>(), grammar.rhs(*production));
            grammar.lhs(*production).into()
        }
        Recipe::Symbol(place) => draft.old_symbols(rhs)[*place],
        Recipe::Reshaped(_) => unreachable!("it is no part of a node"),
    }
}

#[test]
fn each_two_steps_keep_the_language_and_know_what_they_are_made_of() {
    let mut tactics = FxHashSet::default();
    // Chance makes no twins.
    let twins = Sketch::of(&[('S', "Tab"), ('S', "Uac"), ('T', "c"), ('T', "bTb"), ('U', "bUb"), ('U', "c")]);
    for (sketch, derived) in
        random_grammars(400, false).chain(with_two_starts(40)).chain([(twins.clone(), twins.derived())])
    {
        let (customs, expected) = (customs(), languages(derived.grammar()));
        let mut pending = vec![Draft::new(&derived, &customs)];
        while let Some(draft) = pending.pop() {
            let new = Derived::new(apply(derived.grammar(), &[Change::Replace(draft.replacement())]));
            assert_eq!(languages(new.grammar()), expected, "{:?} in {sketch:?}", draft.tactics);
            for it in draft
                .alternatives
                .iter()
                .filter(|it| draft.merged.is_empty() && !matches!(it.recipe, Recipe::Reshaped(_)))
            {
                assert_eq!(root(&draft, &it.rhs, &it.recipe), draft.kin(it.lhs).into(), "{sketch:?}");
            }
            tactics.extend(draft.tactics.iter().map(std::mem::discriminant));
            let automaton = Automaton::of(&new, &budget()).unwrap().unwrap();
            if let Some(conflict) = automaton.table.conflicts.first()
                && draft.tactics.len() < 2
            {
                let steps = Spot { draft: &draft, automaton, at: (conflict.state, conflict.tokens[0]) }
                    .steps(&[], &budget())
                    .unwrap();
                pending.extend(steps.into_iter().step_by(1 + 3 * draft.tactics.len()));
            }
        }
    }
    assert_eq!(tactics.len(), 6);
}

#[test]
fn no_fix_loses_input_and_each_choice_says_what_it_does() {
    let (mut fixes, mut choices) = (0, 0);
    for (sketch, derived) in random_grammars(120, false).chain(random_grammars(120, true)).chain(with_two_starts(30)) {
        let (customs, causes, old) =
            (customs(), causes(&derived), Automaton::of(&derived, &budget()).unwrap().unwrap());
        let groups = Planner::new(old, &causes, &customs)
            .plan_all(&Budget::with_steps(&Cancel::default(), 8_000_000), &mut |_, _| {})
            .unwrap();
        assert!((0..causes.len()).all(|cause| groups.iter().any(|it| it.causes.contains(&cause))));
        for proposal in groups.iter().flat_map(|it| &it.proposals) {
            let changed = Derived::new(apply(derived.grammar(), &proposal.changes));
            let new = Automaton::of(&changed, &budget()).unwrap().unwrap();
            assert!(
                new.table.shift_reduce + new.table.reduce_reduce < old.table.shift_reduce + old.table.reduce_reduce
            );
            if let Some(sentence) = &proposal.judgement.loses {
                let (start, tokens) = (&sentence.start, &sentence.tokens);
                assert!(proposal.is_choice && new.parser(*start).rejects(tokens), "{proposal:?} in {sketch:?}");
                assert!(!earley::parse(&derived, *start, Fallbacks::NONE, tokens, &budget()).unwrap().is_empty());
                choices += 1;
                continue;
            }
            let is_complete = new.table.conflicts.is_empty() && old.table.all_decisions().is_empty();
            for start in derived.grammar().start_symbols().map(Some) {
                for tokens in all_strings(derived.grammar(), LENGTH).iter().filter(|it| new.parser(start).rejects(it)) {
                    let is_owed = old.parser(start).accepts(tokens)
                        || (is_complete
                            && !earley::parse(&derived, start, Fallbacks::NONE, tokens, &budget()).unwrap().is_empty());
                    assert!(!is_owed, "{proposal:?} loses {tokens:?} in {sketch:?}");
                }
            }
            fixes += 1;
        }
    }
    assert!(fixes > 100 && choices > 20, "{fixes} {choices}");
}
