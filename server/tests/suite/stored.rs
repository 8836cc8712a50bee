//! What users stored with an earlier release still opens, whole. The files in `../stored` are frozen.

use std::process::Command;

use serde_json::Value;

use crate::support::{Editor, Folder, fields, list, repository, text_of};

const RELEASE: &str = "server/tests/stored/0.1.0";

fn stored(name: &str) -> String {
    std::fs::read_to_string(repository().join(RELEASE).join(name)).unwrap()
}

fn with_example(name: &str) -> Folder {
    Folder::with(&[(name, &stored(&format!("examples/{name}")))])
}

fn with_settings() -> Folder {
    Folder::with(&[("lr-lsp.toml", &stored("settings/lr-lsp.toml")), ("faults.lr", &stored("settings/faults.lr"))])
}

/// A sample that fails is an error, so this also holds the grammars to their input.
#[test]
fn the_examples_open_without_error_and_keep_their_figures() {
    let figures: Value = serde_json::from_str(&stored("figures.json")).unwrap();
    let figures = figures.as_object().unwrap();
    assert_eq!(figures.len(), std::fs::read_dir(repository().join(RELEASE).join("examples")).unwrap().count());
    for (name, released) in figures {
        let run = with_example(name).run(&["check", "--no-examples", "--format", "json", name]);
        assert_eq!((run.status, run.err.as_str()), (0, ""), "{name}: {}", run.out);
        let checked = &run.json()["files"][0];
        assert!(!fields(&checked["diagnostics"], "severity").contains(&"error"), "{checked}");
        // Later releases may add figures.
        for (figure, value) in released.as_object().unwrap() {
            assert_eq!(&checked["summary"][figure], value, "{name}: {figure}");
        }
    }
}

#[test]
fn the_tables_are_exported_as_they_were() {
    let exported = with_example("calculator.lr").output(&["generate", "--to", "json", "calculator.lr"]);
    assert_eq!(exported, stored("calculator.tables.json"));
}

#[test]
#[ignore = "needs Python"]
fn the_driver_runs_the_stored_tables() {
    let accepts = |input: &str| {
        let folder = Folder::with(&[("input", input)]);
        let mut driver = Command::new("python3");
        driver
            .arg(repository().join("examples/driver.py"))
            .arg(repository().join(RELEASE).join("calculator.tables.json"));
        driver.stdin(std::fs::File::open(folder.path("input")).unwrap()).output().unwrap().status.success()
    };
    assert!(accepts("2 * (3 + 4) ^ -1"));
    assert!(!accepts("2 * + 4"));
}

#[test]
fn every_setting_is_taken_and_severities_follow() {
    let run = with_settings().run(&["check", "--no-examples", "--format", "json", "faults.lr"]);
    assert_eq!((run.status, run.err.as_str()), (1, ""));
    let diagnostics = &run.json()["files"][0]["diagnostics"];
    let severity_of = |code: &str| {
        list(diagnostics).iter().find(|it| it["code"] == code).map_or("off", |it| text_of(&it["severity"]))
    };
    assert_eq!(
        ["unreachable-rule", "useless-precedence", "shift-reduce", "redundant-group", "unused-token"].map(severity_of),
        ["error", "warning", "information", "hint", "off"]
    );
}

#[test]
fn the_formatter_follows_the_settings() {
    let run = with_settings().pipe(&["fmt", "-"], "s : a\n| b");
    assert_eq!((run.out.as_str(), run.err.as_str()), ("s:\n  a\n| b\n", ""));
}

#[test]
fn the_search_follows_the_settings() {
    let folder = with_example("dangling-else.lr");
    let causes = || fields(&folder.json(&["explain", "dangling-else.lr"])["conflicts"], "cause").join(" ");
    assert_eq!(causes(), "ambiguous");
    folder.write("lr-lsp.toml", stored("settings/lr-lsp.toml"));
    assert_eq!(causes(), "unknown");
}

#[test]
fn hints_and_lenses_follow_the_settings() {
    let shown = |files: &[(&str, &str)]| {
        let mut editor = Editor::among(files, "a.lr", "«s : \"a\" \"b\" { $1 } ;»\n", Value::Null);
        ["inlayHint", "codeLens"].map(|method| editor.ask(method).as_array().map_or(0, Vec::len))
    };
    assert_eq!(shown(&[]), [0, 1]);
    assert_eq!(shown(&[("lr-lsp.toml", &stored("settings/lr-lsp.toml"))]), [3, 0]);
}
