//! Van Vliet's relations for one symbol, as text and as JSON.

use grammar_analysis::Analysis;
use grammar_core::sets::{Relation, Relations};
use grammar_core::{Budget, Nonterminal, Stop, Symbol};
use serde_json::{Value, json};

pub(crate) const LEGEND: &str =
    "* direct: every other symbol is reached through one of these; + holds for the symbol itself\n";

const KEYS: [(Relation, &str); 8] = [
    (Relation::MayContain, "may_contain"),
    (Relation::MayBeContainedIn, "may_be_contained_in"),
    (Relation::MayBeginWith, "may_begin_with"),
    (Relation::MayBeTheBeginOf, "may_be_the_begin_of"),
    (Relation::MayEndWith, "may_end_with"),
    (Relation::MayBeTheEndOf, "may_be_the_end_of"),
    (Relation::MayFollow, "may_follow"),
    (Relation::MayPrecede, "may_precede"),
];

/// Between the symbols that the user has named.
pub(crate) fn of(analysis: &Analysis) -> Relations<'_> {
    let is_unnamed = |rule: Nonterminal| analysis.model().name_of(rule.into()).is_none();
    Relations::of(analysis.grammar(), analysis.derived().usefulness(), is_unnamed)
}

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
    KEYS.into_iter().map(row).collect()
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
