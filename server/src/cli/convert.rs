//! `lr-lsp convert`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::ValueEnum;
use grammar_analysis::export::Refusal;
use grammar_analysis::notation::{LR, Notation, YACC};
use grammar_analysis::problem::Problem;
use grammar_analysis::{Analysis, checks, export, notation, wording};
use grammar_core::{Budget, Cancel};
use grammar_syntax::import;

use super::input::Input;
use super::{Status, complain, input, print_data};
use crate::encoding::Encoding;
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
    /// Make each character of a specification's grammar a token, and pass over no white space
    #[arg(long)]
    scannerless: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Target {
    Lr,
    Bison,
}

#[derive(Clone, Copy, ValueEnum)]
enum Source {
    /// <a> ::= b | <c>, in whichever of the next three styles the text shows
    Bnf,
    /// BNF whose brackets are terminals
    PlainBnf,
    /// <a> ::= [ b ] { <c> } <d>+
    ExtendedBnf,
    /// <a> ::= [ B ] { <c> | D }...
    Sql,
    /// Whichever of the next three the text shows
    Ebnf,
    /// a = b, [c], {d};
    #[value(alias = "wirth")]
    Iso,
    /// A = b [ C ] { "0" … "9" } .
    Go,
    /// [1] a ::= b c? [0-9]+
    W3c,
    /// a = b / 1*3DIGIT
    Abnf,
    /// a: b [c] ','.d+
    Python,
    /// ANTLR 4
    Antlr,
    /// <a> ::= b | <c> !
    Multics,
    /// a: b, (c); d.
    Wijngaarden,
    /// a: b symbol, c; d. In one level or two
    Kossmann,
    /// E -> E + T | T
    Textbook,
    Yacc,
    Lrama,
    Lemon,
    Racc,
    Happy,
    Grmtools,
    Lr,
}

