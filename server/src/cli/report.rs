//! `lr-lsp report`

use std::path::PathBuf;

use grammar_analysis::wording::states::States;
use grammar_analysis::wording::stopped;
use grammar_analysis::{checks, wording};
use grammar_core::remedy::Remedies;
use grammar_core::{Budget, Cancel, Method};

use super::input::Input;
use super::{Status, print_text};
use crate::show;
use crate::show::report::Report;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The grammar; `-` is standard input, read as .lr
    file: PathBuf,
    #[arg(long, value_enum, default_value = "text")]
    format: ReportFormat,
    /// Give the ACTION and GOTO table and the item sets of this method, in place of the grammar's own
    #[arg(long, value_parser = super::tables::method())]
    method: Option<Method>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum ReportFormat {
    Text,
    /// One page, with railroad diagrams and links
    Html,
    /// The automaton, for Graphviz
    Dot,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, String> {
    let input = Input::read(&arguments.file)?;
    let Some(analysis) = input.analysis_with_tables()? else { return Ok(Status::Errors) };
    let (cancel, given_up) = (Cancel::default(), |stop| format!("the automaton of {} {}", input.name, stopped(stop)));
    let budget = Budget::new(&cancel);
    let (Some(table), Some(summary)) =
        (analysis.derived().table(&budget).map_err(given_up)?, checks::all(&analysis, &budget).summary)
    else {
        return Ok(Status::Errors);
    };
    let needs_causes = arguments.format != ReportFormat::Dot && summary.shift_reduce + summary.reduce_reduce > 0;
    let explain = || analysis.explainer().explain(input.settings(&mut Vec::new()).search, &cancel, &mut |_, _| {});
    let explanations = needs_causes.then(explain).transpose().map_err(given_up)?.unwrap_or_default();
    let (searched, places) =
        (Remedies::new(explanations.clone(), Vec::new()), checks::by_place(analysis.model(), &explanations));
    let causes =
        places.into_iter().map(|it| checks::explained(analysis.model(), table, &searched, it, &budget)).collect();
    let (title, summary) = (input.name.clone(), show::figures(summary).join(", "));
    let report = Report {
        analysis: &analysis,
        title,
        summary,
        table,
        states: States::of(analysis.model(), table),
        causes,
        unexplained: wording::unexplained(&explanations),
        method: arguments.method,
        budget: &budget,
    };
    Ok(print_text(&match arguments.format {
        ReportFormat::Text => report.text(),
        ReportFormat::Html => report.page(),
        ReportFormat::Dot => report.dot(),
    }))
}
