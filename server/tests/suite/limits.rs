//! Grammars and inputs that are past a limit.

use serde_json::{Value, json};

use crate::support::{Editor, Folder, check, fields, list, text_of, told};

const TOO_LARGE: &str = "a grammar may have at most 200000 rules and declarations, and 2000000 words and marks";

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

fn alternatives(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join(" | ")
}

#[test]
fn a_file_with_too_many_words_or_rules_is_not_read() {
    for text in [format!("s : {}a ;\na : 'x' ;\n", "a|".repeat(1_000_000)), "s : 'x' ;\n".repeat(200_001)] {
        assert_eq!(told(&check("a.lr", &text)), format!("1:1 error limit: this file is not read: {TOO_LARGE}\n"));
    }
}

#[test]
fn an_edit_can_pass_the_limit_of_words_and_come_back() {
    let mut editor = Editor::open("s : missing ;\n«»");
    editor.expect_codes(&["undefined-symbol"]);
    editor.client.change(&editor.uri, 2, editor.ranges[0].clone(), &format!("t : {};\n", "s ".repeat(2_000_000)));
    editor.expect_codes(&["limit"]);
    let added = json!({"start": {"line": 1, "character": 0}, "end": {"line": 2, "character": 0}});
    editor.client.change(&editor.uri, 3, added, "");
    editor.expect_codes(&["undefined-symbol"]);
}

#[test]
fn words_are_counted_over_all_files() {
    let half = "/**/".repeat(1_000_000);
    let top = "%include \"one.lr\"\n%include \"two.lr\"\ns : 'x' ;\n";
    let told = told(&Folder::with(&[("top.lr", top), ("one.lr", &half), ("two.lr", &half)]).check("top.lr"));
    assert!(told.starts_with("2:10 error") && told.contains(TOO_LARGE) && told.lines().count() == 1, "{told}");
}

#[test]
fn the_copies_that_options_make_count_as_symbols() {
    let text = format!("s : 'x' | 'a'? 'b'? 'c'? 'd'? 'e'? 'f'? {};\n", "'x' ".repeat(32_000));
    let told = told(&check("a.lr", &text));
    assert!(told.starts_with("1:1 warning limit") && told.contains("2000000 symbols"), "{told}");
}

#[test]
fn productions_past_the_limit_are_left_out() {
    // Six options make 64 productions.
    let rule =
        |count| format!("s : {} ;\n", alternatives(count, |it| format!("'k{it}' 'a'? 'b'? 'c'? 'd'? 'e'? 'f'?")));
    let (within, past) = (check("a.lr", &rule(1562)), check("a.lr", &rule(2000)));
    assert_eq!((told(&within).as_str(), &within["summary"]["rules"]), ("", &json!(99_968)));
    assert!(
        told(&past).starts_with("1:1 warning limit: the rules expand to more than the limit of 100000 alternatives")
    );
    let refused = hasty(&rule(2000)).run(&["generate", "a.lr", "--to", "json"]);
    assert!(refused.status != 0 && refused.out.is_empty(), "{}", refused.err);
}

#[test]
fn an_input_has_a_limit_of_tokens() {
    let folder = Folder::with(&[("a.lr", "s : \"+\"+ ;\n"), ("input", &"+".repeat(5_000_001))]);
    let run = folder.run(&["parse", "a.lr", "input"]);
    assert!(run.status == 2 && run.err.contains("the limit of 5 million tokens"), "{}", run.err);
}

#[test]
fn long_names_are_cut_short_in_listings_and_whole_in_grammars() {
    let start = "é".repeat(100);
    let [one, other] = ["one", "other"].map(|end| format!("{start}{end}"));
    let folder = Folder::with(&[("a.lr", &format!("s : {one} | {other} ;\n{one} : 'x' ;\n{other} : 'y' ;\n"))]);
    let sets = folder.json(&["sets", "a.lr"]);
    let names = sets["symbols"].as_object().unwrap().keys();
    assert_eq!(names.filter(|it| it.starts_with(&format!("{start}…"))).count(), 2, "{sets}");
    for arguments in [&["tables", "a.lr"][..], &["generate", "a.lr", "--to", "json"]] {
        let listing = folder.output(arguments);
        assert!(listing.contains(&format!("{start}…")) && !listing.contains(&one), "{listing}");
    }

    let long = "r".repeat(300);
    folder.write("b.lr", format!("s : a 'x' 'y' | {long} 'x' 'z' ;\na : 'a' {long} 'b' | 'n' ;\n{long} : 'n' ;\n"));
    assert!(folder.output(&["convert", "b.lr", "--to", "bison"]).contains(&long));
    let explained = folder.json(&["explain", "b.lr"]);
    let fixes = list(&explained["conflicts"][0]["fixes"]);
    assert!(!fixes.is_empty() && fixes.iter().all(|it| !text_of(&it["grammar"]).contains('…')), "{explained}");
}

#[test]
fn fewer_names_get_a_suggestion_among_many_similar_ones() {
    let suggestions = |stem: &str| {
        let rules = each(300, |it| format!("{stem}{it} : {stem}s{it} ;\n"));
        let checked = check("a.lr", &format!("s : {} ;\n{rules}", alternatives(300, |it| format!("{stem}{it}"))));
        let undefined = list(&checked["diagnostics"]).iter().filter(|it| it["code"] == "undefined-symbol");
        let messages: Value = undefined.cloned().collect();
        assert_eq!(list(&messages).len(), 300);
        fields(&messages, "message").iter().filter(|it| it.contains("did you mean")).count()
    };
    assert_eq!(suggestions("rule"), 200);
    // Each search compares 300 pairs of names, of about 72 letters.
    assert_eq!(suggestions(&"rule_".repeat(14)), 7);
}

