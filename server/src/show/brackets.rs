//! A derivation as one line of symbols, with each rule as a bracket under them.

use std::fmt::Write;

use grammar_analysis::Analysis;
use grammar_core::{Derivation, Piece};

use super::example::{chain, name};

const MAX_COLUMNS: usize = 60;

struct Bracket {
    columns: std::ops::Range<usize>,
    /// Innermost first. Rules that cover the same symbols share one bracket.
    names: Vec<String>,
    row: usize,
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

/// `None` if a line would be wider than `width`.
pub(super) fn aligned(analysis: &Analysis, tree: &Derivation, width: usize) -> Option<String> {
    let (words, brackets) = brackets(analysis, tree);
    if words.len() > MAX_COLUMNS {
        return None;
    }
    let label = |bracket: &Bracket| chain(&Vec::from_iter(bracket.names.iter().rev().cloned()));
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
    let lines = lines.iter().map(|line| line.trim_end());
    lines.map(|line| (line.chars().count() <= width).then(|| format!("{line}\n"))).collect()
}
