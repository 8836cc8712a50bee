//! Settings, and comments that silence a code.

use harness::client::Client;
use serde_json::json;

use crate::support::{Editor, Folder, binary, check, fields, text_of};

const TEXT: &str = "%token SPARE\ns : \"a\" ;\nisland : s ;\n";

#[test]
fn options_set_severities_and_unknown_ones_get_a_message() {
    let options = json!({"diagnostics": {"unused-token": "off", "unreachable-rule": "error"}, "colour": 1});
    let mut editor = Editor::among(&[], "a.lr", TEXT, options);
    assert_eq!(editor.expect_codes(&["unreachable-rule"])[0]["severity"], 1);
    let warning = editor.client.wait(|it| it["method"] == "window/showMessage");
    assert!(text_of(&warning["params"]["message"]).contains("`colour` is not a setting"));
}

#[test]
fn the_editors_configuration_is_fetched_and_followed() {
    let mut client = Client::start(&binary(), json!({"capabilities": {"workspace": {"configuration": true}}}));
    client.open("untitled:1", TEXT);
    for (off, left) in [("unused-token", "unreachable-rule"), ("unreachable-rule", "unused-token")] {
        client.settings = json!({"diagnostics": {off: "off"}});
        client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
        client.published("untitled:1", |it| fields(&it["diagnostics"], "code") == [left]);
    }
}

#[test]
fn settings_that_are_sent_hold_without_waiting_for_an_answer() {
    let mut client = Client::start(&binary(), json!({"capabilities": {"workspace": {"configuration": true}}}));
    client.refused.push("workspace/configuration");
    let settings = json!({"lr-lsp": {"diagnostics": {"unused-token": "off"}}});
    client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
    client.open("untitled:1", TEXT);
    assert_eq!(fields(&client.published("untitled:1", |_| true)["diagnostics"], "code"), ["unreachable-rule"]);
}

#[test]
fn settings_that_are_sent_outlast_an_older_answer_and_an_empty_notice() {
    let mut client = Client::start(&binary(), json!({"capabilities": {"workspace": {"configuration": true}}}));
    let is_question = |it: &serde_json::Value| it["method"] == "workspace/configuration";
    for section in [json!({"diagnostics": {"unused-token": "off"}}), json!(null), json!({})] {
        client.notify("workspace/didChangeConfiguration", json!({"settings": {"lr-lsp": section}}));
    }
    // Only the question from the start is answered, and that with no settings.
    client.wait(is_question);
    client.refused.push("workspace/configuration");
    for _ in 0..3 {
        client.wait(is_question);
    }
    client.request("workspace/symbol", json!({"query": ""}));
    client.open("untitled:1", TEXT);
    assert_eq!(fields(&client.published("untitled:1", |_| true)["diagnostics"], "code"), ["unreachable-rule"]);
}

#[test]
fn a_fault_in_the_editors_settings_gets_one_message() {
    let mut client = Client::start(&binary(), json!({"capabilities": {"workspace": {"configuration": true}}}));
    client.wait(|it| it["method"] == "workspace/configuration");
    let next_message = |client: &mut Client| {
        text_of(&client.wait(|it| it["method"] == "window/showMessage")["params"]["message"]).to_owned()
    };
    client.settings = json!({"both": 1, "answered": 1});
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"lr-lsp": {"sent": 1, "both": 1}}}));
    for name in ["`sent`", "`both`", "`answered`"] {
        assert!(next_message(&mut client).contains(name), "{name}");
    }
    client.settings = json!(3);
    client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    assert_eq!(next_message(&mut client), "lr-lsp: the settings must be a table; the defaults are used");
}

#[test]
fn check_and_fmt_read_the_nearest_settings_file() {
    let settings = "[diagnostics]\nunreachable-rule = \"error\"\n[format]\nlayout = \"indented\"\nindent = 0\n";
    let folder = Folder::with(&[("lr-lsp.toml", settings), ("sub/a.lr", TEXT)]);
    let run = folder.run(&["check", "sub/a.lr"]);
    assert_eq!(
        (run.status, run.err.contains("`format.indent` must be a number from 1 to 16")),
        (1, true),
        "{}",
        run.err
    );
    assert_eq!(folder.pipe(&["fmt", "-"], "s : a\n| b").out, "s:\n    a\n  | b\n");
}

#[test]
fn a_comment_silences_one_code_on_one_rule() {
    let checked = check("a.lr", "s : \"a\" ;\n// lr-lsp: allow unreachable-rule\nt : x ;\nu : s ;\n");
    assert_eq!(fields(&checked["diagnostics"], "message"), ["`x` is neither a token nor a rule", "`u` is never used"]);
}
