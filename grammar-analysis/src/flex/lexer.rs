//! A scanner with its grammar: reads text as tokens, and writes tokens as text.
//!
//! Texts for tokens are found by trial. Text is made up from each pattern and scanned; what gives one token goes into
//! the phrasebook, and what only changes the condition, as an opening quote does, is tried with each text after it.

use std::collections::VecDeque;
use std::sync::Arc;

use fastrand::Rng;
use grammar_core::{Budget, Cancel, Stop, Token};
use rustc_hash::FxHashSet;

use super::dictionary::{Dictionary, Phrasebook};
use super::file::Flex;
use super::layout::Defect;
use super::machine::{Machine, Reading};
use super::matcher::Matcher;
use super::outcome::paths;
use super::path::{Ending, Setting, State};
use super::vocabulary::Vocabulary;
use crate::invention::invent;

/// For each thing that is found out once and kept. It is not the caller's budget, so that results repeat.
const STEPS: u64 = 60_000_000;
const MAX_TEXTS: usize = 4;
const MAX_TEXT_LEN: usize = 40;
/// One rule reads all keywords of a table, so a few speak for the rest.
const KEYWORDS_TRIED: usize = 8;
const MAX_OPENINGS: usize = 24;
/// Of the conditions that are searched for the texts of tokens. Each costs an automaton.
const MAX_SURVEYED: usize = 64;

pub(crate) struct Lexer<'a> {
    flex: &'a Flex,
    matcher: &'a Matcher,
    dictionary: Arc<Dictionary>,
}

fn own_budget() -> Budget {
    Budget::with_steps(&Cancel::default(), STEPS)
}

/// Whether an action may return a token that the file does not name.
pub(crate) fn is_open(flex: &Flex, vocabulary: &Vocabulary) -> bool {
    let dictionary = &flex.dictionary(vocabulary);
    *dictionary.is_open.get_or_init(|| {
        let (state, budget) = (&State::default(), own_budget());
        let setting = Setting { flex, dictionary, state, input: None, start: 0, end: 0 };
        let is_closed = |action: usize| {
            paths(setting, action, &budget)
                .is_ok_and(|(paths, are_all)| are_all && paths.iter().all(|it| it.effect.ending != Ending::Unknown))
        };
        flex.layout.defect.is_some() || flex.layout.rules.is_empty() || !(0..=flex.layout.actions.len()).all(is_closed)
    })
}

impl<'a> Lexer<'a> {
    /// A defect comes with its offset.
    pub(crate) fn new(flex: &'a Flex, vocabulary: &Vocabulary) -> Result<Lexer<'a>, (usize, Defect)> {
        Ok(Lexer { flex, matcher: flex.matcher()?, dictionary: flex.dictionary(vocabulary) })
    }

    fn machine<'s>(&'s self, budget: &'s Budget) -> Machine<'s, 's> {
        Machine::new(self.flex, self.matcher, &self.dictionary, budget)
    }

    pub(crate) fn read(&self, text: &str, budget: &Budget) -> Result<Reading, Stop> {
        let mut machine = self.machine(budget);
        machine.read(text, &|token| self.is_written_by_name(token))?;
        machine.finish()?;
        Ok(machine.reading)
    }

    /// By their numbers.
    pub(crate) fn condition_names(&self) -> Vec<String> {
        self.flex.layout.conditions.iter().map(|it| it.name.clone()).collect()
    }

    fn is_written_by_name(&self, token: Token) -> bool {
        !self.phrasebook(0).contains_key(&token) && self.written_by_name().contains(&token)
    }

    /// The named tokens that rules need and for which no text is found in any condition.
    pub(crate) fn written_by_name(&self) -> &FxHashSet<Token> {
        self.dictionary.written_by_name.get_or_init(|| {
            let mut missing: FxHashSet<Token> = self.dictionary.names.values().copied().collect();
            for condition in 0..self.flex.layout.conditions.len().min(MAX_SURVEYED) {
                if !missing.is_empty() {
                    missing.retain(|it| !self.phrasebook(condition).contains_key(it));
                }
            }
            missing
        })
    }

    fn phrasebook(&self, condition: usize) -> &Phrasebook {
        self.dictionary.phrasebooks[condition].get_or_init(|| {
            let mut book = Phrasebook::new();
            // What was found before the budget ran out still holds.
            _ = self.fill(&mut book, condition, &own_budget());
            let spellings = &self.dictionary.spellings;
            if spellings.keys().any(|it| book.contains_key(it)) {
                book.extend(spellings.clone());
            }
            for texts in book.values_mut() {
                texts.sort_by_key(|it| (it.contains(char::is_control), it.len()));
                texts.truncate(MAX_TEXTS);
            }
            book
        })
    }

