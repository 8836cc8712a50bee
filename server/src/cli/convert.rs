//! `lr-lsp convert`

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use grammar_analysis::export::Refusal;
use grammar_analysis::notation::{LR, Notation, YACC};
use grammar_analysis::{export, notation};
use grammar_core::{Budget, Cancel};
use grammar_syntax::import;

use super::input::Input;
use super::{Status, complain, input, print_text};
use crate::files;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The grammar; `-` is standard input
    file: PathBuf,
    #[arg(long, value_enum)]
    to: Target,
    /// The notation of the file, where its name and text do not show it
    #[arg(long, value_enum)]
    from: Option<Source>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Target {
    Lr,
    Bison,
}

#[derive(Clone, Copy, ValueEnum)]
enum Source {
    /// <a> ::= b | <c>
    Bnf,
    /// ISO 14977, or the W3C's
    Ebnf,
    /// <a> ::= b | <c> !
    Multics,
    /// a: b, (c); d.
    Wijngaarden,
    /// a: b symbol, c; d. In one level or two
    Kossmann,
    /// E -> E + T | T
    Textbook,
    Yacc,
    Lr,
}

enum Reading {
    Own(&'static Notation),
    Foreign(import::Notation),
}

fn reading(arguments: &Arguments, text: &str) -> Option<Reading> {
    let has_divider = || text.split(['\n', '\r']).any(|line| line.trim_end() == "%%").then_some(&YACC);
    let is_piped_lr = input::is_standard_input(&arguments.file) && arguments.to == Target::Bison;
    Some(match arguments.from {
        Some(Source::Bnf) => Reading::Foreign(import::Notation::Bnf),
        Some(Source::Ebnf) => Reading::Foreign(import::Notation::Ebnf),
        Some(Source::Multics) => Reading::Foreign(import::Notation::Multics),
        Some(Source::Wijngaarden) => Reading::Foreign(import::Notation::Wijngaarden),
        Some(Source::Kossmann) => Reading::Foreign(import::Notation::Kossmann),
        Some(Source::Textbook) => Reading::Foreign(import::Notation::Textbook),
        None if arguments.file.extension().is_some_and(|it| it == "lalr") => {
            Reading::Foreign(import::Notation::Multics)
        }
        Some(Source::Yacc) => Reading::Own(&YACC),
        Some(Source::Lr) => Reading::Own(&LR),
        None => {
            let named = notation::of_path(&arguments.file).or(is_piped_lr.then_some(&LR));
            named
                .or_else(has_divider)
                .map(Reading::Own)
                .or_else(|| import::Notation::recognise(text).map(Reading::Foreign))?
        }
    })
}

fn warn_of_patterns(file: &impl std::fmt::Display, converted: &str) {
    let patterns = converted.lines().filter(|line| line.starts_with("%token ") && line.ends_with('/'));
    let names: Vec<&str> = patterns.filter_map(|line| line.split_whitespace().nth(1)).collect();
    if !names.is_empty() {
        complain(&format!(
            "{file}: sets of characters became tokens ({}); text that fits several tokens is read as only one, so check for overlap",
            names.join(", ")
        ));
    }
}

fn tell_notes(file: &Path, notes: &[import::Note]) {
    for note in notes {
        let file = note.file.as_ref().map_or(file.to_owned(), |other| file.with_file_name(other));
        complain(&format!("{}:{}: {}", file.display(), note.line, note.message));
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, String> {
    let (name, (text, encoding)) = (arguments.file.display(), input::read_text(&arguments.file)?);
    let unknown = || {
        format!(
            "the notation of {name} is not clear; name it with `--from bnf|ebnf|multics|wijngaarden|kossmann|textbook|yacc|lr`"
        )
    };
    let (text, notation) = match reading(arguments, &text).ok_or_else(unknown)? {
        Reading::Own(notation) => (text, notation),
        Reading::Foreign(notation) => {
            let folder = arguments.file.parent().unwrap_or(Path::new(""));
            let converted = notation.convert(&text, &|file| files::read_regular(&folder.join(file)));
            let converted = converted.inspect(|it| tell_notes(&arguments.file, &it.notes)).map(|it| it.text);
            match converted.inspect(|text| warn_of_patterns(&name, text)) {
                Ok(text) if arguments.to == Target::Lr => return Ok(print_text(&text)),
                Ok(text) => (text, &LR),
                Err(refusal) => {
                    complain(&format!("{name}:{}: {}", refusal.line, refusal.message));
                    return Ok(Status::Errors);
                }
            }
        }
    };
    let input = Input::of_text(&arguments.file, text, encoding, notation);
    let Some(analysis) = input.sound_analysis()? else { return Ok(Status::Errors) };
    let tell = |refusals: &[Refusal]| {
        refusals.iter().for_each(|it| _ = complain(&format!("{}: {}", input.place(&analysis, it.span), it.message)))
    };
    let converted = match arguments.to {
        Target::Lr if notation.is(&LR) => Ok(input.file.text().to_owned()),
        Target::Lr => export::yacc_as_lr(analysis.model()).map_err(|refusal| vec![refusal]),
        Target::Bison => export::as_bison(&analysis, &Budget::new(&Cancel::default()))
            .inspect(|it| tell(&it.notes))
            .map(|it| it.text),
    };
    Ok(converted.inspect_err(|refusals| tell(refusals)).map_or(Status::Errors, |text| print_text(&text)))
}
