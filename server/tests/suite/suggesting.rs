//! What is suggested while a grammar is typed.

use serde_json::{Value, json};

use crate::support::{Editor, Folder, binary, check, fields, list, position_of, text_of, told};

#[test]
fn a_misspelt_directive_has_a_suggestion_and_a_fix() {
    for (name, marked, mended) in [
        ("a.lr", "%to‸kn A\ns : A ;", "%token A\ns : A ;"),
        ("a.y", "%to‸kn A\n%%\ns : A ;", "%token A\n%%\ns : A ;"),
        ("a.y", "%left A\n%%\ns : A %pr‸c A ;", "%left A\n%%\ns : A %prec A ;"),
        ("a.lr", "s : \"a\"\n%le‸tf \"a\"", "s : \"a\"\n%left \"a\""),
    ] {
        let actions = Editor::among(&[], name, marked, Value::Null).actions();
        assert_eq!(actions[0].1, mended);
    }
    assert!(
        told(&check("a.lr", "%tokn A\ns : \"a\" ;")).contains("`%tokn` is not a directive; did you mean `%token`?")
    );
}

#[test]
fn no_directive_is_suggested_that_is_far_off_or_cannot_stand_there() {
    for (name, text) in [("a.lr", "%banana\ns : \"a\" ;"), ("a.y", "%includ \"b.y\"\n%%\ns : 'a' ;")] {
        let said = told(&check(name, text));
        assert!(said.contains("is not a directive") && !said.contains("did you mean"), "{said}");
    }
}

/// As an editor shows them.
fn in_order(marked: &str) -> String {
    let mut items = list(&Editor::open(marked).ask("completion")).to_vec();
    items.sort_by_key(|it| text_of(&it["sortText"]).to_owned());
    fields(&items.into(), "label").join(" ")
}

#[test]
fn names_come_first_and_what_is_being_typed_is_not_offered() {
    assert_eq!(in_order("%token N\ns : \"+\" N \"‸\" ;"), "N s \"+\" error");
    assert_eq!(in_order("s : \"if\" \"i‸\" ;"), "s \"if\" error");
    assert_eq!(in_order("s : \"if\" \"i‸f\" ;"), "s \"if\" error");
    assert_eq!(in_order("%token PLUS\n%left PL‸\ns : PLUS ;"), "PLUS error");
}

#[test]
fn snippets_are_offered_only_where_a_rule_can_start() {
    const RULES: &str = "rule list separated option";
    let folder = Folder::with(&[]);
    let capabilities = json!({"textDocument": {"completion": {"completionItem": {"snippetSupport": true}}}});
    let mut client = harness::client::Client::start(&binary(), json!({"capabilities": capabilities}));
    let cases = [
        ("lr", "‸", "rule list separated option expressions"),
        ("lr", "// Sums.\nexp‸\n", "rule list separated option expressions"),
        ("lr", "%token A\nli‸", RULES),
        ("lr", "s : \"a\" ;\nli‸\n", RULES),
        ("lr", "s : \"a\"\nli‸\n", RULES),
        ("lr", "program : expr‸", ""),
        ("lr", "s : \"a\"\n  li‸\n", ""),
        ("lr", "s : \"a\" |\nli‸\n", ""),
        ("lr", "s : \"a\" ;\nli‸ : \"b\" ;", ""),
        ("lr", "%token li‸", ""),
        ("y", "exp‸", "expressions"),
        ("y", "%token A\nli‸", ""),
        ("y", "%token A\n%%\nli‸", RULES),
        ("y", "%%\ns : 'a' { li‸ } ;", ""),
        ("y", "%%\ns : 'a' ;\n%%\nli‸", ""),
    ];
    for (number, (extension, marked, expected)) in cases.into_iter().enumerate() {
        let uri = folder.uri(&format!("{number}.{extension}"));
        client.open(&uri, &marked.replace('‸', ""));
        let position = position_of(marked, marked.find('‸').unwrap());
        let answer =
            client.request("textDocument/completion", json!({"textDocument": {"uri": uri}, "position": position}));
        let snippets: Value =
            answer.as_array().into_iter().flatten().filter(|it| it["insertTextFormat"] == 2).cloned().collect();
        assert_eq!(fields(&snippets, "label").join(" "), expected, "{marked}");
    }
}

#[test]
fn a_client_that_cannot_expand_snippets_gets_none() {
    let answer = Editor::open("s : \"a\" ;\nli‸").ask("completion");
    assert!(answer.is_null() || list(&answer).is_empty(), "{answer}");
}
