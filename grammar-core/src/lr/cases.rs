//! Small tables whose every figure is known. Where Bison can read the grammar, the figures are Bison's.

use super::{Branch, ConflictKind, Move, Outcome, Overruled, State, Table};
use crate::Associativity::{Left, Nonassoc, Right, Unstated};
use crate::testing::{Sketch, budget, token};
use crate::{Method, Nonterminal, Options, Symbol};

/// Shift/reduce, then reduce/reduce.
fn counts(table: &Table) -> [usize; 2] {
    [table.shift_reduce, table.reduce_reduce]
}

/// The places in the sketch of the productions that win nowhere.
fn never_reduced(sketch: &Sketch) -> Vec<usize> {
    let table = sketch.table();
    (0..sketch.productions.len()).filter(|&place| !table.is_reduced(sketch.production(place))).collect()
}

/// A capital in `way` is the first rule.
fn state_after(table: &Table, way: &str) -> State {
    let symbol =
        |name: char| -> Symbol { if name.is_uppercase() { Nonterminal::new(1).into() } else { token(name).into() } };
    way.chars().fold(State::START, |state, name| table.machine.target(state, symbol(name)).unwrap())
}

fn moves(table: &Table, way: &str, next: char) -> Vec<Move> {
    table.moves(state_after(table, way), token(next))
}

fn one_operator() -> Sketch {
    Sketch::of(&[('E', "EaE"), ('E', "c")])
}

fn two_operators() -> Sketch {
    Sketch::of(&[('E', "EaE"), ('E', "EbE"), ('E', "c")])
}

/// After `c` and in front of `a`, three reductions meet a shift.
fn three_reductions_and_a_shift() -> Sketch {
    Sketch::of(&[('S', "Ta"), ('S', "Ua"), ('S', "Va"), ('S', "ca"), ('T', "c"), ('U', "c"), ('V', "c")])
}

/// The token after the next tells `T` from `U`.
fn told_apart_late() -> Sketch {
    Sketch::of(&[('S', "Tab"), ('S', "Uac"), ('T', "c"), ('U', "c")])
}

#[test]
fn associativity_settles_a_tie() {
    let reduce = Move::Reduce(one_operator().production(0));
    for (associativity, left) in
        [(Left, vec![reduce]), (Right, vec![Move::Shift]), (Nonassoc, vec![]), (Unstated, vec![Move::Shift, reduce])]
    {
        let table = one_operator().ranked(&[associativity]).table();
        assert_eq!(moves(&table, "EaE", 'a'), left, "{associativity:?}");
        assert_eq!(table.forbids(state_after(&table, "EaE"), token('a')), associativity == Nonassoc);
        assert_eq!(counts(&table), [usize::from(associativity == Unstated), 0], "{associativity:?}");
    }
}

#[test]
fn the_higher_level_wins_whatever_its_associativity() {
    for associativity in [Left, Right, Nonassoc, Unstated] {
        let sketch = two_operators().ranked(&[associativity; 2]);
        assert_eq!(moves(&sketch.table(), "EaE", 'b'), [Move::Shift]);
        assert_eq!(moves(&sketch.table(), "EbE", 'a'), [Move::Reduce(sketch.production(1))]);
    }
}

#[test]
fn precedence_needs_a_level_for_both_the_rule_and_the_token() {
    assert_eq!(counts(&two_operators().table()), [4, 0]);
    assert_eq!(counts(&two_operators().ranked(&[Left]).table()), [3, 0]);
    assert_eq!(counts(&two_operators().ranked(&[Left, Left]).table()), [0, 0]);
}

#[test]
fn a_shift_counts_once_and_so_does_each_later_reduction() {
    let sketch = three_reductions_and_a_shift();
    let table = sketch.table();
    assert_eq!(counts(&table), [1, 2]);
    let losers = |kind| table.conflicts.iter().filter(|it| it.kind == kind).map(|it| it.production).collect::<Vec<_>>();
    assert_eq!(losers(ConflictKind::ShiftReduce), [4, 5, 6].map(|place| sketch.production(place)));
    assert_eq!(losers(ConflictKind::ReduceReduce), [5, 6].map(|place| sketch.production(place)));
}

#[test]
fn a_reduction_that_loses_every_token_is_never_made_except_under_glr() {
    assert_eq!(never_reduced(&three_reductions_and_a_shift()), [4, 5, 6]);
    assert_eq!(never_reduced(&told_apart_late()), [3]);
    assert_eq!(never_reduced(&one_operator()), [0; 0]);
    let glr = Options { glr: true, ..Options::default() };
    assert_eq!(never_reduced(&three_reductions_and_a_shift().with(glr)), [0; 0]);
}

#[test]
fn a_reduction_that_wins_in_one_state_may_lose_in_another() {
    // `T` wins after `b` and loses after `ab`, which is further from the start.
    let sketch = Sketch::of(&[('S', "Tc"), ('S', "aTc"), ('S', "abc"), ('T', "b")]);
    assert_eq!(counts(&sketch.table()), [1, 0]);
    assert_eq!(never_reduced(&sketch), [0; 0]);
}

#[test]
fn once_a_reduction_has_beaten_the_shift_later_ones_do_not_meet_it() {
    let sketch = Sketch::of(&[('S', "Ta"), ('S', "Ua"), ('S', "aa"), ('T', "a"), ('U', "a")]).ranked(&[Left]);
    let table = sketch.table();
    let decisions: Vec<_> = table.all_decisions().iter().map(|it| (it.production, it.outcome)).collect();
    assert_eq!(decisions, [(sketch.production(3), Outcome::Reduce)]);
    assert_eq!(counts(&table), [0, 1]);
    assert_eq!(never_reduced(&sketch), [2, 4]);
}

