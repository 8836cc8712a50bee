//! Compares the constructions with slow ones that are written from the definitions.

use std::collections::{BTreeMap, BTreeSet};

use super::{Branch, ItemSets, Move, Separation, State, Table};
use crate::grammar::Item;
use crate::testing::{Sketch, Strings, budget, concatenated, prefixes, random_grammars, with_preferences};
use crate::{Derived, Method, Nonterminal, Symbol, Token};

type Items = BTreeSet<(Item, Vec<Token>)>;
/// For each string of lookahead, the moves on it.
type Actions = BTreeMap<Vec<Token>, BTreeSet<Move>>;

/// Knuth's LR(k) sets of items.
fn canonical(derived: &Derived, k: usize) -> (Vec<Items>, Vec<Strings>) {
    let (grammar, usefulness) = (derived.grammar(), derived.usefulness());
    let first = prefixes(grammar, k);
    let closure = |mut pending: Vec<(Item, Vec<Token>)>| {
        let mut items = Items::new();
        while let Some((item, ahead)) = pending.pop() {
            if items.insert((item, ahead.clone()))
                && let Some(next) = grammar.next_symbol(item).and_then(Symbol::nonterminal)
            {
                for following in followed(&first, &grammar.rest(item)[1..], &ahead, k) {
                    pending.extend(
                        usefulness.productions_of(next).iter().map(|&it| (grammar.first_item(it), following.clone())),
                    );
                }
            }
        }
        items
    };
    let mut pending =
        vec![closure(vec![(grammar.first_item(grammar.productions_of(Nonterminal::ACCEPT)[0]), Vec::new())])];
    let mut states = BTreeSet::new();
    while let Some(state) = pending.pop() {
        if states.insert(state.clone()) {
            for symbol in state.iter().filter_map(|(item, _)| grammar.next_symbol(*item)).collect::<BTreeSet<_>>() {
                let reading = state.iter().filter(|(item, _)| grammar.next_symbol(*item) == Some(symbol));
                pending.push(closure(reading.map(|(item, ahead)| (item.advanced(), ahead.clone())).collect()));
            }
        }
    }
    (states.into_iter().collect(), first)
}

fn followed(first: &[Strings], symbols: &[Symbol], ahead: &[Token], k: usize) -> Strings {
    concatenated(first, &symbols.iter().copied().chain(ahead.iter().map(|&token| token.into())).collect::<Vec<_>>(), k)
}

fn actions(derived: &Derived, first: &[Strings], items: &Items, k: usize) -> Actions {
    let (grammar, mut actions) = (derived.grammar(), Actions::new());
    for (item, ahead) in
        items.iter().filter(|(item, _)| grammar.next_symbol(*item).is_none_or(|next| next.token().is_some()))
    {
        let chosen = grammar.next_symbol(*item).map_or(Move::Reduce(grammar.production_of(*item)), |_| Move::Shift);
        followed(first, grammar.rest(*item), ahead, k)
            .into_iter()
            .for_each(|it| _ = actions.entry(it).or_default().insert(chosen));
    }
    actions
}

/// The actions of each kernel, with the lookaheads of all states that have it; for SLR, of all items of a rule.
fn merged(derived: &Derived, method: Method, k: usize) -> BTreeMap<Vec<Item>, Actions> {
    let (grammar, (states, first)) = (derived.grammar(), canonical(derived, k));
    let lhs = |item: Item| grammar.lhs(grammar.production_of(item));
    let mut follow: BTreeMap<Nonterminal, Strings> = BTreeMap::new();
    states.iter().flatten().for_each(|(item, ahead)| _ = follow.entry(lhs(*item)).or_default().insert(ahead.clone()));
    let mut cores: BTreeMap<Vec<Item>, Items> = BTreeMap::new();
    for state in states {
        let items: BTreeSet<Item> = state.iter().map(|(item, _)| *item).collect();
        let core = cores
            .entry(
                items
                    .iter()
                    .copied()
                    .filter(|&item| grammar.position(item) > 0 || lhs(item) == Nonterminal::ACCEPT)
                    .collect(),
            )
            .or_default();
        core.extend(state);
        if method == Method::Slr {
            core.extend(items.into_iter().flat_map(|item| follow[&lhs(item)].iter().map(move |it| (item, it.clone()))));
        }
    }
    cores.into_iter().map(|(kernel, items)| (kernel, actions(derived, &first, &items, k))).collect()
}

fn table(derived: &Derived, method: Method, k: usize) -> Table {
    Table::build(derived.grammar(), derived.usefulness(), method, k, &budget()).unwrap()
}

fn check_lookahead(sketch: &Sketch, derived: &Derived, method: Method, k: usize) -> usize {
    let (table, expected, mut decided) = (table(derived, method, k), merged(derived, method, k), 0);
    assert_eq!(table.state_count(), expected.len(), "{sketch:?}");
    for state in table.machine.states().filter(|&state| table.machine.is_inadequate(state)) {
        let actions = &expected[table.machine.kernel(state)];
        let open: BTreeSet<Token> =
            actions.iter().filter(|(_, moves)| moves.len() > 1).map(|(ahead, _)| ahead[0]).collect();
        let ours = table.conflicts.iter().filter(|it| it.state == state).flat_map(|it| it.tokens.iter().copied());
        assert_eq!(ours.collect::<BTreeSet<_>>(), open, "{method:?}({k}) in\n{sketch:?}");
        for (ahead, moves) in actions.iter().filter(|(ahead, _)| !open.contains(&ahead[0])) {
            let tree = table.decision_tree(state, ahead[0]);
            decided += usize::from(tree.is_some());
            let mut branch = tree.unwrap_or(Branch::Take(table.moves(state, ahead[0])[0]));
            for token in &ahead[1..] {
                if let Branch::Peek(node) = branch {
                    branch = table.trees.branches.get(node).iter().find(|(it, _)| it == token).unwrap().1;
                }
            }
            assert_eq!(branch, Branch::Take(*moves.first().unwrap()), "{sketch:?}");
        }
    }
    decided
}

