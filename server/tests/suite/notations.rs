//! Lrama, Lemon, Racc, Happy and grmtools: what each is read as, and what is written back.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Editor, Folder, applied, check, example, fields, list, text_of, told};

const EXAMPLES: [(&str, &str); 6] = [
    ("lrama.y", "lrama"),
    ("lemon.y", "lemon"),
    ("racc.y", "racc"),
    ("happy.y", "happy"),
    ("happy.ly", "literate-happy"),
    ("grmtools.y", "grmtools"),
];

fn sample(name: &str) -> String {
    example(&format!("notations/{name}"))
}

fn counts(name: &str, text: &str) -> [Value; 2] {
    let summary = Folder::with(&[(name, text)]).summary(name);
    [summary["shift_reduce"].clone(), summary["reduce_reduce"].clone()]
}

/// The grammar after the first fix of its first conflict, which must leave no diagnostic.
fn mended(name: &str, text: &str) -> String {
    let explained = Folder::with(&[(name, text)]).json(&["explain", name]);
    let mended = text_of(&explained["conflicts"][0]["fixes"][0]["grammar"]).to_owned();
    assert_eq!(told(&check(name, &mended)), "", "{mended}");
    mended
}

fn added_lines(old: &str, new: &str) -> String {
    new.lines().filter(|line| !old.lines().any(|it| it == *line)).map(|line| format!("{line}\n")).collect()
}

fn renamed(name: &str, marked: &str, new: &str) -> Result<String, String> {
    let mut editor = Editor::among(&[], name, marked, json!({}));
    let mut params = editor.params();
    params["newName"] = new.into();
    let id = editor.client.send("textDocument/rename", params);
    let reply = editor.client.response(id);
    match reply["error"]["message"].as_str() {
        Some(refusal) => Err(refusal.to_owned()),
        None => Ok(applied(&editor.text, &reply["result"]["changes"][&editor.uri])),
    }
}

