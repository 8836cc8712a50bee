//! Every claim of an explanation, checked by other means on random grammars.

use super::{Fixer, Limits, Verdict, inputs};
use crate::lr::{Method, Table};
use crate::run::{Parser, earley};
use crate::testing::{all_strings, analyse, assert_valid, budget, random_grammars};
use crate::{Analysis, Cancel, FileId, Piece, Token};

fn explain(analysis: &Analysis) -> std::sync::Arc<super::Explanations> {
    analysis.derived().explain(Limits::default().with_seconds(0.05), &Cancel::default(), &mut |_, _| {}).unwrap()
}

fn parser(analysis: &Analysis) -> Parser<'_> {
    Parser::new(analysis.grammar(), analysis.derived().table(&budget()).unwrap().unwrap(), &analysis.model().lexicon)
}

#[test]
fn every_example_is_what_it_claims_to_be() {
    let mut seen = std::collections::BTreeMap::<&str, usize>::new();
    for (text, analysis) in random_grammars(200, false).chain(random_grammars(200, true)) {
        let (grammar, parser, explanations) = (analysis.grammar(), parser(&analysis), explain(&analysis));
        assert_eq!(
            explanations.causes.iter().map(|it| it.count).sum::<usize>(),
            parser.table.shift_reduce + parser.table.reduce_reduce
        );
        for cause in &explanations.causes {
            *seen.entry(cause.verdict.name()).or_default() += 1;
            assert!(
                cause.input.iter().all(|input| cause.places.iter().any(|&at| inputs::reaches(&parser, input, at))),
                "{text}"
            );
            let trees = cause.examples.as_ref().unwrap_or_else(|| panic!("no example in\n{text}"));
            trees.iter().for_each(|tree| assert_valid(grammar, tree));
            let [one, other] = trees.each_ref().map(|tree| tree.leaves());
            assert!(cause.tokens.contains(&one.1.first().map_or(Token::END, |next| next.token().unwrap())), "{text}");
            assert!(trees[0].0.windows(2).any(|pair| pair == [Piece::Dot, Piece::Close]), "{text}");
            match cause.verdict {
                Verdict::Ambiguous => {
                    assert_eq!((&one, trees[0].root(grammar)), (&other, trees[1].root(grammar)), "{text}");
                    let tokens: Vec<Token> = one
                        .0
                        .iter()
                        .chain(&one.1)
                        .flat_map(|&it| analysis.derived().shortest().input(grammar, it))
                        .collect();
                    let from_root = analysis.starting_at(trees[0].root(grammar).unwrap().nonterminal());
                    assert_eq!(
                        earley::parse(&from_root, parser.lexicon, &tokens, &budget()).unwrap().len(),
                        2,
                        "{text}"
                    );
                }
                Verdict::LalrMerge => {
                    let knuth = Table::build(grammar, analysis.derived().usefulness(), Method::Canonical, 1, &budget())
                        .unwrap();
                    let twins = knuth
                        .machine
                        .states()
                        .filter(|&it| knuth.machine.kernel(it) == parser.table.machine.kernel(cause.at.0));
                    let mut both = twins.map(|it| {
                        knuth
                            .reductions_on(it, cause.at.1)
                            .filter(|it| [cause.reduction, cause.rival].contains(it))
                            .count()
                    });
                    assert!(both.all(|count| count < 2), "{text}");
                }
                _ => assert_eq!(one.0, other.0, "{text}"),
            }
        }
        for lost in &explanations.lost {
            assert!(!parser.accepts(&lost.tokens), "{text}");
            *seen.entry("lost").or_default() += 1;
        }
    }
    assert!(
        ["ambiguous", "lalr-merge", "needs-lookahead", "unbounded-lookahead", "lost"]
            .iter()
            .all(|it| seen.get(it) > Some(&2)),
        "{seen:?}"
    );
}

#[test]
fn a_fixed_parser_accepts_all_that_the_parser_before_it_did() {
    let mut offered = 0;
    for (text, old) in random_grammars(250, false).chain(random_grammars(100, true)) {
        let (explanations, before) = (explain(&old), parser(&old));
        let mut fixer = Fixer::new(&old, &explanations, &budget()).unwrap();
        for fix in explanations
            .causes
            .iter()
            .take(3)
            .flat_map(|cause| fixer.fixes(cause, &budget()).unwrap())
            .collect::<Vec<_>>()
        {
            let new = analyse(old.sources().edited(&fix.edits).unwrap().file(FileId::ROOT).text());
            let after = parser(&new);
            for tokens in all_strings(&old, 7).into_iter().filter(|tokens| before.accepts(tokens)) {
                let same: Vec<Token> = tokens
                    .iter()
                    .map(|&it| new.model().symbols_spelled(&old.model().spell(it))[0].token().unwrap())
                    .collect();
                assert!(after.accepts(&same), "{} loses {tokens:?} of\n{text}", fix.title);
            }
            offered += 1;
        }
    }
    assert!(offered > 40, "{offered}");
}
