//! `lr-lsp generate`

use std::path::PathBuf;

use grammar_analysis::export::ExportedTables;
use grammar_analysis::problem::Finding;
use grammar_analysis::wording::stopped;
use grammar_analysis::{Analysis, Code, Severity, checks, export, wording};
use grammar_core::run::FlatAction;
use grammar_core::{Budget, Cancel, Nonterminal, Symbol, SymbolKind, Token};
use serde_json::{Map, Value, json};

use super::input::Input;
use super::{Status, complain, print_json, print_text};

/// Raised only by a change that an existing driver could misread.
const FORMAT_VERSION: u32 = 1;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The grammar; `-` is standard input, read as .lr
    file: PathBuf,
    #[arg(long, value_enum)]
    to: Target,
    /// Parse this rule in place of the start symbol
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Go on despite errors and unexpected conflicts
    #[arg(long)]
    force: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    /// Tables, for a driver in any language
    Json,
    /// A parser, as one module
    Rust,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, String> {
    let input = Input::read(&arguments.file)?;
    let (analysis, budget) = (input.analysis()?, Budget::new(&Cancel::default()));
    let is_fault = |it: &Finding| {
        let is_doubt = matches!(it.problem.code(), Code::ShiftReduce | Code::ReduceReduce | Code::Limit);
        !arguments.force && (it.is_error() || (is_doubt && it.problem.severity() == Severity::Warning))
    };
    let faults = checks::all(&analysis, &budget).findings.into_iter().filter(is_fault);
    if let Some(fault) = faults.min_by_key(|it| (it.problem.severity(), it.span.key())) {
        let message = wording::diagnostic(analysis.model(), &fault).message;
        complain(&format!("{}: {}", input.place(&analysis, fault.span), message.lines().next().unwrap_or_default()));
        complain("nothing was generated; `lr-lsp check` says more, and `--force` goes on all the same");
        return Ok(Status::Errors);
    }
    let start = arguments.start.as_deref().map(|rule| wording::rule_spelled(analysis.model(), rule)).transpose()?;
    let Some(tables) = export::tables(&analysis, start, &budget)
        .map_err(|stop| format!("the automaton of {} {}", input.name, stopped(stop)))?
    else {
        complain("nothing was generated: the start rule derives no input");
        return Ok(Status::Errors);
    };
    Ok(match arguments.to {
        Target::Json => print_json(&as_json(&analysis, &tables)),
        Target::Rust => print_text(&export::as_rust(analysis.model(), &tables)),
    })
}

fn as_json(analysis: &Analysis, tables: &ExportedTables) -> Value {
    let (model, grammar) = (analysis.model(), analysis.grammar());
    // The added start rule is no part of the tables.
    let rule = |rule: Nonterminal| rule.index() - 1;
    let symbol = |&symbol: &Symbol| match symbol.kind() {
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
        tables.fallbacks.iter().find(|(keyword, _)| *keyword == token).map(|(_, fallback)| fallback.index())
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
    json!({
        "format": "lr-lsp-tables",
        "version": FORMAT_VERSION,
        "tokens": tokens.collect::<Value>(),
        "patterns": tables.patterns.iter().map(|(token, pattern)| json!({"token": token.map(Token::index), "pattern": pattern})).collect::<Value>(),
        "nonterminals": grammar.nonterminals().skip(1).map(|it| json!({"name": model.spell(it)})).collect::<Value>(),
        "productions": productions.collect::<Value>(),
        "states": states.collect::<Value>(),
        "peeks": tables.flat.peeks.iter().map(|it| json!({"actions": by_token(&it.branches), "default": entry(it.contenders[0])})).collect::<Value>(),
    })
}
