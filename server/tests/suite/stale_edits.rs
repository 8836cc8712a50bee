//! An edit is applied only to the text that it was computed from.

use serde_json::{Value, json};

use crate::support::{Editor, applied, list, resolving, text_of};

const TOP: &str = "%include \"toks.lr\"\ne : ‸e \"+\" e | e \"*\" e | N ;\n";
const TOKENS: &str = "%token N\n%left \"*\"\n";
const COMMENTED: &str = "/*\n * The tokens.\n */\n%token N\n%left \"*\"\n";

/// The fix for its conflict goes into `toks.lr`, which is closed.
fn open(capabilities: Value) -> Editor {
    Editor::among(&[("toks.lr", TOKENS)], "top.lr", TOP, Value::Null).able_to(capabilities)
}

fn first_action(editor: &mut Editor) -> Value {
    editor.ask("codeAction")[0].take()
}

fn execute(editor: &mut Editor, command: &Value) -> Value {
    let id = editor.client.send("workspace/executeCommand", command.clone());
    editor.client.response(id)
}

fn confirm(editor: &mut Editor, view: &Value) -> Value {
    execute(editor, &json!({"command": "lr-lsp.confirm", "arguments": [{"basis": view["basis"]}]}))["error"].take()
}

fn assert_refused(editor: &mut Editor, action: Value, file: &str) {
    assert_eq!(editor.client.request("codeAction/resolve", action)["edit"], json!({}));
    let shown = editor.client.wait(|it| it["method"] == "window/showMessage");
    assert!(text_of(&shown["params"]["message"]).contains(&format!("{file} has changed")), "{shown}");
}

#[test]
fn an_action_from_an_open_menu_is_refused_once_a_closed_file_has_changed() {
    let mut editor = open(resolving());
    let action = first_action(&mut editor);
    assert!(action["edit"].is_null(), "{action}");
    editor.folder.write("toks.lr", COMMENTED);
    assert_refused(&mut editor, action, "toks.lr");

    let action = first_action(&mut editor);
    let edit = editor.client.request("codeAction/resolve", action)["edit"].take();
    let fixed = applied(COMMENTED, &edit["changes"][editor.folder.uri("toks.lr")]);
    assert_eq!(fixed, COMMENTED.replace("%left", "%left \"+\"\n%left"));
}

#[test]
fn an_action_depends_on_the_files_that_it_does_not_edit() {
    let mut editor = open(resolving());
    let action = first_action(&mut editor);
    editor.client.change(&editor.uri, 2, Value::Null, &editor.text.replace('+', "-"));
    assert_refused(&mut editor, action, "top.lr");

    let files = [("a.l", "%%\nx return X;\n")];
    let mut editor =
        Editor::among(&files, "a.y", "%token X\n%%\ne : ‸e '+' e | X ;\n", Value::Null).able_to(resolving());
    let action = first_action(&mut editor);
    editor.folder.write("a.l", "%%\ny return X;\n");
    assert_refused(&mut editor, action, "a.l");
}

#[test]
fn the_fixes_of_a_view_are_confirmed_by_content() {
    let mut editor = open(json!({}));
    editor.folder.write("toks.lr", format!("\u{feff}{}", TOKENS.replace('\n', "\r\n")));
    let view = editor.command("lr-lsp.conflict", Value::Null);
    assert!(!list(&view["fixes"]).is_empty());

    // A preview opens the file.
    let tokens = editor.folder.uri("toks.lr");
    editor.client.open(&tokens, TOKENS);
    assert_eq!(confirm(&mut editor, &view), Value::Null);
    editor.client.change(&tokens, 2, Value::Null, COMMENTED);
    assert!(text_of(&confirm(&mut editor, &view)["message"]).starts_with("toks.lr has changed"));
    editor.client.notify("textDocument/didClose", json!({"textDocument": {"uri": tokens}}));
    assert_eq!(confirm(&mut editor, &view), Value::Null);
    std::fs::remove_file(editor.folder.path("toks.lr")).unwrap();
    assert_eq!(confirm(&mut editor, &view)["code"], -32803);
}

#[test]
fn a_client_that_cannot_resolve_gets_a_command() {
    let mut editor = open(json!({"workspace": {"applyEdit": true}}));
    let action = first_action(&mut editor);
    assert!(action["edit"].is_null() && action["kind"] == "quickfix", "{action}");
    editor.folder.write("toks.lr", COMMENTED);
    assert_eq!(execute(&mut editor, &action["command"])["error"]["code"], -32803);

    editor.folder.write("toks.lr", TOKENS);
    assert_eq!(execute(&mut editor, &action["command"])["error"], Value::Null);
    let asked = editor.client.wait(|it| it["method"] == "workspace/applyEdit");
    let fixed = applied(TOKENS, &asked["params"]["edit"]["changes"][editor.folder.uri("toks.lr")]);
    assert_eq!(fixed, TOKENS.replace("%left", "%left \"+\"\n%left"));
}

#[test]
fn an_edit_is_computed_from_the_disk_as_it_is_at_the_request() {
    let mut editor = open(json!({}));
    for (text, line) in [(TOKENS, 1), (COMMENTED, 4)].repeat(3) {
        editor.folder.write("toks.lr", text);
        let edits = first_action(&mut editor)["edit"]["changes"][editor.folder.uri("toks.lr")].take();
        assert_eq!(edits[0]["range"]["start"]["line"], line);
    }
}

#[test]
fn every_edit_names_the_versions_of_open_documents() {
    let versioned = json!({"workspace": {"workspaceEdit": {"documentChanges": true}}});
    let documents =
        |edit: &Value| Vec::from_iter(list(&edit["documentChanges"]).iter().map(|it| it["textDocument"].clone()));
    let mut editor = Editor::open("e : ‸e \"+\" e | \"n\" ;\n").able_to(versioned.clone());
    assert_eq!(documents(&first_action(&mut editor)["edit"]), [json!({"uri": editor.uri, "version": 1})]);

    let marked = "%include \"toks.lr\"\ne : ‸N ;\n";
    let mut editor = Editor::among(&[("toks.lr", TOKENS)], "top.lr", marked, Value::Null).able_to(versioned);
    assert_eq!(
        documents(&editor.ask("rename")),
        [json!({"uri": editor.folder.uri("toks.lr"), "version": null}), json!({"uri": editor.uri, "version": 1})]
    );
}
