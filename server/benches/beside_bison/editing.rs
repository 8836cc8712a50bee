//! What a user waits for while editing, and what the server holds.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::{Duration, Instant};

use harness::client::{Client, uri_of};
use serde_json::{Value, json};

use crate::{binary, bison_time, median, megabytes, quietly, run_time, seconds};

const ROUNDS: usize = 15;
const EDITS: usize = 10_000;

/// A grammar with a spare line after its last rule.
struct Session {
    client: Client,
    uri: String,
    line: usize,
    version: i64,
    /// The rule that is used most.
    rule: String,
}

impl Session {
    fn open(file: &Path) -> Session {
        let text = String::from_utf8_lossy(&std::fs::read(file).expect("a readable file")).into_owned();
        let (rules, epilogue) = text.split_at(text.match_indices("\n%%").nth(1).map_or(text.len(), |(at, _)| at));
        let mut uses: BTreeMap<&str, usize> = BTreeMap::new();
        rules.split_whitespace().for_each(|word| *uses.entry(word).or_default() += 1);
        let (mut client, uri) = (Client::start(&binary(), json!({"capabilities": {}})), uri_of(file));
        client.open(&uri, &format!("{rules}\n\n{epilogue}"));
        let outline = client.request("textDocument/documentSymbol", json!({"textDocument": {"uri": uri}}));
        let names =
            outline.as_array().into_iter().flatten().filter(|it| it["kind"] == 12).filter_map(|it| it["name"].as_str());
        let rule = names.max_by_key(|name| uses.get(name)).expect("a rule").to_owned();
        Session { client, uri, line: rules.matches('\n').count() + 1, version: 1, rule }
    }

    fn type_line(&mut self, text: &str) {
        self.version += 1;
        let range =
            json!({"start": {"line": self.line, "character": 0}, "end": {"line": self.line, "character": 9999}});
        self.client.change(&self.uri, self.version, range, text);
    }

    fn type_conflict(&mut self) {
        self.type_line(&format!("{0} : {0} \"probe{1}\" {0} ;", self.rule, self.version));
    }

    fn diagnostics(&mut self) {
        let version = self.version;
        self.client.published(&self.uri, |it| it["version"] == version);
        self.client.take_unclaimed();
    }

    fn ask(&mut self, method: &str) -> Value {
        let position = json!({"line": self.line, "character": self.rule.len() + 4});
        self.client.request(&format!("textDocument/{method}"), json!({"textDocument": {"uri": self.uri}, "position": position, "context": {"includeDeclaration": true, "triggerKind": 1}}))
    }

    fn processor_ticks(&self) -> u64 {
        let status =
            std::fs::read_to_string(format!("/proc/{}/stat", self.client.server.process.id())).unwrap_or_default();
        status.split_whitespace().skip(13).take(2).filter_map(|ticks| ticks.parse::<u64>().ok()).sum()
    }
}

pub(crate) fn measure(file: &Path) {
    let (mut session, mut times) = (Session::open(file), BTreeMap::<&str, Vec<f64>>::new());
    let mut note = |name, time| times.entry(name).or_default().push(time);
    for round in 0..ROUNDS {
        note("bison", bison_time(file));
        note("check", run_time(quietly(binary(), &["check", "--no-examples"], file)));
        let start = Instant::now();
        session.type_conflict();
        assert!(session.ask("hover").is_object());
        note("hover behind an edit", start.elapsed().as_secs_f64());
        session.diagnostics();
        note("keystroke to conflict", start.elapsed().as_secs_f64());
        for (name, method) in
            [("references", "references"), ("completion", "completion"), ("outline", "documentSymbol")]
        {
            note(name, seconds(|| assert!(session.ask(method).as_array().is_some_and(|all| !all.is_empty()))));
        }
        // Long enough for the searches to be running when the next keystroke comes.
        std::thread::sleep(Duration::from_millis(250));
        note("keystroke during a search", seconds(|| (session.type_conflict(), session.diagnostics()).1));
        session.type_line("/* */");
        session.diagnostics();
        note("edit in a comment", seconds(|| (session.type_line(&format!("/* {round} */")), session.diagnostics()).1));
    }
    let bison = median(times.remove("bison").unwrap_or_default());
    println!("{}: Bison takes {:.0} ms", file.file_name().unwrap_or_default().display(), bison * 1000.0);
    times.into_iter().for_each(|(name, times)| println!("  {name}: {:.1}x", bison / median(times)));
    memory(file);
}

fn memory(file: &Path) {
    let mut session = Session::open(file);
    let process = session.client.server.process.id();
    let mut sizes = Vec::new();
    for edit in 1..=EDITS {
        if edit % 10 == 0 {
            session.type_conflict()
        } else {
            session.type_line(&format!("/* {edit} */"))
        }
        if edit % 5 == 0 {
            session.diagnostics();
        }
        if edit % (EDITS / 5) == 0 {
            sizes.extend(megabytes(process, "VmRSS:"));
        }
    }
    let peak = megabytes(process, "VmHWM:").unwrap_or_default();
    session.type_line("");
    std::thread::sleep(Duration::from_secs(3));
    let before = session.processor_ticks();
    std::thread::sleep(Duration::from_secs(2));
    println!(
        "  server: {sizes:?} MB over {EDITS} edits, peak {peak} MB; {} ticks in 2 s idle",
        session.processor_ticks() - before
    );
}
