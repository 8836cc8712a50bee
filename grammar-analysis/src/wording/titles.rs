//! What fixes and refactorings are called.

use std::collections::BTreeSet;

use grammar_core::Method;

use super::english::{counted, listed};
use crate::notation::method_name;
use crate::shortened;

const MAX_SUGAR_LEN: usize = 50;

pub(crate) const REMOVE_ALTERNATIVE: &str = "Remove this alternative";
pub(crate) const PIN_GROUPING: &str = "Pin how the parser groups this sample now";

pub(crate) fn correct(meant: &str) -> String {
    format!("Change to `{meant}`")
}

pub(crate) fn declare_token(name: &str) -> String {
    format!("Declare the token `{name}`")
}

pub(crate) fn create_rule(name: &str) -> String {
    format!("Create the rule `{name}`")
}

pub(crate) fn quote(literal: &str) -> String {
    format!("Quote it: {literal}")
}

pub(crate) fn quote_parentheses(shifts_references: bool) -> String {
    format!("Quote the parentheses{}", if shifts_references { "; they then count for `$N`" } else { "" })
}

pub(crate) const QUOTE_BRACKETS: &str = "Quote the brackets";

pub(crate) fn as_sugar(sugar: &str) -> String {
    format!("Rewrite as `{}`", shortened(sugar.trim(), MAX_SUGAR_LEN))
}

pub(crate) fn convert(notes: usize) -> String {
    let noted = if notes > 0 { format!(", with {} to check", counted(notes, "note")) } else { String::new() };
    format!("Convert these rules to `.lr`{noted}")
}

pub(crate) fn remove_token(name: &str) -> String {
    format!("Remove the token `{name}`")
}

pub(crate) fn remove_rule(name: &str, other_rules: usize, alternatives: usize) -> String {
    let mut title = format!("Remove the rule `{name}`");
    for (count, noun) in [(other_rules, "useless rule"), (alternatives, "dead alternative")] {
        if count > 0 {
            title += &format!(" and {} that need{} it", counted(count, noun), if count == 1 { "s" } else { "" });
        }
    }
    title
}

/// `directive` is the new text.
pub(crate) fn set_expectation(directive: &str) -> String {
    format!("Set {}", directive.replace(' ', " to "))
}

/// `moves` are from an old number to a new one. The symbols of those that are `gone` were removed.
pub fn renumbering(moves: &BTreeSet<(usize, usize)>, gone: &BTreeSet<usize>) -> String {
    let title = format!("Renumber {}", listed(moves.iter().map(|(old, new)| format!("${old} to ${new}")), 3));
    if gone.is_empty() {
        return title;
    }
    format!("{title}; what {} meant is gone", listed(gone.iter().map(|old| format!("${old}")), 3))
}

pub(crate) fn extract(name: &str) -> String {
    format!("Extract into the rule `{name}`")
}

pub(crate) fn inline(name: &str, is_everywhere: bool) -> String {
    format!("Inline `{name}` {}", if is_everywhere { "everywhere" } else { "here" })
}

pub(super) fn method(method: Method) -> String {
    let meaning = if method == Method::Lalr {
        "looks only at the tokens that can follow here"
    } else {
        "keeps apart the states that LALR merges"
    };
    format!("switch to `{}`, which {meaning}", method_name(method))
}
