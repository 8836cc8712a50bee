//! A table with a column for each symbol, of which most cells are empty.

use std::ops::RangeInclusive;

use grammar_core::Symbol;
use rustc_hash::FxHashMap;

use super::productions::Numbering;

/// How much of a table is wanted.
#[derive(Clone)]
pub struct Extent {
    /// The numbers of the states. Empty for all.
    pub states: Vec<RangeInclusive<usize>>,
    /// The names of the rules of an LL(1) table. Empty for all.
    pub rules: Vec<String>,
    /// No row is begun after so many entries.
    pub entries: usize,
}

impl Extent {
    pub fn up_to(entries: usize) -> Extent {
        Extent { states: Vec::new(), rules: Vec::new(), entries }
    }
}

/// The rows that were wanted, and past the limit.
pub struct LeftOut {
    pub count: usize,
    /// The label of the first.
    pub next: String,
}

pub struct Grid {
    pub title: String,
    /// Those that the rows use: tokens, and then rules.
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub left_out: Option<LeftOut>,
}

pub struct Column {
    pub name: String,
    pub is_token: bool,
}

pub struct Row {
    pub label: String,
    /// Those that are not empty, each with its column, from left to right.
    pub cells: Vec<(usize, Cell)>,
}

#[derive(Default)]
pub struct Cell {
    /// Such as `s4`, `r2`, `acc`, `err` or a number. In an ACTION table, the default comes first.
    pub entries: Vec<String>,
    /// The entries that precedence or `%prefer` took away.
    pub overruled: Vec<String>,
    pub mark: Option<Mark>,
    /// What is behind the mark.
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Conflict,
    /// By precedence or `%prefer`.
    Decided,
    /// Further tokens choose among the entries.
    Further,
}

/// A row whose columns are not numbered yet.
pub(super) type Cells = Vec<(Symbol, Cell)>;

impl Grid {
    /// Asks for the cells of one of `wanted` after the other, until there are `most` entries.
    pub(super) fn fill<T: Copy, E>(
        title: String,
        numbering: &Numbering<'_>,
        wanted: &[(String, T)],
        most: usize,
        mut cells_of: impl FnMut(T) -> Result<Cells, E>,
    ) -> Result<Grid, E> {
        let (mut filled, mut entries) = (Vec::<Cells>::new(), 0);
        while let Some(&(_, row)) = wanted.get(filled.len()).filter(|_| entries < most) {
            let cells = cells_of(row)?;
            entries += 1 + cells.iter().map(|(_, cell)| cell.entries.len() + cell.notes.len()).sum::<usize>();
            filled.push(cells);
        }
        let left_out = LeftOut::after(wanted, filled.len());

        let mut symbols: Vec<Symbol> = filled.iter().flatten().map(|&(symbol, _)| symbol).collect();
        symbols.sort_unstable_by_key(|&symbol| numbering.rank(symbol));
        symbols.dedup();
        let places: FxHashMap<Symbol, usize> = symbols.iter().copied().zip(0..).collect();
        let row = |(cells, (label, _)): (Cells, &(String, T))| {
            let mut cells: Vec<_> = cells.into_iter().map(|(symbol, cell)| (places[&symbol], cell)).collect();
            cells.sort_unstable_by_key(|&(column, _)| column);
            Row { label: label.clone(), cells }
        };
        let column = |&symbol: &Symbol| Column { name: numbering.name(symbol), is_token: symbol.token().is_some() };
        let rows = filled.into_iter().zip(wanted).map(row).collect();
        Ok(Grid { title, columns: symbols.iter().map(column).collect(), rows, left_out })
    }
}

impl LeftOut {
    pub(super) fn after<T>(wanted: &[(String, T)], shown: usize) -> Option<LeftOut> {
        wanted.get(shown).map(|(label, _)| LeftOut { count: wanted.len() - shown, next: label.clone() })
    }
}
