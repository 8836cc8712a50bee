//! Makes a sentence shorter along its tree, for as long as it keeps some property.
//!
//! A phrase is replaced by the shortest input of its rule, or by a smaller phrase of the same rule inside it. Either
//! leaves a sentence of the rules. The widest phrases are tried first. (Hierarchical delta debugging, after
//! Misherghi and Su, 2006.)

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::run::{Fallbacks, earley};
use crate::{Budget, Derived, Piece, Production, Sentence, Stop, Token};

/// A node of a tree, with the tokens that it covers.
pub(super) struct Phrase {
    pub(super) production: Production,
    pub(super) tokens: Range<usize>,
}

/// Of one parse by the rules, each after those inside it. Empty if there is none.
pub(super) fn phrases(derived: &Derived, sentence: &Sentence, budget: &Budget) -> Result<Vec<Phrase>, Stop> {
    let trees = earley::parse(derived, sentence.start, Fallbacks::NONE, &sentence.tokens, budget)?;
    let (mut phrases, mut open, mut read) = (Vec::new(), Vec::new(), 0);
    for &piece in trees.first().map_or(&[][..], |tree| &tree.0) {
        match piece {
            Piece::Open(production) => open.push((production, read)),
            Piece::Close => {
                phrases.extend(open.pop().map(|(production, start)| Phrase { production, tokens: start..read }))
            }
            _ => read = sentence.tokens.len().min(read + 1),
        }
    }
    Ok(phrases)
}

/// `sentence` is only ever replaced by one that `holds`, so it is good even if the budget runs out.
pub(super) fn prune(
    derived: &Derived,
    sentence: &mut Sentence,
    budget: &Budget,
    mut holds: impl FnMut(&Sentence) -> Result<bool, Stop>,
) -> Result<(), Stop> {
    let (grammar, shortest) = (derived.grammar(), derived.shortest());
    'again: loop {
        let mut phrases = phrases(derived, sentence, budget)?;
        phrases.sort_by_key(|it| Reverse(it.tokens.len()));
        let mut tried = FxHashSet::default();
        for (index, outer) in phrases.iter().enumerate() {
            let (rule, length) = (grammar.lhs(outer.production), outer.tokens.len());
            let is_inner = |it: &&Phrase| {
                grammar.lhs(it.production) == rule
                    && outer.tokens.start <= it.tokens.start
                    && it.tokens.end <= outer.tokens.end
            };
            budget.spend(phrases.len())?;
            let has_shorter = shortest.typed_length(grammar, &[rule.into()]).is_some_and(|it| it < length as u64);
            let least = has_shorter.then(|| shortest.input(grammar, rule.into()).collect());
            let inner = phrases[index..].iter().filter(is_inner).map(|it| sentence.tokens[it.tokens.clone()].to_vec());
            for replacement in
                least.into_iter().chain(inner).filter(|it: &Vec<Token>| it.len() < length).collect::<Vec<_>>()
            {
                let mut shorter = sentence.clone();
                shorter.tokens.splice(outer.tokens.clone(), replacement);
                if tried.insert(shorter.tokens.clone()) && holds(&shorter)? {
                    *sentence = shorter;
                    continue 'again;
                }
            }
        }
        return Ok(());
    }
}
