//! `lr-lsp fmt`

use std::path::{Path, PathBuf};

use grammar_analysis::notation::Layout;
use grammar_syntax::format;

use super::in_place::{is_stranger, write_back};
use super::input::Input;
use super::{Status, complain, print_text};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The grammars; with `-`, from standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let mut told = Vec::new();
    let each = arguments
        .files
        .iter()
        .map(|path| format_file(path, arguments.check, &mut told).unwrap_or_else(|message| complain(&message)));
    each.max().unwrap_or(Status::Fine)
}

fn format_file(path: &Path, only_check: bool, told: &mut Vec<String>) -> Result<Status, String> {
    let input = Input::read(path)?;
    if input.file.foreign().is_none() && is_stranger(&input) {
        return Ok(Status::Errors);
    }
    let (file, name) = (&input.file, &input.name);
    let (text, status) = match (file.foreign(), input.settings(told).format.edits(file, None)) {
        (Some(foreign), _) => {
            complain(&format!("{name} is left alone: it looks like {}", foreign.description()));
            (file.text().to_owned(), Status::Fine)
        }
        (None, _) if file.notation().conventions.layout == Layout::Untouched => {
            complain(&format!("{name} is left alone: lr-lsp does not format {} grammars", file.notation().title));
            (file.text().to_owned(), Status::Fine)
        }
        (None, Err(error)) => {
            let (line, column) = crate::show::line_and_column(file.lines(), error.range.start());
            complain(&format!(
                "{name}:{line}:{column}: not formatted: {}",
                error.flaw.message(&file.text()[error.range])
            ));
            (file.text().to_owned(), Status::Errors)
        }
        (None, Ok(edits)) => (format::Edit::apply_all(file.text(), &edits), Status::Fine),
    };
    let is_changed = text != file.text();
    if only_check {
        return Ok(if is_changed {
            print_text(&format!("{name} is not formatted\n")).max(Status::Errors)
        } else {
            status
        });
    }
    Ok(status.max(write_back(&input, path, &text)?))
}
