//! Runs one subcommand, or the server, within a limit of memory, and says what it took.

use std::fs::File;
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

use harness::client::{Client, uri_of};
use serde_json::{Value, json};

use crate::binary;
use crate::session::{megabytes, processor_ticks};

const LIMITS: [&str; 3] = ["--as=3000000000", "--cpu=20", "--core=0"];
const TICKS_PER_SECOND: f64 = 100.0;

pub(super) struct Usage {
    /// Of the processor, so that other work on the machine counts for little.
    pub(super) seconds: f64,
    pub(super) megabytes: f64,
    pub(super) output: u64,
}

impl Usage {
    pub(super) fn median(runs: &[Usage]) -> Usage {
        let of = |figure: fn(&Usage) -> f64| crate::median(runs.iter().map(figure).collect());
        Usage { seconds: of(|it| it.seconds), megabytes: of(|it| it.megabytes), output: runs[0].output }
    }
}

/// `None` if it crashed, or was ended.
pub(super) fn subcommand(folder: &Path, arguments: &[&str]) -> Option<Usage> {
    let mut command = Command::new("time");
    command.args(["--quiet", "--format=%U %S %M", "--output=usage", "prlimit"]).args(LIMITS).arg(binary());
    let errors = File::create(folder.join("errors")).expect("a scratch file");
    command.args(arguments).current_dir(folder).stdout(Stdio::piped()).stderr(errors);
    let mut process = command.spawn().expect("GNU time is installed");
    let output = io::copy(&mut process.stdout.take().expect("piped"), &mut io::sink()).expect("the output is read");
    let status = process.wait().expect("it is our child");
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).expect("a scratch file");
    // A refusal has status 2, and so has wrong usage, which must not pass for a quick run.
    assert!(!read("errors").contains("Usage:"), "{}", read("errors"));
    let figures: Vec<f64> = read("usage").split_whitespace().filter_map(|it| it.parse().ok()).collect();
    let [user, system, kilobytes] = figures[..] else { return None };
    matches!(status.code(), Some(0..=2)).then_some(Usage {
        seconds: user + system,
        megabytes: kilobytes / 1024.0,
        output,
    })
}

/// Opens the file, hovers on its first rule, and asks for the code actions there and at its first diagnostic.
/// The searches that run meanwhile count too.
pub(super) fn server(file: &Path) -> Option<Usage> {
    std::panic::catch_unwind(|| {
        let (text, uri) = (std::fs::read_to_string(file).expect("a scratch file"), uri_of(file));
        let kinds = json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}});
        let mut client = Client::start(&binary(), json!({"capabilities": {"textDocument": {"codeAction": kinds}}}));
        let process = client.server.process.id();
        crate::output(Command::new("prlimit").arg(format!("--pid={process}")).args(LIMITS));
        client.open(&uri, &text);
        let published = client.published(&uri, |_| true);
        let head = json!({"line": text.lines().position(|line| !line.starts_with('%')), "character": 0});
        let first = published["diagnostics"].as_array().into_iter().flatten().find(|it| it["code"] != "limit");
        let document = json!({"uri": uri});
        let mut answers =
            vec![client.request("textDocument/hover", json!({"textDocument": document, "position": head}))];
        for range in [json!({"start": head, "end": head})].iter().chain(first.map(|it| &it["range"])) {
            let params = json!({"textDocument": document, "range": range, "context": {"diagnostics": []}});
            answers.push(client.request("textDocument/codeAction", params));
        }
        Usage {
            seconds: processor_ticks(process) as f64 / TICKS_PER_SECOND,
            megabytes: megabytes(process, "VmHWM:").expect("the server runs") as f64,
            output: answers.iter().chain([&published]).map(|it: &Value| it.to_string().len() as u64).sum(),
        }
    })
    .ok()
}
