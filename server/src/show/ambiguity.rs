//! The two parses of an ambiguous phrase as text. A part that both have takes one line.

use std::ops::Range;

use grammar_analysis::wording::excerpt;
use grammar_core::{Piece, Production};
use rustc_hash::FxHashSet;

use super::tree::{Shown, indented, rows};

struct Row {
    depth: usize,
    piece: Piece,
    tokens: Range<usize>,
}

impl Row {
    fn phrase(&self) -> Option<(Production, Range<usize>)> {
        if let Piece::Open(production) = self.piece { Some((production, self.tokens.clone())) } else { None }
    }
}

/// `tokens` are the places of the phrase's tokens.
pub(super) fn parses(trees: [Shown<'_>; 2], tokens: &Range<usize>, most_lines: usize) -> [String; 2] {
    let [first, second] = trees.map(|tree| rows_with_tokens(tree, tokens.start));
    // Over the whole span, the same production can stand for both parses.
    let parts = |rows: &[Row]| -> FxHashSet<_> {
        rows.iter().filter_map(Row::phrase).filter(|(_, own)| !own.is_empty() && own != tokens).collect()
    };
    let shared: FxHashSet<_> = &parts(&first) & &parts(&second);
    [(trees[0], first), (trees[1], second)].map(|(tree, rows)| {
        let mut folded_at = usize::MAX;
        let labels = rows.into_iter().filter_map(|row| {
            if row.depth > folded_at {
                return None;
            }
            let is_shared = row.phrase().is_some_and(|it| shared.contains(&it));
            folded_at = if is_shared { row.depth } else { usize::MAX };
            let text = is_shared.then(|| format!(" `{}`", excerpt(&tree.input[tree.scanned.range_of(&row.tokens)])));
            Some((row.depth + 1, tree.label(row.piece) + &text.unwrap_or_default()))
        });
        indented(labels, most_lines)
    })
}

/// `next` is the place of the first token.
fn rows_with_tokens(tree: Shown<'_>, mut next: usize) -> Vec<Row> {
    let (mut all, mut open) = (Vec::<Row>::new(), Vec::<usize>::new());
    for (depth, piece) in rows(tree.analysis, tree.tree) {
        open.drain(depth..).for_each(|ended| all[ended].tokens.end = next);
        all.push(Row { depth, piece, tokens: next..next });
        match piece {
            Piece::Read(_, index) => next = index + 1,
            _ => open.push(all.len() - 1),
        }
    }
    open.into_iter().for_each(|ended| all[ended].tokens.end = next);
    all
}
