//! `lr-lsp diff`

use std::path::PathBuf;

use grammar_analysis::SourceFile;
use grammar_analysis::diff::Baseline;
use grammar_analysis::wording::stopped;
use grammar_core::compare::Side;
use grammar_core::{Budget, Cancel, Stop};
use grammar_syntax::visible;

use super::input::Input;
use super::{Status, print_json, print_text};
use crate::show::changes::{Listing, json, markdown, text};

#[derive(clap::Args)]
#[command(override_usage = "lr-lsp diff [OPTIONS] <OLD> <NEW>\n       lr-lsp diff [OPTIONS] --base <REV> <FILE>")]
pub(super) struct Arguments {
    /// The old grammar; with --base, the only one
    #[arg(value_name = "OLD")]
    first: PathBuf,
    /// The new grammar
    #[arg(value_name = "NEW", required_unless_present = "base", conflicts_with = "base")]
    second: Option<PathBuf>,
    /// Compare the file with itself at this git revision
    #[arg(long, value_name = "REV")]
    base: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// For a comment on a pull request
    Markdown,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, String> {
    let old = Input::read(&arguments.first)?;
    let second = arguments.second.as_deref().map(Input::read).transpose()?;
    let new = second.as_ref().unwrap_or(&old);
    let sources = match &arguments.base {
        Some(revision) => old.sources_at(revision)?.ok_or_else(|| format!("{} is not in `{revision}`", old.name))?,
        None => old.sources(),
    };
    let (baseline, analysis, cancel) =
        (Baseline::new(sources, arguments.base.clone()), new.analysis()?, Cancel::default());
    let given_up = |stop: Stop| format!("the comparison {}", stopped(stop));
    let diff = baseline.diff(&analysis, &Budget::new(&cancel)).map_err(given_up)?;
    let at_revision = arguments.base.as_ref().map_or_else(String::new, |revision| format!("{revision}:"));
    let Some(effect) = diff.effect(new.settings(&mut Vec::new()).search, &cancel).map_err(given_up)? else {
        let old_error = || Some(format!("{at_revision}{}", old.first_error(diff.old)?));
        let error = new.first_error(diff.new).or_else(old_error).unwrap_or_else(|| "it has no rules".to_owned());
        return Err(format!("a grammar with errors cannot be compared: {error}"));
    };
    let path_of = |side: Side, file: &SourceFile| match side {
        Side::Old => format!("{at_revision}{}", old.path_of(file)),
        Side::New => new.path_of(file),
    };
    let listing = || Listing::of(&diff, &effect, &|side, file| visible::line(&path_of(side, file)).into_owned());
    let printed = match arguments.format {
        Format::Text => print_text(&text::whole(&listing())),
        Format::Markdown => print_text(&markdown::whole(&listing(), &new.name)),
        Format::Json => print_json(&json::whole(&diff, &effect, &path_of)),
    };
    Ok(printed.max(if effect.is_empty() { Status::Fine } else { Status::Errors }))
}
