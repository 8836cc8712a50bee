//! Random edits of random grammars, against every short input.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;

use super::{Clash, Delta, Difference, Edit, Key, Keyed, Pairing, Side, Trigger, Version};
use crate::run::Fallbacks;
use crate::search::Automaton;
use crate::testing::{Sketch, all_strings, budget, random_grammars};
use crate::{Derived, Method, Token};

const LENGTH: usize = 5;

/// One or two edits. The rules keep their order, and so their numbers.
fn edited(sketch: &Sketch, random: &mut Rng) -> Sketch {
    let mut new = sketch.clone();
    for _ in 0..random.usize(1..=2) {
        let place = random.usize(..new.productions.len());
        let rule = new.productions[place].0;
        let symbols: Vec<char> = new.productions.iter().map(|it| it.0).chain("abcabc".chars()).collect();
        let body: String = (0..random.usize(..4)).map(|_| *random.choice(&symbols).unwrap()).collect();
        let has_sibling = new.productions.get(place + 1).is_some_and(|it| it.0 == rule);
        match random.usize(..7) {
            0 if has_sibling => _ = new.productions.remove(place),
            1 if has_sibling => new.productions.swap(place, place + 1),
            2 => new.ladder.reverse(),
            3 => new.options.method = Method::Canonical,
            4 => new.productions[place].1 = body,
            5 => new.options.lookahead = new.options.method.can_look_further().then_some(2),
            _ => new.productions.insert(place, (rule, body)),
        }
    }
    new.options.lookahead = new.options.lookahead.filter(|_| new.options.method.can_look_further());
    new
}

/// With `renames`, no rule has a key in common with the other version.
fn with_delta(old: &Derived, new: &Derived, renames: bool, check: impl FnOnce(Delta<'_>)) {
    let keys = |derived: &Derived, salt: bool| -> Vec<Key> {
        let first_rule = derived.grammar().token_count() + 1;
        (0..derived.grammar().symbol_count()).map(|index| Key::of((index, salt && index >= first_rule))).collect()
    };
    let (old_keys, new_keys) = (keys(old, false), keys(new, renames));
    let disguises = &old_keys[..old.grammar().token_count()];
    let keyed = [(old, &old_keys), (new, &new_keys)].map(|(it, keys)| Keyed { grammar: it.grammar(), keys, disguises });
    let pairing = Pairing::of(&keyed[0], &keyed[1], &budget()).unwrap();
    let version =
        |derived| Some(Version { automaton: Automaton::of(derived, &budget()).ok()??, fallbacks: Fallbacks::NONE });
    if let (Some(old), Some(new)) = (version(old), version(new)) {
        check(Delta { old, new, pairing: &pairing });
    }
}

fn each_edit(mut check: impl FnMut(Delta<'_>, &str)) {
    let mut random = Rng::with_seed(0);
    for (sketch, old) in random_grammars(120, true) {
        let new = edited(&sketch, &mut random);
        with_delta(&old, &new.derived(), random.bool(), |delta| check(delta, &format!("{sketch:?}\n{new:?}")));
    }
}

/// From the definition. Tokens have the same numbers in both versions.
fn by_definition(delta: Delta<'_>, tokens: &[Token]) -> Option<Difference> {
    let [old, new] = [delta.old, delta.new].map(|it| it.parser(None));
    let crosses = |one: &Range<usize>, other: &Range<usize>| {
        one.start < other.start && other.start < one.end && one.end < other.end
    };
    match (old.decide(tokens)?, new.decide(tokens)?) {
        (true, false) => Some(Difference::Lost),
        (false, true) => Some(Difference::Gained),
        (false, false) => None,
        (true, true) => {
            let others = new.phrases(tokens);
            let is_crossed = |one: &Range<usize>| others.iter().any(|other| crosses(one, other) || crosses(other, one));
            old.phrases(tokens).iter().any(is_crossed).then_some(Difference::Regrouped)
        }
    }
}

#[test]
fn examples_are_true_and_the_shortest_and_none_is_missed() {
    let (mut proofs, mut differences) = (0, 0);
    each_edit(|delta, shown| {
        let changes = delta.inputs(&budget()).unwrap();
        for example in &changes.examples {
            assert_eq!(by_definition(delta, &example.sentence.tokens), Some(example.difference), "{shown}");
        }
        let mut shortest = BTreeMap::new();
        for tokens in all_strings(delta.old.grammar(), LENGTH) {
            by_definition(delta, &tokens).into_iter().for_each(|it| _ = shortest.entry(it).or_insert(tokens.len()));
        }
        assert!(!changes.is_same || shortest.is_empty(), "{shown}");
        for (&difference, &length) in &shortest {
            let found =
                changes.examples.iter().filter(|it| it.difference == difference).map(|it| it.sentence.tokens.len());
            assert_eq!(found.min(), Some(length), "{difference:?}\n{shown}");
        }
        (proofs, differences) = (proofs + usize::from(changes.is_same), differences + shortest.len());
    });
    assert!(proofs > 20 && differences > 40, "{proofs} proofs, {differences} differences");
}

#[test]
fn every_conflict_is_kept_added_or_removed_and_one_edit_gets_the_blame() {
    let mut blamed = 0;
    each_edit(|delta, shown| {
        let changes = delta.conflicts(&|_| true, &budget()).unwrap();
        let [before, after] = Side::BOTH.map(|side| Clash::all(delta.version(side).table()).count());
        assert_eq!(
            [changes.removed.len(), changes.added.len()].map(|it| it + changes.kept.len()),
            [before, after],
            "{shown}"
        );
        let (old, new) = (delta.old.grammar(), delta.new.grammar());
        let has_same_declarations = old.options == new.options
            && Token::below(old.token_count()).all(|it| old.precedence(it) == new.precedence(it));
        if has_same_declarations && matches!(delta.pairing.edits[..], [Edit::Added(_)]) {
            assert!(changes.added.iter().all(|(_, it)| matches!(it, Trigger::Edit(Edit::Added(_)))), "{shown}");
            blamed += changes.added.len();
        }
    });
    assert!(blamed > 20, "{blamed}");
}

#[test]
fn renaming_every_rule_and_moving_them_changes_nothing() {
    for (sketch, old) in random_grammars(200, true) {
        let mut moved = sketch.clone();
        // With its own rules in their order, only a choice between two rules' reductions could change.
        moved.productions.sort_by_key(|it| Reverse(it.0));
        with_delta(&old, &moved.derived(), true, |delta| {
            if delta.old.table().reduce_reduce == 0 && delta.old.table().all_decisions().is_empty() {
                let conflicts = delta.conflicts(&|_| true, &budget()).unwrap();
                assert!(conflicts.added.is_empty() && conflicts.removed.is_empty(), "{sketch:?}");
                assert!(delta.inputs(&budget()).unwrap().is_same, "{sketch:?}");
            }
        });
    }
}
