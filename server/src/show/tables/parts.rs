//! The tables that were asked for, and the words that their text and their HTML share.

use grammar_analysis::Analysis;
use grammar_analysis::tables::{
    self, Automaton, Cell, Extent, Grid, Items, LeftOut, Ll1, Mark, Numbered, Numbers, Row,
};
use grammar_analysis::wording::{counted, stopped};
use grammar_core::{Budget, Method};
use rustc_hash::FxHashMap;

/// A longer set of lookaheads is printed once, under a name.
const MAX_INLINE_LOOKAHEADS: usize = 12;

pub(crate) struct Wanted {
    pub(crate) action: bool,
    pub(crate) items: bool,
    pub(crate) ll1: bool,
    /// In place of the grammar's own.
    pub(crate) method: Option<Method>,
    pub(crate) numbers: Numbers,
    pub(crate) extent: Extent,
}

impl Wanted {
    pub(crate) fn all(method: Option<Method>, extent: Extent) -> Wanted {
        Wanted { action: true, items: true, ll1: true, method, numbers: Numbers::Parser, extent }
    }
}

pub(crate) struct Tables {
    pub(crate) productions: Vec<Numbered>,
    pub(crate) method: Method,
    /// Whether the numbers of the states are those of the grammar's parser.
    pub(super) has_parser_states: bool,
    pub(super) action: Option<Grid>,
    pub(super) items: Option<Items>,
    pub(super) ll1: Option<Ll1>,
}

impl Tables {
    /// On failure, says why.
    pub(crate) fn of(analysis: &Analysis, wanted: &Wanted, budget: &Budget) -> Result<Tables, String> {
        let (derived, own) = (analysis.derived(), analysis.grammar().options.method);
        let (method, given_up) = (wanted.method.unwrap_or(own), |stop| format!("the table {}", stopped(stop)));
        if !derived.usefulness().has_sentences() {
            return Err("there is no automaton".to_owned());
        }
        let (mut action, mut items) = (None, None);
        if wanted.action || wanted.items {
            let built;
            let table = match (method == own).then(|| derived.table(budget)).transpose().map_err(given_up)?.flatten() {
                Some(kept) => kept,
                None => {
                    built = derived.table_by(method, &budget.renewed()).map_err(given_up)?;
                    &built
                }
            };
            let automaton = Automaton::of(analysis, table, wanted.numbers, &budget.renewed()).map_err(given_up)?;
            if !automaton.meets(&wanted.extent) {
                return Err("the table has no such state".to_owned());
            }
            let extent = &wanted.extent;
            action = wanted.action.then(|| automaton.action_and_goto(extent, budget)).transpose().map_err(given_up)?;
            items = wanted.items.then(|| automaton.item_sets(extent, budget)).transpose().map_err(given_up)?;
        }
        let ll1 = wanted.ll1.then(|| Ll1::of(analysis.model(), &wanted.extent, &budget.renewed()));
        let ll1 = ll1.transpose().map_err(given_up)?;
        let lacks = |rule: &&String| ll1.as_ref().is_some_and(|it| it.grid.rows.iter().all(|row| row.label != **rule));
        let is_cut = ll1.as_ref().is_some_and(|it| it.grid.left_out.is_some());
        if let Some(rule) = wanted.extent.rules.iter().find(lacks).filter(|_| !is_cut) {
            return Err(format!("the LL(1) table has no rule `{rule}`"));
        }
        let has_parser_states = method == own && wanted.numbers == Numbers::Parser;
        Ok(Tables { productions: tables::productions(analysis), method, has_parser_states, action, items, ll1 })
    }

    pub(super) fn has_lr(&self) -> bool {
        self.action.is_some() || self.items.is_some()
    }

    /// Those of the LL(1) table, unless they are listed already.
    pub(super) fn further_productions<'a>(&self, ll1: &'a Ll1) -> Option<&'a [Numbered]> {
        (!self.has_lr() || ll1.productions != self.productions).then_some(&ll1.productions)
    }
}

pub(super) fn production(numbered: &Numbered) -> String {
    let rhs = if numbered.rhs.is_empty() { "%empty".to_owned() } else { numbered.rhs.join(" ") };
    format!("{} : {rhs}", numbered.lhs)
}

/// Each with its sign and what that means.
const MARKS: [(Mark, &str, &str); 3] = [
    (Mark::Conflict, "!", "a conflict"),
    (Mark::Decided, "*", "decided by precedence or %prefer"),
    (Mark::Further, "?", "decided by further tokens"),
];

/// Such as `s4/r2!`.
pub(super) fn cell(cell: &Cell) -> String {
    cell.entries.join("/") + MARKS.iter().find(|it| Some(it.0) == cell.mark).map_or("", |it| it.1)
}

/// For the signs that the grid has.
pub(super) fn legend(grid: &Grid) -> Vec<String> {
    let is_used = |mark: Mark| grid.rows.iter().flat_map(|row| &row.cells).any(|(_, cell)| cell.mark == Some(mark));
    MARKS.iter().filter(|it| is_used(it.0)).map(|(_, sign, meaning)| format!("{sign} {meaning}")).collect()
}

/// Each line behind a mark, with its place.
pub(super) fn notes(grid: &Grid, noun: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for row in &grid.rows {
        for (column, cell) in &row.cells {
            let place = || format!("{noun} {} on {}", row.label, grid.columns[*column].name);
            let joint = |note: &str| if note.starts_with("then ") { " " } else { ": " };
            lines.extend(cell.notes.iter().map(|note| format!("{}{}{note}", place(), joint(note))));
        }
    }
    lines
}

/// For a grid too wide to draw: each distinct cell of a row, with the symbols that have it.
pub(super) fn grouped(grid: &Grid, row: &Row) -> Vec<String> {
    let (mut groups, mut places) = (Vec::<String>::new(), FxHashMap::default());
    for (column, entries) in row.cells.iter().map(|(column, it)| (&grid.columns[*column], cell(it))) {
        let place = *places.entry(entries).or_insert_with_key(|entries| {
            groups.push(format!("{}{entries} on", if column.is_token { "" } else { "goto " }));
            groups.len() - 1
        });
        groups[place].extend([" ", &column.name]);
    }
    groups
}

/// The tokens, or the name under which [`long_lookaheads`] has them.
pub(super) fn lookaheads(items: &Items, place: usize) -> String {
    let tokens = &items.lookaheads[place];
    if tokens.len() > MAX_INLINE_LOOKAHEADS { format!("set {place}") } else { tokens.join(" ") }
}

pub(super) fn long_lookaheads(items: &Items) -> impl Iterator<Item = String> {
    let long = items.lookaheads.iter().enumerate().filter(|(_, tokens)| tokens.len() > MAX_INLINE_LOOKAHEADS);
    long.map(|(place, tokens)| format!("set {place}: {}", tokens.join(" ")))
}

pub(super) fn left_out(rows: &LeftOut, noun: &str) -> String {
    format!("past the limit: {}, from {noun} {} on", counted(rows.count, &format!("more {noun}")), rows.next)
}
