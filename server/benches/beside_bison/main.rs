//! `cargo bench --bench beside_bison -- [FILE.y…]`: times the program from outside, beside Bison, in one run.
//! With no files it uses a generated grammar, and times the parsers too.

mod editing;
mod parsing;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

fn binary() -> PathBuf {
    std::env::var_os("LR_LSP").map_or_else(|| env!("CARGO_BIN_EXE_lr-lsp").into(), PathBuf::from)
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

fn run_time(mut command: Command) -> f64 {
    seconds(|| _ = command.status().expect("the program is installed"))
}

fn bison_time(file: &Path) -> f64 {
    run_time(quietly("bison", &["-fsyntax-only", "-Wnone"], file))
}

/// A line of `/proc/PID/status`, in MB. Linux only.
fn megabytes(process: u32, field: &str) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(
        status.lines().find_map(|line| line.strip_prefix(field))?.split_whitespace().next()?.parse::<u64>().ok()?
            / 1024,
    )
}

fn constructions(file: &Path, scratch: &Path) {
    let (ielr, text) = (scratch.join("ielr.y"), std::fs::read(file).expect("a readable file"));
    std::fs::write(&ielr, [b"%define lr.type ielr\n", &text[..]].concat()).expect("a scratch file");
    let ratio = |_| bison_time(&ielr) / run_time(quietly(binary(), &["check", "--no-examples"], &ielr));
    println!("  check with IELR: {:.1}x", median((0..3).map(ratio).collect()));

    let mut peak = 0;
    let time = seconds(|| {
        let mut process = quietly(binary(), &["classify"], file).spawn().expect("the program starts");
        while process.try_wait().is_ok_and(|status| status.is_none()) {
            peak = megabytes(process.id(), "VmHWM:").unwrap_or(peak);
            std::thread::sleep(Duration::from_millis(2));
        }
    });
    println!(
        "  classify: {:.1} times Bison's LALR time, {peak} MB",
        time / median((0..3).map(|_| bison_time(file)).collect())
    );
}

fn main() {
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let mut files: Vec<PathBuf> =
        std::env::args().skip(1).filter(|it| !it.starts_with("--")).map(PathBuf::from).collect();
    if files.is_empty() {
        parsing::growth(scratch.path());
        parsing::generated(scratch.path());
        files.push(scratch.path().join("generated.y"));
        std::fs::write(&files[0], harness::grammars::language(600)).expect("a scratch file");
    }
    for file in files {
        // Cargo runs a benchmark in its package's folder.
        let file = Path::new(&std::env::var_os("PWD").unwrap_or_default()).join(file);
        editing::measure(&file);
        constructions(&file, scratch.path());
    }
}
