//! `parse`, `sentences`, and samples in the editor.

use expect_test::{Expect, expect};
use serde_json::json;

use crate::constructions::{CROSSED, LATE};
use crate::support::{Editor, Folder, check, example, fields, list, repository, text_of, told};

fn check_parse(grammar: &str, arguments: &[&str], expected: Expect) {
    expected.assert_eq(&Folder::with(&[("a.lr", grammar)]).run(&[&["parse", "a.lr"], arguments].concat()).out);
}

fn accepts(grammar: &str, text: &str) -> bool {
    let run = Folder::with(&[("a.lr", grammar)]).pipe(&["parse", "a.lr", "-"], text);
    // A run that never got to parse is no rejection.
    assert!(run.out.contains(if run.status == 0 { ": accepted" } else { ": rejected" }), "{}{}", run.out, run.err);
    run.status == 0
}

#[test]
fn the_examples_pass_their_samples_and_are_formatted() {
    for name in ["calc.lr", "json.lr", "imperative.lr", "sql.lr"] {
        assert_eq!(told(&check(name, &example(name))), "", "{name}");
        assert_eq!(
            Folder::with(&[])
                .run(&["fmt", "--check", repository().join("examples").join(name).to_str().unwrap()])
                .status,
            0,
            "{name}"
        );
    }
}

