//! Whatever is cut short leads to the rest, and nothing is said over and over.

use std::collections::BTreeSet;

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Editor, Folder, check, fields, list, text_of};

/// `"k0" | "k1" | …`
fn keywords(count: usize, separator: &str) -> String {
    (0..count).map(|it| format!("\"k{it}\"")).collect::<Vec<_>>().join(separator)
}

fn page(editor: &mut Editor, view: &str, fields: Value) -> String {
    text_of(&editor.command(&format!("lr-lsp.{view}"), fields)["html"]).to_owned()
}

#[test]
fn away_from_a_conflict_the_view_lists_them() {
    let included = [("parts.lr", "t : t \"*\" t | \"n\" ;\n")];
    let marked = "%include \"parts.lr\"\ns‸ : e | \"t\" t ;\ne : «e \"+\" e» | \"m\" ;\n";
    let mut editor = Editor::among(&included, "top.lr", marked, Value::Null);
    let view = editor.command("lr-lsp.conflict", json!({}));
    expect![[r#"
        There is no conflict here. The grammar has these:
          top.lr:3: e : e "+" e
            1 shift/reduce conflict
          parts.lr:1: t : t "*" t
            1 shift/reduce conflict
    "#]]
    .assert_eq(text_of(&view["text"]));
    assert!(text_of(&view["html"]).contains("<a href=\"#visit-1\">parts.lr:1</a>"));
    assert_eq!(view["links"][0]["range"], editor.ranges[0]);
    assert_eq!(view["links"][1]["uri"], editor.folder.uri("parts.lr"));

    let there = editor.command("lr-lsp.conflict", json!({"position": view["links"][0]["range"]["start"]}));
    assert!(!list(&there["fixes"]).is_empty() && text_of(&there["text"]).contains("\n  parts.lr:1: "));
}

#[test]
fn the_pages_of_a_conflict_reach_every_cause() {
    let operators: String = (0..8).map(|it| format!(" | e \"k{it}\" e")).collect();
    let mut editor = Editor::open(&format!("e : \"-\"‸ e{operators} | \"n\" ;"));
    let (mut from, mut causes) = (Some(0), 0);
    while let Some(first) = from {
        let html = page(&mut editor, "conflict", json!({"from": first}));
        causes += html.matches("<div class=\"pair\">").count();
        from = html.contains(&format!("href=\"#from-{causes}\"")).then_some(causes);
    }
    assert_eq!(causes, 8);
}

#[test]
fn a_long_diagram_unfolds_or_links_to_the_source() {
    let html = page(&mut Editor::open(&format!("s‸ : {} ;", keywords(128, " | "))), "railroad", json!({}));
    let (_, folded) = html.split_once("<summary>48 more alternatives</summary>").unwrap();
    assert!(folded.contains("k80") && folded.contains("k127") && !folded.contains("k79"));

    let mut editor = Editor::open(&format!("s‸ : {} «\"last\"» ;", keywords(60, " ")));
    let view = editor.command("lr-lsp.railroad", json!({}));
    assert!(text_of(&view["html"]).contains("1 more in the source"));
    assert_eq!(view["links"][0]["range"], editor.ranges[0]);
}

#[test]
fn a_state_shows_every_item_token_and_neighbour() {
    let wide = (0..70).map(|it| format!("\"k{it}\" n \"k{it}\"")).collect::<Vec<_>>().join(" | ");
    let grammar = format!("s : {wide} ;\nn : \"n\"‸ | \"n\" {} ;", keywords(70, " \"x\" | \"n\" \"y\" "));
    let mut editor = Editor::open(&grammar);
    let view = editor.command("lr-lsp.state", json!({}));
    let (html, text) = (text_of(&view["html"]), text_of(&view["text"]));
    assert!(!html.contains("in all") && !text.contains(" more"), "{text}");
    let states: BTreeSet<&str> = html.split("href=\"#state-").skip(1).filter_map(|it| it.split('"').next()).collect();
    assert!(states.len() > 70, "{states:?}");
    assert!(html.contains("more: reduce n : &quot;n&quot;</summary>on "), "{html}");

    let folder = Folder::with(&[("a.lr", &grammar.replace('‸', ""))]);
    let (report, state) = (folder.run(&["report", "a.lr", "--format", "html"]).out, &view["state"]);
    assert!(report.contains(&format!("lr-lsp tables --items --states {state}")));
    assert!(report.contains(&format!("lr-lsp tables --action --states {state}")));
    assert!(report.contains("more; <code>lr-lsp tables --action --states 0</code>"));
}

#[test]
fn the_playground_names_the_commands_for_a_long_input() {
    let view = Editor::open("s : \"a\"+ ;").command("lr-lsp.parse", json!({"text": "a ".repeat(2100)}));
    for command in ["lr-lsp parse --tokens", "lr-lsp parse --trace", "`lr-lsp parse` prints"] {
        assert!(text_of(&view["html"]).contains(command), "{command}");
    }
    assert!(text_of(&view["text"]).contains("steps in all; `lr-lsp parse --trace`"));
}

#[test]
fn a_hover_says_where_the_rest_is() {
    let comment = "/// A line.\n".repeat(31);
    let hover = Editor::open(&format!("{comment}s‸ : {} ;", keywords(40, " | "))).hover();
    for advice in [
        "go to the definition for the rest",
        "for the whole comment",
        "40 in all; the relations view and `lr-lsp sets`",
    ] {
        assert!(hover.contains(advice), "{advice}: {hover}");
    }
}

#[test]
fn relations_can_be_asked_for_by_name() {
    let view = Editor::open("s : t \"+\" ;\nt : \"n\" ;").command("lr-lsp.relations", json!({"symbol": "\"+\""}));
    assert_eq!(view["title"], "Relations of \"+\"");
}

#[test]
fn many_rivals_of_one_rule_are_one_related_row() {
    let checked = check("a.lr", &format!("s : p | s p ;\np : t | t t ;\nt : {} ;", keywords(20, " | ")));
    assert!(text_of(&checked["diagnostics"][0]["message"]).contains("list every token"), "{checked}");
    let rows = fields(&checked["diagnostics"][0]["related"], "message");
    assert_eq!(
        rows,
        ["the rival reads on: `t : • \"k0\"`, like others of that rule; the conflict view has every rival"]
    );
}

#[test]
fn each_alternative_that_a_remedy_also_mends_is_named() {
    let folder = Folder::with(&[("a.lr", "e : e \"+\" e | e \"-\" e | e \"*\" e | \"n\" ;")]);
    let checked = folder.json(&["check", "a.lr"]);
    let rows = fields(&checked["files"][0]["diagnostics"][0]["related"], "message");
    let mended: BTreeSet<&str> = rows.into_iter().filter(|it| it.starts_with("the same remedy")).collect();
    assert_eq!(mended.len(), 2, "{checked}");
}
