//! `lr-lsp sentences`

use std::path::PathBuf;

use grammar_analysis::input::{Wanted, sentences};
use grammar_analysis::wording;
use grammar_analysis::wording::stopped;
use grammar_core::{Budget, Cancel};
use serde_json::json;

use super::input::Input;
use super::{Format, Status, complain, print_data, print_json};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The grammar; `-` is standard input, read as .lr
    file: PathBuf,
    /// Give a small set that uses every alternative, in place of random ones
    #[arg(long, conflicts_with_all = ["count", "size"])]
    cover: bool,
    /// How many sentences
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    count: u32,
    /// About how many tokens each may have
    #[arg(long, default_value_t = 20, value_parser = clap::value_parser!(u32).range(..=1_000_000))]
    size: u32,
    /// The same seed gives the same sentences
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Derive from this rule in place of the start symbol
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, String> {
    let input = Input::read(&arguments.file)?;
    let Some(analysis) = input.sound_analysis()? else { return Ok(Status::Errors) };
    let start = arguments.start.as_deref().map(|rule| wording::rule_spelled(analysis.model(), rule)).transpose()?;
    let wanted = if arguments.cover {
        Wanted::Cover
    } else {
        Wanted::Random { count: arguments.count as usize, size: arguments.size as usize }
    };
    let sentences = sentences(&analysis, start, wanted, arguments.seed, &Budget::new(&Cancel::default()));
    let sentences = sentences.map_err(|stop| format!("making up the sentences {}", stopped(stop)))?;
    if sentences.is_empty() {
        complain(
            "no sentence can be written: each is too long, or needs `error`, token 0 or a token that no text gives",
        );
        return Ok(Status::Errors);
    }
    Ok(match arguments.format {
        Format::Json => print_json(&json!({"sentences": sentences})),
        Format::Text => print_data(&(sentences.join("\n") + "\n")),
    })
}