/// With next to no search, which these grammars are not about.
fn hasty(grammar: &str) -> Folder {
    Folder::with(&[("a.lr", grammar), ("lr-lsp.toml", "search.seconds = 0.01\n")])
}

fn long_literals(count: usize) -> String {
    alternatives(count, |it| format!("'{}{it}'", "k".repeat(190)))
}

#[test]
fn conflicts_past_the_limit_are_counted() {
    // Each of 450 states has a conflict on each of 450 tokens.
    let (starts, tokens) = (alternatives(450, |it| format!("'k{it}' e t")), alternatives(450, |it| format!("'t{it}'")));
    let folder = hasty(&format!("s : {starts} ;\nt : {tokens} ;\ne : %empty | t ;\n"));
    let note = "2500 conflicts left out: the limit is 200000 conflicts and 20000 causes";
    let explained = folder.run(&["explain", "a.lr"]);
    assert!(explained.err.contains(note), "{}", explained.err);
    assert!(folder.output(&["report", "a.lr"]).contains(note));
}

#[test]
fn causes_past_the_limit_are_counted() {
    let folder = hasty(&format!("s : {} ;\n", alternatives(20_003, |_| "'x'".into())));
    let explained = folder.run(&["explain", "a.lr", "--format", "json"]);
    assert!(explained.err.contains("2 conflicts left out"), "{}", explained.err);
}

#[test]
fn explain_stops_copying_a_large_grammar() {
    let top = "%include \"notes.lr\"\ns : a | b ;\na : a '+' a | 'x' ;\nb : b '*' b | 'y' ;\n";
    let folder = Folder::with(&[("a.lr", top), ("notes.lr", &format!("/*{}*/", "c".repeat(30 << 20)))]);
    let run = folder.run(&["explain", "a.lr", "--format", "json"]);
    assert!(run.err.contains("some fixes and choices are left out: the limit is 128 MB"), "{}", run.err);
    let count = |cause: &Value| list(&cause["fixes"]).len() + list(&cause["choices"]).len();
    assert_eq!(list(&run.json()["conflicts"]).iter().map(count).sum::<usize>(), 4);
}

#[test]
fn a_report_stops_at_its_length() {
    let folder = hasty(&format!("s : {};\nt : {} ;\n", "t ".repeat(800), long_literals(800)));
    let dot = folder.output(&["report", "a.lr", "--format", "dot"]);
    assert!(dot.len().abs_diff(128 << 20) < 1 << 20, "{}", dot.len());
    assert!(dot.ends_with("past the limit of a report: 43 states.\", shape=plaintext];\n}\n"));
}

#[test]
fn a_report_leaves_out_states_that_are_too_large() {
    // In the first state, each of 2,830 empty rules is in conflict on each of 2,830 tokens.
    let (rules, tokens) = (alternatives(2830, |it| format!("r{it}")), alternatives(2830, |it| format!("'k{it}'")));
    let empty = each(2830, |it| format!("r{it} : %empty ;\n"));
    let folder = hasty(&format!("s : e t ;\ne : {rules} ;\nt : {tokens} ;\n{empty}"));
    let dot = folder.output(&["report", "a.lr", "--format", "dot"]);
    assert!(dot.contains("Left out, past the limit of a report: 5665 states."));
}

#[test]
fn sets_that_are_too_long_can_be_asked_for_by_name() {
    let (row, rules) = (each(350, |it| format!("r{it} ")), each(350, |it| format!("r{it} : t ;\n")));
    let folder = hasty(&format!("s : {row};\n{rules}t : {} ;\n", long_literals(1000)));
    let all = folder.run(&["sets", "a.lr"]);
    assert!(all.status == 2 && all.out.is_empty() && all.err.contains("limit of 128 MB; name fewer"), "{}", all.err);
    assert_eq!(folder.output(&["sets", "a.lr", "s"]).matches("'k").count(), 1000);
}

#[test]
fn a_sentence_has_a_limit_of_tokens_and_of_bytes() {
    let doubled = |times: usize, literal: &str| {
        let rules = each(times, |it| format!("r{it} : r{0} r{0} ;\n", it + 1));
        hasty(&format!("{rules}r{times} : '{literal}' ;\n")).run(&["sentences", "a.lr", "--cover"])
    };
    assert_eq!(doubled(17, "x").out.matches('x').count(), 1 << 17);
    for (run, reason) in [(doubled(18, "x"), "too long"), (doubled(12, &"x".repeat(9000)), "the limit of 32 MB")] {
        assert!(run.status != 0 && run.out.is_empty() && run.err.contains(reason), "{}", run.err);
    }
}

#[test]
fn deep_grammars_are_covered_by_few_sentences() {
    let levels = each(1000, |it| format!("e{it} : e{it} 'o{it}' e{0} | e{0} ;\n", it + 1));
    let sentences =
        Folder::with(&[("a.lr", &format!("{levels}e1000 : 'x' ;\n"))]).output(&["sentences", "a.lr", "--cover"]);
    let words: std::collections::BTreeSet<&str> = sentences.split_whitespace().collect();
    assert_eq!(words.len(), 1001);
    assert!(sentences.lines().count() < 500, "{}", sentences.lines().count());
}
