//! The tables as JSON.

use grammar_analysis::notation::method_name;
use grammar_analysis::tables::{Cell, Grid, ItemSet, Items, LeftOut, Mark, Numbered, Row, ShownItem};
use serde_json::{Value, json};

use super::parts::Tables;

pub(crate) fn whole(tables: &Tables) -> Value {
    let ll1 = tables.ll1.as_ref().map(|ll1| {
        let mut table = grid(&ll1.grid);
        table["productions"] = productions(&ll1.productions);
        table
    });
    let mut whole = json!({"method": method_name(tables.method), "productions": productions(&tables.productions)});
    whole["action"] = tables.action.as_ref().map(grid).into();
    whole["items"] = tables.items.as_ref().map(item_sets).into();
    whole["ll1"] = ll1.into();
    whole
}

fn productions(all: &[Numbered]) -> Value {
    all.iter().map(|it| json!({"number": it.number, "lhs": it.lhs, "rhs": it.rhs})).collect()
}

fn left_out(rows: Option<&LeftOut>) -> Value {
    rows.map(|it| json!({"count": it.count, "next": it.next})).into()
}

fn grid(grid: &Grid) -> Value {
    let names = |is_token: bool| -> Value {
        grid.columns.iter().filter(|it| it.is_token == is_token).map(|it| it.name.as_str()).collect()
    };
    let cell = |(column, cell): &(usize, Cell)| {
        let mut entry = json!({"symbol": grid.columns[*column].name, "entries": cell.entries});
        if let Some(mark) = cell.mark {
            entry["mark"] = match mark {
                Mark::Conflict => "conflict".into(),
                Mark::Decided => "decided".into(),
                Mark::Further => "further".into(),
            };
            (entry["overruled"], entry["notes"]) = (json!(cell.overruled), json!(cell.notes));
        }
        entry
    };
    let row = |row: &Row| json!({"label": row.label, "cells": row.cells.iter().map(cell).collect::<Value>()});
    json!({
        "tokens": names(true), "rules": names(false), "rows": grid.rows.iter().map(row).collect::<Value>(),
        "left_out": left_out(grid.left_out.as_ref()),
    })
}

fn item_sets(items: &Items) -> Value {
    let item = |it: &ShownItem| {
        json!({
            "text": it.text, "production": it.production, "position": it.position, "kernel": it.is_kernel,
            "lookaheads": it.lookaheads, "target": it.target,
        })
    };
    let set = |it: &ItemSet| json!({"state": it.state, "items": it.items.iter().map(item).collect::<Value>(), "left_out": it.left_out});
    json!({
        "states": items.sets.iter().map(set).collect::<Value>(), "lookaheads": items.lookaheads,
        "left_out": left_out(items.left_out.as_ref()),
    })
}
