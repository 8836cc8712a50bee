//! Runs GNU Bison and reads the figures in its report.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

/// The fields of `check`'s summary, and `expect_mismatch`. `None` where Bison builds no automaton.
pub fn figures(grammar: &Path) -> Option<Value> {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let arguments = ["-Wnone", "--skeleton=/dev/null", "--report=state", "--report-file=report"];
    let run = Command::new("bison").args(arguments).arg(grammar).current_dir(&folder).env("LC_ALL", "C").output();
    let errors = run.expect("Bison must be installed").stderr;
    let report = String::from_utf8_lossy(&std::fs::read(folder.path().join("report")).ok()?).into_owned();

    let section = |title: &'static str| {
        let body = report.lines().skip_while(move |line| *line != title).skip(1);
        body.take_while(|line| line.is_empty() || line.starts_with(' ')).filter(|line| !line.is_empty())
    };
    let conflicts = |kind: &str| -> usize {
        let states =
            report.lines().filter(|line| line.starts_with("State ")).filter_map(|line| line.split_once("conflicts: "));
        states
            .flat_map(|(_, counts)| counts.split(", "))
            .filter_map(|count| count.strip_suffix(kind)?.parse::<usize>().ok())
            .sum()
    };
    Some(json!({
        "rules": section("Grammar").filter(|line| !line.contains("$accept:") && !line.contains("| YY_PARSE_")).count(),
        "states": report.lines().filter_map(|line| line.strip_prefix("State ")?.parse::<usize>().ok()).count(),
        "shift_reduce": conflicts(" shift/reduce"),
        "reduce_reduce": conflicts(" reduce/reduce"),
        "useless_nonterminals": section("Nonterminals useless in grammar").count(),
        "useless_rules": section("Rules useless in grammar").count(),
        "never_reduced_rules": section("Rules useless in parser due to conflicts").count(),
        "expect_mismatch": String::from_utf8_lossy(&errors).lines().any(|line| line.contains("error: ") && line.contains(" found, ")),
    }))
}