enum Reading {
    Own(&'static Notation),
    Foreign(import::Notation),
}

fn reading(arguments: &Arguments, text: &str) -> Option<Reading> {
    let has_divider = || text.split(['\n', '\r']).any(|line| line.trim_end() == "%%").then_some(&YACC);
    let is_literate = text.split(['\n', '\r']).any(|line| line.strip_prefix('>').is_some_and(|it| it.trim() == "%%"));
    let is_piped_lr = input::is_standard_input(&arguments.file) && arguments.to == Target::Bison;
    Some(match arguments.from {
        Some(Source::Bnf) => Reading::Foreign(import::Notation::Bnf),
        Some(Source::PlainBnf) => Reading::Foreign(import::Notation::PlainBnf),
        Some(Source::ExtendedBnf) => Reading::Foreign(import::Notation::ExtendedBnf),
        Some(Source::Sql) => Reading::Foreign(import::Notation::Sql),
        Some(Source::Ebnf) => Reading::Foreign(import::Notation::Ebnf),
        Some(Source::Iso) => Reading::Foreign(import::Notation::Iso),
        Some(Source::Go) => Reading::Foreign(import::Notation::Go),
        Some(Source::W3c) => Reading::Foreign(import::Notation::W3c),
        Some(Source::Abnf) => Reading::Foreign(import::Notation::Abnf),
        Some(Source::Python) => Reading::Foreign(import::Notation::Python),
        Some(Source::Antlr) => Reading::Foreign(import::Notation::Antlr),
        Some(Source::Multics) => Reading::Foreign(import::Notation::Multics),
        Some(Source::Wijngaarden) => Reading::Foreign(import::Notation::Wijngaarden),
        Some(Source::Kossmann) => Reading::Foreign(import::Notation::Kossmann),
        Some(Source::Textbook) => Reading::Foreign(import::Notation::Textbook),

        Some(Source::Yacc) => Reading::Own(&YACC),
        Some(Source::Lrama) => Reading::Own(&notation::LRAMA),
        Some(Source::Lemon) => Reading::Own(&notation::LEMON),
        Some(Source::Racc) => Reading::Own(&notation::RACC),
        Some(Source::Happy) if is_literate => Reading::Own(&notation::LITERATE_HAPPY),
        Some(Source::Happy) => Reading::Own(&notation::HAPPY),
        Some(Source::Grmtools) => Reading::Own(&notation::GRMTOOLS),
        Some(Source::Lr) => Reading::Own(&LR),
        None => {
            let named = notation::of_path(&arguments.file).or(is_piped_lr.then_some(&LR));
            let by_name = named.map(Reading::Own).or(by_extension(&arguments.file).map(Reading::Foreign));
            by_name
                .or_else(|| has_divider().map(Reading::Own))
                .or_else(|| import::Notation::recognise(text).map(Reading::Foreign))?
        }
    })
}

/// Only for extensions that one notation has to itself.
fn by_extension(file: &Path) -> Option<import::Notation> {
    match file.extension()?.to_str()? {
        "abnf" => Some(import::Notation::Abnf),
        "g4" => Some(import::Notation::Antlr),
        "lalr" => Some(import::Notation::Multics),
        "gram" => Some(import::Notation::Python),
        _ => None,
    }
}

fn tell_notes(file: &Path, notes: &[import::Note]) {
    for note in notes {
        let file = note.file.as_ref().map_or(file.to_owned(), |other| file.with_file_name(other));
        complain(&format!("{}:{}: {}", file.display(), note.line, note.message));
    }
}

/// Patterns may pass a limit only once they are filled in, which loading the result shows.
fn with_load_note(file: &Path, text: String, encoding: Encoding) -> String {
    let analysis = Analysis::new(Arc::new(Input::of_text(Path::new("-"), text.clone(), encoding, &LR).sources()), None);
    let findings = checks::without_automaton(&analysis);
    let Some(finding) = findings.iter().find(|it| matches!(it.problem, Problem::BadPattern(_))) else { return text };
    let reason = wording::diagnostic(analysis.model(), finding).message.replace(char::is_control, " ");
    let note = format!("the result does not load until a pattern is mended, which `lr-lsp check` shows: {reason}");
    complain(&format!("{}: {note}", file.display()));
    format!("// NOTE: {note}\n{text}")
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, String> {
    let (name, (text, encoding)) = (arguments.file.display(), input::read_text(&arguments.file)?);
    let unknown = || {
        let names = Source::value_variants()
            .iter()
            .filter_map(|source| Some(source.to_possible_value()?.get_name().to_owned()));
        format!("the notation of {name} is not clear; name it with `--from {}`", names.collect::<Vec<_>>().join("|"))
    };
    let (text, notation) = match reading(arguments, &text).ok_or_else(unknown)? {
        Reading::Own(_) if arguments.scannerless => {
            return Err(format!("{name} has tokens of its own; leave out `--scannerless`"));
        }
        Reading::Own(notation) => (text, notation),
        Reading::Foreign(notation) => {
            let folder = arguments.file.parent().unwrap_or(Path::new(""));
            let scanning = if arguments.scannerless { import::Scanning::Characters } else { import::Scanning::AsShown };
            let converted = notation.convert(&text, &|file| files::read_regular(&folder.join(file)), scanning);
            let converted = converted.inspect(|it| tell_notes(&arguments.file, &it.notes)).map(|it| it.text);
            match converted {
                Ok(text) if arguments.to == Target::Lr => {
                    return Ok(print_data(&with_load_note(&arguments.file, text, encoding)));
                }
                Ok(text) => (text, &LR),
                Err(refusal) => {
                    complain(&format!("{name}:{}: {}", refusal.line, refusal.message));
                    return Ok(Status::Errors);
                }
            }
        }
    };
    let mut input = Input::of_text(&arguments.file, text, encoding, notation);
    match arguments.from {
        None => input = input.in_its_notation(),
        Some(_) if input.file.foreign().is_none() => input.file = input.file.read_as(notation),
        Some(_) => {}
    }
    convert(&input, arguments.to)
}

fn convert(input: &Input, to: Target) -> Result<Status, String> {
    let Some(analysis) = input.sound_analysis()? else { return Ok(Status::Errors) };
    let tell = |refusals: &[Refusal]| {
        refusals.iter().for_each(|it| _ = complain(&format!("{}: {}", input.place(&analysis, it.span), it.message)))
    };
    let (notation, budget) = (input.file.notation(), Budget::new(&Cancel::default()));
    let converted = match to {
        _ if !notation.is(&LR) && !notation.is(&YACC) => {
            let methods = if to == Target::Bison { YACC.conventions.methods } else { LR.conventions.methods };
            match export::as_plain_lr(&analysis, methods, &budget).inspect(|it| tell(&it.notes)) {
                Ok(plain) if to == Target::Bison => {
                    return convert(&Input::of_text(Path::new("-"), plain.text, input.encoding.clone(), &LR), to);
                }
                plain => plain.map(|it| it.text).map_err(|refusal| vec![refusal]),
            }
        }
        Target::Lr if notation.is(&LR) => Ok(input.file.text().to_owned()),
        Target::Lr => export::yacc_as_lr(analysis.model()).map_err(|refusal| vec![refusal]),
        Target::Bison => export::as_bison(&analysis, &budget).inspect(|it| tell(&it.notes)).map(|it| it.text),
    };
    Ok(converted.inspect_err(|refusals| tell(refusals)).map_or(Status::Errors, |text| print_data(&text)))
}
