//! Errors and recovery where the parser looks several tokens ahead.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;

use crate::lr::Table;
use crate::run::skeleton::{Recovery, Remedy};
use crate::run::{Fallbacks, Generator, Parser, derivation, earley};
use crate::testing::{Sketch, all_strings, assert_valid, budget, random_grammars, token};
use crate::{Derived, Method, Piece, Symbol, Token};

/// Random grammars seldom need lookahead. These have two rules for one text, and after `a` the rests that follow them
/// start alike. After `b` they have other rests, so the tree that both share has branches that are wrong for each.
fn with_late_decisions(count: usize) -> impl Iterator<Item = Sketch> {
    let mut random = Rng::with_seed(0);
    random_grammars(count, false).map(move |(mut sketch, _)| {
        let mut word = |symbols: &str, lengths| -> String {
            (0..random.usize(lengths)).map(|_| random.choice(symbols.chars().collect::<Vec<_>>()).unwrap()).collect()
        };
        let common = word("abc", 1..=2);
        let mut added = Vec::from(['P', 'Q'].map(|rule| ('Z', format!("a{rule}{common}{}", word("abcabcSZ", 0..=2)))));
        added.extend(['P', 'Q'].map(|rule| ('Z', format!("b{rule}{}", word("abcabcS", 1..=3)))));
        let text = word("abc", 0..=1);
        added.extend([('P', text.clone()), ('Q', text)]);
        sketch.productions.splice(..0, added);
        Sketch { starts: "Z".to_owned(), ..sketch }
    })
}

/// With the fewest tokens, up to three, that leave no conflict.
fn least_table(derived: &Derived, method: Method) -> Option<Table> {
    let build = |k| Table::build(derived.grammar(), derived.usefulness(), method, k, &budget()).unwrap();
    (1..=3).map(build).find(|table| table.conflicts.is_empty())
}

fn tables(sketches: impl Iterator<Item = Sketch>) -> impl Iterator<Item = (Sketch, Arc<Derived>, Table)> {
    sketches.zip([Method::Lalr, Method::Lalr, Method::Slr].into_iter().cycle()).filter_map(|(sketch, method)| {
        let derived = Some(sketch.derived()).filter(|it| it.usefulness().has_sentences())?;
        let table = least_table(&derived, method)?;
        Some((sketch, derived, table))
    })
}

/// Sentences with each first token, and changed in one place and then in a second, and cut short there.
fn faulty_inputs(derived: &Derived) -> BTreeSet<Vec<Token>> {
    let (generator, mut random) = (Generator::new(derived), Rng::with_seed(1));
    let start: Vec<Symbol> = derived.grammar().start_symbols().map(Symbol::from).collect();
    let (letters, mut inputs) = (all_strings(derived.grammar(), 1), BTreeSet::new());
    for size in 0..12 {
        let mut tokens = generator.random(&start, &mut random, size, &budget()).unwrap().unwrap_or_default();
        inputs.extend(letters.iter().map(|first| [first, tokens.get(1..).unwrap_or_default()].concat()));
        for _ in 0..2 {
            let place = random.usize(..=tokens.len());
            tokens.splice(place..tokens.len().min(place + random.usize(..2)), random.choice(&letters).unwrap().clone());
            inputs.extend([tokens.clone(), tokens[..place].to_vec()]);
        }
    }
    inputs
}

fn general_error(derived: &Derived, tokens: &[Token]) -> Option<usize> {
    earley::chart_or_error(derived, None, Fallbacks::NONE, tokens, &budget()).unwrap().err()
}

fn general_expected(derived: &Derived, before: &[Token]) -> Vec<Token> {
    let goes_on = |&next: &Token| general_error(derived, &[before, &[next]].concat()) != Some(before.len());
    let end = general_error(derived, before).is_none().then_some(Token::END);
    end.into_iter().chain(['a', 'b', 'c'].map(token).into_iter().filter(goes_on)).collect()
}

#[test]
fn each_error_and_what_it_expects_are_those_of_the_general_parser() {
    let (mut needing, mut stopped_short, mut after_repairs) = ([0; 4], 0, 0);
    let sketches = with_late_decisions(600).chain(random_grammars(200, false).map(|(sketch, _)| sketch));
    for (sketch, derived, table) in tables(sketches) {
        needing[table.lookahead] += 1;
        let parser = Parser::new(derived.grammar(), &table, None, Fallbacks::NONE);
        for tokens in faulty_inputs(&derived) {
            let first = general_error(&derived, &tokens);
            assert_eq!(parser.steps_to_error(&tokens).1, first, "{tokens:?} in\n{sketch:?}");
            stopped_short += usize::from(parser.steps(&tokens).1 != first);
            // Each later error is the first of the input as repaired so far.
            let (parsed, mut repaired) = (parser.recovering(&tokens, Recovery::Local), tokens.clone());
            for (number, error) in parsed.errors.iter().enumerate() {
                let length = repaired.len();
                let moved = |index: usize| index + length - tokens.len();
                let general =
                    (general_error(&derived, &repaired), general_expected(&derived, &repaired[..moved(error.index)]));
                assert_eq!((Some(moved(error.index)), error.expected.clone()), general, "{tokens:?} in\n{sketch:?}");
                after_repairs += usize::from(number > 0 && table.lookahead > 1);
                if let Remedy::Repaired(repair) = &error.remedy {
                    repaired.splice(moved(repair.removed.start)..moved(repair.removed.end), repair.inserted.clone());
                }
            }
            assert_eq!(
                parsed.tree.is_some(),
                general_error(&derived, &repaired).is_none(),
                "{tokens:?} in\n{sketch:?}"
            );
        }
    }
    assert!(needing[1..].iter().all(|&count| count > 40), "{needing:?}");
    assert!(stopped_short > 100 && after_repairs > 20, "{stopped_short} {after_repairs}");
}

