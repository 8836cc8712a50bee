//! `lr-lsp sets`

use std::path::PathBuf;

use grammar_analysis::names::NameKind;
use grammar_analysis::problem::Finding;
use grammar_analysis::wording::stopped;
use grammar_analysis::{Analysis, checks};
use grammar_core::{Budget, Cancel, Symbol};
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::input::Input;
use super::{Format, Status, complain, print_json, print_text};
use crate::show::relations;

const MAX_LEN: usize = 128 << 20;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The grammar; `-` is standard input, read as .lr
    file: PathBuf,
    /// Show only these symbols
    #[arg(value_name = "SYMBOL")]
    symbols: Vec<String>,
    /// Add van Vliet's eight relations, for tokens too
    #[arg(long)]
    relations: bool,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, String> {
    let input = Input::read(&arguments.file)?;
    let analysis = input.analysis()?;
    let model = analysis.model();
    let sets = analysis
        .derived()
        .sets(&Cancel::default())
        .map_err(|stop| format!("computing the sets of {} {}", input.name, stopped(stop)))?;
    let relations = arguments.relations.then(|| relations::of(&analysis));
    let budget = Budget::new(&Cancel::default());

    let (mut shown, mut text) = (FxHashSet::default(), String::new());
    for symbol in chosen_symbols(&analysis, arguments)? {
        let mut entry = json!({});
        if arguments.format == Format::Text {
            text += &format!("{}\n", model.spell(symbol));
        } else if !shown.insert(model.spell(symbol)) {
            continue;
        }
        if let Some(nonterminal) = symbol.nonterminal() {
            let nullable = analysis.derived().usefulness().is_nullable(symbol);
            let (first, follow) =
                (model.spell_tokens(sets.first(nonterminal)), model.spell_tokens(sets.follow(nonterminal)));
            match arguments.format {
                Format::Json => entry = json!({"nullable": nullable, "first": first, "follow": follow}),
                Format::Text => {
                    let nullable = if nullable { "yes" } else { "no" };
                    text += &format!(
                        "  nullable: {nullable}\n  FIRST:    {}\n  FOLLOW:   {}\n",
                        first.join(" "),
                        follow.join(" ")
                    );
                }
            }
        }
        if let Some(relations) = &relations {
            let rows = relations::rows(&analysis, relations, symbol, &budget);
            let rows = rows.map_err(|stop| {
                format!("listing the relations of {} {}; name fewer symbols", input.name, stopped(stop))
            })?;
            match arguments.format {
                Format::Json => relations::add_to_json(&rows, &mut entry),
                Format::Text => text += &relations::as_text(&rows),
            }
        }
        if arguments.format == Format::Json {
            text += &format!("{}{}:{entry}", if text.is_empty() { "" } else { "," }, Value::from(model.spell(symbol)));
        }
        if text.len() > MAX_LEN {
            let limit = MAX_LEN >> 20;
            return Err(format!(
                "the sets of {} are longer than the limit of {limit} MB; name fewer symbols",
                input.name
            ));
        }
    }
    let status = match arguments.format {
        Format::Json => print_json(&format!("{{\"symbols\":{{{text}}}}}")),
        Format::Text if arguments.relations => print_text(&format!("{text}\n{}", relations::LEGEND)),
        Format::Text => print_text(&text),
    };
    if checks::without_automaton(&analysis).iter().any(Finding::is_error) {
        let fault = if analysis.grammar().production_count() == 0 { "has no rules" } else { "has errors" };
        complain(&format!("{} {fault}; `lr-lsp check` says more", input.name));
        return Ok(status.max(Status::Errors));
    }
    Ok(status)
}

fn chosen_symbols(analysis: &Analysis, arguments: &Arguments) -> Result<Vec<Symbol>, String> {
    let model = analysis.model();
    if arguments.symbols.is_empty() {
        let rules =
            analysis.grammar().nonterminals().map(Symbol::from).filter(|&symbol| model.name_of(symbol).is_some());
        let names =
            model.names().iter().map(|(_, name)| name).filter(|name| name.home.is_some() && arguments.relations);
        let tokens = names
            .filter(|name| matches!(name.kind, NameKind::Token | NameKind::Undefined))
            .filter_map(|name| name.symbol);
        return Ok(rules.chain(tokens).collect());
    }
    let mut symbols = Vec::new();
    for spelling in &arguments.symbols {
        let found = model.symbols_spelled(spelling);
        match found.first() {
            None => return Err(format!("the grammar has no symbol `{spelling}`")),
            Some(symbol) if symbol.token().is_some() && !arguments.relations => {
                return Err(format!(
                    "`{spelling}` is a token, and only rules have these sets; `--relations` covers tokens"
                ));
            }
            Some(_) => symbols.extend(found),
        }
    }
    Ok(symbols)
}
