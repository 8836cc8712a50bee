//! The tables of `generate --to json`.

use grammar_analysis::Analysis;
use grammar_analysis::export::{ExportedPattern, ExportedScanner, ExportedTables};
use grammar_analysis::model::ModeChange;
use grammar_core::run::FlatAction;
use grammar_core::{Nonterminal, Symbol, SymbolKind, Token};
use serde_json::{Map, Value, json};

use super::push_list;

/// Raised only by a change that an existing driver could misread, and only for the grammars that need the change.
const PLAIN_VERSION: u32 = 1;
const VERSION_WITH_MODES: u32 = 2;

pub(crate) fn as_json(analysis: &Analysis, tables: &ExportedTables) -> String {
    let (model, grammar) = (analysis.model(), analysis.grammar());
    // The added start rule is no part of the tables.
    let rule = |rule: Nonterminal| rule.index() - 1;
    let symbol = |&symbol: &Symbol| match symbol.kind() {
        SymbolKind::Token(token) if grammar.is_hidden(token) => json!({"token": Token::UNDEFINED.index()}),
        SymbolKind::Token(token) => json!({"token": token.index()}),
        SymbolKind::Nonterminal(nonterminal) => json!({"nonterminal": rule(nonterminal)}),
    };
    let entry = |entry: FlatAction| match entry {
        FlatAction::Error => json!(["error"]),
        FlatAction::Accept => json!(["accept"]),
        FlatAction::Shift(state) => json!(["shift", state]),
        FlatAction::Reduce(production) => json!(["reduce", production]),
        FlatAction::Peek(node) => json!(["peek", node]),
    };
    let by_token = |entries: &[(Token, FlatAction)]| {
        entries.iter().map(|&(token, it)| (token.index().to_string(), entry(it))).collect::<Map<_, _>>()
    };
    let fallback = |token: Token| {
        let place = tables.fallbacks.binary_search_by_key(&token, |&(keyword, _)| keyword);
        place.ok().map(|it| tables.fallbacks[it].1.index())
    };
    let tokens = tables.tokens.iter().map(|(token, texts)| {
        json!({"name": model.spell(*token), "texts": texts, "fallback": fallback(*token), "recover": tables.statement_ends.contains(token)})
    });
    let productions =
        tables.flat.productions.iter().map(
            |&it| json!({"lhs": rule(grammar.lhs(it)), "rhs": grammar.rhs(it).iter().map(symbol).collect::<Value>()}),
        );
    let states = tables.flat.states.iter().map(|row| {
        let gotos: Map<_, _> =
            row.gotos.iter().map(|&(nonterminal, state)| (rule(nonterminal).to_string(), state.into())).collect();
        json!({"actions": by_token(&row.actions), "default": entry(row.default), "gotos": gotos})
    });
    let pattern = |it: &ExportedPattern| {
        let mut entry = json!({"token": it.token.map(Token::index), "pattern": it.source});
        if let Some(closer) = &it.closer {
            (entry["closer"], entry["nested"]) = (closer.as_str().into(), it.is_nested.into());
        }
        entry
    };
    let peeks = tables.flat.peeks.iter();
    let peeks = peeks.map(|it| json!({"actions": by_token(&it.branches), "default": entry(it.contenders[0])}));
    let version = if tables.scanner.is_some() { VERSION_WITH_MODES } else { PLAIN_VERSION };
    let mut all = format!(r#"{{"format":"lr-lsp-tables","version":{version}"#);
    let mut add = |key: &str, entries: &mut dyn Iterator<Item = Value>| {
        all.extend([",\"", key, "\":"]);
        push_list(&mut all, entries);
    };
    add("tokens", &mut { tokens });
    add("patterns", &mut tables.patterns.iter().map(pattern));
    add("nonterminals", &mut grammar.nonterminals().skip(1).map(|it| json!({"name": model.spell(it)})));
    add("productions", &mut { productions });
    add("states", &mut { states });
    add("peeks", &mut { peeks });
    all.extend(tables.scanner.iter().map(|scanner| format!(r#","scanner":{}"#, scanner_as_json(scanner))));
    all + "}"
}

fn scanner_as_json(scanner: &ExportedScanner) -> Value {
    let numbers = |tokens: &[Token]| tokens.iter().map(|it| it.index()).collect::<Value>();
    let change = |change: Option<ModeChange>| match change {
        Some(ModeChange::Enter(mode)) => json!(["enter", mode]),
        Some(ModeChange::Switch(mode)) => json!(["switch", mode]),
        Some(ModeChange::Leave) => json!(["leave"]),
        None => json!(["stay"]),
    };
    let mode = |tokens: &Vec<(Token, Option<ModeChange>)>| {
        tokens.iter().map(|&(token, it)| (token.index().to_string(), change(it))).collect::<Map<_, _>>()
    };
    json!({
        "skips_white_space": scanner.skips_white_space,
        "skipped": numbers(&scanner.skipped),
        "caseless": numbers(&scanner.caseless),
        "modes": scanner.modes.iter().map(mode).collect::<Value>(),
    })
}