#[test]
fn item_sets_and_action_rows_equal_their_definitions() {
    for (sketch, derived) in random_grammars(150, false) {
        let (grammar, knuths) = (derived.grammar(), canonical(&derived, 1).0);
        for method in [Method::Slr, Method::Lalr, Method::Canonical] {
            let table = table(&derived, method, 1);
            let sets = ItemSets::of(grammar, derived.usefulness(), &table, &budget()).unwrap();
            let states = table.machine.states();
            if method == Method::Canonical {
                let with_lookaheads = |state: State, item: Item| match sets.lookaheads(state, item) {
                    Some(tokens) => crate::base::bits::ones(tokens).map(|it| (item, vec![Token::new(it)])).collect(),
                    None => vec![(item, Vec::new())],
                };
                let items = |state| sets.items(state).into_iter().flat_map(|it| with_lookaheads(state, it)).collect();
                assert_eq!(
                    states.map(items).collect::<BTreeSet<Items>>(),
                    knuths.iter().cloned().collect(),
                    "{sketch:?}"
                );
                continue;
            }
            let expected = merged(&derived, method, 1);
            for state in states.filter(|&it| !table.machine.accepts(grammar, it)) {
                let cells = sets.actions(state).into_iter();
                let row: Actions = cells.map(|(token, cell)| (vec![token], cell.moves.into_iter().collect())).collect();
                assert_eq!(row, expected[table.machine.kernel(state)], "{method:?} in\n{sketch:?}");
            }
        }
    }
}

#[test]
fn lalr_k_and_slr_k_equal_their_definitions() {
    let mut decided = 0;
    for (sketch, derived) in random_grammars(120, false) {
        for (method, k) in [Method::Lalr, Method::Slr].into_iter().flat_map(|method| (1..=3).map(move |k| (method, k)))
        {
            decided += check_lookahead(&sketch, &derived, method, k);
        }
    }
    assert!(decided > 200, "{decided}");
}

#[test]
fn a_conflict_that_no_k_decides_is_there_for_a_greater_k() {
    let mut proofs = 0;
    for (sketch, derived) in random_grammars(60, false) {
        let (table, expected) = (table(&derived, Method::Lalr, 2), merged(&derived, Method::Lalr, 4));
        for (&(state, token), _) in
            table.further.iter().filter(|(_, it)| matches!(it, Separation::Repeats | Separation::SameEnding))
        {
            assert!(
                expected[table.machine.kernel(state)].iter().any(|(ahead, moves)| ahead[0] == token && moves.len() > 1),
                "{sketch:?}"
            );
            proofs += 1;
        }
    }
    assert!(proofs > 100, "{proofs}");
}

#[test]
fn split_methods_have_a_conflict_exactly_when_lr1_has() {
    let mut only_lr1 = 0;
    for (sketch, derived) in random_grammars(8000, false) {
        let (states, first) = canonical(&derived, 1);
        let is_lr1 =
            states.iter().all(|items| actions(&derived, &first, items, 1).values().all(|moves| moves.len() == 1));
        let [lalr, weak, strong, ielr, knuth] =
            [Method::Lalr, Method::Pager, Method::PagerStrong, Method::Ielr, Method::Canonical]
                .map(|it| table(&derived, it, 1));
        assert_eq!([&weak, &strong, &ielr, &knuth].map(|it| it.conflicts.is_empty()), [is_lr1; 4], "{sketch:?}");
        assert_eq!(knuth.state_count(), states.len(), "{sketch:?}");
        if lalr.conflicts.is_empty() {
            assert_eq!([strong.state_count(), ielr.state_count()], [lalr.state_count(); 2], "{sketch:?}");
        }
        only_lr1 += usize::from(is_lr1 && !lalr.conflicts.is_empty());
    }
    assert!(only_lr1 > 5, "{only_lr1}");
}

#[test]
fn ielr_acts_as_canonical_lr1_does_under_precedence_and_preferences() {
    let mut split = 0;
    for (sketch, derived) in random_grammars(3000, true).chain(with_preferences(3000)) {
        let [lalr, ielr, knuth] =
            [Method::Lalr, Method::Ielr, Method::Canonical].map(|method| table(&derived, method, 1));
        let (mut pending, mut seen) = (vec![(State::START, State::START)], BTreeSet::new());
        while let Some((ours, theirs)) = pending.pop() {
            if !seen.insert((ours, theirs)) {
                continue;
            }
            for token in Token::below(derived.grammar().token_count()) {
                let choice = |table: &Table, state| {
                    if table.forbids(state, token) {
                        (true, None)
                    } else {
                        (false, table.moves(state, token).first().copied())
                    }
                };
                assert!([(false, None), choice(&ielr, ours)].contains(&choice(&knuth, theirs)), "{sketch:?}");
            }
            pending.extend(
                ielr.machine
                    .transitions(ours)
                    .zip(knuth.machine.transitions(theirs))
                    .map(|(one, other)| (one.target, other.target)),
            );
        }
        split += usize::from(ielr.machine.state_count() > lalr.machine.state_count());
    }
    assert!(split > 400, "{split}");
}
