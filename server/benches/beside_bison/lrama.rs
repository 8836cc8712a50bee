//! A keystroke in a Lrama grammar, beside a run of Lrama, whose program `LRAMA` names.

use std::path::{Path, PathBuf};

use crate::session::Session;
use crate::{median, print_head, print_row, quietly, seconds};

const ROUNDS: usize = 15;
const LRAMA_ROUNDS: usize = 3;

pub(crate) fn measure(files: &[PathBuf], scratch: &Path) {
    let program = std::env::var_os("LRAMA").unwrap_or("lrama".into());
    let (copy, parser) = (scratch.join("g.y"), scratch.join("g.c"));
    for file in files {
        let text = std::fs::read_to_string(file).expect("a readable file");
        std::fs::write(&copy, without_token_macro(&text)).expect("a scratch file");
        let run = || {
            let mut lrama = quietly(&program, &["-o", parser.to_str().expect("a plain path")], &copy);
            seconds(|| assert!(lrama.status().expect("Lrama is installed").success()))
        };
        let theirs = median((0..LRAMA_ROUNDS).map(|_| run()).collect());
        let mut session = Session::open(file);
        let mut keystroke = || {
            let time = seconds(|| {
                session.type_conflict();
                session.conflict();
            });
            session.type_line("");
            session.diagnostics();
            time
        };
        let ours = median((0..ROUNDS).map(|_| keystroke()).collect());
        print_head("Measure", format!("`{}`", file.file_name().unwrap_or_default().display()));
        print_row("Keystroke to conflict, beside Lrama", format!("{:.0}×", theirs / ours));
    }
}

/// Ruby's build expands `RUBY_TOKEN(NAME)` before it runs Lrama.
fn without_token_macro(text: &str) -> String {
    let mut pieces = text.split("RUBY_TOKEN(");
    let first = pieces.next().unwrap_or_default();
    std::iter::once(first).chain(pieces.map(|it| it.split_once(')').map_or(it, |(_, rest)| rest))).collect()
}
