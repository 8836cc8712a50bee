//! What an editor knows of the values in actions, and slips of the pen in rules.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Editor, check, fields, list, position_of, text_of, told};

const HEAD: &str = "%union {\n  long num, other; /* int fake; */\n  struct { int inner; } pair;\n  char *text;\n  void (*call)(int a, int b);\n  std::map<int, T> table[2];\n}\n%token <num> N\n%type <text> e\n%%\n";

fn editor(marked: &str) -> Editor {
    Editor::among(&[], "a.y", marked, json!({"inlayHints": true}))
}

fn completions(marked: &str) -> String {
    let offered = editor(marked).ask("completion");
    list(&offered).iter().map(|it| format!("{} = {}\n", text_of(&it["label"]), text_of(&it["detail"]))).collect()
}

#[test]
fn hover_gives_the_type_of_a_value() {
    let hover = |rule: &str| editor(&format!("{HEAD}{rule}")).hover();
    assert!(hover("e : N { f($‸1); } ;").contains("Its type is `<num>`: `long num, other`."));
    assert!(hover("e : N { $‸$ = 0; } ;").contains("Its type is `<text>`: `char *text`."));
    assert!(hover("e : <call>{ f(); } N { f($‸1); } ;").contains("`void (*call)(int a, int b)`"));
    assert!(hover("e : N { f($<te‸xt>1); } ;").contains("char *text"));
    assert!(!hover("e : N { f(@‸1); } ;").contains("Its type"));
}

#[test]
fn a_tag_goes_to_its_member() {
    let go = "%union {\n\tnum  int // a count\n\ttext string\n}\n%type <te‸xt> e\n%%\ne : ;".to_owned();
    for (marked, line) in [
        (HEAD.replace("<text>", "<te‸xt>") + "e : N ;", 3),
        (format!("{HEAD}e : N {{ $<p‸air.inner>1; }} ;"), 2),
        (go, 2),
    ] {
        let mut editor = editor(&marked);
        let range = editor.ask("definition")[0]["range"].take();
        assert_eq!(range["start"]["line"], line, "{marked}");
        assert!(["text", "pair"].contains(&editor.slice(&range)));
    }
}

