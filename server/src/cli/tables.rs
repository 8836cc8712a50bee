//! `lr-lsp tables`

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use grammar_analysis::notation::{method_name, method_named};
use grammar_analysis::tables::{Extent, Numbers};
use grammar_core::{Budget, Cancel, Method};

use super::input::Input;
use super::{Format, Status, print_json, print_text};
use crate::show::tables::{Tables, Wanted, json, text};

/// In each table.
const MAX_ENTRIES: usize = 100_000;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The grammar; `-` is standard input, read as .lr
    file: PathBuf,
    /// Show the ACTION and GOTO table. Without any of these three flags, all are shown
    #[arg(long)]
    action: bool,
    /// Show the item sets, with closures and lookaheads
    #[arg(long)]
    items: bool,
    /// Show the LL(1) table
    #[arg(long)]
    ll1: bool,
    /// Use this method in place of the grammar's own
    #[arg(long, value_parser = method())]
    method: Option<Method>,
    /// Number the states in the order in which a textbook finds them, not as traces and reports do
    #[arg(long)]
    renumber: bool,
    /// Only these states, such as 4,10-20,300-
    #[arg(long, value_delimiter = ',', value_parser = range)]
    states: Vec<RangeInclusive<usize>>,
    /// Only this row of the LL(1) table; may be given several times
    #[arg(long, value_name = "RULE")]
    rule: Vec<String>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn method() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.map(method_name)).try_map(|name| method_named(&name).ok_or("no such method"))
}

fn range(text: &str) -> Result<RangeInclusive<usize>, std::num::ParseIntError> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    Ok(first.parse()?..=if last.is_empty() { usize::MAX } else { last.parse()? })
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, String> {
    let input = Input::read(&arguments.file)?;
    let Some(analysis) = input.analysis_with_tables()? else { return Ok(Status::Errors) };
    let Arguments { action, items, ll1, method, .. } = *arguments;
    // Without a choice of tables, a choice of rows says which are meant.
    let (has_states, has_rules) = (!arguments.states.is_empty(), !arguments.rule.is_empty());
    let is_open = !(action || items || ll1);
    let (means_lr, means_ll1) = (is_open && (has_states || !has_rules), is_open && (has_rules || !has_states));
    let wanted = Wanted {
        action: action || means_lr,
        items: items || means_lr,
        ll1: ll1 || means_ll1,
        method,
        numbers: if arguments.renumber { Numbers::Textbook } else { Numbers::Parser },
        extent: Extent { states: arguments.states.clone(), rules: arguments.rule.clone(), entries: MAX_ENTRIES },
    };
    let tables = Tables::of(&analysis, &wanted, &Budget::new(&Cancel::default()))
        .map_err(|reason| format!("{}: {reason}", input.name))?;
    Ok(match arguments.format {
        Format::Text => print_text(&text::whole(&tables, &text::command_line)),
        Format::Json => print_json(&json::whole(&tables)),
    })
}
