//! What is said of an edit's effect.

use grammar_core::compare::Difference;

use super::remedies::grouping_word;
use crate::diff::{Effect, Uncompared};
use crate::problem::{ChangedInput, Reading, Reason, Setting};
use crate::shortened;

const MAX_INPUT_LEN: usize = 120;

pub fn since(revision: Option<&str>) -> String {
    revision.map_or("since the file was opened".to_owned(), |it| format!("since {}", shortened(it, 40)))
}

pub(super) fn changed_input(change: &ChangedInput) -> String {
    let input = match shortened(&change.input, MAX_INPUT_LEN) {
        text if text.is_empty() => "the empty input".to_owned(),
        text => format!("`{text}`"),
    };
    let input = change.start.as_ref().map_or(input.clone(), |start| format!("{input} as `{start}`"));
    let (reason, since) = (reason(&change.reason), since(change.since.as_deref()));
    let is_cut = change.input.chars().count() > MAX_INPUT_LEN;
    let rest = if is_cut { "\n`lr-lsp diff --format json` has the whole input" } else { "" };
    if change.is_deleted {
        return format!("no longer in the language: {input}\n{since}, {reason}{rest}");
    }
    let headline = if change.difference == Difference::Lost { "no longer accepted" } else { "now grouped differently" };
    format!("{headline}: {input}\n{}\n{since}, {reason}{rest}", readings(change).join("\n"))
}

/// A line for the old parser and one for the new.
pub fn readings(change: &ChangedInput) -> [String; 2] {
    [("before", &change.readings[0]), ("now", &change.readings[1])].map(|(when, reading)| match reading {
        Reading::Groups(grouping) if grouping.is_empty() => format!("{when}: accepted"),
        Reading::Groups(grouping) => format!("{when}: `{grouping}`"),
        Reading::Stops(place) => format!("{when}: an error at `{place}`"),
    })
}

pub fn reason(reason: &Reason) -> String {
    match reason {
        Reason::Added(rule) => format!("`{rule}` was added"),
        Reason::Revised([old, new]) => format!("`{old}` became `{new}`"),
        Reason::Removed(rule) => format!("`{rule}` was removed"),
        Reason::Precedence(token, true) => format!("the precedence of {token} has changed"),
        Reason::Precedence(token, false) => format!("the precedence of {token} was removed"),
        Reason::Associativity(token, now) => format!("{token} has become {}", grouping_word(*now)),
        Reason::Annotation(rule) => format!("the precedence or preference of `{rule}` has changed"),
        Reason::Order(rule) => format!("`{rule}` has come to stand before its rival"),
        Reason::Entry(rule, true) => format!("`{rule}` has become a start symbol"),
        Reason::Entry(rule, false) => format!("`{rule}` is no start symbol any more"),
        Reason::Setting(Setting::Start, start) => format!("the parser starts from `{start}` by default"),
        Reason::Setting(Setting::Lookahead, _) => "`%lookahead` has changed".to_owned(),
        Reason::Setting(Setting::Method, _) => "`lr.type` has changed".to_owned(),
        Reason::Setting(Setting::Fallback, _) => "`%fallback` has changed".to_owned(),
        Reason::Setting(Setting::DefaultPrecedence, _) => "`%no-default-prec` was added or removed".to_owned(),
        Reason::Setting(Setting::Other, _) => "the declarations have changed".to_owned(),
    }
}

/// Whether the parsers are the same, and what that rests on. None where the lists say all.
pub fn verdicts(effect: &Effect<'_>) -> Vec<String> {
    let mut lines = Vec::new();
    if effect.is_same {
        lines.push("The parser is the same: it is proved to accept the same input, and to group it alike.");
    } else if effect.inputs.is_empty() {
        lines.push("No difference in input was found. That there is none is not proved.");
    }
    lines.extend(effect.is_cut_short.then_some("The search ran out of its budget; `search.seconds` raises that."));
    lines.extend(effect.uncompared.iter().map(|it| match it {
        Uncompared::Scanner => "The tokens' texts or patterns have changed. Only strings of tokens are compared.",
        Uncompared::Recovery => "An alternative with `error` has changed. Recovery from errors is not compared.",
        Uncompared::GlrChoices => "A `%dprec` or `%merge` has changed. What they choose is not compared.",
    }));
    lines.into_iter().map(str::to_owned).collect()
}