#[test]
fn completion_offers_references_and_members() {
    let all = [
        completions(&format!("{HEAD}e : e '+' <num>{{ f(); }} N[n.1] {{ f($‸); }} ;")),
        completions(&format!("{HEAD}e : N {{ f($<‸); }} ;")),
    ];
    expect![[r#"
        $$ = e <text>
        $1 = e <text>
        $2 = '+'
        $3 = {…} <num>
        $4 = N <num>
        $[n.1] = N <num>

        num = long num, other
        other = long num, other
        pair = struct { int inner; } pair
        text = char *text
        call = void (*call)(int a, int b)
        table = std::map<int, T> table[2]
    "#]]
    .assert_eq(&all.join("\n"));
    assert_eq!(completions(&(HEAD.replace("<text>", "<t‸>") + "e : N ;")), all[1]);
    assert_eq!(editor(&format!("{HEAD}e : N {{ if (a <‸) }} ;")).ask("completion"), Value::Null);
}

#[test]
fn an_inlay_hint_follows_each_number() {
    let hints = editor(&format!("{HEAD}«e : e '+' N {{ f($1, $3, $0, $N); }} ;»")).ask("inlayHint");
    assert_eq!(fields(&hints, "label"), ["$1:", "$2:", "$3:", "e <text>", "N <num>"]);
}

/// Types each of `edits` key by key over the first `old` in the text, and gives the renumberings offered there.
fn renumberings(text: &str, edits: &[(&str, &str)]) -> Vec<(String, String)> {
    let (mut editor, mut version) = (editor(text), 1);
    for (old, new) in edits {
        let (mut offset, mut removed) = (editor.text.find(old).unwrap(), old.len());
        for key in new.split_inclusive(|_| true).chain([""]) {
            let range =
                json!({"start": position_of(&editor.text, offset), "end": position_of(&editor.text, offset + removed)});
            version += 1;
            editor.client.change(&editor.uri, version, range, key);
            editor.text.replace_range(offset..offset + removed, key);
            (offset, removed) = (offset + key.len(), 0);
        }
        editor.cursor = position_of(&editor.text, offset);
    }
    editor.actions().into_iter().filter(|(title, _)| title.starts_with("Renumber")).collect()
}

#[test]
fn inserting_or_removing_a_symbol_offers_to_renumber() {
    let text = "%%\ns : 'x' { x($1); }\n  | 'a' 'b' 'c' { f($1, $<t>2, @3); } ;\n";
    let offer =
        |title: &str, rule: &str| vec![(title.to_owned(), text.replace("'a' 'b' 'c' { f($1, $<t>2, @3); }", rule))];
    let inserted = offer("Renumber $2 to $3 and $3 to $4", "'a' 'é' 'b' 'c' { f($1, $<t>3, @4); }");
    assert_eq!(renumberings(text, &[("'b'", "'é' 'b'")]), inserted);
    assert_eq!(
        renumberings(text, &[("'c'", "{ g(); } 'c'")]),
        offer("Renumber $3 to $4", "'a' 'b' { g(); } 'c' { f($1, $<t>2, @4); }")
    );
    let removed = offer("Renumber $3 to $2; what $2 meant is gone", "'a' 'c' { f($1, $<t>2, @2); }");
    assert_eq!(renumberings(text, &[("'b' ", "")]), removed);
    // An edit further up moves the alternative, and changes nothing else.
    assert_eq!(renumberings(text, &[("'b'", "'é' 'b'"), ("%%", "/* */ %%"), ("'c'", "'c'")])[0].0, inserted[0].0);
    // The author has seen to one number, or has added a symbol that moves nothing.
    let rest = offer("Renumber $2 to $3", "'a' 'n' 'b' 'c' { f($1, $<t>3, @4); }");
    assert_eq!(renumberings(text, &[("'b'", "'n' 'b'"), ("@3", "@4")]), rest);
    assert_eq!(renumberings(text, &[("'c'", "'c' 'd'")]), []);
}

#[test]
fn a_symbol_is_followed_by_its_place_and_not_by_its_name() {
    let title =
        |rule: &str, edits: &[(&str, &str)]| renumberings(&format!("%%\ns : {rule} ;\nt : ;\n"), edits).remove(0).0;
    assert_eq!(title("'a' t { f($2); }", &[("'a'", "'a' t ','")]), "Renumber $2 to $4");
    assert_eq!(title("t ',' t { f($3); }", &[("t ',' ", "")]), "Renumber $3 to $1");
    assert_eq!(
        title("'a' 'b' t { f($1, $2); }", &[("'a' ", ""), ("'b'", "'b' 'a'")]),
        "Renumber $1 to $2 and $2 to $1"
    );
}

#[test]
fn no_rule_is_removed_for_a_slip_and_no_guess_is_preferred() {
    let slip = "%%\ns : 'a' t\n  : 'b' ;\n‸u : 'u' ;\nt : u ;\n";
    assert_eq!(
        fields(&check("a.y", &slip.replace('‸', ""))["diagnostics"], "code"),
        ["misleading-layout", "unreachable-rule"]
    );
    assert!(editor(slip).actions().iter().all(|(title, _)| !title.starts_with("Remove")));
    for marked in [format!("{HEAD}e : t {{ $$ = ‸$1; }} ;\nt : N ;"), "‸%name-prefix \"x\"\n%%\ns : ;".to_owned()] {
        let actions = editor(&marked).ask("codeAction");
        assert!(!list(&actions).is_empty() && list(&actions).iter().all(|it| it["isPreferred"] != true), "{actions}");
    }
    let twice = "‸%pure-parser\n%define api.pure\n%%\ns : ;";
    assert_eq!(editor(twice).actions()[0].1, "%define api.pure\n%%\ns : ;");
}

#[test]
fn a_colon_in_the_place_of_a_bar_is_noticed_by_its_layout() {
    for marked in [
        "%%\ns : 'a' t\n  ‸: 'b'\n  ;\nt : 't' ;\n",
        "%%\ns:\n\t\tt // first\n\t\t‸: 'b'\n\t;\nt: 't' ;\n",
        "%%\ns : t { f(); }\n  ‸: 'b' ;\nt : 't' ;\n",
    ] {
        let findings = told(&check("a.y", &marked.replace('‸', "")));
        assert!(findings.contains("did you mean `|`?") != marked.contains("f();"), "{findings}");
        assert_eq!(editor(marked).actions()[0], ("Change to `|`".to_owned(), marked.replace("‸:", "|")));
    }
    // Rules without semicolons, laid out as rules.
    for text in [
        "%%\ns\n  : t\nt\n  : 't'\n",
        "%%\n  s\n  : t\n  t\n  : 't'\n",
        "%%\ns : t t : 't'\n",
        "%%\ns : t\n/* c */ t\n : 't'\n",
    ] {
        assert_eq!(told(&check("a.y", text)), "", "{text}");
    }
}
