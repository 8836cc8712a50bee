//! Files that are not open change on disk, and the editor says nothing.
#![cfg(unix)]

use std::fs;

use serde_json::{Value, json};

use crate::support::{Editor, Folder, fields, list, text_of};

const TOP: &str = "%include \"parts/toks.lr\"\ns : ‸A ;\n";
const SOUND: &str = "%token A\n";
/// As long as the sound one.
const BROKEN: &str = "%token B\n";

fn open(folder: Folder) -> Editor {
    let mut editor = Editor::within(folder, "top.lr", TOP, Value::Null);
    editor.expect_codes(&[]);
    editor
}

fn expect_broken(editor: &mut Editor) {
    editor.expect_codes(&["undefined-symbol"]);
}

fn expect_outdated(editor: &mut Editor) {
    editor.client.wait(|it| it["method"] == "$/lr-lsp/outdated");
}

#[test]
fn a_folder_that_is_replaced_is_still_watched() {
    let mut editor = open(Folder::with(&[("parts/toks.lr", SOUND)]));
    fs::remove_dir_all(editor.folder.path("parts")).unwrap();
    editor.folder.write("parts/toks.lr", BROKEN);
    expect_broken(&mut editor);
    editor.folder.write("parts/toks.lr", SOUND);
    editor.expect_codes(&[]);
    fs::rename(editor.folder.path("parts"), editor.folder.path("old")).unwrap();
    editor.expect_codes(&["include"]);
    editor.folder.write("parts/toks.lr", BROKEN);
    expect_broken(&mut editor);
}

#[test]
fn changes_behind_a_link_and_to_it_are_noticed() {
    let folder = Folder::with(&[("parts/other", ""), (".store/one", SOUND), (".store/two", SOUND)]);
    folder.link("parts/toks.lr", "../.store/one");
    let mut editor = open(folder);
    editor.folder.write(".store/one", BROKEN);
    expect_broken(&mut editor);
    editor.folder.link("parts/toks.lr", "../.store/two");
    editor.expect_codes(&[]);
}

#[test]
fn a_change_that_keeps_the_time_and_size_is_noticed() {
    let mut editor = open(Folder::with(&[("parts/toks.lr", SOUND)]));
    let time = fs::metadata(editor.folder.path("parts/toks.lr")).unwrap().modified().unwrap();
    editor.folder.write("draft", BROKEN);
    fs::File::open(editor.folder.path("draft")).unwrap().set_modified(time).unwrap();
    fs::rename(editor.folder.path("draft"), editor.folder.path("parts/toks.lr")).unwrap();
    expect_broken(&mut editor);
}

#[test]
fn settings_are_noticed_wherever_they_appear_and_when_they_go() {
    let mut editor = Editor::among(&[("a/b/c/other", "")], "a/b/c/g.lr", "%token SPARE\ns : \"a\" ;", Value::Null);
    editor.expect_codes(&["unused-token"]);
    editor.folder.write("a/lr-lsp.toml", "diagnostics.unused-token = \"off\"\n");
    editor.expect_codes(&[]);
    expect_outdated(&mut editor);
    fs::remove_file(editor.folder.path("a/lr-lsp.toml")).unwrap();
    editor.expect_codes(&["unused-token"]);
    expect_outdated(&mut editor);
}

#[test]
fn the_client_is_asked_to_renew_all_that_it_shows() {
    let refreshes = json!({"refreshSupport": true});
    let capabilities =
        json!({"workspace": {"codeLens": refreshes, "inlayHint": refreshes, "semanticTokens": refreshes}});
    let mut editor = open(Folder::with(&[("parts/toks.lr", SOUND)])).able_to(capabilities);
    assert!(text_of(&editor.ask("codeLens")[0]["command"]["title"]).ends_with("4 states"));
    editor.folder.write("parts/toks.lr", "%start s\nA : \"a\" \"b\" ;\n");
    for kind in ["codeLens", "inlayHint", "semanticTokens"] {
        editor.client.wait(|it| it["method"] == format!("workspace/{kind}/refresh"));
    }
    expect_outdated(&mut editor);
    assert!(text_of(&editor.ask("codeLens")[0]["command"]["title"]).ends_with("6 states"));
}

#[test]
fn an_edit_to_another_file_of_the_grammar_and_a_commit_outdate_the_views() {
    let mut editor = open(Folder::committed(&[("parts/toks.lr", SOUND), ("top.lr", &TOP.replace('‸', ""))]));
    assert_eq!(editor.command("lr-lsp.diff", Value::Null)["same"], true);
    editor.folder.write("top.lr", "s : \"b\" ;");
    editor.folder.commit();
    expect_outdated(&mut editor);
    assert_eq!(editor.command("lr-lsp.diff", Value::Null)["same"], false);
    editor.client.open(&editor.folder.uri("parts/toks.lr"), BROKEN);
    expect_outdated(&mut editor);
}

#[test]
fn the_watchers_of_a_client_find_a_new_includer_far_away() {
    let capabilities = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let files = [("a/b/other", ""), ("c/d/other", "")];
    let mut editor = Editor::among(&files, "a/b/part.lr", "part : A ;", Value::Null).able_to(capabilities);
    let asked =
        editor.client.wait(|it| it["method"] == "client/registerCapability")["params"]["registrations"][0].take();
    assert_eq!(asked["method"], "workspace/didChangeWatchedFiles");
    let patterns = fields(&asked["registerOptions"]["watchers"], "globPattern");
    assert!(patterns[0].starts_with("**/*.{lr,y,") && patterns[1] == "**/lr-lsp.toml", "{patterns:?}");
    expect_broken(&mut editor);
    editor.folder.write("c/d/top.lr", "%token A\ns : part ;\n%include \"../../a/b/part.lr\"\n");
    let changes = json!([{"uri": editor.folder.uri("c/d/top.lr"), "type": 1}]);
    editor.client.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
    editor.expect_codes(&[]);
}

#[test]
fn the_parent_of_a_linked_folder_is_that_of_its_target() {
    let top = "%include \"../x.lr\"\ns : A ;\n";
    let folder = Folder::with(&[("real/sub/top.lr", top), ("real/x.lr", SOUND), ("x.lr", BROKEN)]);
    folder.link("short", "real/sub");
    for name in ["short/top.lr", "short/../sub/top.lr"] {
        assert_eq!(folder.check(name)["diagnostics"], json!([]), "{name}");
    }
    let mut editor = Editor::within(folder, "short/top.lr", &top.replace('A', "‸A"), Value::Null);
    assert!(fields(&editor.ask("definition"), "uri")[0].ends_with("/real/x.lr"));
}

#[test]
fn a_file_is_one_file_by_all_its_names() {
    let folder = Folder::with(&[
        ("store/toks.lr", SOUND),
        ("twice.lr", "%include \"parts/toks.lr\"\n%include \"store/toks.lr\"\ns : A ;"),
    ]);
    folder.link("parts", "store");
    assert_eq!(folder.check("twice.lr")["diagnostics"], json!([]));
    fs::remove_file(folder.path("twice.lr")).unwrap();

    // The unsaved text counts, and an edit is for its buffer.
    let mut editor = open(folder);
    let buffer = editor.folder.uri("store/toks.lr");
    editor.client.open(&buffer, &format!("\n\n{SOUND}"));
    assert_eq!(editor.ask("rename")["changes"][&buffer][0]["range"]["start"]["line"], 2);
    assert!(list(&editor.client.published(&buffer, |_| true)["diagnostics"]).is_empty());
}
