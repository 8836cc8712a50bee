//! Grammars of several files.

use expect_test::expect;
use serde_json::json;

use crate::support::{Editor, Folder, fields, list, told};

const MAIN: &str = "%include \"parts/sum.lr\"\n%token N\ntop : sum ;\n";
const SUM: &str = "sum : sum \"+\" N | N ;\n";

#[test]
fn an_included_file_is_judged_as_part_of_its_grammar() {
    let mut editor = Editor::among(
        &[("main.lr", MAIN), ("parts/sum.lr", SUM)],
        "parts/sum.lr",
        "sum : sum \"+\" ‸N | N ;",
        json!({}),
    );
    assert_eq!(editor.client.published(&editor.uri, |_| true)["diagnostics"], json!([]));
    assert_eq!(fields(&editor.ask("definition"), "uri"), [editor.folder.uri("main.lr")]);
}

#[test]
fn rename_reaches_every_grammar_that_shares_the_file() {
    let files = [("other.lr", MAIN), ("parts/sum.lr", SUM)];
    let mut editor = Editor::among(&files, "main.lr", &MAIN.replace("sum ;", "‸sum ;"), json!({}));
    let changes = editor.ask("rename")["changes"].take();
    assert_eq!(
        ["main.lr", "other.lr", "parts/sum.lr"].map(|name| list(&changes[editor.folder.uri(name)]).len()),
        [1, 1, 2]
    );
}

#[test]
fn buffers_win_over_the_disk_and_changes_on_disk_are_noticed() {
    let mut editor = Editor::among(&[("parts/sum.lr", SUM)], "main.lr", MAIN, json!({}));
    editor.expect_codes(&[]);
    editor.folder.write("parts/sum.lr", "%skip / /\n");
    editor.expect_codes(&["unused-token", "undefined-symbol"]);
    editor.client.open(&editor.folder.uri("parts/sum.lr"), SUM);
    editor.expect_codes(&[]);
}

#[test]
fn a_bad_include_is_one_error_on_its_directive() {
    let folder = Folder::with(&[("back.lr", "%include \"a.lr\"\nt : \"t\" ;"), ("folder/file", "")]);
    let mut all = String::new();
    for included in ["missing.lr", "back.lr", "folder", "/dev/null"] {
        folder.write("a.lr", format!("%include \"{included}\"\ns : t ;"));
        all += &told(&folder.check("a.lr"));
    }
    expect![[r#"
        1:10 error include: cannot include "missing.lr": there is no such file
        1:10 error include: including "back.lr" leads back to this file, in a cycle
        1:10 error include: cannot include "folder": it is a folder
        1:10 error include: cannot include "/dev/null": it is not a regular file
    "#]]
    .assert_eq(&all);
}