#[test]
fn a_repair_that_gives_a_sentence_is_never_missed() {
    let mut mendable = 0;
    for (sketch, derived, table) in tables(with_late_decisions(200)).filter(|it| it.2.lookahead > 1) {
        let parser = Parser::new(derived.grammar(), &table, None, Fallbacks::NONE);
        for tokens in faulty_inputs(&derived) {
            let Some(error) = parser.recovering(&tokens, Recovery::Local).errors.into_iter().next() else { continue };
            let mut sentences = BTreeSet::new();
            for start in error.index.saturating_sub(1)..=error.index {
                for rest in (start..=tokens.len()).take(3).map(|end| &tokens[end..]) {
                    let changed = all_strings(derived.grammar(), 1).into_iter();
                    let changed = changed.map(|inserted| [&tokens[..start], &inserted, rest].concat());
                    sentences.extend(changed.filter(|it| parser.accepts(it)));
                }
            }
            match error.remedy {
                Remedy::Repaired(repair) => {
                    assert!(!repair.is_unique || sentences.len() < 2, "{tokens:?} in\n{sketch:?}")
                }
                _ => assert!(sentences.is_empty(), "{tokens:?} in\n{sketch:?}"),
            }
            mendable += usize::from(!sentences.is_empty());
        }
    }
    assert!(mendable > 500, "{mendable}");
}

/// The rules allow more than such a parser accepts, so it is compared with itself.
#[test]
fn with_fallbacks_no_accepted_input_goes_on_past_an_error() {
    let fallbacks = Fallbacks([(token('a'), token('b'))].into(), None);
    for (sketch, derived, table) in tables(with_late_decisions(80)).filter(|it| it.2.lookahead > 1) {
        let parser = Parser::new(derived.grammar(), &table, None, &fallbacks);
        let accepted: Vec<_> = all_strings(derived.grammar(), 6).into_iter().filter(|it| parser.accepts(it)).collect();
        for tokens in faulty_inputs(&derived) {
            let Some(error) = parser.recovering(&tokens, Recovery::None).errors.pop() else { continue };
            let found = tokens.get(error.index).copied().unwrap_or(Token::END);
            assert!(!error.expected.contains(&found), "{tokens:?} in\n{sketch:?}");
            for other in accepted.iter().filter(|it| it.starts_with(&tokens[..error.index])) {
                let next = other.get(error.index).copied().unwrap_or(Token::END);
                let is_expected = fallbacks.readings(next).any(|it| error.expected.contains(&it));
                assert!(next != found && (is_expected || next == token('a')), "{tokens:?}, {other:?} in\n{sketch:?}");
            }
        }
    }
}

#[test]
fn each_method_of_recovery_gives_a_tree_of_the_grammar() {
    let with_error = with_late_decisions(200).map(|mut sketch| {
        let (rule, rhs) = sketch.productions[1].clone();
        sketch.productions.splice(..0, [(rule, format!("{}!c", &rhs[..3]))]);
        sketch
    });
    let (statement_ends, mut skips) = ([token('c')], 0);
    for (sketch, derived, table) in tables(with_error).filter(|it| it.2.lookahead > 1) {
        let parser = Parser::new(derived.grammar(), &table, None, Fallbacks::NONE).with_statement_ends(&statement_ends);
        for tokens in faulty_inputs(&derived) {
            for recovery in [Recovery::Skip, Recovery::Yacc, Recovery::All] {
                let parsed = parser.recovering(&tokens, recovery);
                assert!(parsed.errors.is_sorted_by(|one, other| one.index < other.index), "{tokens:?} in\n{sketch:?}");
                let Some(tree) = derivation(&parsed) else { continue };
                assert_valid(derived.grammar(), &tree);
                let is_true = |piece: &Piece| !matches!(*piece, Piece::Read(token, index) if tokens[index] != token);
                assert!(tree.0.iter().all(is_true), "{tokens:?} in\n{sketch:?}");
                skips += parsed.errors.iter().filter(|it| matches!(it.remedy, Remedy::Skipped(_))).count();
            }
        }
    }
    assert!(skips > 250, "{skips}");
}
