//! The tables as HTML.

use std::fmt::Write;

use grammar_analysis::notation::method_name;
use grammar_analysis::tables::{Cell, Grid, Items, LeftOut, Mark, Numbered};
use grammar_core::Method;

use super::parts::{self, Tables};
use super::text::{Advice, command_line};
use crate::show::html::{Linker, escaped, link, message};

/// A larger grid, whose cells are nearly all empty, is listed row by row.
const MAX_GRID_CELLS: usize = 60_000;
const MAX_PRODUCTIONS: usize = 5_000;

/// For an editor, which can ask for another method or for further states.
pub(crate) fn with_controls(tables: &Tables, linker: Linker<'_>) -> String {
    let choice = |method: Method| match method_name(method) {
        name if method == tables.method => format!("<b>{name}</b>"),
        name => link(&format!("#method-{name}"), name),
    };
    let advice = |noun: &str, next: &str| match noun {
        "state" => link(&format!("#from-{next}"), "go on"),
        _ => message(&command_line(noun, next)),
    };
    format!("<p>{}</p>{}", Method::ALL.map(choice).join(" · "), whole(tables, &advice, linker))
}

/// Here `advice` gives HTML.
pub(crate) fn whole(tables: &Tables, advice: Advice<'_>, linker: Linker<'_>) -> String {
    let section =
        |title: &str, body: String| format!("<details open><summary>{}</summary>{body}</details>\n", escaped(title));
    let state =
        |label: &str| if tables.has_parser_states { link(&format!("#state-{label}"), label) } else { escaped(label) };
    let mut html = section("Productions", productions(&tables.productions, linker));
    if let Some(action) = &tables.action {
        html += &section(&action.title, grid(action, "state", &state, advice));
    }
    if let Some(items) = &tables.items {
        html += &section(&items.title, item_sets(items, &state, advice, linker));
    }
    if let Some(ll1) = &tables.ll1 {
        let own = tables.further_productions(ll1).map_or_else(String::new, |it| productions(it, linker));
        html += &section(&ll1.grid.title, own + &grid(&ll1.grid, "rule", &escaped, advice));
    }
    html
}

fn productions(all: &[Numbered], linker: Linker<'_>) -> String {
    let mut html = String::from(r#"<div class="scrolls"><table>"#);
    for numbered in all.iter().take(MAX_PRODUCTIONS) {
        let text = link(&linker(numbered.origin), &parts::production(numbered));
        _ = write!(html, r#"<tr><td class="faint">{}</td><td>{text}</td></tr>"#, numbered.number);
    }
    html += "</table></div>";
    html + &lines(
        (all.len() > MAX_PRODUCTIONS)
            .then(|| format!("{} more; `lr-lsp tables` lists all", all.len() - MAX_PRODUCTIONS)),
    )
}

fn lines(lines: impl IntoIterator<Item = String>) -> String {
    let entries: String = lines.into_iter().map(|line| format!("<li>{}</li>", escaped(&line))).collect();
    if entries.is_empty() { entries } else { format!(r#"<ul class="plain mono faint scrolls">{entries}</ul>"#) }
}

/// `noun` is what a row is, and `label` gives the HTML of its label.
fn grid(grid: &Grid, noun: &str, label: &dyn Fn(&str) -> String, advice: Advice<'_>) -> String {
    let is_drawn = grid.rows.len() * grid.columns.len() <= MAX_GRID_CELLS;
    let mut html = format!(r#"<div class="scrolls"><table class="grid"><tr><th>{noun}</th>"#);
    for column in grid.columns.iter().filter(|_| is_drawn) {
        _ = write!(
            html,
            r#"<th class="{}">{}</th>"#,
            if column.is_token { "token" } else { "rule" },
            escaped(&column.name)
        );
    }
    for row in &grid.rows {
        _ = write!(html, "</tr><tr><th>{}</th>", label(&row.label));
        if is_drawn {
            let mut cells = vec!["<td></td>".to_owned(); grid.columns.len()];
            row.cells.iter().for_each(|(column, it)| cells[*column] = cell(it));
            html += &cells.concat();
        } else {
            _ = write!(html, "<td>{}</td>", lines(parts::grouped(grid, row)));
        }
    }
    html += "</tr></table></div>";
    html + &lines(parts::legend(grid))
        + &lines(parts::notes(grid, noun))
        + &left_out(grid.left_out.as_ref(), noun, advice)
}

fn cell(cell: &Cell) -> String {
    let Some(mark) = cell.mark else { return format!("<td>{}</td>", parts::cell(cell)) };
    let overruled: String = cell.overruled.iter().map(|it| format!(" <s>{it}</s>")).collect();
    let class = if mark == Mark::Conflict { "conflict" } else { "decided" };
    format!(r#"<td class="{class}" title="{}">{}{overruled}</td>"#, escaped(&cell.notes.join("\n")), parts::cell(cell))
}

fn item_sets(items: &Items, state: &dyn Fn(&str) -> String, advice: Advice<'_>, linker: Linker<'_>) -> String {
    let mut html = String::from(r#"<div class="sets">"#);
    for set in &items.sets {
        _ = write!(html, r#"<div class="card"><h2>State {}</h2><table>"#, state(&set.state.to_string()));
        for item in &set.items {
            _ = write!(
                html,
                r#"<tr><td>{}</td><td>{}</td><td class="token">{}</td><td>{}</td></tr>"#,
                if item.is_kernel { "" } else { "+" },
                link(&linker(item.origin), &item.text),
                item.lookaheads.map_or_else(String::new, |it| escaped(&parts::lookaheads(items, it))),
                item.target.map_or_else(String::new, |it| format!("→&nbsp;{it}")),
            );
        }
        let rest = lines((set.left_out > 0).then(|| format!("past the limit: {} more", set.left_out)));
        _ = write!(html, "</table>{rest}</div>");
    }
    let legend = std::iter::once("+ marks what the closure adds".to_owned()).chain(parts::long_lookaheads(items));
    html + "</div>" + &lines(legend) + &left_out(items.left_out.as_ref(), "state", advice)
}

fn left_out(rows: Option<&LeftOut>, noun: &str, advice: Advice<'_>) -> String {
    rows.map_or_else(String::new, |rows| {
        format!("<p>{}; {}</p>", escaped(&parts::left_out(rows, noun)), advice(noun, &rows.next))
    })
}
