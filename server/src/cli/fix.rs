//! `lr-lsp fix`

use std::path::{Path, PathBuf};

use grammar_analysis::FileId;
use grammar_analysis::fixes::mend_all;
use grammar_analysis::wording::{counted, stopped};
use grammar_core::{Budget, Cancel};

use super::in_place::{check_includes_unchanged, is_stranger, write_back};
use super::includers::outermost_includers;
use super::input::{Input, is_standard_input};
use super::{Status, complain, print_data, print_text};
use crate::show;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The grammars; with `-`, from standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing; print the changes as a unified diff
    #[arg(long)]
    diff: bool,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let mut told = Vec::new();
    let each = arguments
        .files
        .iter()
        .map(|path| fix_file(path, arguments.diff, &mut told).unwrap_or_else(|message| complain(&message)));
    each.max().unwrap_or(Status::Fine)
}

fn fix_file(path: &Path, only_show: bool, told: &mut Vec<String>) -> Result<Status, String> {
    let (input, cancel) = (Input::read(path)?, Cancel::default());
    let name = &input.name;
    if input.file.foreign().is_none() && is_stranger(&input) {
        return Ok(Status::Errors);
    }
    let Some(old) = input.sound_analysis()? else {
        let written = if only_show { Status::Fine } else { write_back(&input, path, input.file.text())? };
        return Ok(written.max(Status::Errors));
    };
    let mended = mend_all(&old, input.settings(told).search, &cancel)
        .map_err(|stop| format!("the automaton of {name} {}", stopped(stop)))?;
    let new = mended.analysis.as_ref().unwrap_or(&old);
    let text = new.sources().file(FileId::ROOT).text();
    if mended.analysis.is_some() {
        // A fix is checked on this grammar alone, and may take out a rule that the other needs.
        if let Some(includer) = outermost_includers(&[&input]).first() {
            complain(&format!("{name} is left alone: its fixes could break {}, which includes it", includer.display()));
            return Ok(Status::Errors);
        }
        check_includes_unchanged(&input, old.sources())?;
    }
    if only_show {
        return Ok(print_data(&show::unified_diff(&input.path_of(&input.file), input.file.text(), text)));
    }
    let written = write_back(&input, path, text)?;
    if is_standard_input(path) {
        return Ok(written);
    }
    let table = new.derived().table(&Budget::new(&cancel)).ok().flatten();
    let left: usize = table.map_or(0, |table| table.stated.iter().sum());
    let mut report: String = mended.titles.iter().map(|title| format!("{name}: {title}\n")).collect();
    report += &match (mended.titles.len(), left) {
        (0, 0) => format!("{name}: no conflicts\n"),
        (_, 0) => format!("{name}: no conflicts are left\n"),
        _ => format!(
            "{name}: no safe fix for {}; `lr-lsp explain` shows what else can be done\n",
            counted(left, "conflict")
        ),
    };
    Ok(print_text(&report))
}
