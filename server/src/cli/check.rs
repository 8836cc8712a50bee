//! `lr-lsp check`

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use grammar_analysis::checks::{Checked, Summary};
use grammar_analysis::diff::Baseline;
use grammar_analysis::wording::{counted, stopped};
use grammar_analysis::{Analysis, FileId, Severity, SourceFile, Sources, checks};
use grammar_core::{Budget, Cancel};
use serde_json::{Value, json};

use super::includers::outermost_includers;
use super::input::Input;
use super::{Status, complain, print_coloured, print_json, render, sarif};
use crate::files::real_path;
use crate::report::Report;
use crate::settings::Settings;
use crate::{report, show};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The grammars; `-` is standard input, read as .lr
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Exit with 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// Skip the searches that explain conflicts and find lost input
    #[arg(long)]
    no_examples: bool,
    /// Report only what the grammar lacked at this git revision, and exit with 1 on warnings too
    #[arg(long, value_name = "REV")]
    base: Option<String>,
    /// Also check the grammars that include these files
    #[arg(long)]
    includers: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// For code review services
    Sarif,
}

/// A file to check, and its grammar at `--base` if it was there.
struct Subject {
    input: Input,
    baseline: Option<Baseline>,
}

struct CheckedFile<'a> {
    input: &'a Input,
    summary: Option<Summary>,
    reports: Vec<(Arc<SourceFile>, Report)>,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let mut inputs: Vec<_> = arguments.files.iter().map(|path| (path.clone(), read(path, arguments))).collect();
    if arguments.includers {
        let given: Vec<&Input> = inputs.iter().flat_map(|(_, subject)| subject).map(|it| &it.input).collect();
        let includers = outermost_includers(&given);
        inputs.extend(includers.into_iter().map(|path| (path.clone(), read(&path, arguments))));
    }
    let (subjects, mut told) = (Vec::from_iter(inputs.iter().flat_map(|(_, subject)| subject)), Vec::new());
    let mut checked = check_all(&subjects, arguments, &mut told);
    let includers = includers_of_faulty(&checked, arguments);
    if !includers.is_empty() {
        checked = check_all(&[subjects, includers.iter().collect()].concat(), arguments, &mut told);
    }
    let (mut checked, mut log) = (checked.into_iter(), sarif::Log::new());
    let gravest_allowed =
        if arguments.deny_warnings || arguments.base.is_some() { Severity::Information } else { Severity::Warning };
    let (mut status, mut entries) = (Status::Fine, Vec::new());
    for (path, input) in &inputs {
        if let Err(message) = input {
            status = status.max(complain(message));
            log.add_failure(message);
            entries.push(json!({"path": path.to_string_lossy(), "summary": null, "diagnostics": [], "error": message}));
        } else if let Some(checked) = checked.next() {
            if checked.reports.iter().any(|(_, report)| report.severity < gravest_allowed) {
                status = status.max(Status::Errors);
            }
            match arguments.format {
                Format::Text => status = status.max(print_coloured(&as_text(&checked))),
                Format::Json => entries.push(as_json(&checked)),
                Format::Sarif => log.add_results(checked.input, &checked.reports),
            }
        }
    }
    match arguments.format {
        Format::Text => status,
        Format::Json => status.max(print_json(&json!({"files": entries}))),
        Format::Sarif => status.max(print_json(&log.finish())),
    }
}

fn read(path: &Path, arguments: &Arguments) -> Result<Subject, String> {
    let input = Input::read(path)?;
    let earlier = arguments.base.as_ref().map(|revision| input.sources_at(revision)).transpose()?.flatten();
    Ok(Subject { input, baseline: earlier.map(|sources| Baseline::new(sources, arguments.base.clone())) })
}

