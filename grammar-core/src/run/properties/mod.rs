//! The parsers against each other, and against brute force.

mod lookahead;

use super::skeleton::{self, Recovery};
use super::{Fallbacks, Generator, Parser, Standpoint, earley, fragment};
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
                    let Some(tree) = super::derivation(&parsed) else { continue };
                    assert_valid(derived.grammar(), &tree);
                    // Whatever is not marked as made up is in the input, and is used once.
                    let mut is_used = vec![false; tokens.len()];
                    for piece in tree.0 {
                        if let Piece::Read(token, index) = piece {
                            assert!(
                                tokens[index] == token && !std::mem::replace(&mut is_used[index], true),
                                "{sketch:?}"
                            );
                        }
                    }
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

/// The ways, up to two, in which `symbols` derive `tokens[span]`, given the ways of each rule over each span.
fn ways(known: &Ways, tokens: &[Token], symbols: &[Symbol], (start, end): (usize, usize)) -> usize {
    let Some((&first, rest)) = symbols.split_first() else { return usize::from(start == end) };
    let own = |middle: usize| match first.token() {
        Some(token) => usize::from(tokens[start..middle] == [token]),
        None => known.get(&(first, start, middle)).copied().unwrap_or(0),
    };
    let splits = (start..=end).filter(|&middle| own(middle) > 0);
    splits.map(|middle| own(middle) * ways(known, tokens, rest, (middle, end))).sum::<usize>().min(2)
}

type Ways = std::collections::BTreeMap<(Symbol, usize, usize), usize>;

/// The length of the shortest phrase that has two parses and is part of a parse of the whole.
fn shortest_ambiguous(derived: &Derived, tokens: &[Token]) -> Option<usize> {
    let (grammar, mut known) = (derived.grammar(), Ways::new());
    let spans = || (0..=tokens.len()).flat_map(|end| (0..=end).rev().map(move |start| (start, end)));
    let bodies = |rule: Symbol| grammar.productions_of(rule.nonterminal().unwrap()).iter().map(|&it| grammar.rhs(it));
    for span in spans() {
        for _ in 0..=2 * grammar.nonterminal_count() {
            for rule in grammar.nonterminals().map(Symbol::from) {
                let count = bodies(rule).map(|rhs| ways(&known, tokens, rhs, span)).sum::<usize>().min(2);
                known.insert((rule, span.0, span.1), count);
            }
        }
    }
    let (mut used, mut next) = (vec![(Symbol::from(grammar.start_symbols().next()?), 0, tokens.len())], 0);
    while let Some(&(rule, start, end)) = used.get(next) {
        next += 1;
        for (rhs, place) in bodies(rule).flat_map(|rhs| (0..rhs.len()).map(move |place| (rhs, place))) {
            for (from, to) in spans().filter(|&(from, to)| start <= from && to <= end) {
                let phrase = (rhs[place], from, to);
                if known.get(&phrase).is_some_and(|&it| it > 0)
                    && ways(&known, tokens, &rhs[..place], (start, from)) > 0
                    && ways(&known, tokens, &rhs[place + 1..], (to, end)) > 0
                    && !used.contains(&phrase)
                {
                    used.push(phrase);
                }
            }
        }
    }
    used.into_iter().filter(|it| known[it] > 1).map(|(_, start, end)| end - start).min()
}

#[test]
fn no_ambiguous_phrase_is_shorter_than_the_one_found() {
    let mut inner = 0;
    for (sketch, derived) in random_grammars(200, false) {
        for tokens in inputs(&derived).into_iter().filter(|it| it.len() <= 5) {
            let Some(chart) = earley::chart(&derived, None, Fallbacks::NONE, &tokens, &budget()).unwrap() else {
                continue;
            };
            let (found, least) = (chart.smallest_ambiguity(&budget()).unwrap(), shortest_ambiguous(&derived, &tokens));
            assert_eq!(found.is_some(), least.is_some(), "{tokens:?} in\n{sketch:?}");
            let Some(found) = found else { continue };
            let phrase: Vec<Symbol> = tokens[found.tokens.clone()].iter().map(|&it| it.into()).collect();
            assert!(Some(phrase.len()) <= least && found.parses[0] != found.parses[1], "{tokens:?} in\n{sketch:?}");
            assert!(found.parses.iter().all(|it| it.leaves().1 == phrase), "{tokens:?} in\n{sketch:?}");
            inner += usize::from(phrase.len() < tokens.len());
        }
    }
    assert!(inner > 100, "{inner}");
}

#[test]
fn a_rule_that_is_expected_can_stand_there() {
    let mut named = 0;
    for (sketch, derived) in random_grammars(5000, false) {
        let (grammar, table) = (derived.grammar(), derived.table(&budget()).unwrap().unwrap());
        let (parser, generator) = (Parser::new(grammar, table, None, Fallbacks::NONE), Generator::new(&derived));
        for tokens in if table.is_exact() { inputs(&derived) } else { Vec::new() } {
            let (parsed, mut stacks) = parser.recovering_with_stacks(&tokens, Recovery::None);
            let (Some(error), Some(stack)) = (parsed.errors.first(), stacks.pop()) else { continue };
            let standpoint = Standpoint::Stacks(stack);
            let expected = parser.expected_rules(&derived, &standpoint, &error.expected, |_| true, &budget()).unwrap();
            for (rule, size) in expected.rules.iter().flat_map(|&rule| (0..6).map(move |size| (rule, size))) {
                let mut random = fastrand::Rng::with_seed(size as u64);
                let phrase = generator.random(&[rule.into()], &mut random, size, &budget()).unwrap().unwrap();
                let input = [&tokens[..error.index], &phrase].concat();
                assert!(parser.steps(&input).1.is_none_or(|stuck| stuck == input.len()), "{input:?} in\n{sketch:?}");
                named += 1;
            }
        }
    }
    assert!(named > 60, "{named}");
}
