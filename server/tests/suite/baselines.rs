//! An editor's buffer, compared with its last commit or with itself as it was opened.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Editor, Folder, applied, check, fields, list, text_of, told};

const IFS: &str = "%expect 1\n%token IF ELSE X\n%%\ns : IF s\n  | IF s ELSE s\n  | X\n  ;\n";
const SUMS: &str = "%token N\n%left '+'\n%%\ne : e '+' e\n  | '(' e ')'\n  | N\n  ;\n";

fn with_postfix() -> String {
    IFS.replace("  | X\n", "  | X\n  | s '!'\n")
}

/// `text` is in the buffer, and `committed` at `HEAD`.
fn editing(committed: &str, text: &str, options: Value) -> Editor {
    Editor::within(Folder::committed(&[("a.y", committed)]), "a.y", text, options)
}

/// Waits until the diagnostics are these: each a line, a severity and a code.
fn expect_marks(editor: &mut Editor, wanted: &[(u64, u64, &str)]) -> Value {
    let is_wanted = |params: &Value| {
        let mark = |it: &Value| {
            (it["range"]["start"]["line"].as_u64().unwrap() + 1, it["severity"].as_u64().unwrap(), it["code"].clone())
        };
        list(&params["diagnostics"])
            .iter()
            .map(mark)
            .eq(wanted.iter().map(|&(line, severity, code)| (line, severity, json!(code))))
    };
    editor.client.published(&editor.uri, is_wanted)["diagnostics"].take()
}

/// Drops what was published before, which a later wait would take for news.
fn expect_change_to(editor: &mut Editor, wanted: &[(u64, u64, &str)]) {
    expect_marks(editor, wanted);
    editor.client.take_unclaimed();
}

/// The conflicts of `with_postfix` stand at their own rules, and `%expect` has its own error.
fn expect_nothing_new(editor: &mut Editor) {
    let published = editor.client.published(&editor.uri, |it| it["diagnostics"][0]["code"] == "expect-mismatch");
    assert!(fields(&published["diagnostics"], "message").iter().all(|it| !it.starts_with("new")), "{published}");
    editor.client.take_unclaimed();
}

fn replace_text(editor: &mut Editor, version: u32, text: &str) {
    let params = json!({"textDocument": {"uri": editor.uri, "version": version}, "contentChanges": [{"text": text}]});
    editor.client.notify("textDocument/didChange", params);
    editor.text = text.to_owned();
}

const KNOWN: (u64, u64, &str) = (4, 4, "shift-reduce");
const NEW: [(u64, u64, &str); 2] = [KNOWN, (7, 1, "shift-reduce")];

