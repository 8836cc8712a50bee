//! How long after an edit the diagnostic of a new conflict shows its cause and its first remedy.

use std::path::{Path, PathBuf};
use std::time::Instant;

use serde_json::Value;

use crate::session::Session;
use crate::{bison_time, median, print_head, print_row};

const ROUNDS: usize = 7;
/// How a line of a message begins once the search has a remedy, and once it has ended without one.
const REMEDIES: [&str; 2] = ["remedy: ", "choice: "];
const REFUSALS: [&str; 2] = ["withheld: ", "no remedy: "];

pub(crate) fn measure(files: &[PathBuf]) {
    for file in files {
        print_head("Measure", format!("`{}`", file.file_name().unwrap_or_default().display()));
        print_row("Keystroke to cause and remedy of one new conflict", ratio(file, type_early_reduction));
        print_row("Keystroke to cause and remedy of a new operator", ratio(file, Session::type_conflict));
    }
}

/// After a token of its own, so that the conflict is in one new state whatever the grammar.
fn type_early_reduction(session: &mut Session) {
    let rule = &session.rule;
    session.type_line(&format!(
        r#"{rule} : "probe" "probe a" "probe b" | "probe" probe "probe a" "probe c" ; probe : %empty ;"#
    ));
}

/// Whether a diagnostic about the typed line has a line with one of these beginnings.
fn says(published: &Value, beginnings: &[&str]) -> bool {
    let messages = published["diagnostics"].as_array().into_iter().flatten().filter_map(|it| it["message"].as_str());
    let mut lines = messages.filter(|message| message.contains("\"probe")).flat_map(str::lines);
    lines.any(|line| beginnings.iter().any(|it| line.trim_start().starts_with(it)))
}

/// Bison's time over ours, which includes the pause that the server makes before it searches.
fn ratio(file: &Path, type_edit: fn(&mut Session)) -> String {
    let (mut ours, mut bison) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        bison.push(bison_time(file));
        // A server for each round: it has nothing to reuse from the last, and no search left to run beside Bison.
        let mut session = Session::open(file);
        session.diagnostics();

        let start = Instant::now();
        type_edit(&mut session);
        let version = session.version;
        let has_ended = |it: &Value| it["version"] == version && (says(it, &REMEDIES) || says(it, &REFUSALS));
        let published = session.client.published(&session.uri, has_ended);
        ours.push(start.elapsed().as_secs_f64());
        if !says(&published, &REMEDIES) {
            return "no remedy".to_owned();
        }
    }
    format!("{:.2}×", median(bison) / median(ours))
}
