//! What one run of the LR parser proves about a long input, for which the general parser may need cubic time.
//!
//! Every parse of an input follows the table, so a run that never had a choice is the only one. And if one phrase of
//! the parser's tree has two parses on its own, the input has two. Those phrases are tried that hold a choice, the
//! shortest first. Neither holds where a keyword can be read in two ways.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::ambiguity::Ambiguity;
use super::earley;
use super::fallbacks::Fallbacks;
use super::parser::Parser;
use crate::{Budget, Derivation, Derived, Nonterminal, Piece, Stop, Token};

/// For each item of a grammar, to get it ready for parsing from another rule.
const RESTART_STEPS: usize = 40;

pub struct TwoParses {
    /// Of the whole input.
    pub parses: Vec<Derivation>,
    /// The smallest inside the phrase that was found.
    pub ambiguity: Option<Ambiguity>,
}

struct Phrase {
    rule: Nonterminal,
    tokens: Range<usize>,
    pieces: Range<usize>,
}

impl Parser<'_> {
    /// The places of the tokens in front of which the rules allowed more than one move, in order.
    pub fn choices(&self, tokens: &[Token]) -> Vec<usize> {
        let ((steps, stuck), mut stack, mut choices) = (self.steps(tokens), self.stack_after(&[]), Vec::new());
        let table = self.table;
        let has_choice = |stack: &[_], token: Token| {
            let state = stack[stack.len() - 1];
            table.machine.is_inadequate(state)
                && (table.each_move(state, token).nth(1).is_some()
                    || table.is_decided_by_precedence(state, token)
                    || table.overruled_in(state).iter().any(|it| it.token == token))
        };
        for step in steps {
            choices.extend(has_choice(&stack, step.token).then_some(step.index));
            self.take(&mut stack, step.taken, step.token);
        }
        choices.extend(stuck.filter(|&index| has_choice(&stack, tokens.get(index).copied().unwrap_or(Token::END))));
        choices
    }
}

/// `tree` is the parser's for `tokens`, and `choices` are [`Parser::choices`].
pub fn ambiguous_phrase(
    derived: &Arc<Derived>,
    (tree, tokens): (&Derivation, &[Token]),
    choices: &[usize],
    budget: &Budget,
) -> Result<Option<TwoParses>, Stop> {
    let mut phrases = phrases(derived, tree, choices);
    phrases.sort_by_key(|it| it.tokens.len());
    let (mut tried, mut rules) = (FxHashSet::default(), FxHashSet::default());
    for Phrase { rule, tokens: range, pieces } in phrases {
        // A rule may read the end of the input, which is no part of `tokens`.
        let Some(own) = tokens.get(range.clone()) else { continue };
        budget
            .spend(own.len() + if rules.insert(rule) { RESTART_STEPS * derived.grammar().item_count() } else { 0 })?;
        if !tried.insert((rule, own)) {
            continue;
        }
        let from_rule = derived.starting_at(Some(rule));
        let Some(chart) = earley::chart(&from_rule, Some(rule), Fallbacks::NONE, own, budget)? else { continue };
        let trees = chart.trees(budget)?;
        let stays_inside = |it: &Derivation| it.0.iter().filter(|piece| piece.leaf().is_some()).count() == own.len();
        if trees.len() > 1 && trees.iter().all(stays_inside) {
            let whole = |it: &Derivation| {
                Derivation([&tree.0[..pieces.start], &moved(it, range.start).0, &tree.0[pieces.end..]].concat())
            };
            let ambiguity = chart.smallest_ambiguity(budget)?.map(|it| Ambiguity {
                rule: it.rule,
                tokens: range.start + it.tokens.start..range.start + it.tokens.end,
                parses: it.parses.each_ref().map(|parse| moved(parse, range.start)),
            });
            return Ok(Some(TwoParses { parses: trees.iter().map(whole).collect(), ambiguity }));
        }
    }
    Ok(None)
}

/// Those with a choice inside them or at one of their ends.
fn phrases(derived: &Derived, tree: &Derivation, choices: &[usize]) -> Vec<Phrase> {
    let (mut open, mut read, mut phrases) = (Vec::new(), 0, Vec::new());
    for (place, piece) in tree.0.iter().enumerate() {
        match *piece {
            Piece::Open(production) => open.push((derived.grammar().lhs(production), read, place)),
            Piece::Close => {
                let Some((rule, first, start)) = open.pop() else { continue };
                if choices.get(choices.partition_point(|&it| it < first)).is_some_and(|&it| it <= read) {
                    phrases.push(Phrase { rule, tokens: first..read, pieces: start..place + 1 });
                }
            }
            _ => read += 1,
        }
    }
    phrases
}

fn moved(tree: &Derivation, offset: usize) -> Derivation {
    let piece =
        |&piece: &Piece| if let Piece::Read(token, index) = piece { Piece::Read(token, index + offset) } else { piece };
    Derivation(tree.0.iter().map(piece).collect())
}