    fn fill(&self, book: &mut Phrasebook, condition: usize, budget: &Budget) -> Result<(), Stop> {
        let (mut openings, mut seen) = (VecDeque::from([(String::new(), condition)]), vec![(condition, condition)]);
        let initial = State { condition, stack: vec![0], ..self.machine(budget).state };
        while let Some((opening, inner)) = openings.pop_front() {
            for sample in self.samples(inner, opening.is_empty(), budget)? {
                let (text, mut machine) = (opening.clone() + &sample, self.machine(budget));
                machine.state = initial.clone();
                machine.read(&text, &|_| false)?;
                let reached = machine.state.condition;
                if machine.reading.tokens.is_empty() && machine.reading.unmatched.is_empty() && reached != condition {
                    // A mode in which all ordinary rules apply is no inside of a token.
                    let is_inside = self.flex.layout.conditions[reached].is_exclusive;
                    if is_inside && seen.len() <= MAX_OPENINGS && !seen.contains(&(inner, reached)) {
                        seen.push((inner, reached));
                        openings.push_back((text.clone(), reached));
                    }
                    machine.finish()?;
                }
                if let ([token], [range], []) =
                    (&machine.reading.tokens[..], &machine.reading.ranges[..], &machine.reading.unmatched[..])
                    && *range == (0..text.len())
                    && (opening.is_empty() || machine.state.condition == condition)
                {
                    let texts = book.entry(*token).or_default();
                    texts.extend((!texts.contains(&text)).then(|| text.clone()));
                }
            }
        }
        Ok(())
    }

    /// Texts that rules of a condition match. `with_terms` adds the grammar's literals and some keywords.
    fn samples(&self, condition: usize, with_terms: bool, budget: &Budget) -> Result<Vec<String>, Stop> {
        let (mut samples, mut random) = (Vec::new(), Rng::with_seed(0));
        for rule in self.flex.layout.rules_in(condition) {
            let head = &self.matcher.patterns[rule].head;
            if head.properties().minimum_len().is_some_and(|it| it <= MAX_TEXT_LEN) {
                let spreads: &[u32] = if head.properties().is_literal() { &[0] } else { &[0, 1, 1, 1, 2, 2] };
                samples.extend(spreads.iter().map(|&spread| invent(head, &mut random, spread)));
            }
        }
        if with_terms {
            let Dictionary { vocabulary, spellings, .. } = &*self.dictionary;
            let literals = vocabulary
                .terms
                .iter()
                .filter(|it| !spellings.contains_key(&it.token))
                .filter_map(|it| it.text.clone());
            samples.splice(..0, literals.chain(spellings.values().take(KEYWORDS_TRIED).flatten().cloned()));
        }
        budget.spend(samples.iter().map(|it| 20 + it.len()).sum())?;
        let mut seen = FxHashSet::default();
        samples.retain(|it| it.len() <= MAX_TEXT_LEN && seen.insert(it.clone()));
        Ok(samples)
    }

    /// Text that reads as exactly `tokens`, if any is found. With `variety`, a token has not always the same text.
    pub(crate) fn write(
        &self,
        tokens: &[Token],
        mut variety: Option<&mut Rng>,
        budget: &Budget,
    ) -> Result<Option<String>, Stop> {
        let (mut text, mut machine) = (String::new(), self.machine(budget));
        for &token in tokens {
            // Within a string, a space would be part of it.
            let before = machine.state.clone();
            budget.spend(before.stack.len() + before.variables.len())?;
            machine.read(" ", &|_| false)?;
            if !text.is_empty() && machine.reading.tokens.is_empty() && machine.reading.unmatched.is_empty() {
                text.push(' ');
            }
            machine.state = before;
            let Some(texts) = self.phrasebook(machine.state.condition).get(&token) else {
                let term = self.dictionary.vocabulary.terms.iter().find(|it| it.token == token && !it.name.is_empty());
                let Some(term) = term else { return Ok(None) };
                text += &term.name;
                continue;
            };
            let word = &texts[variety.as_mut().map_or(0, |it| it.usize(..texts.len()))];
            machine.read(word, &|_| false)?;
            if machine.reading.tokens.is_empty() {
                machine.finish()?;
            }
            text += word;
        }
        let reading = self.read(&text, budget)?;
        Ok((reading.tokens == tokens && reading.unmatched.is_empty()).then_some(text))
    }
}