/// A file with errors may be only a part of a grammar. Others are spared the look around the disk.
fn includers_of_faulty(checked: &[CheckedFile<'_>], arguments: &Arguments) -> Vec<Subject> {
    let has_error = |file: &&CheckedFile<'_>| file.reports.iter().any(|(_, report)| report.severity == Severity::Error);
    let faulty: Vec<&Input> = checked.iter().filter(has_error).map(|file| file.input).collect();
    let found = if arguments.includers { Vec::new() } else { outermost_includers(&faulty) };
    let is_new = |subject: &Subject| checked.iter().all(|it| it.input.file.path() != subject.input.file.path());
    found.iter().flat_map(|path| read(path, arguments)).filter(is_new).collect()
}

/// Past a limit everything counts as new, which errs on the side of failing.
fn keep_what_is_new(checked: &mut Checked, analysis: &Analysis, baseline: &Baseline) {
    let budget = Budget::new(&Cancel::default());
    match baseline.diff(analysis, &budget).and_then(|diff| diff.new_findings(checked, &budget)) {
        Ok(findings) => checked.findings = findings,
        Err(stop) => _ = complain(&format!("the comparison {}, so all findings are shown", stopped(stop))),
    }
}

/// A file that another of the files includes is judged as part of that grammar, and has no summary of its own.
fn check_all<'a>(subjects: &[&'a Subject], arguments: &Arguments, told: &mut Vec<String>) -> Vec<CheckedFile<'a>> {
    let inputs: Vec<&'a Input> = subjects.iter().map(|it| &it.input).collect();
    let sources: Vec<Arc<Sources>> = inputs.iter().map(|input| Arc::new(input.sources())).collect();
    // Findings go by the name in the `%include`. Behind a link they show only where the includer is reported on.
    let key = |file: &SourceFile| if arguments.includers { real_path(file.path()) } else { file.path().to_owned() };
    let keys: Vec<Vec<PathBuf>> = sources.iter().map(|it| it.files().map(|(_, file)| key(file)).collect()).collect();
    let holds = |grammar: usize, input: usize| keys[grammar].contains(&keys[input][0]);
    let is_root = |input: usize| (0..inputs.len()).all(|other| !holds(other, input) || holds(input, other));
    let settings: Vec<Settings> = inputs.iter().map(|input| input.settings(told)).collect();
    let analyse = |index: usize| {
        let (analysis, cancel) = (Analysis::new(sources[index].clone(), None), Cancel::default());
        if !arguments.no_examples && analysis.model().is_whole() {
            // Where there is no table to search, the findings say so.
            let limits = settings[index].search;
            if let Ok(explanations) = analysis.explainer().explain(limits, &cancel, &mut |_, _| {}) {
                _ = analysis.remedies(&explanations, limits, &cancel, &mut |_, _| {});
            }
        }
        let mut checked = checks::all(&analysis, &Budget::new(&cancel));
        if let Some(baseline) = &subjects[index].baseline {
            keep_what_is_new(&mut checked, &analysis, baseline);
        }
        if index + 1 == inputs.len() {
            // The process is about to end, and freeing the last tables piece by piece would only delay that.
            std::mem::forget(analysis.legacy());
        }
        (ManuallyDrop::new(analysis.into_model()), checked)
    };
    let results: Vec<Option<(_, Checked)>> =
        (0..inputs.len()).map(|index| is_root(index).then(|| analyse(index))).collect();
    let grammars_with = |file: &SourceFile| -> Vec<_> {
        let roots = results.iter().flatten().filter(|(model, _)| model.sources().find(file.path()).is_some());
        roots.map(|(model, checked)| (&**model, &checked.findings[..])).collect()
    };

    let mut shown: Vec<PathBuf> = inputs.iter().map(|input| input.file.path().to_owned()).collect();
    let check = |(index, &input): (usize, &&'a Input)| {
        let mut reports = Vec::new();
        for (id, file) in sources[index].files() {
            if id == FileId::ROOT || !shown.iter().any(|path| path == file.path()) {
                shown.push(file.path().to_owned());
                reports.extend(
                    report::for_file(file, &grammars_with(file), &settings[index])
                        .into_iter()
                        .map(|it| (file.clone(), it)),
                );
            }
        }
        CheckedFile { input, summary: results[index].as_ref().and_then(|(_, checked)| checked.summary), reports }
    };
    inputs.iter().enumerate().map(check).collect()
}

fn as_json(checked: &CheckedFile<'_>) -> Value {
    let summary = checked.summary.map(|summary| {
        let mut figures = json!({
            "rules": summary.rules,
            "states": summary.states,
            "shift_reduce": summary.shift_reduce - summary.silenced,
            "reduce_reduce": summary.reduce_reduce,
            "useless_nonterminals": summary.useless_nonterminals,
            "useless_rules": summary.useless_rules,
            "never_reduced_rules": summary.never_reduced_rules,
        });
        if summary.silenced > 0 {
            figures["silenced_shift_reduce"] = summary.silenced.into();
        }
        figures
    });
    let diagnostics: Vec<Value> =
        checked.reports.iter().map(|(file, report)| render::json(checked.input, file, report)).collect();
    json!({"path": checked.input.path_of(&checked.input.file), "summary": summary, "diagnostics": diagnostics})
}

fn as_text(checked: &CheckedFile<'_>) -> String {
    let by_file = checked.reports.chunk_by(|one, other| Arc::ptr_eq(&one.0, &other.0));
    let shown: Vec<&(Arc<SourceFile>, Report)> =
        by_file.flat_map(|same| report::without_followers(same.iter().collect(), |it| &it.1)).collect();
    let mut text: String = shown.iter().map(|(file, report)| render::text(checked.input, file, report)).collect();
    let mut figures = checked.summary.map(show::figures).unwrap_or_default();
    for severity in [Severity::Error, Severity::Warning] {
        let count = shown.iter().filter(|(_, report)| report.severity == severity).count();
        figures.extend((count > 0).then(|| counted(count, severity.name())));
    }
    if !figures.is_empty() {
        text += &format!("{}: {}\n", checked.input.name, figures.join(", "));
    }
    text
}
