//! Follows `docs/tutorial.md`: it writes each block that names a file, and runs each command.

use std::process::Command;

use crate::support::{Folder, binary, repository};

/// Whether `printed` is `shown`, where a line `…` stands for any lines.
fn agrees(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        (["…", rest @ ..], _) => (0..=printed.len()).any(|skipped| agrees(rest, &printed[skipped..])),
        ([line, rest @ ..], [first, others @ ..]) => *line == first.trim_end() && agrees(rest, others),
        _ => shown.is_empty() && printed.is_empty(),
    }
}

/// Standard output and standard error, as a terminal shows them.
fn run(folder: &Folder, place: &str, command: &str) -> String {
    let others = std::env::split_paths(&std::env::var_os("PATH").unwrap()).collect::<Vec<_>>();
    let path = std::env::join_paths([binary().parent().unwrap().to_owned()].into_iter().chain(others)).unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1; {command}")]).current_dir(folder.path(place));
    shell.env("PATH", path).env("RUSTFLAGS", "-Dwarnings").env_remove("CARGO_TARGET_DIR");
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

#[test]
fn each_command_prints_what_the_tutorial_shows() {
    let tutorial = std::fs::read_to_string(repository().join("docs/tutorial.md")).unwrap();
    let (folder, mut place, mut commands) = (Folder::with(&[]), String::new(), Vec::new());
    for block in tutorial.split("```").skip(1).step_by(2) {
        let (head, body) = block.split_once('\n').unwrap();
        match head.split([' ', '=']).collect::<Vec<_>>()[..] {
            [_, "file", name] => folder.write(&format!("{place}{name}"), body),
            [_, "append", name] => {
                let name = format!("{place}{name}");
                folder.write(&name, std::fs::read_to_string(folder.path(&name)).unwrap() + body);
            }
            ["console"] => {
                for step in format!("\n{body}").split("\n$ ").skip(1) {
                    let lines: Vec<&str> = step.lines().collect();
                    if let Some(inner) = lines[0].strip_prefix("cd ") {
                        place += &format!("{inner}/");
                        continue;
                    }
                    let printed = run(&folder, &place, lines[0]);
                    assert!(agrees(&lines[1..], &printed.lines().collect::<Vec<_>>()), "$ {}\n{printed}", lines[0]);
                    commands.push(lines[0].to_owned());
                }
            }
            [""] => {}
            _ => panic!("a block that is not followed: {head}"),
        }
    }
    assert!(commands.last().is_some_and(|last| last.contains("cargo run")), "{commands:?}");
}
