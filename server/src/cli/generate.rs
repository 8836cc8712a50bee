//! `lr-lsp generate`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use grammar_analysis::export::{Offer, Refusal};
use grammar_analysis::problem::Finding;
use grammar_analysis::wording::stopped;
use grammar_analysis::{Analysis, Code, Severity, SourceFile, checks, export, wording};
use grammar_core::{Budget, Cancel};

use super::input::Input;
use super::{Status, complain, print_data, print_json};
use crate::saving;
use crate::show::exported;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The grammar; `-` is standard input, read as .lr
    file: PathBuf,
    #[arg(long, value_enum)]
    to: Target,
    /// Parse this rule in place of the start symbol
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Leave the scanner and the typed tree out of a Rust module
    #[arg(long)]
    tokens_only: bool,
    /// Write them even for a grammar so large that they would be left out
    #[arg(long, conflicts_with = "tokens_only")]
    tree: bool,
    /// For a build.rs: write to NAME.rs or NAME.json in OUT_DIR, and tell Cargo which files were read
    #[arg(long)]
    build_script: bool,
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
    let (text, warning) = match arguments.to {
        Target::Json => (exported::as_json(&analysis, &tables) + "\n", None),
        Target::Rust => {
            let offer = match (arguments.tokens_only, arguments.tree) {
                (true, _) => Offer::TokensOnly,
                (_, true) => Offer::Tree,
                _ => Offer::TreeIfHarmless,
            };
            match export::as_rust(analysis.model(), &tables, offer, &budget) {
                Ok(module) => (module.text, module.omission),
                Err(Refusal { span, message }) => {
                    complain(&format!("{}: {message}", input.place(&analysis, span)));
                    return Ok(Status::Errors);
                }
            }
        }
    };
    let warning = warning.map(|reason| format!("the module has no scanner and no typed tree: {reason}"));
    if arguments.build_script {
        return write_for_cargo(arguments, &analysis, &text, warning);
    }
    warning.inspect(|warning| _ = complain(warning));
    Ok(match arguments.to {
        Target::Json => print_json(&text.trim_end()),
        Target::Rust => print_data(&text),
    })
}

fn write_for_cargo(
    arguments: &Arguments,
    analysis: &Analysis,
    text: &str,
    warning: Option<String>,
) -> Result<Status, String> {
    let folder =
        std::env::var_os("OUT_DIR").ok_or("`--build-script` needs OUT_DIR, which Cargo sets for a build.rs")?;
    let name = arguments.file.file_name().unwrap_or_default();
    let extension = if matches!(arguments.to, Target::Rust) { "rs" } else { "json" };
    let path = Path::new(&folder).join(name).with_extension(extension);
    let is_read = |(_, file): (_, &Arc<SourceFile>)| same_file::is_same_file(file.path(), &path).unwrap_or(false);
    let written = match analysis.sources().files().any(is_read) {
        true => Err("it is a file of the grammar".to_owned()),
        false => saving::write(&path, text.as_bytes()),
    };
    written.map_err(|reason| format!("cannot write {}: {reason}", path.display()))?;
    let read = analysis.sources().files().map(|(_, file)| file.path().to_owned()).chain(std::env::current_exe());
    // A line end in a name would start another instruction. Cargo takes the missing file that is left as changed.
    let lines =
        read.map(|path| format!("cargo:rerun-if-changed={}\n", path.to_string_lossy().replace(['\n', '\r'], " ")));
    Ok(print_data(&lines.chain(warning.map(|it| format!("cargo:warning={it}\n"))).collect::<String>()))
}