#[test]
fn an_error_entry_beats_a_reduction_that_has_no_precedence() {
    let sketch = Sketch::of(&[('S', "Ta"), ('S', "aUa"), ('S', "aa"), ('T', "a"), ('U', "")]).ranked(&[Nonassoc]);
    let table = sketch.table();
    assert_eq!(table.choice(state_after(&table, "a"), token('a')), None);
    assert_eq!(counts(&table), [0, 0]);
    assert_eq!(never_reduced(&sketch), [2, 3, 4]);
}

#[test]
fn states_behind_a_lost_shift_count_only_if_they_are_kept() {
    let sketch = Sketch::of(&[('S', "Ta"), ('S', "aaU"), ('T', "a"), ('U', "UbU"), ('U', "c")]).ranked(&[Left]);
    assert_eq!((sketch.table().state_count(), counts(&sketch.table())), (6, [0, 0]));
    let kept = sketch.with(Options { keep_unreachable_states: true, ..Options::default() }).table();
    assert_eq!((kept.state_count(), counts(&kept)), (11, [1, 0]));
}

#[test]
fn what_further_tokens_decide_is_no_conflict() {
    let table = told_apart_late().table();
    assert_eq!(counts(&table), [0, 1]);
    assert!(table.further.is_empty(), "with one token, nothing is looked at further");

    let sketch = told_apart_late().with(Options { lookahead: Some(2), ..Options::default() });
    let table = sketch.table();
    assert_eq!(counts(&table), [0, 0]);
    assert!(matches!(table.choice(state_after(&table, "c"), token('a')), Some(Branch::Peek(_))));
    assert_eq!(never_reduced(&sketch), [0; 0]);
}

#[test]
fn the_marks_of_start_symbols_are_in_no_conflict() {
    let twins = Sketch::of(&[('S', "T"), ('S', "U"), ('T', "a"), ('U', "a")]);
    let sketch =
        Sketch { starts: "ST".to_owned(), ..twins }.with(Options { method: Method::Lr0, ..Options::default() });
    // LR(0) reduces in front of every token: `a`, the end, and the two marks.
    assert_eq!(counts(&sketch.table()), [0, 2]);
}

#[test]
fn a_preferred_reduction_takes_only_the_contested_tokens_under_every_method() {
    let sketch = Sketch::of(&[('S', "Ta"), ('S', "Tb"), ('S', "Ua"), ('T', "c"), ('U', "c")]).preferring(&[4]);
    let (loser, winner) = (sketch.production(3), sketch.production(4));
    for method in Method::ALL {
        let table = sketch.clone().with(Options { method, ..Options::default() }).table();
        assert_eq!(counts(&table), [0, 0], "{method:?}");
        assert_eq!(moves(&table, "c", 'a'), [Move::Reduce(winner)], "{method:?}");
        assert!(!table.is_exact(), "{method:?}");
        // Under LR(0), every token is contested.
        if method != Method::Lr0 {
            let state = state_after(&table, "c");
            assert_eq!(table.overruled(), [Overruled { state, token: token('a'), production: loser }], "{method:?}");
            assert_eq!(moves(&table, "c", 'b'), [Move::Reduce(loser)], "{method:?}");
        }
    }
}

#[test]
fn a_preference_leaves_the_shift_and_other_preferred_reductions() {
    let sketch = three_reductions_and_a_shift().preferring(&[5, 6]);
    let table = sketch.table();
    assert_eq!(counts(&table), [1, 1]);
    assert_eq!(
        moves(&table, "c", 'a'),
        [Move::Shift, Move::Reduce(sketch.production(5)), Move::Reduce(sketch.production(6))]
    );
}

#[test]
fn a_preferred_reduction_that_precedence_has_beaten_overrules_nothing() {
    let sketch = Sketch::of(&[('S', "Ta"), ('S', "aUa"), ('S', "aa"), ('T', "a"), ('U', "")]);
    let table = sketch.ranked(&[Right]).preferring(&[3]).table();
    assert_eq!(table.overruled(), []);
    assert_eq!(counts(&table), [1, 0]);
}

#[test]
fn a_preference_overrules_nothing_behind_a_lost_shift() {
    let rules = [('S', "Ta"), ('S', "aaU"), ('S', "aaV"), ('T', "a"), ('U', "c"), ('V', "c")];
    let sketch = Sketch::of(&rules).preferring(&[5]);
    assert_eq!(sketch.table().overruled().len(), 1);
    assert_eq!(sketch.ranked(&[Left]).table().overruled(), []);
}

#[test]
fn a_preference_decides_before_further_tokens() {
    let sketch = told_apart_late().preferring(&[3]).with(Options { lookahead: Some(2), ..Options::default() });
    let table = sketch.table();
    assert_eq!(
        table.choice(state_after(&table, "c"), token('a')),
        Some(Branch::Take(Move::Reduce(sketch.production(3))))
    );
    assert_eq!(never_reduced(&sketch), [2]);
}

#[test]
fn a_preference_that_meets_no_rival_leaves_the_table_exact() {
    assert!(Sketch::of(&[('S', "Ta"), ('S', "Ub"), ('T', "c"), ('U', "c")]).preferring(&[2]).table().is_exact());
}

#[test]
fn a_method_does_not_fit_by_overruling_what_lalr_keeps() {
    let sketch = Sketch::of(&[('S', "Ta"), ('S', "Ub"), ('T', "c"), ('U', "c")]).preferring(&[2]);
    let classes = sketch.derived().classify(1, &[], &budget()).unwrap();
    assert_eq!((classes.lr0, classes.slr), (Some(false), Some(Some(1))));
}
