//! The examples of a conflict: as text that fits a narrow window, and as JSON.

use std::fmt::Write;
use std::ops::Range;

use grammar_analysis::fixes::{Offers, Remedy};
use grammar_analysis::input::text_of;
use grammar_analysis::problem::Explained;
use grammar_analysis::wording::states::States;
use grammar_analysis::wording::{Description, MAX_WIDTH, counted, listed, wrapped};
use grammar_analysis::{Analysis, shortened, wording};
use grammar_core::lr::Table;
use grammar_core::search::Cause;
use grammar_core::{Budget, Derivation, Piece, Production};
use serde_json::Value;

use super::brackets;
use super::folding::folded;
use super::outline::outline;

/// The command that gives every example in full.
pub(super) const WHOLE_EXAMPLES: &str = "lr-lsp explain --format json";
const MAX_ITEMS: usize = 12;
const INDENT: &str = "  ";
/// What is left of a line under a headline.
const BODY_WIDTH: usize = MAX_WIDTH - INDENT.len();

pub(crate) fn name(analysis: &Analysis, symbol: impl Into<grammar_core::Symbol>) -> String {
    let symbol = symbol.into();
    if analysis.model().is_action(symbol) { "{…}".to_owned() } else { shortened(&analysis.model().spell(symbol), 40) }
}

/// Rules that cover the same symbols, outermost first.
pub(super) fn chain(names: &[String]) -> String {
    match names {
        [outer, _, _, .., inner] => format!("{outer} → … → {inner}"),
        names => names.join(" → "),
    }
}

/// All in one form, so that they can be compared: with brackets if all of them fit, and else as outlines.
/// One that is cut short names `command`, which gives all of it.
pub(super) fn derivations(analysis: &Analysis, trees: &[&Derivation], command: &str) -> Vec<String> {
    let width = BODY_WIDTH - INDENT.len();
    let bracketed: Option<Vec<String>> = trees.iter().map(|tree| brackets::aligned(analysis, tree, width)).collect();
    bracketed.unwrap_or_else(|| trees.iter().map(|tree| outline(analysis, tree, width, command)).collect())
}

/// What each of a cause's two examples does at the dot.
pub(crate) fn captions(analysis: &Analysis, cause: &Cause) -> [String; 2] {
    let rule = |production| analysis.model().spell_production(production);
    let reduce = |production| match analysis.grammar().lhs(production) {
        lhs if analysis.model().is_action(lhs.into()) => format!("run {}", analysis.model().spell(lhs)),
        _ => format!("reduce {}", rule(production)),
    };
    [
        reduce(cause.reduction),
        if cause.is_shift_reduce { format!("shift, in {}", rule(cause.rival)) } else { reduce(cause.rival) },
    ]
}

/// Both derivations, and then the state's items.
pub(crate) fn text(analysis: &Analysis, states: &States<'_>, cause: &Cause) -> String {
    let trees = derivations(analysis, &Vec::from_iter(cause.examples.iter().flatten()), WHOLE_EXAMPLES);
    let mut text = String::new();
    for (tree, caption) in trees.iter().zip(captions(analysis, cause)) {
        _ = writeln!(text, "{}{}", folded("", &caption, BODY_WIDTH), indented(tree));
    }
    let (items, count) = states.first_items(cause.state(), MAX_ITEMS);
    _ = writeln!(text, "state {}", cause.state());
    items.iter().for_each(|item| text += &folded(INDENT, &item.text, BODY_WIDTH));
    if count > MAX_ITEMS {
        _ = writeln!(text, "  … {count} items in all; see `lr-lsp tables --items --states {}`", cause.state());
    }
    text
}

/// For a place that lists the remedies itself.
pub(crate) fn description(analysis: &Analysis, explained: &Explained) -> Description {
    wording::describe(analysis.model(), &Explained { remedies: None, ..explained.clone() })
}

pub(crate) fn input(analysis: &Analysis, cause: &Cause, budget: &Budget) -> Option<String> {
    text_of(analysis.model(), &cause.input.as_ref()?.tokens, budget)
}

/// That of the cause's input, where it is not the grammar's first.
pub(crate) fn start(analysis: &Analysis, cause: &Cause) -> Option<String> {
    Some(analysis.model().spell(cause.input.as_ref()?.start?).into_owned())
}

/// All that is known of a cause, from its headline on.
pub(crate) fn explanation(
    analysis: &Analysis,
    table: &Table,
    explained: &Explained,
    offers: &Offers,
    budget: &Budget,
) -> String {
    explanation_with_lines(analysis, table, explained, offers, budget).0
}

/// Also the lines that each remedy takes, counted from 0.
pub(crate) fn explanation_with_lines(
    analysis: &Analysis,
    table: &Table,
    explained: &Explained,
    offers: &Offers,
    budget: &Budget,
) -> (String, Vec<Range<usize>>) {
    let (cause, description) = (&explained.cause, description(analysis, explained).text());
    let (headline, details) = description.split_once('\n').unwrap_or_default();
    let mut body = format!("{}\n\n{}\n", wrapped(details), text(analysis, &States::of(analysis.model(), table), cause));
    let from = start(analysis, cause).map_or_else(String::new, |start| format!(", from {start}"));
    if let Some(input) = input(analysis, cause, budget) {
        body += &folded("", &format!("input{from}: {}", input.replace('\n', "\\n")), BODY_WIDTH);
    }
    let mut lines = Vec::new();
    for remedy in &offers.remedies {
        let first = 1 + body.lines().count();
        body += &labelled(label(remedy), &remedy.fix.title);
        lines.push(first..1 + body.lines().count());
    }
    for sketch in &offers.sketches {
        body += &labelled("sketch", &format!("{}; {}", sketch.title, sketch.left));
        body.extend(sketch.rules.lines().map(|line| folded(&INDENT.repeat(2), line, BODY_WIDTH)));
    }
    body.extend(offers.withheld.iter().map(|it| labelled("withheld", &format!("{}; {}", it.title, it.reason))));
    (format!("{headline}\n{}", indented(&(body + &wrapped(&tally(analysis, cause))))), lines)
}

fn label(remedy: &Remedy) -> &'static str {
    match (remedy.is_choice, remedy.is_safe) {
        (true, _) => "choice",
        (_, true) => "safe fix",
        _ => "fix",
    }
}

fn labelled(label: &str, text: &str) -> String {
    wrapped(&format!("{label}: {text}")) + "\n"
}

pub(crate) fn tally(analysis: &Analysis, cause: &Cause) -> String {
    let noun = wording::conflict_noun(cause.kind());
    format!(
        "{}, on {}",
        counted(cause.count, noun),
        listed(analysis.model().spell_tokens(cause.tokens.iter().copied()).into_iter(), usize::MAX)
    )
}

pub(super) fn indented(text: &str) -> String {
    text.lines().map(|line| format!("{}{line}\n", if line.is_empty() { "" } else { INDENT })).collect()
}

/// `number` gives a production's place in the list of rules.
pub(crate) fn json(analysis: &Analysis, tree: &Derivation, number: impl Fn(Production) -> usize) -> String {
    let mut json = String::new();
    for &piece in &tree.0 {
        json += if json.is_empty() || json.ends_with('[') || piece == Piece::Close { "" } else { "," };
        match piece {
            Piece::Open(production) => _ = write!(json, r#"{{"rule":{},"children":["#, number(production)),
            Piece::Close => json += "]}",
            leaf => {
                json +=
                    &Value::from(leaf.leaf().map_or("•".into(), |symbol| analysis.model().spell(symbol))).to_string()
            }
        }
    }
    json
}
