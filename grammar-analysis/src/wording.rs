//! Small pieces of English that messages share.

use std::fmt::Display;

use grammar_core::search::Verdict;
use grammar_core::{Classes, Stop};
pub use grammar_syntax::excerpt;

/// `1 state`, `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a`, `a and b`, `a, b and c`; past `most` entries, `a, b and 5 more`.
pub fn listed<T: Display>(entries: impl ExactSizeIterator<Item = T>, most: usize) -> String {
    joined(entries, most, "and")
}

/// `a, b or c`
pub fn either<T: Display>(entries: impl ExactSizeIterator<Item = T>, most: usize) -> String {
    joined(entries, most, "or")
}

fn joined<T: Display>(entries: impl ExactSizeIterator<Item = T>, most: usize, conjunction: &str) -> String {
    let total = entries.len();
    let mut shown: Vec<String> = entries.take(most).map(|entry| entry.to_string()).collect();
    let last = if total > most { format!("{} more", total - most) } else { shown.pop().unwrap_or_default() };
    if shown.is_empty() { last } else { format!("{} {conjunction} {last}", shown.join(", ")) }
}

/// One line of at most `most` characters, with each run of white space as one space.
pub fn shortened(text: &str, most: usize) -> String {
    let mut characters = text.split_whitespace().flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
    let line: String = characters.by_ref().take(most).collect();
    if characters.next().is_some() { line + "…" } else { line }
}

/// The simplest method that fits, and the next simpler one if it is known not to.
pub fn class(classes: &Classes) -> String {
    match (classes.lr0, classes.slr, classes.lalr, classes.lr1) {
        (Some(true), ..) => "LR(0)".to_owned(),
        (Some(false), Some(Some(1)), ..) => "SLR(1), not LR(0)".to_owned(),
        (_, Some(Some(1)), ..) => "SLR(1)".to_owned(),
        (_, Some(_), Some(Some(1)), _) => "LALR(1), not SLR(1)".to_owned(),
        (_, None, Some(Some(1)), _) => "LALR(1)".to_owned(),
        (_, _, Some(_), Some(true)) => "LR(1), not LALR(1)".to_owned(),
        (_, _, None, Some(true)) => "LR(1)".to_owned(),
        (_, Some(Some(slr)), Some(Some(lalr)), _) if slr == lalr => format!("SLR({slr}), not LALR(1)"),
        (_, _, Some(Some(lalr)), _) => format!("LALR({lalr}), not LALR(1)"),
        (_, _, _, Some(false)) => "not LR(1)".to_owned(),
        (_, _, Some(None), None) => "not LALR(1)".to_owned(),
        (_, _, None, None) => "class unknown".to_owned(),
    }
}

/// What follows the subject in a sentence about work that ended without a result.
pub fn stopped(stop: Stop) -> String {
    match stop {
        Stop::Cancelled => "was cancelled".to_owned(),
        Stop::Steps(steps) => format!("needs more than the limit of {} million steps", steps / 1_000_000),
        Stop::Memory(bytes) => format!("needs more than the limit of {} MB", bytes >> 20),
        Stop::States(states) => format!("needs more than the limit of {states} states"),
    }
}

pub fn verdict_name(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Ambiguous => "ambiguous",
        Verdict::LalrMerge => "lalr-merge",
        Verdict::NeedsLookahead(_) => "needs-lookahead",
        Verdict::UnboundedLookahead => "unbounded-lookahead",
        Verdict::Spurious | Verdict::Unknown => "unknown",
    }
}
