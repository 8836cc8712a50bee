//! Control characters in a user's text are shown as marks, and stay as they are in data.

use std::process::Command;

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Editor, Folder, binary, list, repository, text_of};

/// One of each kind. A raw carriage return would end a line of a grammar, so literals get theirs by an escape.
const ODD: &str = "\x1b[31m\x07\x01\x7f\u{85}\u{9b}\u{2028}\u{2029}\u{202e}\u{200f}\u{61c}\u{2066}";

fn assert_harmless(text: &str, source: &dyn std::fmt::Debug) {
    let is_raw = |it: char| (it.is_control() && it != '\n') || (!it.is_ascii() && ODD.contains(it));
    assert!(!text.contains(is_raw), "{source:?} gave {text:?}");
}

/// With a conflict, an unused token, a sample that fails and a rule that is not used.
fn grammar() -> String {
    format!(
        "// {ODD}\n%token T \"t{ODD}\" UNUSED \"u{ODD}\"\n%accept \"x {ODD}\\r\"\n\
         /// About {ODD}\ns : s \"+{ODD}\\r\" s /* {ODD} */ | T | \"x\ty\" | e ;\ne : \"k\" {{ /* {ODD} */ }} ;\nidle : \"{ODD}\" ;\n"
    )
}

#[test]
#[cfg(unix)]
fn no_subcommand_prints_one() {
    let (name, input) = (&format!("g{ODD}\r\nforged.lr"), &format!("in{ODD}\r\nforged"));
    let text = format!("t{ODD} +{ODD}\r t{ODD} +{ODD}\r k");
    let folder = Folder::with(&[
        (name, &grammar()),
        (input, &format!("{text} k {ODD}")),
        ("old.lr", &grammar().replace("| e ;", &format!("| \"gone{ODD}\" ;"))),
        ("bad.lr", &format!("%include \"{ODD}\"\n%define {ODD} a{ODD}\ns : n{ODD} \"{ODD}\" '{ODD}' /{ODD}(/ \"{ODD}")),
        ("a.bnf", &format!("<a{ODD}> ::= \"{ODD}\" <b{ODD}> ?{ODD}")),
        ("lr-lsp.toml", "\"a\\u001b\\r\\nforged\\u202e\" = 1\nbaseline = [\"\\u009b\"]"),
    ]);
    let wrong_flag = format!("--{ODD}\nforged");
    let with_json: [&[&str]; 14] = [
        &["check", name, "bad.lr", input, ODD],
        &["check", name, "--base", ODD],
        &["sets", name, "--relations"],
        &["sets", name, ODD],
        &["classify", name],
        &["tables", name],
        &["explain", name],
        &["explain", "bad.lr"],
        &["diff", "old.lr", name],
        &["parse", name, "--text", &text, "--trace"],
        &["parse", name, input],
        &["parse", name, input, "--tokens"],
        &["parse", name, input, ODD],
        &["sentences", name, "--start", ODD],
    ];
    let others: [&[&str]; 17] = [
        &["check", name, "--format", "sarif"],
        &["check", &wrong_flag],
        &["diff", "old.lr", name, "--format", "markdown"],
        &["report", name],
        &["report", name, "--format", "html"],
        &["report", name, "--format", "dot"],
        &["sentences", name, "--format", "json"],
        &["generate", name, "--to", "rust"],
        &["generate", name, "--to", "rust", "--force"],
        &["generate", name, "--to", "json", "--force"],
        &["convert", "bad.lr", "--to", "bison"],
        &["convert", input, "--to", "lr", "--from", "abnf"],
        &["fmt", "--check", name, "bad.lr"],
        &["fix", name, "bad.lr"],
        &["completions", ODD],
        &["help", ODD],
        &[ODD],
    ];
    let as_json = with_json.map(|it| [it, &["--format", "json"]].concat());
    for arguments in with_json.into_iter().chain(as_json.iter().map(Vec::as_slice)).chain(others) {
        let run = folder.run(arguments);
        let all = run.out + &run.err;
        assert_harmless(&all, &arguments);
        assert!(
            !all.is_empty() && !all.contains("\nforged") && !all.contains("binary file"),
            "{arguments:?} gave {all}"
        );
    }
    assert_harmless(&folder.run(&["convert", "a.bnf", "--to", "lr"]).err, &"convert");

    let help = folder.output(&["--help"]);
    let listed = help.split_once("Commands:\n").unwrap().1.lines().map_while(|it| it.split_whitespace().next());
    for command in listed {
        assert!(with_json.iter().chain(&others).any(|it| it[0] == command), "`{command}` is not tried");
    }
}

