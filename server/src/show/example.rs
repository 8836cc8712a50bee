//! The examples of a conflict: as text, with each rule as a bracket under its symbols, and as JSON.

use std::fmt::Write;

use grammar_analysis::fixes::Offers;
use grammar_analysis::input::text_of;
use grammar_analysis::problem::Explained;
use grammar_analysis::wording::states::States;
use grammar_analysis::wording::{Description, counted, listed, wrapped};
use grammar_analysis::{Analysis, shortened, wording};
use grammar_core::lr::Table;
use grammar_core::search::Cause;
use grammar_core::{Budget, Derivation, Piece, Production};
use serde_json::Value;

const MAX_COLUMNS: usize = 60;
const MAX_ITEMS: usize = 12;

struct Bracket {
    columns: std::ops::Range<usize>,
    /// Innermost first. Rules that cover the same symbols share one bracket.
    names: Vec<String>,
    row: usize,
}

pub(crate) fn name(analysis: &Analysis, symbol: impl Into<grammar_core::Symbol>) -> String {
    let symbol = symbol.into();
    if analysis.model().is_action(symbol) { "{…}".to_owned() } else { shortened(&analysis.model().spell(symbol), 40) }
}

fn brackets(analysis: &Analysis, tree: &Derivation) -> (Vec<String>, Vec<Bracket>) {
    let (mut words, mut brackets, mut open) = (Vec::new(), Vec::<Bracket>::new(), Vec::new());
    for &piece in &tree.0 {
        match piece {
            Piece::Open(production) => open.push((production, words.len(), brackets.len())),
            Piece::Close => {
                let Some((production, start, inner)) = open.pop() else { continue };
                words.extend((start == words.len()).then(|| "ε".to_owned()));
                let (columns, name) = (start..words.len(), name(analysis, analysis.grammar().lhs(production)));
                let row = brackets[inner..].iter().rev().take(MAX_COLUMNS).map(|it| it.row + 1).max().unwrap_or(0);
                match brackets.last_mut().filter(|last| last.columns == columns) {
                    Some(same) => same.names.push(name),
                    None => brackets.push(Bracket { columns, names: vec![name], row }),
                }
            }
            Piece::Dot => words.push("•".to_owned()),
            leaf => words.extend(leaf.leaf().map(|symbol| name(analysis, symbol))),
        }
    }
    (words, brackets)
}

pub(crate) fn aligned(analysis: &Analysis, tree: &Derivation) -> String {
    let (words, brackets) = brackets(analysis, tree);
    if words.len() > MAX_COLUMNS {
        return format!("{}\n", shortened(&words.join(" "), 400));
    }
    let label = |bracket: &Bracket| match &bracket.names[..] {
        [inner, _, _, .., outer] => format!("{outer} → … → {inner}"),
        names => names.iter().rev().map(String::as_str).collect::<Vec<_>>().join(" → "),
    };
    let mut widths: Vec<usize> = words.iter().map(|word| word.chars().count() + 1).collect();
    for bracket in &brackets {
        widths[bracket.columns.end - 1] +=
            (label(bracket).chars().count() + 3).saturating_sub(widths[bracket.columns.clone()].iter().sum());
    }
    let mut lines = vec![String::new(); brackets.iter().map(|it| it.row + 2).max().unwrap_or(1)];
    words.iter().zip(&widths).for_each(|(word, &width)| _ = write!(lines[0], "{word:width$}"));
    for bracket in &brackets {
        let line = &mut lines[bracket.row + 1];
        let (indent, width) = (
            widths[..bracket.columns.start].iter().sum::<usize>(),
            widths[bracket.columns.clone()].iter().sum::<usize>() - 3,
        );
        _ = write!(line, "{:gap$}└{:─^width$}┘", "", label(bracket), gap = indent.saturating_sub(line.chars().count()));
    }
    lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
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
    let trees = cause.examples.iter().flatten().zip(captions(analysis, cause));
    let mut text: String =
        trees.map(|(tree, caption)| format!("{caption}\n{}\n", indented(&aligned(analysis, tree)))).collect();
    let items = states.items(cause.state());
    _ = writeln!(text, "state {}", cause.state());
    items.iter().take(MAX_ITEMS).for_each(|item| _ = writeln!(text, "  {}", item.text));
    if items.len() > MAX_ITEMS { text + &format!("  … {} items in all\n", items.len()) } else { text }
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
    let (cause, description) = (&explained.cause, description(analysis, explained).text());
    let (headline, details) = description.split_once('\n').unwrap_or_default();
    let mut body = format!("{}\n\n{}\n", wrapped(details), text(analysis, &States::of(analysis.model(), table), cause));
    let from = start(analysis, cause).map_or_else(String::new, |start| format!(", from {start}"));
    body.extend(input(analysis, cause, budget).map(|text| format!("input{from}: {}\n", text.replace('\n', "\\n"))));
    format!("{headline}\n{}", indented(&(body + &offers_text(offers) + &wrapped(&tally(analysis, cause)))))
}

fn offers_text(offers: &Offers) -> String {
    let mut text = String::new();
    let mut line = |label: &str, title: &str, below: &str| {
        text += &format!("{}\n{}", wrapped(&format!("{label}: {title}")), indented(&indented(below)))
    };
    for remedy in &offers.remedies {
        let label = match (remedy.is_choice, remedy.is_safe) {
            (true, _) => "choice",
            (_, true) => "safe fix",
            _ => "fix",
        };
        line(label, &remedy.fix.title, "");
    }
    offers.sketches.iter().for_each(|it| line("sketch", &format!("{}; {}", it.title, it.left), &it.rules));
    offers.withheld.iter().for_each(|it| line("withheld", &format!("{}; {}", it.title, it.reason), ""));
    text
}

pub(crate) fn tally(analysis: &Analysis, cause: &Cause) -> String {
    let noun = wording::conflict_noun(cause.kind());
    format!(
        "{}, on {}",
        counted(cause.count, noun),
        listed(analysis.model().spell_tokens(cause.tokens.iter().copied()).into_iter(), 12)
    )
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("{}{line}\n", if line.is_empty() { "" } else { "  " })).collect()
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
