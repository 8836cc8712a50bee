//! Decides whether a run of letters is one symbol, as `id` is, or several, as `aSb` and `ab` are.
//!
//! Nothing in the notation says so. The rest of the grammar is the evidence: whether its symbols touch elsewhere, and
//! which letters are terminals there. Whatever is decided for a word that could be either is told to the user.

use std::collections::BTreeSet;

use super::lexemes::{Alternative, Lexeme};
use super::spelling::typable;
use super::vocabulary::{Segment, Vocabulary, is_letter, letters};
use crate::import::Term;

/// Terminals that books spell with several letters even where symbols touch.
const COMMON_WORDS: [&str; 40] = [
    "id", "num", "int", "if", "then", "else", "fi", "while", "do", "od", "for", "to", "of", "in", "or", "and", "not",
    "true", "false", "begin", "end", "let", "var", "const", "digit", "letter", "number", "ident", "name", "real",
    "float", "char", "op", "other", "print", "return", "mod", "div", "atom", "add",
];

pub(super) enum Doubt<'t> {
    Split(&'t str),
    Whole(&'t str),
    /// A name that has no rule.
    Undefined(&'t str),
    Subscripted(&'t str),
}

pub(super) struct Words<'v, 't> {
    vocabulary: &'v Vocabulary,
    /// Whether some alternative has white space between its symbols.
    is_spaced: bool,
    /// Whether some name touches another symbol.
    pub(super) names_touch: bool,
    /// Whether some name touches a small letter or a digit.
    letters_touch: bool,
    /// The terminals of one letter.
    alphabet: BTreeSet<&'t str>,
}

impl<'v, 't> Words<'v, 't> {
    pub(super) fn of<'a>(vocabulary: &'v Vocabulary, all: impl Iterator<Item = &'a Alternative<'t>> + Clone) -> Self
    where
        't: 'a,
    {
        let is_spaced = all.clone().any(|it| it.is_spaced);
        let mut words =
            Words { vocabulary, is_spaced, names_touch: false, letters_touch: false, alphabet: BTreeSet::new() };
        for alternative in all {
            for lexeme in &alternative.lexemes {
                if let Lexeme::Word(word) = lexeme {
                    words.learn(word, alternative.is_spaced);
                }
            }
        }
        words
    }

    fn learn(&mut self, word: &'t str, is_among_spaces: bool) {
        if letters(word).nth(1).is_none() {
            self.alphabet.insert(word);
        }
        let segments = self.vocabulary.segments(word);
        // `True` need not be `T r u e`, nor `E1` be `E 1`.
        let is_plausible_word = match segments[..] {
            [Segment::Name(_), Segment::Small(rest)] if rest.parse::<u32>().is_ok() => is_among_spaces,
            [Segment::Name(_), Segment::Small(rest)] => self.is_spaced && rest.len() > 2,
            _ => self.has_word_of_capitals(&segments),
        };
        if !self.vocabulary.has(word) && self.can_touch(&segments) && !is_plausible_word {
            self.names_touch = true;
            for segment in segments {
                if let Segment::Small(small) = segment
                    && !COMMON_WORDS.contains(&small)
                {
                    self.letters_touch = true;
                    self.alphabet.extend(letters(small));
                }
            }
        }
    }

    /// As `ELSE` has, although `E` and `S` are rules.
    fn has_word_of_capitals(&self, segments: &[Segment<'_>]) -> bool {
        let is_whole = segments.len() > 2 && !segments.iter().any(|it| matches!(it, Segment::Small(_)));
        (self.is_spaced || is_whole) && segments.iter().any(|it| matches!(it, Segment::Capital(_)))
    }

    /// As `ABC` could, although some of its capitals have no rule.
    fn could_be_names(&self, segments: &[Segment<'_>]) -> bool {
        segments.iter().any(|it| matches!(it, Segment::Name(_))) || (self.vocabulary.is_terse && !self.is_spaced)
    }

    /// Long names touch only each other: `Terms` is not `Term s`.
    fn can_touch(&self, segments: &[Segment<'_>]) -> bool {
        let is_name = |it: &Segment<'_>| matches!(it, Segment::Name(_));
        let is_short = |it: &Segment<'_>| !matches!(it, Segment::Name(name) if !is_letter(name));
        !self.vocabulary.has_brackets
            && segments.len() > 1
            && segments.iter().any(is_name)
            && (segments.iter().all(is_name) || segments.iter().all(is_short))
    }

    pub(super) fn read(&self, word: &'t str, doubts: &mut Vec<Doubt<'t>>) -> Vec<Term> {
        if self.vocabulary.has(word) && !self.vocabulary.has_brackets {
            return vec![Term::Name(typable(word))];
        }
        let segments = self.vocabulary.segments(word);
        let has_small = segments.iter().any(|it| matches!(it, Segment::Small(_)));
        let is_run = match segments[..] {
            [Segment::Small(_)] => false,
            [Segment::Name(_), Segment::Small(rest)] if self.is_spaced && rest.len() > 2 && !self.letters_touch => {
                false
            }
            _ if self.can_touch(&segments) => {
                self.names_touch
                    && (!self.has_word_of_capitals(&segments) || has_small || !self.is_spaced && segments.len() < 4)
            }
            // `aB`, where `B` has no rule.
            _ => {
                let is_short = segments.len() > 1 && word.chars().count() < 3 + usize::from(has_small);
                let may_touch = self.letters_touch || (self.names_touch && !self.is_spaced);
                may_touch && is_short && !COMMON_WORDS.contains(&&*word.to_lowercase())
            }
        };
        let is_worth_telling = (self.vocabulary.is_terse && letters(word).nth(1).is_some()) || word.contains('-');
        if !is_run {
            let terms = self.whole(word, doubts);
            match terms[..] {
                [Term::Literal(_)] if is_worth_telling => doubts.push(Doubt::Whole(word)),
                [Term::Name(_)] if doubts.is_empty() && self.could_be_names(&segments) => {
                    doubts.push(Doubt::Whole(word))
                }
                [_, _, ..] => doubts.push(Doubt::Split(word)),
                _ => {}
            }
            return terms;
        }
        // In a grammar with no spaces at all, a reader expects nothing else.
        let is_plain = |it: &Segment<'_>| !matches!(it, Segment::Small(small) if letters(small).nth(1).is_some());
        doubts.extend((self.is_spaced || !segments.iter().all(is_plain)).then_some(Doubt::Split(word)));
        let read = |segment| match segment {
            Segment::Name(name) => vec![Term::Name(typable(name))],
            Segment::Capital(capital) => self.whole(capital, doubts),
            Segment::Small(small) if COMMON_WORDS.contains(&small) => vec![Term::Literal(small.to_owned())],
            Segment::Small(small) => spelled_out(small),
        };
        segments.into_iter().flat_map(read).collect()
    }

    /// For a word that holds no name.
    fn whole(&self, word: &'t str, doubts: &mut Vec<Doubt<'t>>) -> Vec<Term> {
        if self.vocabulary.has_brackets {
            vec![Term::Literal(word.to_owned())]
        } else if let Some(name) = self.vocabulary.unsubscripted(word) {
            doubts.push(Doubt::Subscripted(word));
            vec![Term::Name(name.to_owned())]
        } else if word.starts_with(char::is_uppercase) {
            // By custom a word in capitals is a token, and any other a rule.
            doubts.extend((is_letter(word) || word.contains(char::is_lowercase)).then_some(Doubt::Undefined(word)));
            vec![Term::Name(typable(word))]
        } else if self.is_string_of_letters(word) {
            spelled_out(word)
        } else {
            vec![Term::Literal(typable(word))]
        }
    }

    fn is_string_of_letters(&self, word: &str) -> bool {
        let is_from = |usual: &str| word.chars().all(|it| usual.contains(it));
        let is_usual = is_from("abcd") || is_from("01") || is_from("xyz");
        let is_in_alphabet = letters(word).all(|it| self.alphabet.contains(it));
        let is_likely = (is_usual && !self.is_spaced) || (self.letters_touch && (is_usual || word.len() < 3));
        self.vocabulary.is_terse && !COMMON_WORDS.contains(&word) && (is_in_alphabet || is_likely)
    }
}

fn spelled_out(word: &str) -> Vec<Term> {
    letters(word).map(|it| Term::Literal(typable(it))).collect()
}
