//! Sets of characters.

use regex_syntax::hir::{Class, HirKind};

const LAST: u32 = char::MAX as u32;
const BELOW_SURROGATES: u32 = 0xD7FF;
const ABOVE_SURROGATES: u32 = 0xE000;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Characters {
    /// Inclusive, in order, apart, and without surrogates.
    ranges: Vec<(u32, u32)>,
    /// A pattern that is shorter than the ranges, such as `\p{L}`.
    spelling: Option<String>,
}

impl Characters {
    pub(super) fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Characters {
        let halves =
            |(from, to): (u32, u32)| [(from, to.min(BELOW_SURROGATES)), (from.max(ABOVE_SURROGATES), to.min(LAST))];
        let mut sorted: Vec<_> = ranges.into_iter().flat_map(halves).filter(|(from, to)| from <= to).collect();
        sorted.sort_unstable();
        let mut ranges: Vec<(u32, u32)> = Vec::new();
        for (from, to) in sorted {
            match ranges.last_mut() {
                Some((_, end)) if from <= *end + 1 => *end = to.max(*end),
                _ => ranges.push((from, to)),
            }
        }
        Characters { ranges, spelling: None }
    }

    pub(super) fn of(characters: impl IntoIterator<Item = char>) -> Characters {
        Characters::new(characters.into_iter().map(|it| (it.into(), it.into())))
    }

    pub(super) fn all() -> Characters {
        Characters::new([(0, LAST)])
    }

    /// `None` unless the pattern is a class of several characters.
    pub(super) fn of_pattern(pattern: &str) -> Option<Characters> {
        let HirKind::Class(Class::Unicode(class)) = regex_syntax::parse(pattern).ok()?.into_kind() else { return None };
        let set = Characters::new(class.iter().map(|range| (range.start().into(), range.end().into())));
        Some(Characters { spelling: Some(pattern.to_owned()), ..set })
    }

    pub(super) fn union<'a>(sets: impl IntoIterator<Item = &'a Characters>) -> Characters {
        Characters::new(sets.into_iter().flat_map(|set| set.ranges.iter().copied()))
    }

    pub(super) fn complement(&self) -> Characters {
        let starts = std::iter::once(0).chain(self.ranges.iter().map(|(_, to)| to + 1));
        let ends = self.ranges.iter().map(|(from, _)| *from).chain([LAST + 1]);
        let gaps =
            Characters::new(starts.zip(ends).filter(|(from, end)| from < end).map(|(from, end)| (from, end - 1)));
        Characters { spelling: self.spelling.as_ref().map(|spelling| format!("[^{spelling}]")), ..gaps }
    }

    pub(super) fn without(&self, other: &Characters) -> Characters {
        Characters::union([&self.complement(), other]).complement()
    }

    /// A range, with its other case if both ends have one, and those are as far apart.
    pub(super) fn in_either_case((from, to): (u32, u32)) -> Characters {
        fn only(mut case: impl ExactSizeIterator<Item = char>) -> Option<u32> {
            (case.len() == 1).then(|| case.next()).flatten().map(u32::from)
        }
        let cases =
            |code| char::from_u32(code).map_or([None; 2], |it| [only(it.to_lowercase()), only(it.to_uppercase())]);
        let others = cases(from).into_iter().zip(cases(to)).filter_map(|(from, to)| from.zip(to));
        let others = others.filter(|(first, last)| last.wrapping_sub(*first) == to.wrapping_sub(from));
        Characters::new(others.chain([(from, to)]))
    }

    pub(super) fn ranges(&self) -> &[(u32, u32)] {
        &self.ranges
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = char> {
        self.ranges.iter().flat_map(|&(from, to)| (from..=to).filter_map(char::from_u32))
    }

    pub(super) fn contains(&self, character: char) -> bool {
        let after = self.ranges.partition_point(|&(from, _)| from <= character.into());
        after > 0 && self.ranges[after - 1].1 >= character.into()
    }

    pub(super) fn only(&self) -> Option<char> {
        if let [(from, to)] = self.ranges[..] { char::from_u32(from).filter(|_| from == to) } else { None }
    }

    pub(super) fn pattern(&self) -> String {
        let complement = self.complement();
        match (&self.spelling, self.only()) {
            (Some(spelling), _) => spelling.clone(),
            (_, Some(only)) => escaped(&only.to_string()),
            _ if self.ranges.is_empty() => r"[^\s\S]".to_owned(),
            _ if complement.ranges.is_empty() => r"[\s\S]".to_owned(),
            _ if self.contains(char::MAX) => format!("[^{}]", complement.inside_class()),
            _ => format!("[{}]", self.inside_class()),
        }
    }

    /// What stands between the brackets of a class.
    pub(super) fn inside_class(&self) -> String {
        let write = |code| escaped_among(char::from_u32(code).unwrap_or_default(), r"\/[]^-&~");
        let range = |&(from, to): &(u32, u32)| match to - from {
            0 => write(from),
            1 => write(from) + &write(to),
            _ => format!("{}-{}", write(from), write(to)),
        };
        self.ranges.iter().map(range).collect()
    }
}

/// The pattern that matches just this text.
pub(super) fn escaped(text: &str) -> String {
    text.chars().map(|character| escaped_among(character, r"\/.+*?()|[]{}^$")).collect()
}

fn escaped_among(character: char, special: &str) -> String {
    match character {
        '\t' | '\n' | '\r' => character.escape_default().to_string(),
        _ if special.contains(character) => format!("\\{character}"),
        ' '..='~' => character.to_string(),
        '\0'..='\u{ff}' => format!("\\x{:02X}", u32::from(character)),
        '\u{100}'..='\u{ffff}' => format!("\\u{:04X}", u32::from(character)),
        _ => format!("\\U{:08X}", u32::from(character)),
    }
}
