//! Files as people really save them, and files that are no grammar.

use serde_json::json;

use crate::support::{Editor, Folder, check, fields, told};

const CLEAN: &str = "/* café */\n%token n\n%%\ne : e '+' e\n  | nn\n  ;\n";

#[test]
fn line_ends_and_encodings_do_not_change_the_result() {
    let utf16 = |unit: fn(u16) -> [u8; 2]| format!("\u{feff}{CLEAN}").encode_utf16().flat_map(unit).collect::<Vec<_>>();
    let variants: [Vec<u8>; 8] = [
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        format!("\u{feff}{CLEAN}").into(),
        CLEAN.chars().map(|it| it as u8).collect(),
        CLEAN.replace("%%", "%%\x0c").into(),
        CLEAN.trim_end().into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    let folder = Folder::with(&[("a.lr", CLEAN)]);
    let clean = folder.check("a.lr");
    assert_eq!(fields(&clean["diagnostics"], "code"), ["shift-reduce", "undefined-symbol"]);
    for variant in variants {
        folder.write("a.lr", &variant);
        assert_eq!(folder.check("a.lr"), clean, "{variant:?}");
    }
}

#[test]
fn what_is_no_text_gets_one_message() {
    let folder = Folder::with(&[("binary.y", "\0\x01\x02"), ("folder.y/inside", ""), ("empty.y", "")]);
    for (name, reason) in [("binary.y", "binary file"), ("folder.y", "a folder"), ("missing.y", "no such file")] {
        let run = folder.run(&["check", name]);
        assert_eq!(run.status, 2);
        assert!(run.err.lines().count() == 1 && run.err.contains(reason), "{}", run.err);
    }
    assert_eq!(
        told(&folder.check("empty.y")),
        "1:1 error syntax: there are no rules here; a rule is written `name : symbols ;`\n"
    );
}

#[test]
fn another_notation_gets_one_notice() {
    for (name, text) in [
        ("contents.lr", "title: Home\n---\nbody: Hello (world)\n"),
        ("score.ly", "{ c' e' g' }\n"),
        ("sum.jison", "%%\ne : e '+' N -> $1 + $3 ;\n"),
        ("jison.y", "%lex\n%%\n\\s+ /* skip */\n/lex\n%%\ne : N ;\n"),
        ("sum.mly", "%start <int> e\n%%\ne: n = N { n }\n"),
        ("menhir.y", "(* Sums *)\n%token <int> N\n%%\ne: n = N { n }\n"),
        ("eco.y", "%implicit_tokens WS\n%%\ne: 'n' ;\n"),
    ] {
        assert_eq!(fields(&check(name, text)["diagnostics"], "code"), ["unsupported-dialect"], "{name}");
    }
}

#[test]
fn yacc_that_bison_refuses_keeps_its_rules() {
    let mut editor = Editor::among(&[], "a.y", "%%\ntop<node>: it‸em = { go(); } ;\n«item»<node>: 'x' ;\n", json!({}));
    editor.expect_codes(&["syntax", "syntax", "syntax"]);
    assert_eq!(editor.ask("definition")[0]["range"], editor.ranges[0]);
}

#[test]
fn every_request_answers_anywhere_in_half_typed_text() {
    const METHODS: &str = "hover definition references documentHighlight documentSymbol foldingRange selectionRange \
        prepareCallHierarchy inlayHint semanticTokens/full semanticTokens/range completion prepareRename rename codeAction \
        formatting rangeFormatting";
    const PIECES: &[&str] =
        &["{", "}", "(", ")", "'", "\"", "%", "%%", "\n", "|", ";", ":", "$1", "[", "é😀", "/*", "?", "expr", " "];
    let mut editor = Editor::among(&[], "a.lr", "", json!({"inlayHints": true}));
    let whole: Vec<char> = (crate::support::example("calc.lr")
        + "u[me] : NAME[n] { $me = $n + $1; } v | ;\nv : \"v\" | ε")
        .chars()
        .collect();
    let mut never_answered: Vec<&str> = METHODS.split_whitespace().collect();
    for seed in 0..150 {
        let (mut random, mut text) = (fastrand::Rng::with_seed(seed), whole.clone());
        for _ in 0..random.usize(..4) {
            let start = random.usize(..text.len());
            text.splice(
                start..(start + random.usize(..12)).min(text.len()),
                PIECES[random.usize(..PIECES.len())].chars(),
            );
        }
        editor.client.change(&editor.uri, seed as i64 + 2, json!(null), &text.iter().collect::<String>());
        for _ in 0..6 {
            let line = random.usize(..38);
            editor.cursor = json!({"line": line, "character": random.usize(..30)});
            editor.ranges =
                vec![json!({"start": editor.cursor, "end": {"line": line, "character": random.usize(..30)}})];
            for method in METHODS.split_whitespace() {
                let id = editor.client.send(&format!("textDocument/{method}"), editor.params());
                let response = editor.client.response(id);
                let (result, error) = (&response["result"], &response["error"]);
                if !result.is_null() && *result != json!([]) {
                    never_answered.retain(|&other| other != method);
                }
                assert!(
                    error.is_null() || error["code"] == -32803,
                    "seed {seed}, {method} at {}: {error}",
                    editor.cursor
                );
            }
        }
        editor.client.take_unclaimed();
    }
    assert!(never_answered.is_empty(), "these found nothing anywhere: {never_answered:?}");
}
