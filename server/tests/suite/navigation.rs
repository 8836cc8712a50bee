//! Moving through a grammar.

use serde_json::{Value, json};

use crate::support::{Editor, fields, list, text_of};

fn check_places(method: &str, marked: &str) {
    let mut editor = Editor::open(marked);
    assert_eq!(
        list(&editor.ask(method)).iter().map(|it| it["range"].clone()).collect::<Vec<_>>(),
        editor.ranges,
        "{marked}"
    );
}

#[test]
fn definition_lists_every_place_that_defines_the_rule() {
    check_places("definition", "list : it‸em ;\n«item» : \"a\" ;\n«item» : \"b\" ;");
}

#[test]
fn definition_works_from_directives_and_aliases() {
    check_places("definition", "%type <t> ‸s\n«s» : \"a\" ;");
    check_places("definition", "%start s‸\nt : \"b\" ;\n«s» : t ;");
    check_places("definition", "%left «NEG»\ns : \"-\" s %prec N‸EG | \"n\" ;");
    check_places("definition", "%token «PLUS» \"+\"\ns : \"‸+\" ;");
    check_places("definition", "s : f(\"a\") X ;\nX : \"x\" ;\nf(«X») : ‸X ;");
}

#[test]
fn definition_leads_from_an_action_to_the_symbol_meant() {
    check_places("definition", "s : t { one(); } «t» { use(‸$3); } ;\nt : \"t\" ;");
    check_places("definition", "s : t[a] «t»[b] { use(@‸b); } ;\nt : \"t\" ;");
    check_places("definition", "«s» : \"t\" { $‸$ = 1; } ;");
}

#[test]
fn references_and_highlights_cover_aliases_and_declarations() {
    for method in ["references", "documentHighlight"] {
        check_places(method, "%token «PLUS» «\"+\"»\n%left «PLUS»\ne : e «\"+\"» e | «PL‸US» { PLUS; } ;");
    }
}

#[test]
fn the_outline_lists_tokens_and_rules() {
    let outline = Editor::open("%token A \"a\" B\ns : A | t(B) ;\nt(X) : X ;").ask("documentSymbol");
    assert_eq!(fields(&outline, "name"), ["A", "B", "s", "t"]);
    assert_eq!(fields(&outline, "detail"), ["\"a\"", "", "2 alternatives", "1 alternative"]);
}

#[test]
fn workspace_symbols_are_fuzzy_and_cover_closed_files() {
    let mut editor = Editor::among(
        &[("sub/other.y", "%%\nselect_stmt : 'a' ;\nother : 'b' ;")],
        "a.lr",
        "selst : \"a\" ;",
        json!({}),
    );
    assert_eq!(
        fields(&editor.client.request("workspace/symbol", json!({"query": "SelSt"})), "name"),
        ["selst", "select_stmt"]
    );
}

#[test]
fn rules_actions_and_comments_fold() {
    let folds = Editor::open("// a\n// b\ns : \"a\"\n  {\n  }\n  ;\nt : \"t\" ;").ask("foldingRange");
    let lines: Vec<Value> = list(&folds).iter().map(|fold| json!([fold["startLine"], fold["endLine"]])).collect();
    assert_eq!(json!(lines), json!([[0, 1], [2, 5], [3, 4]]));
}

#[test]
fn a_selection_grows_to_the_whole_rule() {
    let mut editor = Editor::open("s : \"a\" (‸t t)* | t ;\nt : \"t\" ;");
    let innermost = editor.ask("selectionRange");
    let steps =
        std::iter::successors(Some(&innermost[0]), |step| step.get("parent")).map(|step| editor.slice(&step["range"]));
    assert_eq!(
        steps.collect::<Vec<_>>(),
        ["t", "t t", "(t t)*", "\"a\" (t t)*", "s : \"a\" (t t)* | t ;", &editor.text]
    );
}

#[test]
fn the_call_hierarchy_goes_both_ways() {
    let mut editor = Editor::open("s : m‸id mid | leaf ;\nmid : leaf \"x\" ;\nleaf : \"l\" ;");
    let item = json!({"item": editor.ask("prepareCallHierarchy")[0]});
    let incoming = editor.client.request("callHierarchy/incomingCalls", item.clone());
    let outgoing = editor.client.request("callHierarchy/outgoingCalls", item);
    let names_and_counts = |calls: &Value, end: &str| -> Value {
        list(calls).iter().map(|call| json!([call[end]["name"], list(&call["fromRanges"]).len()])).collect()
    };
    assert_eq!(names_and_counts(&incoming, "from"), json!([["s", 2]]));
    assert_eq!(names_and_counts(&outgoing, "to"), json!([["leaf", 1]]));
}

#[test]
fn semantic_tokens_tell_tokens_from_rules() {
    let tokens = Editor::open("%token a\nS : a\n  S | a ;").ask("semanticTokens/full");
    assert_eq!(tokens["data"], json!([0, 7, 1, 0, 1, 1, 0, 1, 1, 1, 0, 4, 1, 0, 0, 1, 2, 1, 1, 0, 0, 4, 1, 0, 0]));
}

#[test]
fn inlay_hints_number_symbols_when_asked_for() {
    let text = "«s : \"a\" { x(); } (\"b\" | \"c\") { y($3); } | \"d\" ;»";
    assert_eq!(
        fields(&Editor::among(&[], "a.lr", text, json!({"inlayHints": true})).ask("inlayHint"), "label"),
        ["$1:", "$2:", "$3:", "(\"b\" | \"c\")"]
    );
    assert_eq!(Editor::open(text).ask("inlayHint"), json!([]));
}

#[test]
fn a_command_gives_the_relations() {
    let view = Editor::open("s : ‸t \"x\" ;\nt : \"a\" | t \"b\" ;").command("lr-lsp.relations", json!({}));
    assert_eq!(view["may_precede"], json!(["\"b\"", "\"x\""]));
    assert!(text_of(&view["text"]).contains("+ may begin with: *\"a\" *t"), "{view}");
}
