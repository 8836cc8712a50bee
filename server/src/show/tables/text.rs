//! The tables as text.

use std::fmt::Write;

use grammar_analysis::tables::{Grid, Items, LeftOut, Numbered, ShownItem};

use super::parts::{self, Tables};

/// A wider grid would wrap in any terminal, and is listed row by row.
const MAX_GRID_WIDTH: usize = 160;
/// A longer item pushes its lookaheads out of their column.
const MAX_ITEM_WIDTH: usize = 60;

/// Says how to see the rows that are left out, given what they are called and the label of the first.
pub(crate) type Advice<'a> = &'a dyn Fn(&str, &str) -> String;

/// The [`Advice`] to use `lr-lsp tables`.
pub(crate) fn command_line(noun: &str, next: &str) -> String {
    match noun {
        "state" => format!("`lr-lsp tables --states {next}-` goes on"),
        _ => "`lr-lsp tables --rule` shows any".to_owned(),
    }
}

pub(crate) fn whole(tables: &Tables, advice: Advice<'_>) -> String {
    let listed =
        if tables.has_lr() { format!("Productions\n\n{}\n", productions(&tables.productions)) } else { String::new() };
    listed + &without_productions(tables, advice)
}

pub(crate) fn without_productions(tables: &Tables, advice: Advice<'_>) -> String {
    let mut sections = Vec::new();
    if let Some(action) = &tables.action {
        sections.push(format!("{}\n\n{}", action.title, grid(action, "state", advice)));
    }
    if let Some(items) = &tables.items {
        sections.push(format!("{}\n{}", items.title, item_sets(items, advice)));
    }
    if let Some(ll1) = &tables.ll1 {
        let own = tables.further_productions(ll1).map_or_else(String::new, |it| productions(it) + "\n");
        sections.push(format!("{}\n\n{own}{}", ll1.grid.title, grid(&ll1.grid, "rule", advice)));
    }
    sections.join("\n")
}

pub(crate) fn productions(all: &[Numbered]) -> String {
    all.iter().map(|it| format!("{:>5}  {}\n", it.number, parts::production(it))).collect()
}

fn width(text: &str) -> usize {
    text.chars().count()
}

/// `noun` is what a row is.
fn grid(grid: &Grid, noun: &str, advice: Advice<'_>) -> String {
    let mut text = drawn(grid, noun).unwrap_or_else(|| listed(grid, noun));
    for lines in [parts::legend(grid), parts::notes(grid, noun)].iter().filter(|it| !it.is_empty()) {
        text += "\n";
        lines.iter().for_each(|line| _ = writeln!(text, "  {line}"));
    }
    text + &left_out(grid.left_out.as_ref(), noun, advice)
}

fn drawn(grid: &Grid, noun: &str) -> Option<String> {
    let mut widths: Vec<usize> = grid.columns.iter().map(|it| width(&it.name)).collect();
    for (column, cell) in grid.rows.iter().flat_map(|row| &row.cells) {
        widths[*column] = widths[*column].max(parts::cell(cell).len());
    }
    let label_width = grid.rows.iter().map(|row| width(&row.label)).fold(noun.len(), usize::max);
    if label_width + widths.iter().map(|it| it + 2).sum::<usize>() > MAX_GRID_WIDTH {
        return None;
    }
    let tokens = grid.columns.partition_point(|it| it.is_token);
    let line = |label: &str, cells: &[String]| {
        let mut line = format!("  {label:<label_width$} ");
        for (column, (cell, width)) in cells.iter().zip(&widths).enumerate() {
            _ = write!(line, "{} {cell:<width$} ", if column == 0 || column == tokens { "│" } else { "" });
        }
        line
    };
    let head = line(noun, &grid.columns.iter().map(|it| it.name.clone()).collect::<Vec<_>>());
    let blank = line("", &vec![String::new(); widths.len()]);
    let rule = format!("  {}", blank[2..].replace(' ', "─").replace('│', "┼"));
    let rows = grid.rows.iter().map(|row| {
        let mut cells = vec![String::new(); widths.len()];
        row.cells.iter().for_each(|(column, cell)| cells[*column] = parts::cell(cell));
        line(&row.label, &cells)
    });
    Some([head, rule].into_iter().chain(rows).map(|line| line.trim_end().to_owned() + "\n").collect())
}

fn listed(grid: &Grid, noun: &str) -> String {
    let mut text = String::new();
    for row in &grid.rows {
        _ = writeln!(text, "  {noun} {}", row.label);
        parts::grouped(grid, row).iter().for_each(|group| _ = writeln!(text, "    {group}"));
    }
    text
}

fn item_sets(items: &Items, advice: Advice<'_>) -> String {
    let mut text = String::new();
    for set in &items.sets {
        _ = writeln!(text, "\n  state {}", set.state);
        let cells = |item: &ShownItem| {
            item.lookaheads.map_or_else(String::new, |it| format!("  [{}]", parts::lookaheads(items, it)))
        };
        let lookaheads: Vec<String> = set.items.iter().map(cells).collect();
        let widest =
            |texts: &mut dyn Iterator<Item = &String>| texts.map(|it| width(it)).max().unwrap_or(0).min(MAX_ITEM_WIDTH);
        let (first, second) = (widest(&mut set.items.iter().map(|it| &it.text)), widest(&mut lookaheads.iter()));
        for (item, lookaheads) in set.items.iter().zip(&lookaheads) {
            let target = item.target.map_or_else(String::new, |it| format!("  → {it}"));
            let sign = if item.is_kernel { ' ' } else { '+' };
            let line = format!("  {sign} {:<first$}{lookaheads:<second$}{target}", item.text);
            _ = writeln!(text, "{}", line.trim_end());
        }
        text.extend((set.left_out > 0).then(|| format!("    past the limit: {} more\n", set.left_out)));
    }
    text += "\n  + marks what the closure adds\n";
    parts::long_lookaheads(items).for_each(|line| _ = writeln!(text, "  {line}"));
    text + &left_out(items.left_out.as_ref(), "state", advice)
}

fn left_out(rows: Option<&LeftOut>, noun: &str, advice: Advice<'_>) -> String {
    rows.map_or_else(String::new, |rows| format!("\n  {}; {}\n", parts::left_out(rows, noun), advice(noun, &rows.next)))
}
