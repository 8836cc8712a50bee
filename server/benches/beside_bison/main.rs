//! Measures the program from outside, beside Bison. Each section prints one table of `docs/performance.md`.

mod changes;
mod conflicts;
mod editing;
mod generated;
mod growth;
mod lalrpop;
mod lrama;
mod parsing;
mod remedies;
mod session;

use std::ffi::OsStr;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use serde_json::Value;

const USAGE: &str = "usage: cargo bench --bench beside_bison -- [editing [FILE.y…] | remedies FILE.y… | changes FILE.y… | lrama FILE.y… | parsing | conflicts FILE.y… | growth [FAMILY…] [COMMAND…]]";

fn binary() -> PathBuf {
    std::env::var_os("LR_LSP").map_or_else(|| env!("CARGO_BIN_EXE_lr-lsp").into(), from_shell)
}

/// Cargo runs a benchmark in its package's folder, not in the shell's.
fn from_shell(path: impl AsRef<Path>) -> PathBuf {
    Path::new(&std::env::var_os("PWD").unwrap_or_default()).join(path)
}

fn median(mut seconds: Vec<f64>) -> f64 {
    seconds.sort_by(f64::total_cmp);
    seconds[seconds.len() / 2]
}

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn quietly(program: impl AsRef<OsStr>, arguments: &[&str], file: &Path) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).arg(file).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

/// A crash must not pass for a quick run. Status 1 only says that the grammar has errors, such as an unmet `%expect`.
fn run_time(mut command: Command) -> f64 {
    seconds(|| {
        let status = command.status().expect("the program is installed");
        assert!(matches!(status.code(), Some(0 | 1)), "{command:?}: {status}");
    })
}

/// What a command prints, which must succeed.
fn output(command: &mut Command) -> String {
    let run = command.output().expect("the program is installed");
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    String::from_utf8_lossy(&run.stdout).into_owned()
}

fn bison_time(file: &Path) -> f64 {
    run_time(quietly("bison", &["-fsyntax-only", "-Wnone"], file))
}

fn json_of(arguments: &[&str], file: &Path) -> Value {
    let run = Command::new(binary()).args(arguments).args(["--format", "json"]).arg(file).output();
    let run = run.expect("the program starts");
    serde_json::from_slice(&run.stdout)
        .unwrap_or_else(|error| panic!("{}: {error}\n{}", file.display(), String::from_utf8_lossy(&run.stderr)))
}

fn print_head(measure: &str, figure: impl Display) {
    println!("\n| {measure} | {figure} |\n|---|---|");
}

fn print_row(measure: &str, figure: impl Display) {
    println!("| {measure} | {figure} |");
}

fn print_machine() {
    let processors = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let bison = Command::new("bison").arg("--version").output().expect("Bison must be installed").stdout;
    println!(
        "{cores} cores of {}; {}",
        model.map_or("an unknown processor", |(_, name)| name),
        String::from_utf8_lossy(&bison).lines().next().unwrap_or_default()
    );
}

fn main() -> ExitCode {
    // Cargo adds `--bench`.
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let section = arguments.next();
    let words: Vec<String> = arguments.collect();
    let files: Vec<PathBuf> = words.iter().map(from_shell).collect();
    let scratch = tempfile::tempdir().expect("a scratch folder");
    print_machine();
    match section.as_deref() {
        None => {
            editing::measure(&[], scratch.path());
            parsing::measure(scratch.path());
        }
        Some("editing") => editing::measure(&files, scratch.path()),
        Some("remedies") if !files.is_empty() => remedies::measure(&files),
        Some("changes") if !files.is_empty() => changes::measure(&files, scratch.path()),
        Some("lrama") if !files.is_empty() => lrama::measure(&files, scratch.path()),
        Some("parsing") if files.is_empty() => parsing::measure(scratch.path()),
        Some("conflicts") if !files.is_empty() => conflicts::measure(&files),
        Some("growth") if words.iter().all(|it| growth::is_name(it)) => {
            if !growth::measure(&words, scratch.path()) {
                return ExitCode::FAILURE;
            }
        }
        Some(_) => {
            eprintln!("{USAGE}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
