//! Completion and rename.

use crate::support::{Editor, applied, fields, list, text_of};

fn completions(marked: &str) -> String {
    fields(&Editor::open(marked).ask("completion"), "label").join(" ")
}

#[test]
fn completion_follows_the_context() {
    assert_eq!(completions("%token A \"a\"\ns : t ‸\nt : A ;"), "error A \"a\" s t");
    assert_eq!(completions("%token A\ns : f(A) ;\nf(Item) : I‸ ;"), "Item error A s f");
    assert_eq!(completions("%token A\ns : A %prec ‸ ;"), "error A");
    assert_eq!(completions("%start ‸\n%token A\ns : A ;"), "s");
    assert_eq!(completions("%define lr.type ‸\ns : \"a\" ;"), "lr0 slr lalr pager pager-strong ielr canonical-lr");
    assert!(completions("%define lr‸\ns : \"a\" ;").starts_with("lr.type "));
    assert!(completions("s : \"a\" %‸ ;").contains("%prec "));
    let directives = completions("%to‸\ns : \"a\" ;");
    assert!(directives.contains("%token ") && !directives.contains("%prec "), "{directives}");
}

#[test]
fn there_is_no_completion_in_host_code_or_comments() {
    for marked in
        ["s : { s‸ } ;", "s : // s‸\n ;", "s : /* ‸ */ ;", "%{ ‸ %}\ns : ;", "%%\ns : ;\n%%\n s‸", "s : { s ‸"]
    {
        let answer = Editor::open(marked).ask("completion");
        assert!(answer.is_null() || list(&answer).is_empty(), "{marked}: {answer}");
    }
}

fn rename(marked: &str, new: &str) -> String {
    let mut editor = Editor::open(marked);
    let mut params = editor.params();
    params["newName"] = new.into();
    let id = editor.client.send("textDocument/rename", params);
    let response = editor.client.response(id);
    match response.get("error") {
        Some(error) => text_of(&error["message"]).to_owned(),
        None => applied(&editor.text, &response["result"]["changes"][&editor.uri]),
    }
}

#[test]
fn rename_covers_declarations_and_named_references() {
    let text = "%type <n> t\ns : t‸ t[u] { $t + $u + t; } ;\nt : \"t\" { $t = 1; } ;";
    assert_eq!(rename(text, "x"), "%type <n> x\ns : x x[u] { $x + $u + t; } ;\nx : \"t\" { $x = 1; } ;");
    assert_eq!(rename("s : ‸t { $t.f; } ;\nt : ;", "a.b"), "s : a.b { $[a.b].f; } ;\na.b : ;");
    assert_eq!(rename("s : \"a\"[x] { @‸x; } ;", "y"), "s : \"a\"[y] { @y; } ;");
}

#[test]
fn rename_refuses_what_is_taken_or_invalid() {
    assert_eq!(rename("s : ‸t ;\nt : ;", "s"), "`s` is taken");
    assert_eq!(rename("s : ‸t ;\nt : ;", "error"), "`error` is taken");
    assert_eq!(rename("s : ‸t ;\nt : ;", "1x"), "`1x` is not a valid name");
    assert_eq!(rename("s : ‸t \"a\"[x] { $x; } ;\nt : ;", "x"), "`x` is taken, by a label or a parameter");
    assert_eq!(rename("s : f(\"a\") ;\nf(X) : X ‸t ;\nt : ;", "X"), "`X` is taken, by a label or a parameter");
    assert_eq!(rename("s : ‸\"a\" ;", "x"), "a literal is the token's own text, and cannot be renamed");
}

#[test]
fn prepare_rename_marks_the_name() {
    let mut editor = Editor::open("s : tail { $«ta‸il»; } ;\ntail : ;");
    assert_eq!(editor.ask("prepareRename"), editor.ranges[0]);
}
