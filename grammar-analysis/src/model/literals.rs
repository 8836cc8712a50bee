//! Finds the fixed texts that an input starts with, however many a grammar has.
//!
//! A sorted list is searched as a trie: the texts that agree with the input so far are one run of it, and each further
//! letter narrows that run. A caseless letter can be one of several, so the search may branch.

use std::collections::BTreeMap;

use grammar_core::Token;
use rustc_hash::FxHashMap;

use crate::pattern::case_forms;

pub(crate) struct Literals {
    /// In the order in which they win a tie: those that match in one case only come first.
    pub(crate) all: Vec<(String, Token)>,
    /// The text that each token is written as.
    pub(crate) spellings: BTreeMap<Token, String>,
    /// Places in `all`, sorted by text.
    exact: Vec<usize>,
    caseless: Vec<usize>,
    /// For a letter of the input, those of caseless texts that match it.
    matching: FxHashMap<char, Vec<char>>,
    is_first_byte: [bool; 256],
}

/// The texts whose first `depth` bytes match the first `length` of the input.
#[derive(Clone, Copy)]
struct Run<'a> {
    places: &'a [usize],
    depth: usize,
    length: usize,
}

impl Literals {
    /// No text is empty, and a token's own text comes before its others.
    pub(crate) fn new(mut all: Vec<(String, Token)>, is_caseless: impl Fn(Token) -> bool) -> Literals {
        let spellings = all.iter().rev().map(|(text, token)| (*token, text.clone())).collect();
        all.sort_by_key(|&(_, token)| is_caseless(token));
        let mut places: Vec<usize> = (0..all.len()).collect();
        places.sort_unstable_by_key(|&it| &all[it].0);
        let (caseless, exact): (Vec<usize>, Vec<usize>) = places.iter().partition(|&&it| is_caseless(all[it].1));

        let (mut matching, mut is_first_byte) = (FxHashMap::<char, Vec<char>>::default(), [false; 256]);
        for letter in caseless.iter().flat_map(|&it| all[it].0.chars()) {
            for form in case_forms(letter) {
                let letters = matching.entry(form).or_default();
                letters.extend((!letters.contains(&letter)).then_some(letter));
            }
        }
        for form in all.iter().filter_map(|(text, _)| text.chars().next()).flat_map(case_forms) {
            is_first_byte[usize::from(form.encode_utf8(&mut [0; 4]).as_bytes()[0])] = true;
        }
        Literals { all, spellings, exact, caseless, matching, is_first_byte }
    }

    /// The longest start of `input` that is a text of a token that `is_read`, and that token.
    /// Adds the letters that it looks at to `steps`.
    pub(crate) fn longest(
        &self,
        input: &str,
        is_read: impl Fn(Token) -> bool,
        steps: &mut usize,
    ) -> Option<(usize, Token)> {
        if !self.is_first_byte[usize::from(*input.as_bytes().first()?)] {
            return None;
        }
        let mut best: Option<(usize, usize)> = None;
        let mut pending = Vec::new();
        for (places, is_caseless) in [(&self.exact, false), (&self.caseless, true)] {
            let mut next = Some(Run { places, depth: 0, length: 0 }).filter(|_| !places.is_empty());
            while let Some(run) = next.take().or_else(|| pending.pop()) {
                *steps += 1;
                // A text that ends here sorts before those that go on.
                let (text, token) = &self.all[run.places[0]];
                let is_better = |(length, place)| (run.length, place) > (length, run.places[0]);
                if text.len() == run.depth && is_read(*token) && best.is_none_or(is_better) {
                    best = Some((run.length, run.places[0]));
                }
                let Some(found) = input[run.length..].chars().next() else { continue };
                if is_caseless {
                    let letters = self.matching.get(&found).into_iter().flatten();
                    pending.extend(letters.filter_map(|&letter| self.narrowed(run, letter, found)));
                } else {
                    next = self.narrowed(run, found, found);
                }
            }
        }
        best.map(|(length, place)| (length, self.all[place].1))
    }

    /// The texts of `run` that go on with `letter`, where the input goes on with `found`.
    fn narrowed<'a>(&self, run: Run<'a>, letter: char, found: char) -> Option<Run<'a>> {
        let next = |&place: &usize| self.all[place].0[run.depth..].chars().next();
        let rest = &run.places[run.places.partition_point(|it| next(it) < Some(letter))..];
        let places = &rest[..rest.partition_point(|it| next(it) == Some(letter))];
        let (depth, length) = (run.depth + letter.len_utf8(), run.length + found.len_utf8());
        (!places.is_empty()).then_some(Run { places, depth, length })
    }
}
