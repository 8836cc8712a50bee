//! Makes up text that a pattern matches. It recurses no deeper than the limit on the pattern's nesting.

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

/// With no `spread`, the plainest text; with more, longer and more varied ones.
pub(crate) fn invent(syntax: &Hir, random: &mut Rng, spread: u32) -> String {
    let mut text = String::new();
    append(syntax, random, spread, &mut text);
    text
}

fn append(syntax: &Hir, random: &mut Rng, spread: u32, text: &mut String) {
    match syntax.kind() {
        HirKind::Literal(literal) => *text += &String::from_utf8_lossy(&literal.0),
        HirKind::Class(class) => {
            let ranges: Vec<(char, char)> = match class {
                Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect(),
                Class::Bytes(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
            };
            let holds = |letter: &char| ranges.iter().any(|(start, end)| (start..=end).contains(&letter));
            let mut plain: Vec<char> = ('a'..='z').chain('1'..='9').chain('A'..='Z').filter(holds).collect();
            if plain.is_empty() {
                plain = (' '..='~').filter(holds).chain(ranges.first().map(|&(start, _)| start)).collect();
            }
            text.extend(if spread == 0 { plain.first() } else { random.choice(&plain) });
        }
        HirKind::Repetition(repetition) => {
            let extra = if text.len() < 16 { random.u32(..=spread) } else { 0 };
            for _ in 0..repetition.min.saturating_add(extra).min(repetition.max.unwrap_or(u32::MAX)) {
                append(&repetition.sub, random, spread, text);
            }
        }
        HirKind::Alternation(choices) => {
            append(&choices[if spread == 0 { 0 } else { random.usize(..choices.len()) }], random, spread, text)
        }
        other => other.subs().iter().for_each(|part| append(part, random, spread, text)),
    }
}
