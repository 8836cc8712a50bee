//! The parsers against each other, and against brute force.

use super::skeleton::{self, Recovery};
use super::{Generator, Parser, earley, fragment};
use crate::derivation::{Derivation, Piece};
use crate::lr::{Method, Table};
use crate::testing::{all_strings, assert_valid, budget, prefixes, random_grammars};
use crate::{Analysis, Symbol, Token};

fn trees(analysis: &Analysis, tokens: &[Token]) -> Vec<Derivation> {
    earley::parse(analysis.derived(), &analysis.model().lexicon, tokens, &budget()).unwrap()
}

/// Sentences, and each with one token changed.
fn inputs(analysis: &Analysis) -> Vec<Vec<Token>> {
    let (generator, mut random) = (Generator::new(analysis.derived()), fastrand::Rng::with_seed(1));
    let start: Vec<Symbol> = analysis.grammar().start_symbols().map(Symbol::from).collect();
    let letters = all_strings(analysis, 1);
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
    for (text, analysis) in random_grammars(300, false) {
        let sentences = &prefixes(analysis.grammar(), 5)[analysis.grammar().start_symbols().next().unwrap().index()];
        for tokens in all_strings(&analysis, 4) {
            let trees = trees(&analysis, &tokens);
            assert_eq!(!trees.is_empty(), sentences.contains(&tokens), "{tokens:?} in\n{text}");
            for tree in trees {
                assert_valid(analysis.grammar(), &tree);
                assert_eq!(tree.leaves().1, tokens.iter().map(|&token| token.into()).collect::<Vec<Symbol>>());
            }
        }
    }
}

#[test]
fn without_conflicts_both_parsers_agree_for_every_method() {
    let mut tables = 0;
    for (text, analysis) in random_grammars(700, false) {
        for (method, k) in
            Method::ALL.map(|method| (method, 1)).into_iter().chain([(Method::Lalr, 3), (Method::Slr, 2)])
        {
            let table =
                Table::build(analysis.grammar(), analysis.derived().usefulness(), method, k, &budget()).unwrap();
            let parser = Parser::new(analysis.grammar(), &table, &analysis.model().lexicon);
            for tokens in if table.conflicts.is_empty() { inputs(&analysis) } else { Vec::new() } {
                assert_eq!(
                    usize::from(parser.accepts(&tokens)),
                    trees(&analysis, &tokens).len(),
                    "{method:?}({k}), {tokens:?} in\n{text}"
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
    for (text, analysis) in random_grammars(300, true) {
        let text = format!("%recover 'c'\n{text}s : error 'b' ;\n");
        let with_recovery = crate::testing::analyse(&text);
        for analysis in [&analysis, &with_recovery] {
            let parser = Parser::new(
                analysis.grammar(),
                analysis.derived().table(&budget()).unwrap().unwrap(),
                &analysis.model().lexicon,
            );
            for tokens in inputs(analysis) {
                let (accepted, in_language) = (parser.accepts(&tokens), !trees(analysis, &tokens).is_empty());
                for recovery in [Recovery::None, Recovery::Local, Recovery::Skip, Recovery::Yacc, Recovery::All] {
                    let parsed = skeleton::run_recovering(&parser, &tokens, recovery);
                    assert_eq!(parsed.errors.is_empty(), accepted, "{text}");
                    assert!(parsed.errors.is_sorted_by(|one, other| one.index < other.index), "{text}");
                    parsed
                        .tree
                        .iter()
                        .for_each(|tree| assert_valid(analysis.grammar(), &super::attempt::derivation(tree)));
                }
                assert_eq!(parser.misstep(&tokens, &budget()).unwrap().is_some(), in_language && !accepted, "{text}");
                assert!(
                    !in_language
                        || fragment::errors(&parser, &tokens, tokens.len() / 2, 9, &budget()).unwrap().is_empty(),
                    "{text}"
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
    assert_eq!(trees(&crate::testing::analyse("s : s | ;"), &[]).iter().map(opens).collect::<Vec<_>>(), [1, 2]);
}
