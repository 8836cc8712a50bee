//! The command line: one file for each subcommand.

mod check;
mod classify;
mod convert;
mod diff;
mod explain;
mod fix;
mod fmt;
mod generate;
mod in_place;
mod includers;
mod input;
mod output;
mod parse;
mod render;
mod report;
mod sarif;
mod sentences;
mod sets;
mod tables;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand, ValueEnum};
use grammar_syntax::visible;

use self::output::{complain, print_coloured, print_data, print_encoded, print_json, print_text};

/// A language server and checker for LR grammars: .lr, yacc and Bison files.
///
/// With no subcommand, it serves the Language Server Protocol on standard input and output.
#[derive(Parser)]
#[command(name = "lr-lsp", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    /// Serve the Language Server Protocol (the default)
    #[arg(long)]
    stdio: bool,
    /// End the server when this process, its editor, has ended
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process_id: Option<u32>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Report errors, useless rules and conflicts
    Check(check::Arguments),
    /// Show nullable, FIRST and FOLLOW for each rule
    Sets(sets::Arguments),
    /// Say which parsing methods a grammar fits, and how many states each needs
    Classify(classify::Arguments),
    /// Print the ACTION and GOTO table, the item sets and the LL(1) table
    Tables(tables::Arguments),
    /// Explain each conflict, with examples and checked fixes
    Explain(explain::Arguments),
    /// Apply the safe fixes for conflicts, until none is left
    Fix(fix::Arguments),
    /// Say what an edit did: conflicts added and removed, and input gained, lost and regrouped
    Diff(diff::Arguments),
    /// Try input on a grammar
    Parse(parse::Arguments),
    /// Make up inputs from a grammar
    Sentences(sentences::Arguments),
    /// Format grammars in place
    Fmt(fmt::Arguments),
    /// Translate a grammar into .lr, or into plain Bison
    Convert(convert::Arguments),
    /// Write parse tables, or a Rust parser
    Generate(generate::Arguments),
    /// List productions, cross-reference, sets, states, tables and conflicts
    Report(report::Arguments),
    /// Print a script that completes this program's arguments in a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

/// The exit status. The worst of several is the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine = 0,
    /// The grammar or the input has errors.
    Errors = 1,
    /// Wrong usage, or a file that cannot be read.
    Trouble = 2,
}

pub fn run() -> ExitCode {
    let arguments = arguments();
    let Some(command) = arguments.command else { return crate::lsp::serve(arguments.client_process_id) };
    let outcome = match command {
        Command::Check(arguments) => Ok(check::run(&arguments)),
        Command::Sets(arguments) => sets::run(&arguments),
        Command::Classify(arguments) => classify::run(&arguments),
        Command::Tables(arguments) => tables::run(&arguments),
        Command::Parse(arguments) => parse::run(&arguments),
        Command::Sentences(arguments) => sentences::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Diff(arguments) => diff::run(&arguments),
        Command::Report(arguments) => report::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "lr-lsp", &mut script);
            Ok(print_data(&String::from_utf8_lossy(&script)))
        }
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Fix(arguments) => Ok(fix::run(&arguments)),
        Command::Fmt(arguments) => Ok(fmt::run(&arguments)),
    };
    ExitCode::from(outcome.unwrap_or_else(|message| complain(&message)) as u8)
}

/// Clap quotes a wrong argument as it is, so it is asked again with arguments that are fit to print.
fn arguments() -> Arguments {
    Arguments::try_parse().unwrap_or_else(|error| {
        let shown = std::env::args_os().map(|it| visible::line(&it.to_string_lossy()).into_owned());
        Arguments::try_parse_from(shown).err().unwrap_or(error).exit()
    })
}
