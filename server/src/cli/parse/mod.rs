//! `lr-lsp parse`

mod job;

use std::path::PathBuf;

use clap::ValueEnum;
use grammar_analysis::input::{Parsers, Request, Strategy};
use grammar_analysis::{Analysis, wording};

use self::job::Job;
use super::input::{Input, is_standard_input};
use super::{Format, Status, input};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true))]
pub(super) struct Arguments {
    /// The grammar; `-` is standard input, read as .lr
    file: PathBuf,
    /// The files to parse; `-` is standard input. Several get one line each, and a count
    #[arg(group = "source")]
    input: Vec<PathBuf>,
    /// The text to parse
    #[arg(long, group = "source", allow_hyphen_values = true)]
    text: Option<String>,
    /// Parse this rule in place of the start symbol
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Show each step of the LR parser, up to the first error
    #[arg(long)]
    trace: bool,
    /// Show what the scanner saw, in place of the parse
    #[arg(long, conflicts_with = "trace")]
    tokens: bool,
    /// Give a line and a count even for one input, as for several
    #[arg(long, conflicts_with_all = ["trace", "tokens", "text"])]
    brief: bool,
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
    let piped = arguments.input.iter().filter(|it| is_standard_input(it)).count();
    if is_standard_input(&arguments.file) && piped > 0 {
        return Err("the grammar and the input cannot both be standard input".to_owned());
    } else if piped > 1 {
        return Err("standard input can be read only once".to_owned());
    } else if arguments.input.len() > 1 && (arguments.trace || arguments.tokens) {
        return Err("--trace and --tokens take one input".to_owned());
    }
    let grammar = Input::read(&arguments.file)?;
    let only = match &arguments.input[..] {
        [] => Some(("text".to_owned(), arguments.text.clone().unwrap_or_default())),
        [path] if !arguments.brief => Some((input::shown_name(path), input::read_text(path)?.0)),
        _ => None,
    };
    let Some(analysis) = grammar.sound_analysis()? else { return Ok(Status::Errors) };
    let job = Job {
        grammar: &grammar,
        analysis: &analysis,
        request: request(arguments, &analysis)?,
        format: arguments.format,
    };
    match only {
        Some((name, text)) if arguments.tokens => job.tokens(&name, &text),
        Some((name, text)) => job.one(&name, &text),
        None => Ok(job.many(&arguments.input)),
    }
}

fn request(arguments: &Arguments, analysis: &Analysis) -> Result<Request, String> {
    Ok(Request {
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
    })
}
