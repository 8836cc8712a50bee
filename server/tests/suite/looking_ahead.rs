//! Errors and recovery under `%lookahead`, and how far a repair must read.

use std::process::Command;

use expect_test::expect;
use serde_json::{Value, json};

use crate::generating::piped;
use crate::support::{Editor, Folder, fields, repository, text_of};

/// What `a` is depends on the third token after it. In brackets, the branch for `x x y` is a dead end.
const FORKED: &str = r#"%lookahead 3
%recover ";"
all : all item ";" | %empty ;
item : p "x" "x" "y" | q "x" "x" "z" | q "x" "x" error "!" | "[" p "w" | "[" q "x" "x" "z" "]" ;
p : "a" ;
q : "a" ;
"#;

/// Each input, with the index of its first bad token and what could have stood there.
const FAULTS: [(&str, usize, &str); 5] = [
    ("a x x ;", 3, r#""y" "z""#),
    ("a x x", 3, r#""y" "z""#),
    ("[ a x x y ] ;", 4, r#""z""#),
    ("[ a x y", 3, r#""x""#),
    ("a x x z ; [ a ]", 7, r#""x" "w""#),
];

fn forked() -> Folder {
    Folder::with(&[("a.lr", FORKED)])
}

#[test]
fn the_error_is_at_the_bad_token_and_recovery_sees_every_branch() {
    let folder = forked();
    let errors = |text: &str, recovery: &str| {
        let out = folder.run(&["parse", "a.lr", "--text", text, "--recovery", recovery]).out;
        let told = out.lines().filter(|it| it.contains("error:") || it.contains("to go on"));
        told.fold(format!("{text} ({recovery})\n"), |all, line| all + "  " + line + "\n")
    };
    let cases = [
        ("a x x ; a x x z ;", "local"),
        ("[ a x x y ] ;", "local"),
        ("[ a x x ] ; a x x", "local"),
        ("a x x w w ! ; a x x y ;", "yacc"),
        ("a x x w w w ; [ a x y ;", "skip"),
        ("a x x y ; ]", "none"),
    ];
    expect![[r#"
        a x x ; a x x z ; (local)
          text:1:7: error: unexpected `;`; expected "y" or "z"
            to go on: insert "y" (one of several repairs)
        [ a x x y ] ; (local)
          text:1:9: error: unexpected `y`; expected "z"
            to go on: replace "y" with "z" (the only local repair found)
        [ a x x ] ; a x x (local)
          text:1:9: error: unexpected `]`; expected "z"
            to go on: insert "z" (the only local repair found)
          text:1:18: error: unexpected end of input; expected "y" or "z"
        a x x w w ! ; a x x y ; (yacc)
          text:1:7: error: unexpected `w`; expected "y" or "z"
            to go on: skip 2 tokens
        a x x w w w ; [ a x y ; (skip)
          text:1:7: error: unexpected `w`; expected "y" or "z"
            to go on: skip 4 tokens
          text:1:21: error: unexpected `y`; expected "x"
            to go on: skip 2 tokens
        a x x y ; ] (none)
          text:1:11: error: unexpected `]`; expected "[", "a" or end of input
    "#]]
    .assert_eq(&cases.map(|(text, recovery)| errors(text, recovery)).concat());
}

#[test]
fn a_trace_a_sample_and_the_playground_show_the_same_token() {
    let parsed = forked().json(&["parse", "a.lr", "--text", "[ a x x y ] ;", "--trace"]);
    assert_eq!(fields(&parsed["trace"], "next").last(), Some(&"\"y\""));

    let mut editor = Editor::open(&format!("{FORKED}%accept \"[ a x x «y» ] ;\"\n"));
    let sample = editor.client.published(&editor.uri, |it| it["diagnostics"] != json!([]))["diagnostics"][0].take();
    assert_eq!(sample["range"], editor.ranges[0], "{sample}");
    let tried = editor.command("lr-lsp.parse", json!({"text": "a x x"}));
    assert_eq!(tried["errors"][0]["expected"], json!(["\"y\"", "\"z\""]));
}

#[test]
fn a_generated_parser_finds_the_same_errors() {
    const MAIN: &str = r#"
        mod parser;
        fn main() {
            for line in std::io::stdin().lines().map(Result::unwrap) {
                let tokens = parser::text::scan(&line).tokens;
                let parsed = parser::parse_tree(&tokens, parser::Recovery::All);
                let first = &parsed.errors[0];
                assert_eq!(parser::parse_text(&line).unwrap_err()[0].expected, first.expected);
                let names: Vec<&str> = first.expected.iter().map(|it| it.name()).collect();
                println!("{} {} {}", first.index, names.join(" "), parsed.tree.is_some());
            }
        }"#;
    let folder = forked();
    folder.write("main.rs", MAIN);
    folder.write("parser.rs", folder.output(&["generate", "a.lr", "--to", "rust"]));
    let built =
        Command::new("rustc").args(["--edition", "2021", "main.rs"]).current_dir(folder.path("")).output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let run = piped(&mut Command::new(folder.path("main")), &FAULTS.map(|it| it.0).join("\n"));
    let line = |(text, index, expected): (&str, usize, &str)| {
        let is_recovered = !folder.json(&["parse", "a.lr", "--text", text])["recovered_tree"].is_null();
        format!("{index} {expected} {is_recovered}\n")
    };
    assert_eq!(String::from_utf8_lossy(&run.stdout), FAULTS.map(line).concat(), "{run:?}");
}

#[test]
#[ignore = "needs Python"]
fn the_python_driver_finds_the_same_errors() {
    let folder = forked();
    folder.write("tables.json", folder.output(&["generate", "a.lr", "--to", "json"]));
    for (text, index, expected) in FAULTS {
        let mut driver = Command::new("python3");
        let run = piped(driver.arg(repository().join("examples/driver.py")).arg(folder.path("tables.json")), text);
        let told = String::from_utf8_lossy(&run.stderr);
        assert!(told.trim_end().ends_with(&format!("token {}; expected {expected}", index + 1)), "{text}: {told}");
    }
}

#[test]
fn decisions_nested_past_the_limit_end_quickly() {
    let level = |depth: usize| {
        let ways: Vec<String> = (0..8).map(|way| format!("p{depth}_{way} \"(\" s{} \"t{way}\"", depth + 1)).collect();
        let markers: String = (0..8).map(|way| format!("p{depth}_{way} : %empty ;\n")).collect();
        format!("s{depth} : {} ;\n{markers}", ways.join(" | "))
    };
    let grammar = format!("%lookahead 16\n{}s4 : \"x\" ;", (0..4).map(level).collect::<String>());
    let folder = Folder::with(&[("a.lr", &grammar)]);
    assert_eq!(folder.json(&["parse", "a.lr", "--text", "((((x t1 t2 t3 t4"])["accepted"], true);
    let error = folder.json(&["parse", "a.lr", "--text", "((((x t1 t2 x"])["errors"][0].take();
    assert_eq!(error["expected"], json!([]), "{error}");
}

#[test]
fn the_end_of_input_is_named_in_words_except_in_json() {
    let (folder, arguments) = (Folder::with(&[("a.lr", "s : \"a\" \"b\"? ;")]), ["parse", "a.lr", "--text", "a a"]);
    assert!(folder.run(&arguments).out.contains("expected \"b\" or end of input\n"));
    assert_eq!(folder.json(&arguments)["errors"][0]["expected"], json!(["\"b\"", "$end"]));
}

/// Each row of the manual's table is the start of the only sentence of a grammar.
#[test]
fn each_repair_must_read_what_the_manual_says() {
    let manual = std::fs::read_to_string(repository().join("docs/input.md")).unwrap();
    let section = manual.split_once("### Local repairs").unwrap().1;
    let rows: Vec<&str> = section.lines().filter_map(|it| it.strip_suffix("` |")?.rsplit('`').next()).collect();
    assert_eq!(rows.len(), 12);
    for row in rows {
        let repair = |words: &str| -> Value {
            let grammar = format!("%token A B C D E F X Y Z\ns : {words} Z | A Y Y Y ;");
            let arguments = ["parse", "a.lr", "--recovery", "local", "--text", "A B C D E F"];
            let mut error = Folder::with(&[("a.lr", &grammar)]).json(&arguments)["errors"][0].take();
            assert_eq!(error["column"], 3, "{row}: {}", text_of(&error["message"]));
            error["repair"].take()
        };
        assert!(repair(row).is_string(), "{row}");
        assert!(repair(row.rsplit_once(' ').unwrap().0).is_null(), "{row}");
    }
}
