//! `lr-lsp parse`

use std::path::PathBuf;

use clap::ValueEnum;
use grammar_analysis::input::{Parsers, Request, Strategy, attempt};
use grammar_analysis::wording;
use grammar_analysis::wording::stopped;
use grammar_core::{Budget, Cancel};
use serde_json::json;

use super::input::{Input, is_standard_input};
use super::{Format, Status, input, print_text};
use crate::show::attempt::Tried;
use crate::show::{known, with_fields};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true))]
pub(super) struct Arguments {
    /// The grammar; `-` is standard input, read as .lr
    file: PathBuf,
    /// The file to parse; `-` is standard input
    #[arg(group = "source")]
    input: Option<PathBuf>,
    /// The text to parse
    #[arg(long, group = "source", allow_hyphen_values = true)]
    text: Option<String>,
    /// Parse this rule in place of the start symbol
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Show each step of the LR parser, up to the first error
    #[arg(long)]
    trace: bool,
    /// How to go on after an error
    #[arg(long, value_enum, default_value = "auto")]
    recovery: RecoveryChoice,
    /// Which parsers to ask
    #[arg(long, value_enum, default_value = "both")]
    parser: ParserChoice,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum RecoveryChoice {
    /// Each of the following in turn
    Auto,
    /// Swap, delete, insert or replace a token or two
    Local,
    /// Skip past the next %recover token
    Skip,
    /// Use the rules that hold `error`
    Yacc,
    /// Parse the rest as a fragment of a sentence
    Fragment,
    /// Stop at the first error
    None,
}

#[derive(Clone, Copy, ValueEnum)]
enum ParserChoice {
    Both,
    /// The LR parser, with its conflicts resolved
    Lr,
    /// The general parser, on the rules alone
    General,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, String> {
    if is_standard_input(&arguments.file) && arguments.input.as_deref().is_some_and(is_standard_input) {
        return Err("the grammar and the input cannot both be standard input".to_owned());
    }
    let grammar = Input::read(&arguments.file)?;
    let (name, text) = match &arguments.input {
        Some(path) => (path.display().to_string(), input::read_text(path)?.0),
        None => ("text".to_owned(), arguments.text.clone().unwrap_or_default()),
    };
    let text = text.trim_start_matches('\u{feff}');
    let Some(analysis) = grammar.sound_analysis()? else { return Ok(Status::Errors) };
    let request = Request {
        start: arguments.start.as_deref().map(|rule| wording::rule_spelled(analysis.model(), rule)).transpose()?,
        strategy: match arguments.recovery {
            RecoveryChoice::Auto => Strategy::Auto,
            RecoveryChoice::Local => Strategy::Local,
            RecoveryChoice::Skip => Strategy::Skip,
            RecoveryChoice::Yacc => Strategy::Yacc,
            RecoveryChoice::Fragment => Strategy::Fragment,
            RecoveryChoice::None => Strategy::None,
        },
        parsers: match arguments.parser {
            ParserChoice::Both => Parsers::Both,
            ParserChoice::Lr => Parsers::Lr,
            ParserChoice::General => Parsers::General,
        },
        traces: arguments.trace,
    };
    let attempt = attempt(&analysis, text, request, &Budget::new(&Cancel::default()))
        .map_err(|stop| format!("parsing {name} {}", stopped(stop)))?;
    let tried = Tried::new(&analysis, &attempt, text);
    let place = tried.place_of_loss();
    let output = match arguments.format {
        Format::Text => {
            tried.text(&name, &place.map_or_else(String::new, |place| grammar.place(&analysis, place)), usize::MAX)
        }
        Format::Json => {
            let lost = attempt.loss.as_ref().map(|loss| {
                let in_grammar = place.map(|place| {
                    super::render::located(json!({}), &grammar, analysis.sources().file(place.file), place.range)
                });
                tried.at(
                    &attempt.scanned.range(loss.index),
                    json!({"message": wording::misstep(analysis.model(), loss), "grammar": in_grammar}),
                )
            });
            let flat = json!({
                "accepted": known(attempt.accepted), "in_language": known(attempt.in_language), "ambiguous": known(attempt.ambiguous),
                "errors": tried.errors(), "lost": lost, "trace": tried.trace(usize::MAX), "notes": tried.notes(),
            });
            let parses = attempt.parses.iter().map(|parse| tried.tree(parse).json()).collect::<Vec<_>>().join(",");
            let tree = attempt.tree.as_ref().map_or("null".to_owned(), |tree| tried.tree(tree).json());
            with_fields(&flat, &[("tree", &tree), ("parses", &format!("[{parses}]"))]) + "\n"
        }
    };
    Ok(print_text(&output).max(if attempt.accepted.or(attempt.in_language) == Some(true) {
        Status::Fine
    } else {
        Status::Errors
    }))
}