#[test]
fn subcommands_have_no_other_way_out() {
    let files = walkdir::WalkDir::new(repository().join("server/src")).into_iter().map(|it| it.unwrap().into_path());
    let writes = |text: String| ["stdout()", "stderr()", "print!(", "println!("].iter().any(|it| text.contains(it));
    let writers: Vec<_> = files.filter(|path| std::fs::read_to_string(path).is_ok_and(writes)).collect();
    assert!(
        writers.len() == 2 && writers.iter().all(|it| it.ends_with("cli/output.rs") || it.ends_with("lsp/mod.rs")),
        "{writers:?}"
    );
}

#[test]
fn colours_are_kept_and_the_users_escapes_are_not() {
    let folder = Folder::with(&[("a.lr", &grammar().replace("[31m", "[5m"))]);
    let mut command = Command::new(binary());
    command.args(["check", "a.lr"]).current_dir(folder.path("")).env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR");
    let out = String::from_utf8(command.output().unwrap().stdout).unwrap();
    assert!(out.contains("\x1b[0m") && out.contains("␛[5m") && !out.contains("\x1b[5m"), "{out:?}");
    assert_harmless(&out.replace('\x1b', ""), &"check");
}

#[test]
fn carets_and_columns_stay_aligned() {
    let folder = Folder::with(&[
        ("a.lr", "s : \"\x1b\u{9b}\u{200f}\u{2028}\" missing ;"),
        ("b.lr", "s : \"\x1b\u{202e}\" | \"\t\" s ;"),
    ]);
    let out = folder.run(&["check", "a.lr"]).out + &folder.output(&["tables", "b.lr"]);
    expect![[r#"
        error[undefined-symbol]: `missing` is neither a token nor a rule
         --> a.lr:1:12
          |
        1 | s : "␛���" missing ;
          |            ^^^^^^^

        a.lr: 1 rule, 5 states, no conflicts, 1 error
        Productions

            0  $accept : s $end
            1  s : "␛�"
            2  s : "␉" s

        ACTION and GOTO, LALR(1)

          state │ "␛�"  "␉"  $end │ s
          ──────┼─────────────────┼───
          0     │ s1    s2        │ 3
          1     │            r1   │
          2     │ s1    s2        │ 4
          3     │            acc  │
          4     │            r2   │
    "#]]
    .assert_eq(&out.lines().take(22).map(|line| format!("{line}\n")).collect::<String>());
}

#[test]
fn data_keeps_its_meaning() {
    let text = format!("s : \"a{ODD}\" ;\n");
    let folder = Folder::with(&[("a.lr", &text)]);
    assert_eq!(folder.pipe(&["fmt", "-"], &text).out, text);
    assert!(folder.output(&["convert", "a.lr", "--to", "lr"]).contains(ODD));
    assert_eq!(folder.json(&["sets", "a.lr"])["symbols"]["s"]["first"][0], format!("\"a{ODD}\""));
    folder.write("sentence", folder.output(&["sentences", "a.lr", "--count", "1"]));
    assert_eq!(folder.json(&["parse", "a.lr", "sentence"])["tree"]["children"][0]["text"], format!("a{ODD}"));
}

/// Util-linux's `script` gives the program a terminal.
#[test]
#[cfg(target_os = "linux")]
fn data_is_marked_on_a_terminal() {
    let folder = Folder::with(&[("a.lr", &format!("s : \"a{ODD}\" ;\n"))]);
    let line = r#""$LR" fmt - < a.lr; "$LR" convert a.lr --to lr; "$LR" sentences a.lr --count 1"#;
    let mut command = Command::new("script");
    command.args(["-qc", line, "/dev/null"]).env("LR", binary()).env("SHELL", "/bin/sh").current_dir(folder.path(""));
    let out = String::from_utf8(command.output().expect("script is installed").stdout).unwrap().replace("\r\n", "\n");
    assert_eq!(out.matches("a␛[31m").count(), 3, "{out:?}");
    assert_harmless(&out, &line);
}

#[test]
fn a_few_do_not_make_a_file_binary() {
    let folder = Folder::with(&[("a.lr", "%token ANY /[^a]/\ns : (ANY | \"\x1b\x1b\x1b\x1b\x01\x02\x03\x04\")* ;")]);
    for input in [&b"\x1b[1mb\x1b[0m\x1b[1mc\x1b[0m"[..], b"\x01\x02\x03\x04\x05", b"one\0two", b"\xe9\x1b\x1b\x1b\x1b"]
    {
        folder.write("input", input);
        assert_eq!(folder.json(&["parse", "a.lr", "input"])["accepted"], true, "{input:?}");
    }
    let mut random = fastrand::Rng::with_seed(0);
    let noise: Vec<u8> = (0..300).map(|_| random.u8(1..)).collect();
    let archive = [&b"name"[..], &[0; 500], &b"text ".repeat(2000)].concat();
    for input in [&b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..], &noise, &archive, &[1; 100]] {
        folder.write("input", input);
        assert!(folder.run(&["parse", "a.lr", "input"]).err.contains("binary file"), "{input:?}");
    }
}

/// All strings but those that are data.
fn shown(value: &Value) -> String {
    const DATA: [&str; 10] =
        ["newText", "filterText", "placeholder", "css", "symbol", "expected", "tokens", "input", "arguments", "data"];
    match value {
        Value::String(text) => text.clone(),
        Value::Array(entries) => entries.iter().map(shown).collect(),
        Value::Object(fields) => {
            fields.iter().filter(|it| !DATA.contains(&it.0.as_str())).map(|it| shown(it.1)).collect()
        }
        _ => String::new(),
    }
}

#[test]
fn an_editor_is_shown_none_and_its_edits_are_exact() {
    let text = grammar().replace("x\ty", "x").replace("\ns : s", "\ns : ‸s");
    let mut editor = Editor::among(&[], "a.lr", &text, json!({ODD: 1}));
    let warning = editor.client.wait(|it| it["method"] == "window/showMessage");
    let diagnostics = editor.client.published(&editor.uri, |it| !list(&it["diagnostics"]).is_empty());
    let mut answers = vec![warning, diagnostics];
    for method in ["hover", "completion", "documentSymbol", "codeAction", "codeLens", "inlayHint"] {
        answers.push(editor.ask(method));
    }
    for view in ["relations", "railroad", "conflict", "state", "tables", "parse"] {
        let answer = editor.command(&format!("lr-lsp.{view}"), json!({"state": 4, "text": format!("t{ODD} {ODD}\r")}));
        assert!(text_of(&answer["text"]).contains('␛'), "{view}: {answer}");
        answers.push(json!([answer["title"], answer["text"], answer["html"], answer["fixes"], answer["errors"]]));
    }
    answers.iter().for_each(|answer| assert_harmless(&shown(answer), answer));
    let is_exact =
        |(title, edited): &(String, String)| title.contains('␛') && edited.contains(&format!("%left \"+{ODD}\\r\""));
    assert!(editor.actions().iter().any(is_exact));
}
