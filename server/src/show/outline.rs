//! A derivation as an indented tree with one rule on a line, for where its brackets would be too wide.

use grammar_analysis::Analysis;
use grammar_analysis::wording::counted;
use grammar_core::{Derivation, Piece};

use super::example::{chain, name};
use super::folding::folded;

const MAX_RULES: usize = 24;
const MAX_SYMBOLS: usize = 60;
/// Deeper rules are indented no further, and give their depth as a number.
const MAX_DEPTH: usize = 12;
const DOT: &str = "•";

struct Rule {
    depth: usize,
    /// Outermost first. A rule whose whole body is one other rule shares a line with it.
    names: Vec<String>,
    body: Vec<String>,
}

/// The symbols that are derived, and then the rules. `‹x›` is a symbol that a line below derives further.
pub(super) fn outline(analysis: &Analysis, tree: &Derivation, width: usize, command: &str) -> String {
    let symbols = Vec::from_iter(tree.0.iter().filter_map(|&piece| word(analysis, piece)));
    let mut text = folded("", &words_near_dot(&symbols), width);
    let rules = rules(analysis, tree);
    let shown = window(&rules, MAX_RULES, |rule| rule.body.iter().any(|word| word == DOT));
    let left_out = |count| (count > 0).then(|| format!("… {}\n", counted(count, "more rule")));
    text.extend(left_out(shown.start));
    for Rule { depth, names, body } in &rules[shown.clone()] {
        let level = if *depth > MAX_DEPTH { format!("({depth}) ") } else { String::new() };
        let prefix = format!("{}↳ ", "  ".repeat(MAX_DEPTH.min(*depth)));
        text += &folded(&prefix, &format!("{level}{} : {}", chain(names), words_near_dot(body)), width);
    }
    text.extend(left_out(rules.len() - shown.end));
    if rules.len() > MAX_RULES || symbols.len() > MAX_SYMBOLS {
        text += &format!("`{command}` gives the whole tree\n");
    }
    text
}

fn word(analysis: &Analysis, piece: Piece) -> Option<String> {
    if piece == Piece::Dot { Some(DOT.to_owned()) } else { piece.leaf().map(|symbol| name(analysis, symbol)) }
}

/// Each before those that derive its symbols.
fn rules(analysis: &Analysis, tree: &Derivation) -> Vec<Rule> {
    let (mut rules, mut open) = (Vec::<Rule>::new(), Vec::<usize>::new());
    for &piece in &tree.0 {
        match (piece, open.last().copied()) {
            (Piece::Open(production), parent) => {
                let name = name(analysis, analysis.grammar().lhs(production));
                if let Some(parent) = parent {
                    rules[parent].body.push(format!("‹{name}›"));
                }
                open.push(rules.len());
                rules.push(Rule { depth: open.len() - 1, names: vec![name], body: Vec::new() });
            }
            (Piece::Close, _) => _ = open.pop(),
            (leaf, Some(parent)) => rules[parent].body.extend(word(analysis, leaf)),
            (_, None) => {}
        }
    }
    with_chains_joined(rules)
}

fn with_chains_joined(rules: Vec<Rule>) -> Vec<Rule> {
    // `depths` holds the new depth of each rule above the one at hand.
    let (mut joined, mut depths) = (Vec::<Rule>::new(), Vec::<usize>::new());
    for mut rule in rules {
        let follows_parent = rule.depth == depths.len();
        depths.truncate(rule.depth);
        match joined.last_mut().filter(|parent| follows_parent && parent.body.len() == 1) {
            Some(parent) => {
                depths.push(parent.depth);
                parent.names.append(&mut rule.names);
                parent.body = rule.body;
            }
            None => {
                let depth = depths.last().map_or(0, |above| above + 1);
                depths.push(depth);
                joined.push(Rule { depth, ..rule });
            }
        }
    }
    joined
}

fn words_near_dot(words: &[String]) -> String {
    let shown = window(words, MAX_SYMBOLS, |word| word == DOT);
    let (before, after) = (if shown.start > 0 { "… " } else { "" }, if shown.end < words.len() { " …" } else { "" });
    if words.is_empty() { "ε".to_owned() } else { format!("{before}{}{after}", words[shown].join(" ")) }
}

/// The places of at most `most` entries around the first that `is_centre`.
fn window<T>(entries: &[T], most: usize, is_centre: impl Fn(&T) -> bool) -> std::ops::Range<usize> {
    let centre = entries.iter().position(is_centre).unwrap_or(0);
    let end = entries.len().min(centre.saturating_sub(most / 2) + most);
    end.saturating_sub(most)..end
}
