//! The server does only what its client can take, and ends with it.

use std::process::{Command, Stdio};

use expect_test::expect;
use harness::client::Client;
use harness::server::Server;
use serde_json::{Value, json};

use crate::support::{Editor, binary, fields, list, text_of};

#[test]
fn values_from_a_later_protocol_are_ignored() {
    let capabilities = json!({
        "textDocument": {"hover": {"contentFormat": ["asciidoc", "markdown"]}, "foldingRange": {"foldingRangeKind": {"valueSet": ["x"]}}},
        "workspace": {"workspaceEdit": {"failureHandling": "later", "resourceOperations": ["copy"]}, "configuration": "maybe"},
        "general": {"positionEncodings": ["utf-7", "utf-8"]},
    });
    let params = json!({"capabilities": capabilities, "trace": "compact", "rootUri": "no uri", "processId": -1});
    assert_eq!(Client::start(&binary(), params).offered["capabilities"]["positionEncoding"], "utf-8");
}

#[test]
fn a_hover_is_in_the_format_that_the_client_prefers() {
    let hover = |formats: Value| {
        let editor = Editor::open("/// A <b> of a_b, \\ or `c`.\n‸a_list : \"`\" | \"*\" \"\\\\\" ;");
        editor.able_to(json!({"textDocument": {"hover": {"contentFormat": formats}}})).ask("hover")["contents"].take()
    };
    assert_eq!(hover(json!(["markdown", "plaintext"]))["kind"], "markdown");
    let plain = hover(json!(["plaintext", "markdown"]));
    assert_eq!(plain["kind"], "plaintext");
    expect![[r#"
        a_list
          : "`"
          | "*" "\\"

        A <b> of a_b, \ or `c`.

        - Nullable: no
        - FIRST: `"*"` `` "`" ``
        - FOLLOW: `$end`
        - Shortest input: `` "`" ``
        - A start symbol"#]]
    .assert_eq(text_of(&plain["value"]));
}

#[test]
fn diagnostics_leave_out_what_the_client_declines() {
    let marks = |declared: Value| {
        let editor = Editor::open("s : \"a\" | \"a\" ;\nspare : \"b\" ;");
        let mut editor = editor.able_to(json!({"textDocument": {"publishDiagnostics": declared}}));
        let published = editor.client.published(&editor.uri, |_| true).to_string();
        ["relatedInformation", "tags"].map(|field| published.contains(field))
    };
    assert_eq!(marks(json!({})), [true, true]);
    assert_eq!(marks(json!({"relatedInformation": false, "tagSupport": {"valueSet": [2]}})), [false, false]);
}

#[test]
fn an_old_client_gets_the_old_forms() {
    let capabilities = json!({"workspace": {"applyEdit": true}, "textDocument": {"codeAction": {}}});
    let mut editor = Editor::open("%token N\ne : ‸e \"+\" e | N ;").able_to(capabilities);
    let offered = &editor.client.offered["capabilities"];
    assert!(offered["codeActionProvider"] == true && offered["renameProvider"] == true, "{offered}");
    let actions = editor.ask("codeAction");
    assert_eq!(fields(&actions, "command")[0], "lr-lsp.apply");
    let completions = editor.ask("completion");
    assert!(fields(&completions, "label").contains(&"N"));
    assert!(list(&completions).iter().all(|it| it["kind"].as_u64().unwrap() <= 18), "{completions}");
}

#[test]
fn each_lens_has_a_command_that_says_more() {
    let mut editor = Editor::open("%left \"+\"\ne : e \"+\" e | \"n\" ;\n%accept \"n + + n\"\n");
    let mut all = String::new();
    for lens in list(&editor.ask("codeLens")) {
        let command = &lens["command"];
        assert!(
            list(&editor.client.offered["capabilities"]["executeCommandProvider"]["commands"])
                .contains(&command["command"])
        );
        editor.client.request("workspace/executeCommand", command.clone());
        let shown = editor.client.wait(|it| it["method"] == "window/showMessage");
        all += &format!("{}\n  {}\n", text_of(&command["title"]), text_of(&shown["params"]["message"]));
    }
    expect![[r#"
        LR(0) with precedence · 6 states
          lr-lsp: LR(0) with precedence · 6 states; 0 shift/reduce and 0 reduce/reduce conflicts are left. `lr-lsp classify` compares all the methods.
        ✗ fails: rejected
          lr-lsp: sample:1:5: rejected: unexpected `+`; expected "n"
    "#]].assert_eq(&all);
}

#[test]
fn a_message_cannot_hold_a_link() {
    let files = [("lr-lsp.toml", "\"[run](command:x)\" = 1")];
    let mut editor = Editor::among(&files, "a.lr", "s : ;", Value::Null);
    let shown = editor.client.wait(|it| it["method"] == "window/showMessage").to_string();
    assert!(shown.contains("command:x") && !shown.contains("]("), "{shown}");
}

#[test]
fn uris_that_differ_in_query_or_fragment_are_different_documents() {
    let mut editor = Editor::among(&[("t.lr", "%token T"), ("c#/t.lr", "%token T")], "a.lr", "‸s : ;", Value::Null);
    let files = ["a.lr", "a.lr?ref=heads/main", "a.lr#part", "c#/a.lr"].map(|it| editor.folder.uri(it));
    let cells = ["cell:/n.ipynb#one", "cell:/n.ipynb#two"].map(str::to_owned);
    for (number, uri) in files.iter().chain(&cells).enumerate() {
        let tokens = if uri.starts_with("file") { "%include \"t.lr\"" } else { "%token T" };
        editor.client.open(uri, &format!("r{number} : T ;\n{tokens}"));
    }
    for (number, uri) in files.into_iter().chain(cells).enumerate() {
        editor.uri = uri;
        assert!(editor.hover().contains(&format!("r{number}")), "{}", editor.uri);
        assert_eq!(fields(&editor.ask("definition"), "uri"), [&editor.uri]);
        editor.expect_codes(&[]);
    }
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_its_editor_though_its_input_stays_open() {
    for is_on_command_line in [true, false] {
        let mut editor = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
        let mut command = Command::new(binary());
        command.arg("--stdio").args(is_on_command_line.then(|| format!("--clientProcessId={}", editor.id())));
        let params = json!({"capabilities": {}, "processId": (!is_on_command_line).then(|| editor.id())});
        let mut client = Client::of(Server::run(&mut command), params);
        drop(editor.stdin.take());
        editor.wait().unwrap();
        assert_eq!(client.server.exit_code(), Some(1));
    }
}

#[test]
fn an_editor_that_was_never_seen_is_not_missed() {
    let mut client = Client::start(&binary(), json!({"capabilities": {}, "processId": i32::MAX}));
    client.open("untitled:1", "s : t ;");
    client.published("untitled:1", |it| list(&it["diagnostics"]).len() == 1);
}
