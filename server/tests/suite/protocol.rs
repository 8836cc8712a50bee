//! The server under clients that hurry, err or vanish.

use std::io::Write;
use std::process::{Command, Stdio};

use harness::client::{Client, frame};
use harness::grammars;
use harness::server::Server;
use serde_json::{Value, json};

use crate::support::{Editor, Folder, binary, fields, list, text_of};

fn at(line: u64, character: u64) -> Value {
    json!({"start": {"line": line, "character": character}, "end": {"line": line, "character": character}})
}

#[test]
fn a_burst_of_edits_and_requests_stays_in_order() {
    let mut editor = Editor::open("s : \"a\" ;\n");
    let mut asked = Vec::new();
    for line in 1..=2000 {
        editor.client.change(&editor.uri, line + 1, at(line as u64, 0), &format!("r{line} : s ;\n"));
        editor.cursor = at(line as u64, 0)["start"].take();
        asked.push(editor.client.send("textDocument/prepareRename", editor.params()));
    }
    for (line, id) in (1..).zip(asked) {
        assert_eq!(
            editor.client.response(id)["result"]["end"],
            json!({"line": line, "character": format!("r{line}").len()})
        );
    }
    let mut shown_version = 0;
    while shown_version < 2001 {
        let published = editor.client.published(&editor.uri, |_| true);
        let version = published["version"].as_u64().unwrap();
        assert!(version >= shown_version, "version {version} came after {shown_version}");
        // Each edit adds one rule that is never used.
        assert_eq!(list(&published["diagnostics"]).len() as u64, version - 1);
        shown_version = version;
    }
}

#[test]
fn positions_count_bytes_for_a_client_that_offers_to() {
    let mut client =
        Client::start(&binary(), json!({"capabilities": {"general": {"positionEncodings": ["utf-8", "utf-16"]}}}));
    client.open("untitled:1", "\x0cs : \"é😀\" x ;");
    client.change("untitled:1", 2, at(0, 14), "y");
    let diagnostic = client.published("untitled:1", |it| it["version"] == 2)["diagnostics"][0].take();
    assert_eq!((&diagnostic["range"]["start"], &text_of(&diagnostic["message"])[..4]), (&at(0, 14)["start"], "`yx`"));
}

