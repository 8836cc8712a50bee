//! `lr-lsp classify`

use std::path::PathBuf;

use grammar_analysis::notation::method_name;
use grammar_analysis::wording::stopped;
use grammar_analysis::{checks, wording};
use grammar_core::lr::MAX_LOOKAHEAD;
use grammar_core::{Budget, Cancel, Method};
use serde_json::{Map, Value, json};

use super::input::Input;
use super::{Format, Status, print_json, print_text};
use crate::show::known;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The grammar; `-` is standard input, read as .lr
    file: PathBuf,
    /// The greatest k to try for SLR(k) and LALR(k)
    #[arg(long, value_name = "K", default_value_t = 8, value_parser = clap::value_parser!(u8).range(1..=MAX_LOOKAHEAD as i64))]
    max_lookahead: u8,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, String> {
    let input = Input::read(&arguments.file)?;
    let Some(analysis) = input.sound_analysis()? else { return Ok(Status::Errors) };
    let (budget, limit) = (Budget::with_steps(&Cancel::default(), u64::MAX), arguments.max_lookahead.into());
    let further = [Method::Pager, Method::PagerStrong, Method::Canonical];
    let answers = checks::is_ll1(analysis.model(), &budget)
        .and_then(|ll1| Ok((ll1, analysis.derived().classify(limit, &further, &budget)?)));
    let (ll1, classes) = answers.map_err(|stop| format!("classifying {} {}", input.name, stopped(stop)))?;

    if arguments.format == Format::Json {
        let states: Map<String, Value> =
            classes.states.iter().map(|&(method, count)| (method_name(method).to_owned(), known(count))).collect();
        return Ok(print_json(&json!({
            "ll1": known(ll1), "lr0": known(classes.lr0), "slr": known(classes.slr), "lalr": known(classes.lalr),
            "lr1": known(classes.lr1), "states": states,
        })));
    }
    let fits = |answer: Option<bool>| answer.map(|fits| if fits { "yes" } else { "no" }.to_owned());
    let least = |answer: Option<Option<usize>>| {
        answer.map(|k| k.map_or(format!("no, up to k = {limit}"), |k| format!("yes, from k = {k}")))
    };
    let verdicts = [
        ("LL(1)", fits(ll1)),
        ("LR(0)", fits(classes.lr0)),
        ("SLR(k)", least(classes.slr)),
        ("LALR(k)", least(classes.lalr)),
        ("LR(1)", fits(classes.lr1)),
    ];
    let line = |(label, answer): (&str, Option<String>)| {
        format!("  {label:<13} {}\n", answer.as_deref().unwrap_or("unknown: over budget"))
    };
    let states: String = classes
        .states
        .iter()
        .map(|&(method, count)| line((method_name(method), count.map(|it| it.to_string()))))
        .collect();
    Ok(print_text(&format!(
        "{}: {}\n{}states\n{states}",
        input.name,
        wording::class(&classes),
        verdicts.map(line).concat()
    )))
}
