//! Van Vliet's relations for one symbol, as text and as JSON.

use grammar_analysis::sets::{Relation, Relations};
use grammar_analysis::{Analysis, Budget, Stop, Symbol};
use serde_json::{Value, json};

pub(crate) const LEGEND: &str =
    "* direct: every other symbol is reached through one of these; + holds for the symbol itself\n";

pub(crate) struct Row {
    key: &'static str,
    is_reflexive: bool,
    /// Tokens first, each kind sorted; and whether each is direct.
    relatives: Vec<(String, bool)>,
}

pub(crate) fn rows(
    analysis: &Analysis,
    relations: &Relations<'_>,
    symbol: Symbol,
    budget: &Budget,
) -> Result<Vec<Row>, Stop> {
    let row = |(relation, key)| {
        let mut found = relations.relatives(symbol, relation, budget)?;
        found.sort_by_cached_key(|it| (it.symbol.token().is_none(), analysis.model().spell(it.symbol)));
        let relatives = found.iter().map(|it| (analysis.model().spell(it.symbol).into_owned(), it.is_direct)).collect();
        Ok(Row { key, is_reflexive: found.iter().any(|it| it.symbol == symbol), relatives })
    };
    Relation::ALL.into_iter().map(row).collect()
}

pub(crate) fn add_to_json(rows: &[Row], entry: &mut Value) {
    let mut direct = json!({});
    for row in rows {
        entry[row.key] = row.relatives.iter().map(|(spelling, _)| spelling.as_str()).collect();
        direct[row.key] =
            row.relatives.iter().filter(|(_, is_direct)| *is_direct).map(|(spelling, _)| spelling.as_str()).collect();
    }
    entry["direct"] = direct;
    entry["reflexive"] = rows.iter().filter(|row| row.is_reflexive).map(|row| row.key).collect();
}

pub(crate) fn as_text(rows: &[Row]) -> String {
    let line = |row: &Row| {
        let relatives = row
            .relatives
            .iter()
            .map(|(spelling, is_direct)| format!(" {}{spelling}", if *is_direct { "*" } else { "" }));
        format!(
            "{} {}:{}\n",
            if row.is_reflexive { "+" } else { " " },
            row.key.replace('_', " ").replace("the begin ", "the beginning "),
            relatives.collect::<String>()
        )
    };
    rows.iter().filter(|row| !row.relatives.is_empty()).map(line).collect()
}
