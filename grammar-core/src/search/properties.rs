//! Every claim of an explanation, checked by other means on random grammars.

use std::sync::Arc;

use super::{Explainer, Explanations, Limits, Verdict};
use crate::lr::Table;
use crate::run::{Fallbacks, Parser, earley};
use crate::testing::{Sketch, assert_valid, budget, random_grammars, with_two_starts};
use crate::{Cancel, Derived, Method, Nonterminal, Piece, Token};

fn explain(derived: &Arc<Derived>) -> Arc<Explanations> {
    let limits = Limits::default().with_seconds(0.05);
    Explainer::new(derived.clone()).explain(limits, &Cancel::default(), &mut |_, _| {}).unwrap()
}

fn from(derived: &Derived, start: Option<Nonterminal>) -> Parser<'_> {
    Parser::new(derived.grammar(), derived.table(&budget()).unwrap().unwrap(), start, Fallbacks::NONE)
}

#[test]
fn every_example_is_what_it_claims_to_be() {
    let (mut verdicts, mut losses) = (Vec::new(), 0);
    for (sketch, derived) in random_grammars(200, false).chain(random_grammars(200, true)).chain(with_two_starts(100)) {
        let (grammar, parser, explanations) = (derived.grammar(), from(&derived, None), explain(&derived));
        assert_eq!(
            explanations.causes.iter().map(|it| it.count).sum::<usize>(),
            parser.table.shift_reduce + parser.table.reduce_reduce
        );
        for cause in &explanations.causes {
            verdicts.push(cause.verdict);
            assert!(
                cause
                    .input
                    .iter()
                    .all(|it| from(&derived, it.start).places(&it.tokens).iter().any(|at| cause.places.contains(at))),
                "{sketch:?}"
            );
            let trees = cause.examples.as_ref().unwrap_or_else(|| panic!("no example in\n{sketch:?}"));
            trees.iter().for_each(|tree| assert_valid(grammar, tree));
            let [one, other] = trees.each_ref().map(|tree| tree.leaves());
            assert!(
                cause.tokens.contains(&one.1.first().map_or(Token::END, |next| next.token().unwrap())),
                "{sketch:?}"
            );
            assert!(trees[0].0.windows(2).any(|pair| pair == [Piece::Dot, Piece::Close]), "{sketch:?}");
            match cause.verdict {
                Verdict::Ambiguous => {
                    assert_eq!((&one, trees[0].root(grammar)), (&other, trees[1].root(grammar)), "{sketch:?}");
                    let tokens: Vec<Token> =
                        one.0.iter().chain(&one.1).flat_map(|&it| derived.shortest().input(grammar, it)).collect();
                    let root = trees[0].root(grammar).unwrap().nonterminal();
                    let from_root = derived.starting_at(root);
                    assert_eq!(
                        earley::parse(&from_root, root, parser.fallbacks, &tokens, &budget()).unwrap().len(),
                        2,
                        "{sketch:?}"
                    );
                }
                Verdict::LalrMerge => {
                    let knuth = Table::build(grammar, derived.usefulness(), Method::Canonical, 1, &budget()).unwrap();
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
                    assert!(both.all(|count| count < 2), "{sketch:?}");
                }
                _ => assert_eq!(one.0, other.0, "{sketch:?}"),
            }
        }
        for lost in &explanations.lost {
            assert!(from(&derived, lost.sentence.start).rejects(&lost.sentence.tokens), "{sketch:?}");
            losses += 1;
        }
    }
    for wanted in [Verdict::Ambiguous, Verdict::LalrMerge, Verdict::NeedsLookahead(2), Verdict::UnboundedLookahead] {
        assert!(verdicts.iter().filter(|&&it| it == wanted).count() > 2, "{wanted:?}");
    }
    assert!(losses > 2, "{losses}");
}

#[test]
fn further_passes_give_each_conflict_the_verdict_that_it_has_alone() {
    // Mirrored strings make conflicts that no search ever decides. They come before the ambiguity of `E`.
    let mirrors: Vec<(char, String)> = "FGHIJKLMNOPQ"
        .chars()
        .flat_map(|it| [format!("a{it}a"), format!("b{it}b"), String::new()].map(|rhs| (it, rhs)))
        .collect();
    let mut sketch = Sketch::of(&[('E', "EcE"), ('E', "a")]);
    sketch.productions.splice(..0, mirrors);
    sketch.starts = "FGHIJKLMNOPQE".to_owned();
    let (explainer, limits) = (Explainer::new(sketch.derived()), Limits::default().with_seconds(0.01));
    let mut passes = vec![explainer.explain(limits, &Cancel::default(), &mut |_, _| {}).unwrap()];
    while passes.last().unwrap().is_partial {
        passes.push(explainer.resume(limits, &Cancel::default(), &mut |_, _| {}).unwrap());
        assert!(passes.len() < 100);
    }
    assert!(passes.len() > 2);
    let decided = |it: &Arc<Explanations>| it.causes.iter().filter(|it| it.verdict == Verdict::Ambiguous).count();
    assert!(passes.iter().map(decided).is_sorted());
    assert_eq!(decided(passes.last().unwrap()), 1);
}
