//! Applying all safe fixes, previewing one, and reading a conflict in a narrow window.

use expect_test::expect;

use serde_json::{Value, json};

use crate::support::{Editor, Folder, applied, fields, list, resolving, text_of};

const FIX_ALL: &str = "Apply all safe fixes";
const CONTENT_MODIFIED: i64 = -32801;
const MAX_WIDTH: usize = 76;

const TWO_CONFLICTS: &str = "\
%%
s : a | b ;
a : 'a' o 'x' | 'a' 'x' 'y' ;
o : ‸%empty | 'o' ;
// Left alone, größer 😀.
b : 'b' p 'x' | 'b' 'x' 'y' ;
p : %empty | 'p' ;";

fn open(marked: &str) -> Editor {
    Editor::among(&[], "a.y", marked, Value::Null)
}

fn open_with(marked: &str, capabilities: Value) -> Editor {
    open(marked).able_to(capabilities)
}

fn actions_of(editor: &mut Editor, only: Value) -> Value {
    let mut params = editor.params();
    params["context"]["only"] = only;
    editor.client.request("textDocument/codeAction", params)
}

fn source_action(editor: &mut Editor) -> Value {
    let mut actions = actions_of(editor, json!(["source.fixAll"]));
    assert_eq!(fields(&actions, "title"), [FIX_ALL]);
    actions[0].take()
}

/// Fix all is among them only once the search for remedies has ended.
fn quick_fixes_after_search(editor: &mut Editor) -> Value {
    let mut tries = (0..400).map(|_| {
        std::thread::sleep(std::time::Duration::from_millis(50));
        actions_of(editor, Value::Null)
    });
    tries.find(|actions| fields(actions, "title").contains(&FIX_ALL)).expect("it is offered")
}

fn fixed_by_command_line(text: &str) -> String {
    let folder = Folder::with(&[("a.y", text)]);
    folder.output(&["fix", "a.y"]);
    std::fs::read_to_string(folder.path("a.y")).unwrap()
}

#[test]
fn fix_all_does_what_the_command_line_does_and_touches_only_lines_that_change() {
    for text in [TWO_CONFLICTS.to_owned(), TWO_CONFLICTS.replace('\n', "\r\n")] {
        let mut editor = open(&text);
        let action = source_action(&mut editor);
        assert_eq!((&action["kind"], &action["isPreferred"]), (&json!("source.fixAll.lr-lsp"), &Value::Null));
        let edits = &action["edit"]["changes"][&editor.uri];
        let fixed = applied(&editor.text, edits);
        assert_eq!(fixed, fixed_by_command_line(&editor.text));
        assert!(list(edits).iter().all(|edit| !editor.slice(&edit["range"]).contains("s : a")), "{edits}");
        editor.client.change(&editor.uri, 2, Value::Null, &fixed);
        editor.client.published(&editor.uri, |it| it["version"] == 2 && it["diagnostics"] == json!([]));
    }
}

#[test]
fn only_names_a_kind_or_one_of_its_parents() {
    let mut editor = open(TWO_CONFLICTS);
    for only in ["source", "source.fixAll", "source.fixAll.lr-lsp"] {
        assert_eq!(fields(&actions_of(&mut editor, json!([only])), "kind"), ["source.fixAll.lr-lsp"]);
    }
    for only in ["source.fix", "source.fixAll.other", "source.organizeImports"] {
        assert_eq!(actions_of(&mut editor, json!([only])), json!([]));
    }
}

#[test]
fn fix_all_is_a_quick_fix_that_is_never_preferred() {
    let actions = quick_fixes_after_search(&mut open(TWO_CONFLICTS));
    let all = Vec::from_iter(list(&actions).iter().filter(|it| it["title"] == FIX_ALL));
    assert!(
        matches!(all[..], [it] if it["kind"] == "quickfix" && it["isPreferred"].is_null() && it["edit"].is_object())
    );
    assert_eq!(actions[0]["isPreferred"], true);
}

