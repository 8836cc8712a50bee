//! The server's views, `report`, and the formats for other tools.

use std::collections::BTreeSet;

use expect_test::expect;
use serde_json::json;

use crate::support::{Editor, Folder, applied, example, list, text_of};

const SUM: &str = "%token N\n«sum» : sum \"+\"‸ sum | «N» ;\n";
const HOSTILE: &str = r#"s : s‸ "</script><img src=x>" s | "`[a](b)`" | "\\\"];&lt;" ;"#;

#[test]
fn a_diagram_links_each_symbol_to_its_definition() {
    let mut editor = Editor::open(SUM);
    let view = editor.command("lr-lsp.railroad", json!({}));
    let targets: Vec<&str> = list(&view["links"]).iter().map(|link| editor.slice(&link["range"])).collect();
    assert_eq!(targets, ["sum \"+\" sum", "\"+\"", "sum \"+\" sum", "N", "sum"]);
    assert!(text_of(&view["html"]).contains("class=\"terminal\""));
}

#[test]
fn a_conflict_has_two_trees_and_its_fixes() {
    let mut editor = Editor::open(SUM);
    let view = editor.command("lr-lsp.conflict", json!({}));
    assert_eq!(text_of(&view["html"]).matches("<svg class=\"tree\"").count(), 2);
    assert!(
        applied(&editor.text, &view["fixes"][0]["edit"]["changes"][&editor.uri]).starts_with("%token N\n%left \"+\"\n")
    );
    assert_eq!(editor.command("lr-lsp.status", json!({}))["text"], "not LR(1) · 6 states · 1 conflict");
}

#[test]
fn the_state_follows_the_cursor_or_a_number() {
    let mut editor = Editor::open(SUM);
    let (here, next) = (editor.command("lr-lsp.state", json!({})), editor.command("lr-lsp.state", json!({"state": 5})));
    expect![[r#"
        state 4, reached by sum "+" •
          sum : sum "+" • sum

            on sum: go to state 5
            on N: shift to state 1
        state 5, reached by sum "+" sum •
          sum : sum • "+" sum
          sum : sum "+" sum •

            on $end: reduce sum : sum "+" sum
            on "+": CONFLICT, could reduce sum : sum "+" sum
            on "+": shift to state 4
    "#]]
    .assert_eq(&[text_of(&here["text"]), text_of(&next["text"])].concat());
}

#[test]
fn the_playground_gives_errors_with_places() {
    let view = Editor::open(SUM).command("lr-lsp.parse", json!({"text": "N +\n+ N"}));
    assert_eq!((&view["accepted"], &view["errors"][0]["line"]), (&json!(false), &json!(2)));
}

#[test]
fn the_users_text_alters_no_view_page_or_graph() {
    let (mut editor, folder) = (Editor::open(HOSTILE), Folder::with(&[("a.lr", &HOSTILE.replace('‸', ""))]));
    let input = json!({"text": "`[a](b)` </script><img src=x> `[a](b)` <img"});
    let views = ["railroad", "conflict", "state", "parse"]
        .map(|view| text_of(&editor.command(&format!("lr-lsp.{view}"), input.clone())["html"]).to_owned());
    for page in views.into_iter().chain([folder.run(&["report", "a.lr", "--format", "html"]).out]) {
        assert!(page.contains("&lt;img") && !page.contains("<img") && !page.contains("</script"), "{page}");
    }
    let graph = folder.run(&["report", "a.lr", "--format", "dot"]).out;
    assert!(graph.contains(r#"[label="\"\\\\\\\"];&amp;lt;\""];"#), "{graph}");
}

#[test]
fn the_text_report_has_every_listing() {
    expect![[r#"
        a.lr: 2 rules, 6 states, no conflicts

        PRODUCTIONS

            0  $accept : e $end
            1  e : e "+" e
            2  e : "n"

        CROSS-REFERENCE, by line; * defines

          e                        2* 2
          "+"                      2
          "n"                      2

        SETS

          e
            nullable no
            FIRST    "n"
            FOLLOW   "+" $end

        STATES

        state 0, reached by •
          $accept : • e $end

            on e: go to state 2
            on "n": shift to state 1

        state 1, reached by "n" •
          e : "n" •

            reduce e : "n"

        state 2, reached by e •
          $accept : e • $end
          e : e • "+" e

            on $end: shift to state 3
            on "+": shift to state 4

        state 3, reached by e $end •
          $accept : e $end •

            accept

        state 4, reached by e "+" •
          e : e "+" • e

            on e: go to state 5
            on "n": shift to state 1

        state 5, reached by e "+" e •
          e : e • "+" e
          e : e "+" e •

            on "+" and $end: reduce e : e "+" e
            on "+": precedence prefers to reduce e : e "+" e

        TABLES

        ACTION and GOTO, LALR(1)

          state │ "+"  "n"  $end │ e
          ──────┼────────────────┼───
          0     │      s1        │ 2
          1     │ r2        r2   │
          2     │ s4        acc  │
          4     │      s1        │ 5
          5     │ r1*       r1   │

          * decided by precedence or %prefer

          state 5 on "+": r1, not s4, as "+" is %left

        Item sets, LALR(1)

          state 0
            $accept : • e $end              → 2
          + e : • e "+" e       ["+" $end]  → 2
          + e : • "n"           ["+" $end]  → 1

          state 1
            e : "n" •  ["+" $end]

          state 2
            $accept : e • $end
            e : e • "+" e       ["+" $end]  → 4

          state 4
            e : e "+" • e  ["+" $end]  → 5
          + e : • e "+" e  ["+" $end]  → 5
          + e : • "n"      ["+" $end]  → 1

          state 5
            e : e • "+" e  ["+" $end]
            e : e "+" e •  ["+" $end]

          + marks what the closure adds

        LL(1) table

          rule │ "n"
          ─────┼──────
          e    │ 1/2!

          ! a conflict

          rule e on "n": conflict: 1 can start with it, 2 can start with it

        CONFLICTS

          none
    "#]]
    .assert_eq(&Folder::with(&[("a.lr", "%left \"+\"\ne : e \"+\" e | \"n\" ;")]).run(&["report", "a.lr"]).out);
}

#[test]
fn every_link_in_the_page_has_a_target_and_runs_repeat() {
    for name in ["sql.lr", "dangling-else.lr"] {
        let folder = Folder::with(&[(name, &example(name))]);
        let page = folder.run(&["report", name, "--format", "html"]).out;
        let targets: Vec<&str> = page.split("href=\"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
        let ids: BTreeSet<&str> = page.split(" id=\"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
        assert!(targets.len() > 30 && targets.iter().all(|target| ids.contains(&target[1..])), "{targets:?}");
        assert!(page == folder.run(&["report", name, "--format", "html"]).out);
    }
}

#[test]
fn sarif_and_completions() {
    let folder = Folder::with(&[("my file.lr", "s : t ;")]);
    let result = folder.run(&["check", "my file.lr", "--format", "sarif"]).json()["runs"][0]["results"][0].take();
    let place = &result["locations"][0]["physicalLocation"];
    assert_eq!(
        json!([result["ruleId"], result["level"], place["artifactLocation"]["uri"], place["region"]["startColumn"]]),
        json!(["undefined-symbol", "error", "my%20file.lr", 5])
    );
    assert!(folder.run(&["completions", "bash"]).out.contains("--deny-warnings"));
}
