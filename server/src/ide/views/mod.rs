//! What the server's commands show. Each view is computed here, so that clients only have to display it.

use grammar_analysis::sets::Relations;
use grammar_analysis::{Budget, Symbol};
use grammar_syntax::TextSize;
use serde_json::{Value, json};

use super::Context;
use super::navigation::symbol_at;
use crate::show::relations;

/// On failure, says why there is nothing to show.
pub(crate) type Command = fn(&Context<'_>, TextSize, &Value) -> Result<Value, String>;

pub(crate) const COMMANDS: &[(&str, Command)] = &[("lr-lsp.relations", symbol_relations)];

/// The symbol under the cursor, or else the rule around it.
fn subject(context: &Context<'_>, offset: TextSize) -> Option<Symbol> {
    let around = || {
        let at = context.project.sources().item_at(context.id, offset)?;
        context.names().spelled_at(at.span(at.item.rule()?.name))
    };
    let name = symbol_at(context, offset).or_else(around)?;
    context.names()[name]
        .symbol
        .or_else(|| context.analysis().model().nonterminals_of(name).first().map(|&it| it.into()))
}

fn symbol_relations(context: &Context<'_>, offset: TextSize, _: &Value) -> Result<Value, String> {
    let (analysis, symbol) = (context.analysis(), subject(context, offset).ok_or("there is no symbol here")?);
    let rows = relations::rows(analysis, &Relations::of(analysis), symbol, &Budget::new(context.cancel));
    let rows = rows.map_err(|stop| format!("listing the relations {stop}"))?;
    let name = analysis.model().spell(symbol);
    let text = format!("{name}\n{}\n{}", relations::as_text(&rows), relations::LEGEND);
    let mut view = json!({"title": format!("Relations of {name}"), "text": text, "symbol": name});
    relations::add_to_json(&rows, &mut view);
    Ok(view)
}
