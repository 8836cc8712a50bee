//! Explanations of conflicts, their fixes, and lost input.

use expect_test::{Expect, expect};
use harness::client::Client;
use serde_json::{Value, json};

use crate::constructions::{CROSSED, LATE};
use crate::support::{Editor, Folder, binary, example, fields, list, text_of};

const MIRRORED: &str = "s : \"(\" s \"(\" | \")\" s \")\" | ;";

fn explain(name: &str, text: &str) -> Value {
    Folder::with(&[(name, text), ("lr-lsp.toml", "search.seconds = 0.3")]).json(&["explain", name])["conflicts"].take()
}

fn check_messages(name: &str, text: &str, expected: Expect) {
    let told =
        |cause: &Value| format!("{}\n  fixes: {:?}\n", text_of(&cause["message"]), fields(&cause["fixes"], "title"));
    expected.assert_eq(&list(&explain(name, text)).iter().map(told).collect::<String>());
}

#[test]
fn a_dangling_else_in_full() {
    expect![[r#"
        a.lr:5:8: ambiguous: "else" can belong to either "if"
          in `"if" TEST "then" "if" TEST "then" stmt • "else" stmt`
          as things stand the parser will read "else", which gives `"if" TEST "then"
            ("if" TEST "then" stmt "else" stmt)`
          this is a dangling "else"

          reduce stmt : "if" TEST "then" stmt
            "if" TEST "then" "if" TEST "then" stmt • "else" stmt
                             └────────stmt─────────┘
            └───────────────────────stmt───────────────────────┘

          shift, in stmt : "if" TEST "then" stmt "else" stmt
            "if" TEST "then" "if" TEST "then" stmt • "else" stmt
                             └──────────────stmt───────────────┘
            └───────────────────────stmt───────────────────────┘

          state 10
            stmt : "if" TEST "then" stmt •
            stmt : "if" TEST "then" stmt • "else" stmt

          input: if TEST then if TEST then CALL else CALL
          safe fix: Rank "else" above "then": groups as "if" TEST "then" ("if" TEST
            "then" stmt "else" stmt)
          1 shift/reduce conflict, on "else"
    "#]]
    .assert_eq(&Folder::with(&[("a.lr", &example("dangling-else.lr"))]).run(&["explain", "a.lr"]).out);
}

#[test]
fn operators_get_their_customary_precedence_first() {
    check_messages(
        "a.y",
        "%%\ne : e '+' e | e '*' e | 'n' ;",
        expect![[r#"
            ambiguous: it can group as `(e '+' e) '+' e` or as `e '+' (e '+' e)`
            in `e '+' e • '+' e`
            as things stand the parser will read '+', which gives `e '+' (e '+' e)`
            '+' has no precedence
            remedy: Rank '*' above '+': groups as (e '+' e) '+' e
              fixes: ["Rank '*' above '+': groups as e '+' (e '*' e)", "Make '+' and '*' left-associative: groups as (e '+' e) '*' e", "Make '+' and '*' right-associative: groups as e '+' (e '*' e)"]
            ambiguous: it can group as `(e '+' e) '*' e` or as `e '+' (e '*' e)`
            in `e '+' e • '*' e`
            as things stand the parser will read '*', which gives `e '+' (e '*' e)`
            '+' and '*' have no precedence
            remedy: Rank '*' above '+': groups as e '+' (e '*' e)
              fixes: ["Rank '*' above '+': groups as e '+' (e '*' e)", "Make '+' and '*' left-associative: groups as (e '+' e) '*' e", "Make '+' and '*' right-associative: groups as e '+' (e '*' e)"]
            ambiguous: it can group as `(e '*' e) '+' e` or as `e '*' (e '+' e)`
            in `e '*' e • '+' e`
            as things stand the parser will read '+', which gives `e '*' (e '+' e)`
            '*' and '+' have no precedence
            remedy: Rank '*' above '+': groups as (e '*' e) '+' e
              fixes: ["Rank '*' above '+': groups as e '+' (e '*' e)", "Make '+' and '*' left-associative: groups as (e '+' e) '*' e", "Make '+' and '*' right-associative: groups as e '+' (e '*' e)"]
            ambiguous: it can group as `(e '*' e) '*' e` or as `e '*' (e '*' e)`
            in `e '*' e • '*' e`
            as things stand the parser will read '*', which gives `e '*' (e '*' e)`
            '*' has no precedence
            remedy: Rank '*' above '+': groups as (e '*' e) '*' e
              fixes: ["Rank '*' above '+': groups as e '+' (e '*' e)", "Make '+' and '*' left-associative: groups as (e '+' e) '*' e", "Make '+' and '*' right-associative: groups as e '+' (e '*' e)"]
        "#]],
    );
}

#[test]
fn a_conflict_that_is_no_ambiguity_gets_no_precedence() {
    check_messages(
        "a.lr",
        CROSSED,
        expect![[r#"
            made by LALR merging: at `"[" "x" • ">"`
            the parser no longer knows whether to end `q : "x"` or end `p : "x"`
            as things stand the parser will end `p : "x"`, and so it rejects `[ x >`
            LR(1) has no such conflict
            remedy: Switch to `ielr`, which keeps apart the states that LALR merges
              fixes: ["Switch to `ielr`, which keeps apart the states that LALR merges", "Merge `q` into its twin `p`", "Inline `p` where it conflicts", "Inline `p`", "Inline `q` where it conflicts"]
        "#]],
    );
    check_messages(
        "a.lr",
        LATE,
        expect![[r#"
            needs 3 tokens of lookahead: at `"x" • ","`
            one token does not tell whether to end `q : "x"` or end `p : "x"`
            as things stand the parser will end `p : "x"`, and so it rejects `x , , b`
            remedy: Merge `q` into its twin `p`
              fixes: ["Merge `q` into its twin `p`", "Let the parser look 3 tokens ahead where it must"]
        "#]],
    );
    check_messages(
        "a.y",
        "%%\ns : { go(); } 'a' 'b' | 'a' 'c' | o 'x' 'y' | 'x' 'z' ;\no : | 'o' ;",
        expect![[r#"
            needs 2 tokens of lookahead: at `• 'a'`
            one token does not tell whether to run the action on line 2 or read 'a'
            as things stand the parser will read 'a', and so it rejects `a b`
            the action on line 2 forces the choice this early
            remedy: Move the action on line 2 past `'a'`
              fixes: ["Move the action on line 2 past `'a'`"]
            needs 2 tokens of lookahead: at `• 'x'`
            one token does not tell whether to take `o` as empty or read 'x'
            as things stand the parser will read 'x', and so it rejects `x y`
            the empty `o` forces the choice this early
            remedy: Inline `o`
              fixes: ["Inline `o`"]
        "#]],
    );
    check_messages(
        "a.lr",
        "%define lr.type lr0\ns : \"a\" | \"a\" \"b\" ;",
        expect![[r#"
            made by `lr.type`: at `"a" • "b"`
            the parser could end `s : "a"` or read "b", though no input allows both
            as things stand the parser will read "b"
            LALR(1) has no such conflict
            remedy: Switch to `lalr`, which looks only at the tokens that can follow here
              fixes: ["Switch to `lalr`, which looks only at the tokens that can follow here"]
        "#]],
    );
}

#[test]
fn no_ambiguity_is_claimed_where_there_is_none() {
    assert_eq!(fields(&explain("a.lr", MIRRORED), "cause"), ["unknown"; 2]);
    assert_eq!(fields(&explain("a.lr", &LATE.replace("\",\" \",\"", "\",\"+")), "cause"), ["unbounded-lookahead"]);
}

#[test]
fn no_fix_is_offered_that_leaves_input_lost() {
    let conflicts =
        explain("a.lr", "top : \"try\" s \"else\" \"!\" | s ;\ns : \"if\" s | \"if\" s \"else\" s | \"x\" ;");
    assert_eq!((&conflicts[0]["cause"], &conflicts[0]["fixes"]), (&json!("ambiguous"), &json!([])));
}

#[test]
fn a_fix_updates_expect_and_setting_expect_comes_last() {
    let fixed = explain("a.y", "%expect 1\n%%\ne : e '-' e | 'n' ;\n")[0]["fixes"][0]["grammar"].take();
    assert_eq!(fixed, "%expect 0\n%left '-'\n%%\ne : e '-' e | 'n' ;\n");
    let actions = Editor::open("%expect 0\ne : e ‸\"-\" e | \"n\" ;\n").actions();
    assert!(actions[0].0.starts_with("Make \"-\" left-associative"), "{actions:?}");
    assert_eq!(actions[3], ("Set %expect to 1".to_owned(), "%expect 1\ne : e \"-\" e | \"n\" ;\n".to_owned()));
}

#[test]
fn lost_input_comes_with_an_input_that_parse_confirms() {
    let text =
        "%token ID /[a-z]+/\n%left \"-\"\ntop : e | \"[\" e \"-\" \"]\" ;\ne : e \"-\" ID | \"~\" e %prec LOW | ID ;\n";
    let folder = Folder::with(&[("a.lr", &format!("%precedence LOW\n{text}"))]);
    let diagnostics = folder.json(&["check", "a.lr"])["files"][0]["diagnostics"].take();
    assert_eq!((fields(&diagnostics, "code"), &diagnostics[0]["input"]), (vec!["lost-input"], &json!("[ ~ a - ]")));
    let parsed = folder.json(&["parse", "a.lr", "--text", "[ ~ a - ]"]);
    assert_eq!(parsed["accepted"], false);
    assert_eq!(parsed["in_language"], true);
    assert_eq!(parsed["lost"]["grammar"]["line"], 5);
}

#[test]
fn one_fact_is_one_finding_and_its_example_has_ordinary_tokens() {
    let text = "%token DEFAULT IDENT\n%left OR\n%left AND\n%left IS\n%%\ncolumn : e | e label ;\n\
                e : DEFAULT | e OR e | e AND e | e IS e | IDENT ;\nlabel : AND | IS | IDENT ;\n";
    let diagnostics = Folder::with(&[("a.y", text)]).json(&["check", "a.y"])["files"][0]["diagnostics"].take();
    let lost: Vec<&Value> = list(&diagnostics).iter().filter(|it| it["code"] == "lost-input").collect();
    let told = |it: &&Value| format!("{}\n{:?}\n", text_of(&it["message"]), fields(&it["related"], "message"));
    expect![[r#"
        the parser rejects `IDENT OR IDENT AND`, which the rules allow
        precedence makes the parser read AND, and here `e : e OR e` had to end first
        this AND is meant as `label`
        the same happens in 1 more place
        ["the token's precedence", "also rejects `IDENT AND IDENT IS`"]
    "#]]
    .assert_eq(&lost.iter().map(told).collect::<String>());
}

#[test]
fn the_editor_gets_explanations_later_and_keeps_them_across_an_edit() {
    let mut editor = Editor::open("e : e ‸\"-\" e | \"n\" ;\n");
    let is_explained = |params: &Value| text_of(&params["diagnostics"][0]["message"]).starts_with("ambiguous: ");
    editor.client.published(&editor.uri, is_explained);
    expect![[r#"
        ```text
        reduce e : e "-" e
          e "-" e • "-" e
          └───e───┘
          └──────e──────┘

        shift, in e : e "-" e
          e "-" e • "-" e
                └───e───┘
          └──────e──────┘

        state 5
          e : e • "-" e
          e : e "-" e •
        ```

        ---

        ```lr
        %token "-"
        ```"#]]
    .assert_eq(&editor.hover());
    editor.client.change(&editor.uri, 2, json!(null), &format!("// A comment.\n{}", editor.text));
    assert!(is_explained(&editor.client.published(&editor.uri, |it| it["version"] == 2)));
}

fn client_in_a_long_search() -> Client {
    let options = json!({"search": {"seconds": 3600}});
    let mut client = Client::start(
        &binary(),
        json!({"capabilities": {"window": {"workDoneProgress": true}}, "initializationOptions": options}),
    );
    client.open("untitled:1", MIRRORED);
    client
}

#[test]
fn no_progress_is_sent_under_a_token_that_was_refused() {
    let mut client = client_in_a_long_search();
    client.refused.push("window/workDoneProgress/create");
    client.wait(|it| it["method"] == "window/workDoneProgress/create");
    client.change("untitled:1", 2, json!(null), &format!("{MIRRORED} s : \"x\" ;"));
    client.wait(|it| it["method"] == "window/workDoneProgress/create");
    assert!(client.take_unclaimed().iter().all(|it| it["method"] != "$/progress"));
}

#[test]
fn a_long_search_reports_progress_and_stops_at_an_edit() {
    let mut client = client_in_a_long_search();
    client.wait(|it| it["params"]["value"]["kind"] == "begin");
    client.request("workspace/symbol", json!({"query": "s"}));
    let has_ended = client.take_unclaimed().iter().any(|it| it["params"]["value"]["kind"] == "end");
    assert!(!has_ended, "the search must still run when the edit comes");
    client.change("untitled:1", 2, json!(null), "s : ;");
    client.wait(|it| it["params"]["value"]["kind"] == "end");
    assert_eq!(client.published("untitled:1", |it| it["version"] == 2)["diagnostics"], json!([]));
}

#[test]
fn every_start_symbol_is_searched_for_lost_input_and_guards_its_fixes() {
    let rules =
        "%start one two\none : s ;\ntwo : \"try\" s \"else\" \"!\" ;\ns : \"if\" s | \"if\" s \"else\" s | \"x\" ;";
    assert_eq!(explain("a.lr", rules)[0]["fixes"], json!([]));

    let folder = Folder::with(&[("a.lr", &format!("%precedence \"if\"\n%precedence \"else\"\n{rules}"))]);
    let lost = folder.json(&["check", "a.lr"])["files"][0]["diagnostics"][0].take();
    assert_eq!((&lost["input"], &lost["start"]), (&json!("try if x else !"), &json!("two")));
    let parsed = folder.json(&["parse", "a.lr", "--start", "two", "--text", "try if x else !"]);
    assert_eq!((&parsed["accepted"], &parsed["in_language"]), (&json!(false), &json!(true)));
}

#[test]
fn advice_on_lookahead_holds_for_the_method() {
    // In the other context, `p` is followed by all that follows `q` here.
    let rules = "s : p \",\" \"a\" | q \",\" \"b\" | \"[\" p \",\" \"b\" ;\np : \"x\" ;\nq : \"x\" ;";
    for head in ["", "%define lr.type slr\n%lookahead 2\n", "%define lr.type ielr\n"] {
        let cause = explain("a.lr", &format!("{head}{rules}"))[0].take();
        assert_eq!((&cause["cause"], &cause["lookahead"]), (&json!("needs-lookahead"), &json!(2)));
        let looking_further = text_of(&list(&cause["fixes"]).last().unwrap()["grammar"]);
        assert!(looking_further.contains("%lookahead 2") && looking_further.ends_with(rules), "{cause}");
        assert_eq!(explain("a.lr", looking_further), json!([]));
    }
}