#[test]
fn a_choice_is_never_preferred() {
    let mut editor =
        open("%%\ns : x | y ;\nx : 'k' a | 'p' x ;\ny : b | 'p' y ;\na : 'n' | 'q' ;\nb : ‸'k' 'n' | 'r' b ;\n");
    let view = editor.command("lr-lsp.conflict", Value::Null);
    let lines = Vec::from_iter(text_of(&view["text"]).lines());
    let is_choice = |fix: &&Value| lines[fix["lines"]["start"].as_u64().unwrap() as usize].starts_with("  choice: ");
    let choices = Vec::from_iter(list(&view["fixes"]).iter().filter(is_choice).map(|fix| &fix["title"]));
    assert!(!choices.is_empty(), "{}", view["text"]);
    let actions = editor.ask("codeAction");
    assert!(list(&actions).iter().all(|it| !choices.contains(&&it["title"]) || it["isPreferred"].is_null()));
}

#[test]
fn fix_all_is_not_offered_where_it_would_do_nothing() {
    for text in ["%%\ns : 'a' ;\n", "%%\ne : e '+' e | 'n' ;\n", &format!("{TWO_CONFLICTS}\ns : missing ;")] {
        assert_eq!(actions_of(&mut open(text), json!(["source.fixAll"])), json!([]), "{text}");
    }
}

#[test]
fn saving_an_included_file_leaves_its_includer_alone() {
    let root = "%include \"part.lr\"\n%start s\ns : \"a\" o \"x\" | \"a\" \"x\" part ;\no : %empty | \"o\" ;\n";
    let files = [("root.lr", root), ("part.lr", "part : \"y\" ;\n")];
    for ((name, text), offered) in files.into_iter().zip([1, 0]) {
        let mut editor = Editor::among(&files, name, text, Value::Null);
        assert_eq!(list(&actions_of(&mut editor, json!(["source.fixAll"]))).len(), offered, "{name}");
    }
}

#[test]
fn a_client_that_resolves_gets_the_edit_later() {
    let mut editor = open_with(TWO_CONFLICTS, resolving());
    let action = source_action(&mut editor);
    assert!(action["edit"].is_null());
    let resolved = editor.client.request("codeAction/resolve", action);
    assert_eq!(applied(&editor.text, &resolved["edit"]["changes"][&editor.uri]), fixed_by_command_line(&editor.text));

    let plain = actions_of(&mut editor, json!(["quickfix"]))[0].take();
    assert_eq!(editor.client.request("codeAction/resolve", plain.clone()), plain);
}

#[test]
fn fix_all_is_never_resolved_for_a_newer_text() {
    let mut editor = open_with(TWO_CONFLICTS, resolving());
    let action = source_action(&mut editor);
    editor.client.change(&editor.uri, 2, Value::Null, &format!("// moved\n{}", editor.text));
    let id = editor.client.send("codeAction/resolve", action);
    assert_eq!(editor.client.response(id)["error"]["code"], CONTENT_MODIFIED);
}

#[test]
fn the_edit_names_its_version_for_a_client_that_checks_it() {
    let mut editor = open_with(TWO_CONFLICTS, json!({"workspace": {"workspaceEdit": {"documentChanges": true}}}));
    let change = source_action(&mut editor)["edit"]["documentChanges"][0].take();
    assert_eq!(change["textDocument"], json!({"uri": editor.uri, "version": 1}));
    assert_eq!(applied(&editor.text, &change["edits"]), fixed_by_command_line(&editor.text));
}

