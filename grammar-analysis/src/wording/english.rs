//! Small pieces of English that messages share.

use std::fmt::Display;

/// `1 state`, `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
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
