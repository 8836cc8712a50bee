//! Fills in each `{NAME}` of a pattern. That form is an error in a regular expression, so it takes nothing away.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::BadPattern;
use super::regular::parse;

const MAX_DEPTH: usize = 100;
/// Of all the text that is filled in, as each level of fragments can double it.
const MAX_SIZE: usize = 4 << 20;

/// Each escape, `(` and `{…}` outside a class, with its offset.
pub(super) fn marks(source: &str) -> impl Iterator<Item = (usize, &str)> {
    let (mut offset, mut class_depth) = (0, 0_usize);
    std::iter::from_fn(move || {
        loop {
            let rest = &source[offset..];
            let (start, was_in_class) = (offset, class_depth > 0);
            let through_brace = || rest[1..].find(['}', '\\', '[']).filter(|&it| rest[1 + it..].starts_with('}'));
            offset += match rest.as_bytes() {
                [] => return None,
                [b'\\', b'p' | b'P' | b'x' | b'u' | b'U', b'{', ..] => through_brace().map_or(2, |it| it + 2),
                [b'\\', b'b', b'{', ..] if rest[3..].starts_with("start") || rest[3..].starts_with("end") => 3,
                [b'\\', _, ..] => 1 + rest[1..].chars().next()?.len_utf8(),
                [b'[', after @ ..] => {
                    class_depth += 1;
                    // A `]` that comes first is a character.
                    1 + [&b"^]"[..], b"]"].iter().find(|it| after.starts_with(it)).map_or(0, |it| it.len())
                }
                [b']', ..] => {
                    class_depth = class_depth.saturating_sub(1);
                    1
                }
                [b'{', ..] if !was_in_class => {
                    let name = rest[1..].find(|it: char| !it.is_alphanumeric() && !"_.-'".contains(it));
                    name.filter(|&it| rest[1 + it..].starts_with('}')).map_or(1, |it| it + 2)
                }
                _ => rest.chars().next()?.len_utf8(),
            };
            if !was_in_class && rest.starts_with(['\\', '(', '{']) {
                return Some((start, &source[start..offset]));
            }
        }
    })
}

/// Where the name of each `{NAME}` stands.
pub(crate) fn references(source: &str) -> impl Iterator<Item = Range<usize>> {
    let is_name = |text: &str| text.starts_with(|first: char| first.is_alphabetic() || first == '_');
    let named = marks(source).filter(move |(_, mark)| mark.strip_prefix('{').is_some_and(is_name));
    named.map(|(offset, mark)| offset + 1..offset + mark.len() - 1)
}

enum Fragment<'s> {
    Written(&'s str),
    Delimited,
    /// It is being filled in.
    Open,
    Filled(String),
    Broken(BadPattern),
}

#[derive(Default)]
pub(crate) struct Expander<'s> {
    fragments: FxHashMap<&'s str, Fragment<'s>>,
    size: usize,
}

impl<'s> Expander<'s> {
    /// The first of a name holds. `source` is `None` for a delimited token.
    pub(crate) fn define(&mut self, name: &'s str, source: Option<&'s str>) {
        self.fragments.entry(name).or_insert(source.map_or(Fragment::Delimited, Fragment::Written));
    }

    /// What is wrong with a fragment.
    pub(crate) fn fault_of(&mut self, name: &'s str) -> Option<BadPattern> {
        _ = self.fragment(name, 0);
        if let Some(Fragment::Broken(fault)) = self.fragments.get(name) { Some(fault.clone()) } else { None }
    }

    pub(crate) fn expand(&mut self, source: &'s str) -> Result<String, BadPattern> {
        self.filled(source, 0)
    }

    fn filled(&mut self, source: &'s str, depth: usize) -> Result<String, BadPattern> {
        // Under `(?x)`, braces may be in a comment.
        if references(source).next().is_none() || parse(source).is_ok() {
            return Ok(source.to_owned());
        }
        let (mut text, mut copied) = (String::new(), 0);
        for name in references(source) {
            let fragment = self.fragment(&source[name.clone()], depth + 1)?;
            text.extend([&source[copied..name.start - 1], "(?:", &fragment, ")"]);
            copied = name.end + 1;
        }
        Ok(text + &source[copied..])
    }

    fn fragment(&mut self, name: &'s str, depth: usize) -> Result<String, BadPattern> {
        if let Some(&Fragment::Written(source)) = self.fragments.get(name) {
            if depth > MAX_DEPTH {
                return Err(BadPattern::DeepFragments { limit: MAX_DEPTH });
            }
            self.fragments.insert(name, Fragment::Open);
            let filled = self.filled(source, depth).and_then(|text| parse(&text).map(|_| without_captures(&text)));
            self.fragments.insert(name, filled.map_or_else(Fragment::Broken, Fragment::Filled));
        }
        match self.fragments.get(name) {
            Some(Fragment::Filled(text)) if self.size + text.len() <= MAX_SIZE => {
                self.size += text.len();
                Ok(text.clone())
            }
            Some(Fragment::Filled(_)) => Err(BadPattern::TooLarge { bytes: MAX_SIZE }),
            Some(Fragment::Delimited) => Err(BadPattern::DelimitedFragment(name.to_owned())),
            Some(Fragment::Open) => Err(BadPattern::CircularFragment(name.to_owned())),
            Some(_) => Err(BadPattern::BrokenFragment),
            None => Err(BadPattern::UnknownFragment(name.to_owned())),
        }
    }
}

/// So that the first group of an opener is one that stands in its own text.
fn without_captures(source: &str) -> String {
    let (mut text, mut copied) = (String::new(), 0);
    for (offset, _) in marks(source).filter(|&(offset, mark)| mark == "(" && !source[offset + 1..].starts_with('?')) {
        text.extend([&source[copied..=offset], "?:"]);
        copied = offset + 1;
    }
    text + &source[copied..]
}