#[test]
fn malformed_messages_cost_one_error_each() {
    let mut editor = Editor::open("‸s : \"a\" ;");
    for bytes in
        [&b"Content-Length: 5\r\n\r\n{oops"[..], b"Content-Length: x\r\n\r\n", b"Content-Length: 99999999999\r\n\r\n"]
    {
        editor.client.write(bytes);
        editor.client.wait(|it| it["error"]["code"] == -32700);
    }
    editor.client.write(b"X-Odd: 1\r\ncontent-length: 2\r\n\r\n[]");
    editor.client.wait(|it| it["error"]["code"] == -32600);
    let change =
        json!({"textDocument": {"uri": editor.uri, "version": 2}, "contentChanges": [{"text": "s : \"HALVED\" ;"}]});
    let message = frame(&json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": change}));
    editor.client.write(message.replace("HALVED", "\\ud83d").as_bytes());
    assert!(editor.hover().contains('\u{fffd}'));
    let further_errors: Vec<Value> =
        editor.client.take_unclaimed().into_iter().filter(|it| it.get("error").is_some()).collect();
    assert!(further_errors.is_empty(), "{further_errors:?}");
}

#[test]
fn positions_out_of_range_or_reversed_are_clamped() {
    let mut editor = Editor::open("s : one two ;");
    editor.client.change(&editor.uri, 2, json!({"start": at(0, 11)["start"], "end": at(0, 4)["start"]}), "t");
    editor.client.change(&editor.uri, 3, at(99, 99), " t : ;");
    editor.cursor = at(u32::MAX.into(), u32::MAX.into())["start"].take();
    assert!(editor.ask("hover").is_null());
    assert_eq!(editor.client.published(&editor.uri, |it| it["version"] == 3)["diagnostics"], json!([]));
}

#[test]
fn unknown_documents_and_methods_are_answered() {
    let mut editor = Editor::open("s : ;");
    assert!(editor.ask("hover").is_object());
    editor.uri = "file:///nowhere/never-opened.lr".to_owned();
    editor.client.change(&editor.uri, 2, at(0, 0), "x : ;");
    assert!(editor.ask("hover").is_null());
    let id = editor.client.send("no/such", json!({}));
    assert_eq!(editor.client.response(id)["error"]["code"], -32601);
}

#[test]
fn one_windows_file_has_many_spellings() {
    let mut editor = Editor::open("    ‸");
    editor.client.open("file:///c%3A/My%20Files/a.lr", "s : t ; t : ;");
    editor.uri = "file:///C:/My Files/a.lr".to_owned();
    assert_eq!(fields(&editor.ask("definition"), "uri"), ["file:///c%3A/My%20Files/a.lr"]);
}

#[test]
fn the_exit_status_says_whether_shutdown_came_first() {
    for (shuts_down, status) in [(true, 0), (false, 1)] {
        let mut editor = Editor::open("s : ;");
        if shuts_down {
            editor.client.request("shutdown", Value::Null);
        }
        editor.client.notify("exit", Value::Null);
        assert_eq!(editor.client.server.exit_code(), Some(status));
    }
}

#[test]
fn the_server_ends_when_its_client_vanishes_mid_analysis() {
    let mut editor = editor_mid_analysis();
    editor.client.input = None;
    assert_eq!(editor.client.server.exit_code(), Some(1));
}

#[test]
fn a_client_that_stops_reading_blocks_nothing() {
    let mut server = Server::start(&binary());
    let mut input = server.process.stdin.take().unwrap();
    let mut send = |mut message: Value| {
        message["jsonrpc"] = "2.0".into();
        input.write_all(frame(&message).as_bytes()).unwrap();
    };
    send(json!({"id": 0, "method": "initialize", "params": {"capabilities": {}}}));
    let document = json!({"textDocument": {"uri": "untitled:1", "languageId": "lr", "version": 1, "text": grammars::language(20)}});
    send(json!({"method": "textDocument/didOpen", "params": document}));
    (1..300).for_each(|id| send(json!({"id": id, "method": "textDocument/documentSymbol", "params": document})));
    send(json!({"method": "exit"}));
    assert_eq!(server.exit_code(), Some(1));
}

/// An editor whose server is building an automaton that will outgrow its budget.
fn editor_mid_analysis() -> Editor {
    let text = format!("%token SPARE\n{}", grammars::exploding(40));
    let mut editor = Editor::among(&[("a.y", &text)], "a.y", &text.replacen("top", "‸top", 1), json!({}));
    // What needs no automaton is sent ahead, once that turns out to be slow.
    editor.expect_codes(&["unused-token"]);
    editor
}

#[test]
fn navigation_goes_on_while_the_automaton_explodes() {
    let mut editor = editor_mid_analysis();
    assert!(editor.hover().contains("FIRST"));
    for method in ["definition", "references", "documentSymbol"] {
        assert!(!list(&editor.ask(method)).is_empty(), "{method}");
    }
    assert_eq!(editor.client.take_unclaimed(), [] as [Value; 0], "the answers must come before the analysis ends");
    let diagnostics = editor.expect_codes(&["unused-token", "limit"]);
    assert!(text_of(&diagnostics[1]["message"]).contains("conflicts were not checked"));
}

#[test]
fn a_file_closed_and_deleted_mid_analysis_is_forgotten() {
    let mut editor = editor_mid_analysis();
    let query = json!({"query": "top"});
    assert!(fields(&editor.client.request("workspace/symbol", query.clone()), "name").contains(&"top"));
    std::fs::remove_file(editor.folder.path("a.y")).unwrap();
    editor.client.notify("textDocument/didClose", editor.params());
    editor.expect_codes(&[]);
    assert_eq!(editor.client.request("workspace/symbol", query), json!([]));
}

#[test]
fn output_that_nobody_reads_ends_quietly() {
    let folder = Folder::with(&[("a.y", &grammars::language(400))]);
    let mut command = Command::new(binary());
    let mut child =
        command.arg("sets").arg(folder.path("a.y")).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]));
}

#[test]
fn navigation_does_not_wait_behind_code_actions() {
    let mut editor = Editor::open(&grammars::exploding(40).replacen("top", "‸top", 1));
    let waiting: Vec<i64> = (0..40).map(|_| editor.client.send("textDocument/codeAction", editor.params())).collect();
    assert_eq!(list(&editor.ask("definition")).len(), 40);
    for &id in &waiting {
        editor.client.notify("$/cancelRequest", json!({"id": id}));
    }
    // Each was still waiting for the automaton, or it would have had a result.
    for id in waiting {
        assert_eq!(editor.client.response(id)["error"]["code"], -32800);
    }
}
