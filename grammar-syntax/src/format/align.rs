//! Lines up arrows, `%as`, actions and aliases that stand on consecutive lines.

use super::{Column, Gap, Piece, line_ends_in};

/// A token further right than this stays where it is, and does not drag its neighbours along.
const MAX_COLUMN: usize = 60;

/// A token to line up, and where it stands with one space in front of it.
struct Cell {
    piece: usize,
    line: usize,
    column: usize,
}

pub(super) fn line_up(pieces: &mut [Piece<'_>], wanted: Column) {
    let cells = cells(pieces, wanted);
    let alone_on_line = cells.chunk_by(|one, other| one.line == other.line).filter(|same| same.len() == 1);
    let cells: Vec<&Cell> = alone_on_line.flatten().collect();
    for run in cells.chunk_by(|one, other| one.line + 1 == other.line) {
        let near = run.iter().filter(|cell| cell.column <= MAX_COLUMN);
        let column = near.clone().map(|cell| cell.column).max().unwrap_or_default();
        near.for_each(|cell| pieces[cell.piece].gap = Gap::Spaces(1 + column - cell.column));
    }
}

fn cells(pieces: &[Piece<'_>], wanted: Column) -> Vec<Cell> {
    let mut cells = Vec::new();
    let mut pen = Pen { line: 0, column: 0 };
    for (index, piece) in pieces.iter().enumerate() {
        match piece.gap {
            Gap::AsWritten => pen.write(piece.space),
            Gap::Spaces(count) => pen.column += count,
            Gap::Lines { count, indent } => pen = Pen { line: pen.line + count, column: indent },
            Gap::LinesWithOldIndent(count) => pen = Pen { line: pen.line + count, column: piece.old_indent().len() },
        }
        if piece.column == Some(wanted) && piece.gap == Gap::Spaces(1) {
            cells.push(Cell { piece: index, line: pen.line, column: pen.column });
        }
        pen.write(piece.text);
    }
    cells
}

struct Pen {
    line: usize,
    column: usize,
}

impl Pen {
    fn write(&mut self, text: &str) {
        let lines = line_ends_in(text);
        let last = text.rsplit(['\n', '\r']).next().unwrap_or_default().trim_start_matches('\u{feff}');
        self.line += lines;
        self.column = last.chars().count() + if lines == 0 { self.column } else { 0 };
    }
}