#[test]
fn a_new_conflict_is_the_one_new_finding_and_has_its_fixes() {
    let mut editor = editing(IFS, &with_postfix().replace("s '!'", "‸s '!'"), Value::Null);
    expect_marks(&mut editor, &NEW);
    let has_remedy = |it: &Value| it["diagnostics"][1]["message"].as_str().is_some_and(|it| it.contains("remedy:"));
    let found = editor.client.published(&editor.uri, has_remedy)["diagnostics"][1].take();
    let related = list(&found["relatedInformation"]).iter();
    let related: String = related
        .map(|it| format!("\n{} {}", it["location"]["range"]["start"]["line"], text_of(&it["message"])))
        .collect();
    expect![[r#"
        new, ambiguous: it can group as `(IF s) '!'` or as `IF (s '!')`
        in `IF s • '!'`
        as things stand the parser will read '!', which gives `IF (s '!')`
        IF and '!' have no precedence
        remedy: Make IF, ELSE and '!' right-associative: groups as IF (s '!')
        2 shift/reduce conflicts in 2 states; new since HEAD
        that makes 3 shift/reduce conflicts, and `%expect 1` allows 1
        3 the parser could end `s : IF s`
        4 the parser could end `s : IF s ELSE s`
        0 that makes 3 shift/reduce conflicts, and `%expect 1` allows 1"#]]
    .assert_eq(&format!("{}{related}", text_of(&found["message"])));

    let mut params = editor.params();
    params["context"]["diagnostics"] = json!([found]);
    let actions = editor.client.request("textDocument/codeAction", params);
    assert_eq!(actions[0]["diagnostics"], json!([found]));
    let mended = applied(&editor.text, &actions[0]["edit"]["changes"][&editor.uri]);
    assert!(check("a.y", &mended)["summary"]["shift_reduce"].as_u64() < Some(3), "{mended}");
    assert!(fields(&actions, "title").contains(&"Set %expect to 3"), "{actions}");
    assert!(text_of(&editor.command("lr-lsp.conflict", json!({}))["text"]).contains("'!'"));
}

#[test]
fn a_new_conflict_shows_although_the_total_is_met() {
    let swapped = IFS.replace("  | IF s ELSE s\n", "").replace("| X\n", "| X\n  | s '!'\n");
    let mut editor = editing(IFS, &swapped, Value::Null);
    expect_marks(&mut editor, &[(2, 4, "unused-token"), (4, 3, "removed-syntax"), (6, 2, "shift-reduce")]);
    // Raising the number is the author's way to say that it is meant.
    replace_text(&mut editor, 2, &with_postfix().replace("%expect 1", "%expect 3"));
    expect_marks(&mut editor, &[KNOWN, (7, 3, "shift-reduce")]);
}

#[test]
fn a_silenced_conflict_does_not_hide_the_expect_that_it_breaks() {
    let mut editor = editing(IFS, &with_postfix(), json!({"diagnostics": {"shift-reduce": "off"}}));
    expect_marks(&mut editor, &NEW[1..]);
}

#[test]
fn the_baseline_follows_commits_and_checkouts() {
    let mut editor = editing(IFS, &with_postfix(), Value::Null);
    expect_change_to(&mut editor, &NEW);
    editor.folder.git(&["checkout", "-b", "topic/one"]);
    editor.folder.write("a.y", with_postfix());
    editor.folder.commit();
    expect_nothing_new(&mut editor);
    editor.folder.git(&["reset", "--soft", "main"]);
    expect_change_to(&mut editor, &NEW);
    editor.folder.commit();
    expect_nothing_new(&mut editor);
    editor.folder.git(&["checkout", "main"]);
    expect_change_to(&mut editor, &NEW);
}

#[test]
fn a_setting_names_another_revision_or_turns_it_off() {
    let folder = Folder::committed(&[("a.y", IFS)]);
    folder.write("a.y", with_postfix());
    folder.commit();
    let mut editor = Editor::within(folder, "a.y", &with_postfix(), json!({"baseline": "HEAD~1"}));
    assert!(text_of(&expect_marks(&mut editor, &NEW)[1]["message"]).contains("since HEAD~1"));
    editor.client.take_unclaimed();
    editor.client.notify("workspace/didChangeConfiguration", json!({"settings": {"lr-lsp": {"baseline": "off"}}}));
    expect_nothing_new(&mut editor);
}

#[test]
fn without_a_commit_the_baseline_is_the_text_as_it_was_opened() {
    let broken = Folder::with(&[(".git", "gitdir: nowhere")]);
    for folder in [Folder::with(&[]), Folder::committed(&[("other.y", SUMS)]), broken] {
        let mut editor = Editor::within(folder, "a.y", IFS, Value::Null);
        replace_text(&mut editor, 2, &with_postfix());
        assert!(text_of(&expect_marks(&mut editor, &NEW)[1]["message"]).contains("since the file was opened"));
    }
}

#[test]
fn an_unknown_revision_is_told_and_a_new_repository_is_noticed() {
    let mut editor = editing(IFS, IFS, json!({"baseline": "mian"}));
    let told = editor.client.wait(|it| it["method"] == "window/showMessage");
    assert!(text_of(&told["params"]["message"]).ends_with("git knows no commit `mian`"), "{told}");

    let mut editor = Editor::among(&[], "a.y", IFS, Value::Null);
    replace_text(&mut editor, 2, &with_postfix());
    expect_change_to(&mut editor, &NEW);
    editor.folder.write("a.y", with_postfix());
    editor.folder.git(&["init"]);
    editor.folder.commit();
    expect_nothing_new(&mut editor);
}

#[test]
fn changed_input_is_a_warning_and_a_deletion_a_note() {
    let mut editor = editing(SUMS, &SUMS.replace("%left", "%right").replace("'(' e ')'", "'(' N ')'"), Value::Null);
    let warnings = expect_marks(&mut editor, &[(2, 2, "regrouped"), (5, 2, "newly-rejected")]);
    // An edit that leaves the rules alone keeps them, with no wait.
    let commented = format!("// moved\n{}", editor.text);
    replace_text(&mut editor, 2, &commented);
    let first = editor.client.published(&editor.uri, |it| it["version"] == 2);
    assert_eq!(fields(&first["diagnostics"], "message"), fields(&warnings, "message"));

    replace_text(&mut editor, 3, &SUMS.replace("  | '(' e ')'\n", ""));
    let note = expect_marks(&mut editor, &[(4, 3, "removed-syntax")]);
    expect![[r#"
        now grouped differently: `N + N + N`
        before: `(N '+' N) '+' N`
        now: `N '+' (N '+' N)`
        since HEAD, '+' has become right-associative

        no longer accepted: `( ( N ) )`
        before: `'(' ('(' N ')') ')'`
        now: an error at `'(' • '(' N ')' ')'`
        since HEAD, `e : '(' e ')'` became `e : '(' N ')'`

        no longer in the language: `( N )`
        since HEAD, `e : '(' e ')'` was removed"#]]
    .assert_eq(&[fields(&warnings, "message"), fields(&note, "message")].concat().join("\n\n"));
    replace_text(&mut editor, 4, SUMS);
    expect_marks(&mut editor, &[]);
}

#[test]
fn the_view_lists_the_whole_effect() {
    let mut editor = editing(SUMS, &SUMS.replace("%left", "%right").replace("| N", "| N | \"<i>\""), Value::Null);
    let view = editor.command("lr-lsp.diff", json!({}));
    assert_eq!((&view["title"], &view["states"]), (&json!("Changes since HEAD"), &json!([9, 10])));
    assert_eq!(fields(&view["examples"], "kind"), ["regrouped", "gained"]);
    let html = text_of(&view["html"]);
    assert!(html.matches("<svg").count() == 2 && html.contains("&lt;i&gt;") && !html.contains("<i>"), "{html}");
    assert_eq!(view["links"][0]["range"]["start"]["line"], 1);
}

#[test]
fn a_total_becomes_counts_on_the_alternatives() {
    let offered = |name: &str, marked: &str| {
        let mut actions = Editor::among(&[], name, marked, Value::Null).actions();
        actions.retain(|(title, _)| title.contains("concerned"));
        for (_, text) in &actions {
            let findings = told(&check(name, text));
            assert!(
                findings.lines().all(|it| it.contains(" hint ") || it.contains("never-reduced")),
                "{text}{findings}"
            );
        }
        actions.into_iter().map(|(title, text)| format!("{title}\n{text}\n")).collect::<String>()
    };
    let all = [
        offered("a.y", &format!("‸{}", IFS.replace(": IF s", ": IF s { f(); }"))),
        offered("a.lr", "‸%expect 2\ns : { f(); } 'a' 'b' | 'a' 'c' | t 'd' | 'd' 'd' ;\nt : | 't' ;\n"),
        offered("a.lr", "%glr-parser\n%expect 0\n‸%expect-rr 1\ns : a | b ;\na : \"x\" ;\nb : \"x\" ;\n"),
    ];
    expect![[r#"
        State %expect on the alternative concerned, beside the total
        %expect 1
        %token IF ELSE X
        %%
        s : IF s %expect 1 { f(); }
          | IF s ELSE s
          | X
          ;

        Move %expect to the 2 alternatives concerned
        s : %expect 1 { f(); } 'a' 'b' | 'a' 'c' | t 'd' | 'd' 'd' ;
        t : %expect 1 | 't' ;

        Move %expect to the 2 alternatives concerned
        %glr-parser
        s : a | b ;
        a : "x" %expect-rr 1 ;
        b : "x" %expect-rr 1 ;

    "#]]
    .assert_eq(&all.concat());
    // A total that is wrong, and a conflict in a rule that only sugar stands for.
    assert_eq!(offered("a.y", &format!("‸{}", with_postfix())), "");
    assert_eq!(offered("a.lr", "‸%expect 1\ns : (\"a\" | \"a\" \"b\")+ \"b\" ;\n"), "");
}
