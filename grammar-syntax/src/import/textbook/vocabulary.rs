//! The names of a grammar, and how a run of letters is cut at them.

use std::collections::BTreeSet;

use super::layout::Production;
use super::spelling::{is_subscript, typable};

const MAX_NAME_LEN: usize = 64;

pub(super) struct Vocabulary {
    names: BTreeSet<String>,
    /// In characters.
    longest: usize,
    pub(super) has_brackets: bool,
    pub(super) has_hyphens: bool,
    /// Whether most rules are named by a letter, as they must be where symbols can touch.
    pub(super) is_terse: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Segment<'t> {
    Name(&'t str),
    /// A capital that names no rule.
    Capital(&'t str),
    /// Small letters and digits.
    Small(&'t str),
}

impl Vocabulary {
    /// `declared` are the names of the grammar that the productions are pasted into.
    pub(super) fn of(productions: &[Production], declared: &[&str]) -> Vocabulary {
        let heads = productions.iter().map(|it| &*it.head);
        let has_brackets = productions.iter().any(|it| it.is_bracketed);
        let names = heads.clone().chain(declared.iter().copied());
        Vocabulary {
            names: names.clone().map(typable).collect(),
            longest: names.map(|it| it.chars().count()).max().unwrap_or_default().min(MAX_NAME_LEN),
            has_brackets,
            has_hyphens: !has_brackets && heads.clone().any(|it| it.contains('-')),
            is_terse: !has_brackets && 2 * heads.filter(|it| is_letter(it)).count() >= productions.len(),
        }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.names.contains(&typable(name))
    }

    /// At each capital, the longest name that starts there.
    pub(super) fn segments<'t>(&self, word: &'t str) -> Vec<Segment<'t>> {
        let (mut segments, mut rest) = (Vec::new(), word);
        while let Some(first) = letters(rest).next() {
            let (segment, length) = if rest.starts_with(char::is_uppercase) {
                let ends = letters(rest).take(self.longest).scan(0, |end, letter| {
                    *end += letter.len();
                    Some(*end)
                });
                match ends.filter(|&end| self.has(&rest[..end])).last() {
                    Some(end) => (Segment::Name(&rest[..end]), end),
                    None => (Segment::Capital(first), first.len()),
                }
            } else {
                let end = letters(rest).take_while(|it| !it.starts_with(char::is_uppercase)).map(str::len).sum();
                (Segment::Small(&rest[..end]), end)
            };
            segments.push(segment);
            rest = &rest[length..];
        }
        segments
    }

    /// `E` for `E₁` or `E_1`, which books write to tell apart the uses of one rule.
    pub(super) fn unsubscripted<'t>(&self, word: &'t str) -> Option<&'t str> {
        let plain = word.trim_end_matches(|it: char| it.is_ascii_digit() || is_subscript(it));
        Some(plain.strip_suffix('_').unwrap_or(plain)).filter(|it| plain.len() < word.len() && self.has(it))
    }
}

/// One capital, perhaps with primes or an index.
pub(super) fn is_letter(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
        && letters(name).skip(1).all(|it| it.starts_with(|it: char| it.is_ascii_digit()))
}

/// Each letter or digit, with its primes and subscripts.
pub(super) fn letters(word: &str) -> impl Iterator<Item = &str> {
    let mut rest = word;
    std::iter::from_fn(move || {
        let mut after = &rest[rest.chars().next()?.len_utf8()..];
        if let Some(index) = after.strip_prefix('_') {
            let past_digits = index.trim_start_matches(|it: char| it.is_ascii_digit());
            let length = index.chars().next().map_or(0, char::len_utf8);
            after = if past_digits.len() < index.len() { past_digits } else { &index[length..] };
        }
        let letter;
        (letter, rest) =
            rest.split_at(rest.len() - after.trim_start_matches(|it| it == '\'' || is_subscript(it)).len());
        Some(letter)
    })
}
