//! Finds the smallest phrase of an input that has two parses.
//!
//! A phrase is a rule over a span, and counts if some parse of the whole input has it. It is ambiguous of itself if
//! two productions complete it, or if one does so with its symbols over other spans. The shortest of those has no
//! ambiguity inside it, so a phrase that both of its parses have is the same in both.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::earley::{Chart, Link, WhichTree};
use crate::{Budget, Derivation, Grammar, Nonterminal, Piece, Stop, Symbol, Token};

pub struct Ambiguity {
    pub rule: Nonterminal,
    /// The places of its tokens. Of a list, the elements at one end on which both parses agree are left out.
    pub tokens: Range<usize>,
    pub parses: [Derivation; 2],
}

impl Chart<'_> {
    /// Of the shortest, the first in the input.
    pub fn smallest_ambiguity(&self, budget: &Budget) -> Result<Option<Ambiguity>, Stop> {
        let span = |phrase: u32| self.entries[phrase as usize].origin as usize..self.position(phrase);
        let ambiguous = self.phrases(budget)?.into_iter().filter(|&it| self.is_ambiguous(it));
        let Some(phrase) = ambiguous.min_by_key(|&it| (span(it).len(), it)) else { return Ok(None) };
        let production = |entry: u32| self.grammar.production_of(self.entries[entry as usize].item);
        let parse = |entry: u32, which: WhichTree| {
            let Derivation(children) = self.tree(entry, which, budget)?;
            Ok(Derivation([&[Piece::Open(production(entry))], &children[..], &[Piece::Close]].concat()))
        };
        let second = match self.other_completions.get(&phrase) {
            Some(others) => parse(others[0], WhichTree::First)?,
            None => parse(phrase, WhichTree::Second)?,
        };
        let (rule, parses) = (self.grammar.lhs(production(phrase)), [parse(phrase, WhichTree::First)?, second]);
        Ok(Some(without_agreed_elements(self.grammar, Ambiguity { rule, tokens: span(phrase), parses })))
    }

    /// For each phrase that counts, the first entry that completes it.
    fn phrases(&self, budget: &Budget) -> Result<Vec<u32>, Stop> {
        budget.spend(self.entries.len() + self.further_links.len())?;
        let mut further: Vec<(u32, Link)> = self.further_links.clone();
        further.sort_by_key(|&(entry, _)| entry);
        let (mut is_reached, mut pending, mut phrases) = (vec![false; self.entries.len()], vec![self.root], Vec::new());
        while let Some(entry) = pending.pop() {
            let own = further[further.partition_point(|it| it.0 < entry)..].iter().take_while(|it| it.0 == entry);
            let first_two = self.entries[entry as usize].link.into_iter().chain(self.second_links.get(&entry).copied());
            for Link { before, child } in first_two.chain(own.map(|it| it.1)) {
                if !std::mem::replace(&mut is_reached[before as usize], true) {
                    pending.push(before);
                }
                if let Some(child) = child.filter(|&it| !std::mem::replace(&mut is_reached[it as usize], true)) {
                    phrases.push(child);
                    pending.push(child);
                    pending.extend(self.other_completions.get(&child).into_iter().flatten());
                }
            }
        }
        Ok(phrases)
    }

    fn is_ambiguous(&self, phrase: u32) -> bool {
        let mut steps = std::iter::successors(Some(phrase), |&it| Some(self.entries[it as usize].link?.before));
        self.other_completions.contains_key(&phrase) || steps.any(|it| self.second_links.contains_key(&it))
    }
}

/// A list's phrase runs from its first element, or to its last, however far that is from where the parses differ.
fn without_agreed_elements(grammar: &Grammar, mut found: Ambiguity) -> Ambiguity {
    let itself = Symbol::from(found.rule);
    let bodies = || grammar.productions_of(found.rule).iter().map(|&it| grammar.rhs(it));
    let grows_right = bodies().all(|rhs| !rhs.iter().skip(1).any(|&it| it == itself));
    let grows_left = bodies().all(|rhs| !rhs.iter().rev().skip(1).any(|&it| it == itself));
    let [first, second] = found.parses.each_ref().map(|parse| inner_lists(grammar, parse, found.tokens.start));
    let is_at_end = |tokens: &Range<usize>| {
        (grows_right && tokens.start == found.tokens.start) != (grows_left && tokens.end == found.tokens.end)
    };
    let second: FxHashMap<Range<usize>, Range<usize>> = second.into_iter().collect();
    let shared = first.into_iter().filter(|(tokens, _)| is_at_end(tokens) && tokens.len() < found.tokens.len());
    let shared = shared.filter_map(|(tokens, pieces)| Some(([pieces, second.get(&tokens)?.clone()], tokens)));
    if let Some((pieces, agreed)) = shared.max_by_key(|(_, tokens)| tokens.len()) {
        found.parses.iter_mut().zip(pieces).for_each(|(parse, pieces)| _ = parse.0.drain(pieces));
        if agreed.start == found.tokens.start {
            found.tokens.start = agreed.end;
        } else {
            found.tokens.end = agreed.start;
        }
    }
    found
}

/// The nodes of the root's rule, each as its tokens and its pieces. `next` is the place of the first token.
fn inner_lists(grammar: &Grammar, parse: &Derivation, mut next: usize) -> Vec<(Range<usize>, Range<usize>)> {
    let (rule, mut open, mut nodes) = (parse.root(grammar), Vec::new(), Vec::new());
    for (place, &piece) in parse.0.iter().enumerate() {
        match piece {
            Piece::Open(production) => open.push((grammar.lhs(production), next, place)),
            Piece::Read(token, index) if token != Token::END => next = index + 1,
            Piece::Close => {
                let own = open.pop().filter(|&(lhs, ..)| Some(lhs.into()) == rule);
                nodes.extend(own.map(|(_, first, opened)| (first..next, opened..place + 1)));
            }
            _ => {}
        }
    }
    nodes
}
