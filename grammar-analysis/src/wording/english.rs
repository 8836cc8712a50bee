//! Small pieces of English that messages share.

use std::fmt::Display;

use crate::shortened;

/// `1 state`, `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a term`, `an expression`, `a unit`, `an S`.
pub(super) fn with_article(name: &str) -> String {
    let word = name.split(|it: char| !it.is_alphabetic()).find(|it| !it.is_empty()).unwrap_or_default().to_lowercase();
    let sounds_like_you =
        ["una", "uni", "usa", "use", "usi", "uti", "uri", "url", "eu"].iter().any(|it| word.starts_with(it));
    let vowels = if word.len() == 1 { "aefhilmnorsx" } else { "aeiou" };
    format!("{} {name}", if word.starts_with(|it| vowels.contains(it)) && !sounds_like_you { "an" } else { "a" })
}

/// `a`, `a and b`, `a, b and c`; past `most` entries, `a, b and 5 more`.
pub fn listed<T: Display>(entries: impl ExactSizeIterator<Item = T>, most: usize) -> String {
    joined(entries, most, "and")
}

/// `a, b or c`
pub(super) fn either<T: Display>(entries: impl ExactSizeIterator<Item = T>, most: usize) -> String {
    joined(entries, most, "or")
}

fn joined<T: Display>(entries: impl ExactSizeIterator<Item = T>, most: usize, conjunction: &str) -> String {
    let total = entries.len();
    let mut shown: Vec<String> = entries.take(most).map(|entry| entry.to_string()).collect();
    let last = if total > most { format!("{} more", total - most) } else { shown.pop().unwrap_or_default() };
    if shown.is_empty() { last } else { format!("{} {conjunction} {last}", shown.join(", ")) }
}

/// What fits a float of 80 columns, beside the number that Neovim puts in front.
pub const MAX_WIDTH: usize = 76;

/// Each line broken to fit.
pub fn wrapped(text: &str) -> String {
    let options =
        textwrap::Options::new(MAX_WIDTH).subsequent_indent("  ").word_splitter(textwrap::WordSplitter::NoHyphenation);
    text.lines().map(|line| textwrap::fill(line, &options)).collect::<Vec<_>>().join("\n")
}

/// `sentence` if it fits one line. Otherwise the first of `headlines` that does, with the rest of the sentence under it.
pub(super) fn headed(label: &str, sentence: &str, headlines: &[String]) -> String {
    let line = |text: &str| format!("{label}: {text}");
    let fits = |text: &&str| line(text).chars().count() <= MAX_WIDTH;
    if fits(&sentence) {
        return line(sentence);
    }
    let headline = headlines.iter().map(String::as_str).find(fits).or(headlines.last().map(String::as_str));
    let headline = headline.unwrap_or_default();
    let rest = sentence.strip_prefix(headline).or(sentence.strip_suffix(headline)).unwrap_or(sentence);
    let first = if fits(&headline) { line(headline) } else { shortened(&line(headline), MAX_WIDTH - 1) };
    format!("{first}\n{}", rest.trim_matches([',', ':', ' ']))
}
