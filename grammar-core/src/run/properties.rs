//! The parsers against each other, and against brute force.

use super::skeleton::{self, Recovery};
use super::{Fallbacks, Generator, Parser, earley, fragment};
use crate::lr::Table;
use crate::testing::{Sketch, all_strings, assert_valid, budget, prefixes, random_grammars, token};
use crate::{Derivation, Derived, Method, Piece, Symbol, Token};

fn trees(derived: &Derived, tokens: &[Token]) -> Vec<Derivation> {
    earley::parse(derived, None, Fallbacks::NONE, tokens, &budget()).unwrap()
}

/// Sentences, and each with one token changed.
fn inputs(derived: &Derived) -> Vec<Vec<Token>> {
    let (generator, mut random) = (Generator::new(derived), fastrand::Rng::with_seed(1));
    let start: Vec<Symbol> = derived.grammar().start_symbols().map(Symbol::from).collect();
    let letters = all_strings(derived.grammar(), 1);
    let mut inputs = Vec::new();
    for size in 0..12 {
        let mut tokens = generator.random(&start, &mut random, size, &budget()).unwrap().unwrap();
        inputs.push(tokens.clone());
        let place = random.usize(..=tokens.len());
        tokens.splice(place..tokens.len().min(place + random.usize(..2)), random.choice(&letters).unwrap().clone());
        inputs.push(tokens);
    }
    inputs
}

#[test]
fn the_general_parser_agrees_with_enumeration() {
    for (sketch, derived) in random_grammars(300, false) {
        let sentences = &prefixes(derived.grammar(), 5)[derived.grammar().start_symbols().next().unwrap().index()];
        for tokens in all_strings(derived.grammar(), 4) {
            let trees = trees(&derived, &tokens);
            assert_eq!(!trees.is_empty(), sentences.contains(&tokens), "{tokens:?} in\n{sketch:?}");
            for tree in trees {
                assert_valid(derived.grammar(), &tree);
                assert_eq!(tree.leaves().1, tokens.iter().map(|&token| token.into()).collect::<Vec<Symbol>>());
            }
        }
    }
}

#[test]
fn without_conflicts_both_parsers_agree_for_every_method() {
    let mut tables = 0;
    for (sketch, derived) in random_grammars(700, false) {
        for (method, k) in
            Method::ALL.map(|method| (method, 1)).into_iter().chain([(Method::Lalr, 3), (Method::Slr, 2)])
        {
            let table = Table::build(derived.grammar(), derived.usefulness(), method, k, &budget()).unwrap();
            let parser = Parser::new(derived.grammar(), &table, None, Fallbacks::NONE);
            for tokens in if table.conflicts.is_empty() { inputs(&derived) } else { Vec::new() } {
                assert_eq!(
                    usize::from(parser.accepts(&tokens)),
                    trees(&derived, &tokens).len(),
                    "{method:?}({k}), {tokens:?} in\n{sketch:?}"
                );
            }
            tables += usize::from(table.conflicts.is_empty());
        }
    }
    assert!(tables > 1000, "{tables}");
}

#[test]
fn recovery_ends_and_a_lost_input_has_its_misstep() {
    let mut lost = 0;
    for (sketch, derived) in random_grammars(300, true) {
        let mut with_error = sketch.clone();
        with_error.productions.push(('S', "!b".to_owned()));
        let (with_recovery, statement_ends) = (with_error.derived(), [token('c')]);
        for derived in [&derived, &with_recovery] {
            let parser =
                Parser::new(derived.grammar(), derived.table(&budget()).unwrap().unwrap(), None, Fallbacks::NONE)
                    .with_statement_ends(&statement_ends);
            for tokens in inputs(derived) {
                let (accepted, in_language) = (parser.accepts(&tokens), !trees(derived, &tokens).is_empty());
                for recovery in [Recovery::None, Recovery::Local, Recovery::Skip, Recovery::Yacc, Recovery::All] {
                    let parsed = skeleton::run_recovering(&parser, &tokens, recovery);
                    assert_eq!(parsed.errors.is_empty(), accepted, "{sketch:?}");
                    assert!(parsed.errors.is_sorted_by(|one, other| one.index < other.index), "{sketch:?}");
                    parsed.tree.iter().for_each(|tree| assert_valid(derived.grammar(), &super::derivation(tree)));
                }
                assert_eq!(
                    parser.misstep(&tokens, &budget()).unwrap().is_some(),
                    in_language && !accepted,
                    "{sketch:?}"
                );
                assert!(
                    !in_language
                        || fragment::errors(&parser, &tokens, tokens.len() / 2, 9, &budget()).unwrap().is_empty(),
                    "{sketch:?}"
                );
                lost += usize::from(in_language && !accepted);
            }
        }
    }
    assert!(lost > 100, "{lost}");
}

#[test]
fn a_cycle_gives_two_finite_trees() {
    let opens = |tree: &Derivation| tree.0.iter().filter(|piece| matches!(piece, Piece::Open(_))).count();
    assert_eq!(
        trees(&Sketch::of(&[('S', "S"), ('S', "")]).derived(), &[]).iter().map(opens).collect::<Vec<_>>(),
        [1, 2]
    );
}