#[test]
fn each_is_told_by_its_text_and_mended_in_its_own_words() {
    let mut added = String::new();
    for (name, notation) in EXAMPLES {
        let text = sample(name);
        let mut editor = Editor::among(&[], name, &text, json!({}));
        editor.expect_codes(&["shift-reduce"]);
        assert_eq!(editor.command("lr-lsp.notation", json!({}))["text"], notation);
        added += &added_lines(&text, &mended(name, &text));
        let other_line_ends = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        assert_eq!(check(name, &other_line_ends)["summary"], check(name, &text)["summary"], "{name}");
    }
    expect![[r#"
        %left '+'
        %left PLUS.
          prechigh
            left '+'
          preclow
        %left '+'
        > %left '+'
        %left '+'
    "#]]
    .assert_eq(&added);
}

#[test]
fn new_levels_follow_the_direction_of_raccs_ladder() {
    let rules = "rule\n  e: e '+' e | e '*' e | N\nend\n";
    let [down, up] = ["  prechigh\n    left '+'\n  preclow\n", "  preclow\n    left '+'\n  prechigh\n"]
        .map(|ladder| mended("a.y", &format!("class G\n{ladder}{rules}")));
    assert!(down.contains("prechigh\n    left '*'\n    left '+'\n  preclow"), "{down}");
    assert!(up.contains("preclow\n    left '+'\n    left '*'\n  prechigh"), "{up}");
}

#[test]
fn an_alternative_is_ranked_as_its_notation_does_it() {
    let texts = [
        "%left MINUS.\n%left STAR.\ns ::= e.\ne ::= e MINUS e.\ne ::= e STAR e.\ne ::= e e. { go(); }\ne ::= N.\n",
        "class G\nrule\n  e: e e { go } | N\nend\n",
        "%tokentype { T }\n%token n { N }\n%%\ne : e e { $1 } | n { $1 }\n",
    ];
    let added = texts.map(|text| added_lines(text, &mended("a.y", text)));
    expect![[r#"
        %left N APPLY.
        e ::= e e. [APPLY] { go(); }

        prechigh
          left N APPLY
        preclow
          e: e e =APPLY { go } | N

        %left n APPLY
        e : e e %prec APPLY { $1 } | n { $1 }
    "#]]
    .assert_eq(&added.join("\n"));
}

#[test]
fn rules_are_rewritten_without_actions_and_sketched_with_them() {
    let text = "s ::= a X Y.\ns ::= b X Z.\na ::= W.\nb ::= W.\n";
    expect![[r#"
        s ::= a X Y.
        s ::= a X Z .
        a ::= W.
    "#]]
    .assert_eq(&mended("a.y", text));
    let folder = Folder::with(&[("a.y", &text.replace("a ::= W.", "a ::= W. { go(); }"))]);
    let cause = &folder.json(&["explain", "a.y"])["conflicts"][0];
    assert_eq!(cause["fixes"], json!([]), "{cause}");
    assert!(folder.run(&["explain", "a.y"]).out.contains("cannot follow their values"));
}

#[test]
fn a_setting_or_a_mark_names_the_notation() {
    let text = "%token A\n%%\ns : A? ;\n";
    assert_eq!(fields(&check("a.y", text)["diagnostics"], "code"), ["syntax"]);
    assert_eq!(told(&check("a.y", &format!("// lr-lsp: lrama\n{text}"))), "");
    let folder = Folder::with(&[("a.y", text), ("lr-lsp.toml", "[notations]\n\"a.y\" = \"lrama\"\n")]);
    assert_eq!(told(&folder.check("a.y")), "");
    Editor::among(&[], "a.y", text, json!({"notations": {"a.y": "lrama"}})).expect_codes(&[]);
    folder.write("lr-lsp.toml", "[notations]\n\"a.y\" = \"llama\"\n");
    assert!(folder.run(&["check", "a.y"]).err.contains("one of lr, yacc, lrama"));
}

#[test]
fn a_slip_does_not_turn_yacc_into_another_notation() {
    let text = "%{\nclass Node;\n%}\n%%\nrule\n  : 'a' list(, ;\nclass : rule { /*\n  rule */ } ;\n";
    let mut editor = Editor::among(&[], "a.y", text, json!({}));
    assert_eq!(editor.command("lr-lsp.notation", json!({}))["text"], "yacc");
}

#[test]
fn lemon_ranks_by_the_first_token_and_between_reductions() {
    let first = "%left A.\n%left B.\ns ::= e.\ne ::= e A C e.\ne ::= e B e.\ne ::= N.\n";
    assert_eq!(counts("a.y", first), [0, 0]);
    let twins = "%left LOW.\n%left HIGH.\ns ::= a X.\ns ::= b X Y.\na ::= N. [LOW]\nb ::= N. [HIGH]\n";
    assert_eq!(counts("a.y", twins), [0, 0]);
    let folder = Folder::with(&[("a.y", twins)]);
    let status = |input: &str| folder.pipe(&["parse", "a.y", "-"], input).status;
    assert_eq!([status("N X Y"), status("N X")], [0, 1]);
}

#[test]
fn lemons_classes_conditions_and_fallbacks() {
    let classes = "s ::= A|B X.\ns ::= A Y.\n";
    expect![[r#"
        1:7 warning shift-shift: shift/shift conflict: both this rule and `s : A Y` can read A here, and Lemon follows only one of them
    "#]]
    .assert_eq(&told(&check("a.y", classes)));
    let conditions = "s ::= A.\n%if X || !(Y && Z)\ns ::= B.\n%ifdef X\ns ::= gone.\n%else\ns ::= C.\n%endif\n%else\ns ::= gone.\n%endif\n";
    assert_eq!(check("a.y", conditions)["summary"]["rules"], 3);
    assert!(told(&check("a.y", "s ::= A.\n%ifdef X\ns ::= B.\n")).contains("`%endif` is missing"));
    let folder = Folder::with(&[("a.y", "%fallback ID KEY.\n%wildcard ANY.\ns ::= KEY ID ANY.\ns ::= END.\n")]);
    let status = |input: &str| folder.pipe(&["parse", "a.y", "-"], input).status;
    assert_eq!([status("KEY KEY END"), status("KEY ID KEY"), status("KEY END END")], [0, 0, 1]);
}

#[test]
fn happy_lets_the_later_rule_win_and_shift_yield() {
    let head = "%tokentype { T }\n%token a { A } b { B }\n%%\n";
    let twins = format!("{head}s : x a {{ 1 }} | y a b {{ 2 }}\nx : b {{ 1 }}\ny : b {{ 2 }}\n");
    let folder = Folder::with(&[("a.y", &twins)]);
    assert_eq!(["b a b", "b a"].map(|input| folder.pipe(&["parse", "a.y", "-"], input).status), [0, 1]);
    let dangling = format!("{head}s : a s %shift {{ 1 }} | a s b s {{ 2 }} | b {{ 3 }}\n");
    assert_eq!([counts("a.y", &dangling), counts("a.y", &dangling.replace("%shift", ""))], [[0, 0], [1, 0]]);
    expect![[r#"
        4:7 error undefined-symbol: `'c'` is neither a token nor a rule
        4:25 error bad-reference: `$3` refers to nothing: this action has 2 symbols before it
        4:32 error syntax: `b` must be followed by an action in braces
    "#]]
    .assert_eq(&told(&check("a.y", &format!("{head}s : a 'c' {{ f' '}}' \"$9\" $3 }} | b\n"))));
}

#[test]
fn racc_is_silent_about_what_it_expects_and_goes_on_otherwise() {
    let text = "class G\n  expect 1\nrule\n  e: e '+' e | N { %w(}) + \"}\" # }\n }\nend\n";
    let summary = Folder::with(&[("a.y", text)]).summary("a.y");
    assert_eq!([&summary["shift_reduce"], &summary["silenced_shift_reduce"]], [0, 1]);
    let status = |text: String| Folder::with(&[("a.y", &text)]).run(&["check", "a.y"]).status;
    assert_eq!(status(text.replace("expect 1", "expect 2")), 0);
    assert_eq!(status(text.replace("expect 1", "expect 2\nerror_on_expect_mismatch")), 1);
    assert_eq!(counts("a.y", "class G\nrule\n  s: (A | B)* C? D+\nend\n"), [0, 0]);
}

#[test]
fn lramas_templates_have_names_of_their_own() {
    let text = "%token A RUBY_TOKEN(A) \"a\" B\n%rule option(X) : X X ;\n%rule two(X) : X ;\n%rule two(X, Y) : X Y ;\n\
                %%\noption : A? two(B) two(A, B) ;\n";
    let folder = Folder::with(&[("a.y", text)]);
    assert_eq!(told(&folder.check("a.y")), "");
    assert_eq!(["a a B a B", "B a B"].map(|input| folder.pipe(&["parse", "a.y", "-"], input).status), [0, 1]);
    expect![[r#"
        2:23 error template: `a` cannot be put in line: it uses itself, or nests too deep
        4:9 error template: this operator stands for `list(X)`, which is not defined
        4:16 error undefined-symbol: `list` is neither a token nor a rule
    "#]]
    .assert_eq(&told(&check("a.y", "%no-stdlib\n%rule %inline a : 'x' a ;\n%%\ns : a | 'y'* | list('z') ;\n")));
}

#[test]
fn rename_reaches_all_that_names_a_rule_or_declines() {
    let lemon = "s ::= ‸e.\ne(A) ::= N. { A = TK_N; }\n%ifdef X\ne(e) ::= e N. { e(); }\n%endif\n";
    let all = "s ::= sum.\nsum(A) ::= N. { A = TK_N; }\n%ifdef X\nsum(e) ::= sum N. { e(); }\n%endif\n";
    assert_eq!(renamed("a.y", lemon, "sum").unwrap(), all);
    assert!(renamed("a.y", lemon, "Sum").unwrap_err().contains("capital letter"));
    assert!(renamed("a.y", &lemon.replace('‸', "").replacen("N.", "‸N.", 1), "NUM").unwrap_err().contains("by hand"));
    let happy = "%name go E\n%tokentype { T }\n%token n { N }\n%%\n‸E :: { Int }\nE : n { 1 }\n";
    assert_eq!(renamed("a.y", happy, "Sum").unwrap(), happy.replace('‸', "").replace('E', "Sum"));
    let lrama = "%rule f(X) : X ;\n%%\ns : ‸t[x] f('a') { $$ = $t + $x; } ;\nt : 'b' ;\n";
    assert!(renamed("a.y", lrama, "u").unwrap().contains("u[x] f('a') { $$ = $u + $x; }"));
}

#[test]
fn hover_knows_each_notations_directives() {
    let hover = |marked: &str| Editor::among(&[], "a.y", marked, json!({})).hover();
    assert!(hover("%‸wildcard ANY.\ns ::= ANY.\n").contains("matches any other"));
    assert!(hover("class G\n‸prechigh\nleft A\npreclow\nrule\ns: A\nend\n").contains("tightest end"));
    assert!(hover("class G\nrule\n# The whole.\n‸s: A\nend\n").contains("\nThe whole."));
}

#[test]
fn the_formatter_declines() {
    for (name, _) in EXAMPLES {
        let folder = Folder::with(&[(name, &sample(name))]);
        let run = folder.run(&["fmt", name]);
        assert!(run.status == 0 && run.err.contains("is left alone"), "{name}: {}", run.err);
        assert_eq!(std::fs::read_to_string(folder.path(name)).unwrap(), sample(name));
    }
}

#[test]
fn each_converts_to_lr_with_its_figures() {
    for (name, _) in EXAMPLES {
        let folder = Folder::with(&[(name, &sample(name))]);
        folder.write("a.lr", folder.output(&["convert", "--to", "lr", name]));
        folder.write("b.y", folder.output(&["convert", "--to", "bison", name]));
        assert_eq!([folder.summary("a.lr"), folder.summary("b.y")], [folder.summary(name), folder.summary(name)]);
    }
    let lemon = "%left A.\n%fallback N K.\ns ::= e.\n/* Sums. */\ne ::= e A C e.\ne ::= N|K.\n";
    expect![[r#"
        // NOTE: converted from Lemon, without its code and types, and with only the comments above rules

        %token A N K C
        %left A
        %fallback N K
        %start s

        s
          : e
          ;

        // Sums.
        e
          : e A C e %prec A
          | N_part
          ;

        N_part
          : N
          | K
          ;
    "#]]
    .assert_eq(&Folder::with(&[]).pipe(&["convert", "--from", "lemon", "--to", "lr", "-"], lemon).out);
}

#[test]
fn diff_tells_what_an_edit_has_done() {
    let old = mended("lemon.y", &sample("lemon.y"));
    let folder = Folder::committed(&[("a.y", &old)]);
    folder.write("a.y", old.replace("%left", "%right"));
    assert!(folder.run(&["diff", "--base", "HEAD", "a.y"]).out.contains("PLUS has become right-associative"));
}

#[test]
fn half_typed_text_keeps_every_feature_alive() {
    for (name, _) in EXAMPLES {
        let (text, mut editor) = (sample(name), Editor::among(&[], name, "", json!({})));
        for (version, end) in (2..).zip((0..text.len()).step_by(23)) {
            let gap = text[end..].find(' ').map_or(text.len(), |it| end + it);
            editor.client.change(&editor.uri, version, Value::Null, &format!("{}{}", &text[..end], &text[gap..]));
            let position = crate::support::position_of(&text, end);
            let mut params = editor.params();
            (params["position"], params["range"]) = (position.clone(), json!({"start": position, "end": position}));
            for method in ["hover", "completion", "codeAction", "semanticTokens/full", "foldingRange"] {
                editor.client.request(&format!("textDocument/{method}"), params.clone());
            }
            assert!(!list(&editor.ask("documentSymbol")).is_empty(), "{name} at {end}");
        }
    }
}

#[test]
fn only_a_sure_sign_changes_the_notation() {
    let notation =
        |text: &str| Editor::among(&[], "a.y", text, json!({})).command("lr-lsp.notation", json!({}))["text"].take();
    for slip in ["%tokentype N", "%token_type N", "%inline", "%lexer"] {
        assert_eq!(notation(&format!("{slip}\n%%\ne : N ;\n")), "yacc", "{slip}");
    }
    assert_eq!(notation("%%\ne -> e ':' n ;\nn -> 'a' ;\nm : n ;\n"), "yacc");
    assert_eq!(notation("# Sums\nclass P\nrul\n s: N\nend\n"), "racc");
    for kind in ["Y<'a>", "&'input str", "\n  Result<[u8; 2], ()>"] {
        assert_eq!(told(&check("a.y", &format!("%%\nE -> {kind}: \"N\" {{ 1 }};\n"))), "", "{kind}");
    }
}

#[test]
fn a_lemon_fix_holds_under_every_condition() {
    let rules = "s ::= e.\ne ::= e PLUS e.\ne ::= N.\n";
    let guarded = "%ifndef OMIT\n%left TIMES.\n%endif\n";
    assert!(mended("a.y", &format!("{guarded}{rules}e ::= e TIMES e.\n")).contains(guarded));
    let folder = Folder::with(&[("a.y", &format!("%ifdef X\n%left PLUS.\n%endif\n{rules}"))]);
    let explained = folder.json(&["explain", "a.y"]);
    let offered = fields(&explained["conflicts"][0]["fixes"], "grammar");
    assert!(offered.iter().all(|text| text.matches("PLUS.").count() == 1), "{offered:?}");
    assert!(told(&check("a.y", "e ::= e N.\ne ::= N.\n")).contains("Lemon refuses a start symbol"));
}

#[test]
fn a_level_that_is_added_in_mid_line_keeps_the_literate_margin() {
    let text = "> %tokentype { T }\n> %token N { N } P { P } M { M } %left M\n> %%\n\
                > e : e P e { $1 } | e M e { $1 } | N { $1 }\n";
    let explained = Folder::with(&[("a.ly", text)]).json(&["explain", "a.ly"]);
    let remedies = list(&explained["conflicts"]).iter().flat_map(|it| list(&it["fixes"]));
    let grammars: Vec<&str> = remedies.map(|it| text_of(&it["grammar"])).collect();
    for order in ["%left P\n> %left M\n", "%left M\n> %left P\n"] {
        assert!(grammars.iter().any(|it| it.contains(order)), "{order} in {grammars:?}");
    }
    assert!(grammars.iter().flat_map(|it| it.lines()).all(|line| line.starts_with("> ")), "{grammars:?}");
}

#[test]
fn what_needs_tables_says_why_a_grammar_without_input_has_none() {
    let folder = Folder::with(&[("a.ry", "class G\nrule\ns : s A\nend\n")]);
    for subcommand in ["explain", "report", "tables"] {
        let run = folder.run(&[subcommand, "a.ry"]);
        assert_eq!(
            (run.status, &*run.err),
            (1, "lr-lsp: a.ry derives no input, so it has no tables\n"),
            "{subcommand}"
        );
    }
}