#[test]
fn each_fix_of_a_view_has_a_diff_and_its_lines() {
    let mut editor = open("%%\ne : ‸e '<' e | e '*' e | 'n' ;\n");
    let view = editor.command("lr-lsp.conflict", Value::Null);
    let lines = Vec::from_iter(text_of(&view["text"]).lines());
    assert!(list(&view["fixes"]).len() > 1);
    for (number, fix) in list(&view["fixes"]).iter().enumerate() {
        let fixed = applied(&editor.text, &fix["edit"]["changes"][&editor.uri]);
        let diff = text_of(&fix["diff"]).strip_prefix("--- a.y\n+++ a.y\n@@").expect("a header");
        let new_side = diff.split_inclusive('\n').filter_map(|line| line.strip_prefix(['+', ' ']));
        assert_eq!(new_side.skip(1).collect::<String>(), fixed);

        let [start, end] = ["start", "end"].map(|key| fix["lines"][key].as_u64().unwrap() as usize);
        let shown = Vec::from_iter(lines[start..end].iter().map(|line| line.trim())).join(" ");
        assert_eq!(shown.split_once(": ").unwrap().1, fix["title"]);
        assert!(text_of(&view["html"]).contains(&format!(r##"href="#preview-{number}""##)));
    }
}

/// The lines of a view from its first caption to its last item.
fn derivations_and_items(view: &str) -> Vec<&str> {
    let lines = view.lines().skip_while(|line| !line.starts_with("  reduce"));
    lines.take_while(|line| !line.starts_with("  input")).collect()
}

#[test]
fn wide_derivations_become_outlines() {
    let head = "IF_KEYWORD LEFT_PARENTHESIS CONDITION RIGHT_PARENTHESIS THEN_KEYWORD";
    let mut editor = open(&format!(
        "%token {head} ELSE CALL\n%%\nstatement : branch | CALL ;\nbranch : ‸{head} statement | {head} statement ELSE statement ;"
    ));
    let view = editor.command("lr-lsp.conflict", Value::Null);
    let shown = derivations_and_items(text_of(&view["text"]));
    expect![[r#"
        reduce branch : IF_KEYWORD LEFT_PARENTHESIS CONDITION RIGHT_PARENTHESIS
            THEN_KEYWORD statement
          IF_KEYWORD LEFT_PARENTHESIS CONDITION RIGHT_PARENTHESIS THEN_KEYWORD
              IF_KEYWORD LEFT_PARENTHESIS CONDITION RIGHT_PARENTHESIS THEN_KEYWORD
              statement • ELSE statement
          ↳ branch : IF_KEYWORD LEFT_PARENTHESIS CONDITION RIGHT_PARENTHESIS
                THEN_KEYWORD ‹statement› ELSE statement
            ↳ statement → branch : IF_KEYWORD LEFT_PARENTHESIS CONDITION
                  RIGHT_PARENTHESIS THEN_KEYWORD statement •

        shift, in branch : IF_KEYWORD LEFT_PARENTHESIS CONDITION RIGHT_PARENTHESIS
            THEN_KEYWORD statement ELSE statement
          IF_KEYWORD LEFT_PARENTHESIS CONDITION RIGHT_PARENTHESIS THEN_KEYWORD
              IF_KEYWORD LEFT_PARENTHESIS CONDITION RIGHT_PARENTHESIS THEN_KEYWORD
              statement • ELSE statement
          ↳ branch : IF_KEYWORD LEFT_PARENTHESIS CONDITION RIGHT_PARENTHESIS
                THEN_KEYWORD ‹statement›
            ↳ statement → branch : IF_KEYWORD LEFT_PARENTHESIS CONDITION
                  RIGHT_PARENTHESIS THEN_KEYWORD statement • ELSE statement

        state 10
          branch : IF_KEYWORD LEFT_PARENTHESIS CONDITION RIGHT_PARENTHESIS
              THEN_KEYWORD statement •
          branch : IF_KEYWORD LEFT_PARENTHESIS CONDITION RIGHT_PARENTHESIS
              THEN_KEYWORD statement • ELSE statement
    "#]]
    .assert_eq(&Vec::from_iter(shown.iter().map(|line| line.strip_prefix("  ").unwrap_or(line))).join("\n"));
}

#[test]
fn no_name_or_depth_makes_a_derivation_too_wide() {
    let long = "a_very_long_name_".repeat(6);
    let nested: String = (0..40).map(|it| format!("n{it} : '(' n{} ')' ;\n", it + 1)).collect();
    let twins: String = (0..40).map(|it| format!("m{it} : '(' m{} ')' ;\n", it + 1)).collect();
    for text in [
        format!("%%\n{long} : ‸{long} '+' {long} | 'n' ;\n"),
        format!("%%\ns : n0 | m0 ;\n{nested}{twins}n40 : 'x' ;\nm40 : ‸'x' ;\n"),
    ] {
        let mut editor = open(&text);
        let view = editor.command("lr-lsp.conflict", Value::Null);
        let shown = derivations_and_items(text_of(&view["text"]));
        assert!(shown.iter().any(|line| line.contains('↳')), "{}", view["text"]);
        assert!(shown.iter().all(|line| line.chars().count() <= MAX_WIDTH), "{}", shown.join("\n"));

        editor.client.published(&editor.uri, |it| it["diagnostics"].to_string().contains("ambiguous"));
        let hover = editor.hover();
        let block = hover.split("```").nth(1).unwrap();
        assert!(block.contains('↳') && block.lines().all(|line| line.chars().count() <= MAX_WIDTH), "{block}");
    }
}