#[test]
fn a_tree_and_a_trace() {
    check_parse(
        "%token N /[0-9]+/\nsum : N (\"+\" N)* ;",
        &["--text", "1 + 22", "--trace"],
        expect![[r#"
            0             • N            shift
            1           N • "+"          shift
            3       N "+" • N            shift
            6     N "+" N • $end         reduce ("+" N)+ : "+" N
            4  N ("+" N)+ • $end         reduce sum : N ("+" N)+
            2         sum • $end         accept

        sum
          N 1
          "+"
          N 22
        text: accepted
    "#]],
    );
}

#[test]
fn the_scanner_takes_the_longest_match_then_literals_then_earlier_patterns() {
    let grammar = "%token HEX /[a-f]+/ WORD /[a-z]+/ NAMED\n%skip / |\\/\\*.*?\\*\\//\ns : (HEX | WORD | NAMED | \"add\" | \"<\" | \"<=\")* ;";
    let tree = Folder::with(&[("a.lr", grammar)]).json(&[
        "parse",
        "a.lr",
        "--text",
        "add /*a*/ fee adds<=< /*b*/ NAMED",
    ])["tree"]
        .take();
    assert_eq!(fields(&tree["children"], "symbol"), ["\"add\"", "HEX", "WORD", "\"<=\"", "\"<\"", "NAMED"]);
}

#[test]
fn every_kind_of_table_drives_the_parser() {
    assert!(!accepts(CROSSED, "< x ]") && accepts(&format!("%define lr.type pager\n{CROSSED}"), "< x ]"));
    assert!(!accepts(LATE, "x , , b") && accepts(&format!("%lookahead 3\n{LATE}"), "x , , b"));
    assert!(accepts("%token STOP 0\ns : \"a\" (\";\" | STOP) ;", "a"));
}

#[test]
fn an_ambiguous_input_shows_both_parses() {
    check_parse(
        "e : e \"-\" e | \"n\" ;",
        &["--text", "n - n - n"],
        expect![[r#"
            e
              e
                "n"
              "-"
              e
                e
                  "n"
                "-"
                e
                  "n"

            text:1:1: ambiguous: `n - n - n` has two parses in `e`
              e
                e
                  e `n`
                  "-"
                  e `n`
                "-"
                e `n`
            or
              e
                e `n`
                "-"
                e
                  e `n`
                  "-"
                  e `n`
            text: accepted; the rules alone give it more than one parse
        "#]],
    );
}

#[test]
fn a_lost_input_names_the_choice_that_lost_it() {
    let grammar = format!("%left \"+\"\ntop : e s ;\ne : e \"+\" e | \"n\" ;\n{LATE}");
    check_parse(
        &grammar,
        &["--text", "n + n + n x , , b", "--recovery", "none"],
        expect![[r#"
            the rules allow this parse:
            top
              e
                e
                  e
                    "n"
                  "+"
                  e
                    "n"
                "+"
                e
                  "n"
              s
                q
                  "x"
                ","
                ","
                "b"

            text:1:1: ambiguous: `n + n + n` has two parses in `e`
              e
                e
                  e `n`
                  "+"
                  e `n`
                "+"
                e `n`
            or
              e
                e `n`
                "+"
                e
                  e `n`
                  "+"
                  e `n`
            text:1:17: error: unexpected `b`; expected "a"
            text:1:13: lost here: a conflict makes the parser end `p : "x"` in front of ",", and here it must not
              see a.lr:5:5
            text: rejected, though the rules allow it
        "#]],
    );
    check_parse(
        "%nonassoc \"<\"\ne : e \"<\" e | \"n\" ;",
        &["--text", "n<n<n", "--recovery", "none", "--parser", "lr"],
        expect![[r#"
            text:1:4: error: unexpected `<`; expected end of input
            text: rejected
        "#]],
    );
}

#[test]
fn one_run_reports_every_error() {
    let input = "let a = (1 + 2;\nlet = b 3;\nx = ) ) ) ( ( ;\ny = 2 $ 3;\nwhile a { a = a - ; }\n";
    check_parse(
        &example("imperative.lr"),
        &["--text", input],
        expect![[r#"
            the tree after recovery:
            program
              stmt
                "let"
                NAME b
                "="
                expr
                  INTEGER 3
                ";"
              stmt
                NAME y
                "="
                expr
                  INTEGER 2
                ";"
              stmt
                "while"
                expr
                  NAME a
                block
                  "{"
                  stmt
                    NAME a
                    "="
                    expr
                      expr
                        NAME a
                      "-"
                      expr
                        NAME (invented)
                    ";"
                  "}"
            text:1:15: error: unexpected `;`; expected "!=", "%", ")", "*", "+", "-", "/", "<", "<=", "==", "and" or "or"
              to go on: skip 1 token
            text:2:5: error: unexpected `=`; expected NAME
              to go on: swap "=" and NAME (the only local repair found)
            text:3:5: error: unexpected `)`; expected "(", "not", INTEGER, NAME or TEXT
              to go on: skip 6 tokens
            text:4:7: error: no token matches `$`
            text:5:19: error: unexpected `;`; expected "(", "not", INTEGER, NAME or TEXT
              to go on: insert NAME (one of several repairs)
            text: rejected
        "#]],
    );
    check_parse(
        &example("json.lr"),
        &["--text", "[1 2 3 4 , {\"a\" : : : : 1}]", "--recovery", "fragment"],
        expect![[r#"
            text:1:4: error: unexpected `2`; expected "," or "]"
            text:1:8: error: unexpected `4`; expected ",", "]", "}" or end of input
            text:1:19: error: unexpected `:`; expected "[", "false", "null", "true", "{", NUMBER or STRING
            text:1:23: error: unexpected `:`; expected "[", "false", "null", "true", "{", NUMBER or STRING
            text: rejected
        "#]],
    );
    check_parse(
        "s : (\"a\" \"b\" \";\" | error \";\")* ;",
        &["--text", "a a a ; a b ; b ;", "--recovery", "yacc"],
        expect![[r#"
            the tree after recovery:
            s
              error (invented)
              ";"
              "a"
              "b"
              ";"
              error (invented)
              ";"
            text:1:3: error: unexpected `a`; expected "b"
              to go on: skip 2 tokens
            text:1:15: error: unexpected `b`; expected "a" or end of input
              to go on: skip 1 token
            text: rejected
        "#]],
    );
}

#[test]
fn a_parser_that_loops_says_so() {
    check_parse(
        "s : e s \"a\" | f \"b\" ;\ne : ;\nf : ;",
        &["--text", "b", "--parser", "lr"],
        expect![[r#"
        text:1:1: error: the parser loops for ever at `b`, because of the way conflicts are resolved
        text: rejected
    "#]],
    );
}

#[test]
fn deep_nesting_overflows_no_stack() {
    let folder =
        Folder::with(&[("json.lr", &example("json.lr")), ("deep", &("[".repeat(100_000) + &"]".repeat(100_000)))]);
    for (parser, format) in [("lr", "json"), ("general", "text")] {
        assert_eq!(folder.run(&["parse", "json.lr", "deep", "--parser", parser, "--format", format]).status, 0);
    }
}

#[test]
fn the_general_parser_says_when_it_runs_out() {
    let parsed = Folder::with(&[("a.lr", "s : s s | \"a\" ;")]).json(&[
        "parse",
        "a.lr",
        "--text",
        &"a".repeat(3000),
        "--parser",
        "general",
    ]);
    assert_eq!((&parsed["in_language"], text_of(&parsed["notes"][0]).contains("budget")), (&json!("unknown"), true));
}

#[test]
fn bad_patterns_are_errors_on_the_pattern() {
    expect![[r#"
        1:10 error invalid-declaration: this pattern is invalid: unclosed group
        1:17 error invalid-declaration: this pattern matches the empty text, so it could be found everywhere
    "#]]
    .assert_eq(&told(&check("a.lr", "%token A /(a/ B /b*/\ns : A B ;")));
}

#[test]
fn a_failing_sample_underlines_its_token() {
    let mut editor = Editor::open(
        "%accept \"\\x61\\t«c»\"\n%reject «\"a b\"»\n%accept t \"‸b\"\ns : \"a\" t | \"c\" ;\nt : \"b\" ;",
    );
    let diagnostics = editor.expect_codes(&["sample-failed", "sample-failed"]);
    assert_eq!(list(&diagnostics).iter().map(|it| it["range"].clone()).collect::<Vec<_>>(), editor.ranges);
    assert_eq!(editor.hover(), "```text\nt\n  \"b\"\nsample: accepted\n```");
    let lenses = editor.ask("codeLens");
    let titles: Vec<&str> = list(&lenses).iter().skip(1).map(|lens| text_of(&lens["command"]["title"])).collect();
    assert_eq!(titles, ["✗ fails: rejected", "✗ fails: accepted", "✓ passes: accepted"]);
}

#[test]
fn a_sample_is_ambiguous_only_where_precedence_does_not_decide() {
    let codes = |sample: &str| {
        let checked = check("a.lr", &format!("%left \"+\"\n%accept \"{sample}\"\ne : e \"+\" e | e \"*\" e | \"n\" ;"));
        fields(&checked["diagnostics"], "code").contains(&"sample-ambiguous")
    };
    assert_eq!(["n+n+n", "n*n*n"].map(codes), [false, true]);
}

#[test]
fn sentences_are_seeded_valid_and_cover_every_alternative() {
    let folder = Folder::with(&[("sql.lr", &example("sql.lr"))]);
    let random = |seed: &str| folder.output(&["sentences", "sql.lr", "--seed", seed]);
    assert!(random("1") == random("1") && random("1") != random("2") && random("1").lines().count() == 10);
    let cover = folder.output(&["sentences", "sql.lr", "--cover"]);
    assert_eq!(folder.pipe(&["parse", "sql.lr", "-"], &random("3")).status, 0);
    let trace = folder.json(&["parse", "sql.lr", "--trace", "--text", &cover])["trace"].take();
    let reductions: std::collections::BTreeSet<&str> =
        fields(&trace, "action").into_iter().filter(|it| it.starts_with("reduce")).collect();
    assert_eq!(json!(reductions.len()), folder.summary("sql.lr")["rules"]);
    assert!(cover.lines().count() < reductions.len() / 3, "{cover}");
}

/// Its one sentence is `x`, behind `2^depth` empty rules.
fn doubling(depth: usize) -> String {
    let rules: String = (0..depth).map(|level| format!("r{level} : r{0} r{0} ;\n", level + 1)).collect();
    format!("s : r0 \"x\" ;\n{rules}r{depth} : ;\n")
}

#[test]
fn a_long_way_is_no_loop() {
    let folder = Folder::with(&[("long.lr", &doubling(14)), ("endless.lr", &(doubling(60) + "%reject \"x\""))]);
    assert_eq!(folder.run(&["parse", "long.lr", "--text", "x"]).status, 0);
    let parsed = folder.json(&["parse", "endless.lr", "--text", "x", "--parser", "lr"]);
    assert_eq!((&parsed["accepted"], list(&parsed["errors"]).len()), (&"unknown".into(), 0));
    assert!(text_of(&parsed["notes"][0]).contains("ran out of steps"));
    assert_eq!(fields(&folder.check("endless.lr")["diagnostics"], "code"), ["limit"]);
}

#[test]
fn a_loop_is_proved_whether_the_stack_grows_or_not() {
    for grammar in [
        "%left \"x\"\ns : a s \"y\" | \"x\" ;\na : %prec \"x\" ;",
        "%left \"x\"\ns : a \"x\" ;\na : b | ;\nb : a %prec \"x\" ;",
    ] {
        let parsed = Folder::with(&[("a.lr", grammar)]).json(&["parse", "a.lr", "--text", "x"]);
        assert!(text_of(&parsed["errors"][0]["message"]).contains("loops for ever"), "{parsed}");
    }
}

#[test]
fn a_long_input_has_its_verdicts_from_the_run_of_the_lr_parser() {
    let verdicts = |grammar: &str, text: String| {
        let run = Folder::with(&[("a.lr", grammar)]).pipe(&["parse", "--format", "json", "a.lr", "-"], &text);
        // The trees after the verdicts are too deep for serde_json.
        let head = format!("{}}}", run.out.split(",\"trace\"").next().unwrap());
        let parsed: serde_json::Value = serde_json::from_str(&head).unwrap();
        json!([parsed["accepted"], parsed["in_language"], parsed["ambiguous"]])
    };
    // The general parser would be slow on each of these.
    let sum = ["n"; 5001].join("+");
    assert_eq!(verdicts("e : e \"+\" e | \"n\" ;", sum.clone()), json!([true, true, true]));
    assert_eq!(verdicts("e : e \"+\" e | \"n\" ;", format!("+{sum}"))[1], false);
    let decoys: String = (0..400).map(|number| format!(" | \"k{number}\" list")).collect();
    let list = format!("list : \"n\" | \"n\" \"+\" list{decoys} ;\n");
    let elsewhere = format!("s : list | \"(\" e ;\n{list}e : e e | \"n\" ;");
    assert_eq!(verdicts(&elsewhere, sum.clone()), json!([true, true, false]));
    assert_eq!(verdicts(&elsewhere, format!("{sum}+")), json!([false, false, false]));
    // A choice alone proves no ambiguity: here one way is a dead end.
    let late = format!("s : a \"+\" \"x\" | b \"+\" list ;\nb : \"y\" ;\na : \"y\" ;\n{list}");
    assert_eq!(verdicts(&late, format!("y+{sum}")), json!([true, true, false]));
}
