//! `lr-lsp diff` and `check --base`.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Folder, Run, fields, list, text_of, told};

const SUMS: &str = "%token N\n%left '+' '-'\n%left '*'\n%%\ne : e '+' e\n  | e '-' e\n  | e '*' e\n  | N\n  ;\n";
const IFS: &str = "%expect 1\n%token IF ELSE X\n%%\ns : IF s\n  | IF s ELSE s\n  | X\n  ;\n";

fn run(extension: &str, old: &str, new: &str, format: &str) -> Run {
    let (one, other) = (format!("old.{extension}"), format!("new.{extension}"));
    Folder::with(&[(&one, old), (&other, new)]).run(&["diff", &one, &other, "--format", format])
}

fn diff(old: &str, new: &str) -> Value {
    run("y", old, new, "json").json()
}

/// One line for each new conflict and each example.
fn effects(answer: &Value) -> String {
    let conflicts = list(&answer["conflicts"]["added"])
        .iter()
        .map(|it| format!("{} {} {}\n", it["line"], text_of(&it["kind"]), it["tokens"]));
    let example = |it: &Value| {
        format!("{} {} {}: {}\n", it["line"], text_of(&it["kind"]), text_of(&it["input"]), text_of(&it["reason"]))
    };
    conflicts.chain(list(&answer["examples"]).iter().map(example)).collect()
}

fn assert_same(extension: &str, old: &str, new: &str) {
    let run = run(extension, old, new, "json");
    assert_eq!((run.status, &run.json()["same"]), (0, &json!(true)), "{new}\n{}", run.out);
}

#[test]
fn each_kind_of_effect_is_listed() {
    let new = SUMS
        .replace("%left '+' '-'", "%right '+' '-'")
        .replace("  | e '*' e\n", "")
        .replace("| N\n", "| N\n  | '!' e\n");
    let (text, markdown) = (run("y", SUMS, &new, "text"), run("y", SUMS, &new, "markdown"));
    assert_eq!((text.status, markdown.status), (1, 1));
    expect![[r#"
        New conflicts
          new.y:8: '!' e • '+'
            2 shift/reduce conflicts in 1 state, on '+' and '-'
            the parser could end `e` or read on; it will read on

        Grouped differently
          new.y:2: N + N + N
            '+' has become right-associative
            before:
              N   '+' N   '+' N
              └e┘     └e┘     └e┘
              └────e────┘
              └────────e────────┘
            now:
              N   '+' N   '+' N
              └e┘     └e┘     └e┘
                      └────e────┘
              └────────e────────┘

        Removed from the language
          new.y:5: N * N
            `e : e '*' e` was removed

        Newly accepted
          new.y:8: ! N
            `e : '!' e` was added

        10 states, as before; 0 → 2 conflicts.
    "#]]
    .assert_eq(&text.out);
    expect![[r#"
        ### What the edit to `new.y` does

        10 states, as before; 0 → 2 conflicts.

        #### New conflicts

        - `'!' e • '+'`, at `new.y:8`

          ```text
          2 shift/reduce conflicts in 1 state, on '+' and '-'
          the parser could end `e` or read on; it will read on
          ```

        #### Grouped differently

        - `N + N + N`, at `new.y:2`

          ```text
          '+' has become right-associative
          before:
            N   '+' N   '+' N
            └e┘     └e┘     └e┘
            └────e────┘
            └────────e────────┘
          now:
            N   '+' N   '+' N
            └e┘     └e┘     └e┘
                    └────e────┘
            └────────e────────┘
          ```

        #### Removed from the language

        - `N * N`, at `new.y:5`

          ```text
          `e : e '*' e` was removed
          ```

        #### Newly accepted

        - `! N`, at `new.y:8`

          ```text
          `e : '!' e` was added
          ```
    "#]]
    .assert_eq(&markdown.out);
    let answer = diff(SUMS, &new);
    assert_eq!((&answer["lost"], &answer["gained"]), (&json!([["N", "'*'", "N"]]), &json!([["'!'", "N"]])));
    assert_eq!((&answer["same"], &answer["states"]), (&json!(false), &json!([10, 10])));
}

#[test]
fn names_order_layout_and_actions_are_no_difference() {
    let old = format!("{IFS}t : 'a' {{ one(); }} 'b' ;\ns : t ;\n");
    for new in [
        old.replace('s', "phrase"),
        old.replace("ELSE", "OTHERWISE"),
        old.replace("one();", "/* other */ two();").replace(" : ", "\n\t:\t"),
        "%expect 1\n%token X ELSE IF\n%start s\n%%\nt : 'a' {} 'b' ;\ns : t | X | IF s ELSE s | IF s ;\n".to_owned(),
        // The two rules swap their names.
        "%expect 1\n%token IF ELSE X\n%%\nt : IF t | IF t ELSE t | X ;\ns : 'a' {} 'b' ;\nt : s ;\n".to_owned(),
    ] {
        assert_same("y", &old, &new);
    }
    assert_eq!(diff(&old, &old.replace("ELSE", "OTHERWISE"))["renamed_tokens"], json!([["ELSE", "OTHERWISE"]]));
    let sugar = "s : list(item) ;\nlist(X) : X (\",\" X)* ;\nitem : \"a\"+ | \"b\"? \"c\" ;\n";
    assert_same("lr", sugar, &sugar.replace("item", "entry").replace("list", "several").replace('"', "'"));
    assert_same("y", SUMS, &format!("%define lr.type ielr\n{SUMS}"));
}

#[test]
fn what_is_not_proved_is_not_called_the_same() {
    let glr = "%glr-parser\ns : a %dprec 1 | b %dprec 2 ;\na : \"x\" ;\nb : \"x\" ;\n";
    for (old, new) in [
        ("s : a \"c\" ;\na : \"a\" | \"b\" ;", "s : \"a\" \"c\" | \"b\" \"c\" ;"),
        ("%token N /[0-9]+/\ns : N ;", "%token N /[0-7]+/\ns : N ;"),
        ("%token ID /[a-z]+/\ns : ID ;", "%token ID /[a-z]+/\n%token LET \"let\"\ns : ID ;"),
        ("%token NE \"!=\"\ns : NE ;", "%token NE \"<>\"\ns : NE ;"),
        ("s : \"a\" ;", "s : \"a\" | error ;"),
        (glr, &glr.replace("%dprec 1", "%dprec 3")),
    ] {
        let run = run("lr", old, new, "json");
        assert_eq!((run.status, &run.json()["same"]), (0, &json!(false)), "{new}\n{}", run.out);
    }
    assert_same("lr", glr, &glr.replace("a ", "c "));
}

#[test]
fn a_literal_or_a_token_that_stays_declared_is_not_renamed() {
    let answer = diff("%%\ns : 'a' ;", "%%\ns : 'b' ;");
    assert_eq!((&answer["lost"], &answer["gained"]), (&json!([["'a'"]]), &json!([["'b'"]])));
    let aliases = "%token LT \"<\" GT \">\"\n%%\ns : \"<\" \">\" ;";
    assert_eq!(diff(aliases, &aliases.replace("LT \"<\" GT", "GT \"<\" LT"))["lost"], json!([["LT", "GT"]]));
    assert_eq!(diff("%token A B\n%%\ns : A ;", "%token A B\n%%\ns : B ;")["gained"], json!([["B"]]));
}

#[test]
fn each_effect_stands_at_the_edit_that_causes_it() {
    let lists = "%%\ns : list 'x'\n  | 'p' list 'y'\n  ;\nlist : 'a'\n  | 'a' 'b'\n  ;\nother : 'o' ;\ns : other ;\n";
    let twins = "%%\ns : a 'x' | b 'x' 'y' ;\na : 'n' ;\nb : 'n' ;\n";
    let unary = "%left '+'\n%left NEG\n%%\ne : e '+' e\n  | '-' e %prec NEG\n  | 'n' ;\n";
    let cases = [
        // Neither party to the conflict is new, and two harmless edits stand around the cause.
        (lists, lists.replace("'o' ;", "'o' | 'q' ;\ns : 'r' list 'b' ;").replace("s : other ;", "s : other | 'z' ;")),
        (SUMS, SUMS.replace("%left '*'", "%token '*'")),
        (SUMS, SUMS.replace("%left '*'", "%nonassoc '*'")),
        (SUMS, SUMS.replace("%left '+' '-'\n%left '*'", "%left '+'\n%left '*' '-'")),
        (unary, unary.replace("%prec NEG", "%prec LOW").replace("%left '+'", "%left LOW\n%left '+'")),
        (twins, "%%\ns : a 'x' | b 'x' 'y' ;\nb : 'n' ;\na : 'n' ;\n".to_owned()),
        (lists, lists.replace("| 'a' 'b'", "| { f(); } 'a' 'b'")),
        (lists, format!("%start list\n{lists}")),
        (SUMS, SUMS.replace("%left '*'\n", "")),
        (SUMS, SUMS.replace("%%", "%no-default-prec\n%%")),
        ("%start s t\n%%\ns : 'a' ;\nt : 'b' ;\n", "%start s\n%%\ns : 'a' ;\nt : 'b' ;\n".to_owned()),
    ];
    let all: Vec<String> = cases.iter().map(|(old, new)| effects(&diff(old, new))).collect();
    expect![[r#"
        9 shift-reduce ["'b'"]
        8 gained q: `other : 'q'` was added
        9 gained r a b b: `s : 'r' list 'b'` was added
        10 gained z: `s : 'z'` was added

        2 shift-reduce ["'*'","'+'","'-'"]
        2 regrouped N * N * N: the precedence of '*' was removed

        3 lost N * N * N: '*' has become non-associative

        3 regrouped N + N - N: the precedence of '-' has changed

        6 regrouped - n + n: the precedence or preference of `e : '-' e` has changed

        3 lost n x: `b : 'n'` has come to stand before its rival
        3 gained n x y: `b : 'n'` has come to stand before its rival

        6 shift-reduce ["'a'"]
        6 lost a b x: `list : 'a' 'b'` became `list : {…} 'a' 'b'`

        1 lost o: the parser starts from `list` by default
        1 gained a: the parser starts from `list` by default

        2 shift-reduce ["'*'","'+'","'-'"]
        2 regrouped N * N + N: the precedence of '*' was removed

        4 shift-reduce ["'*'","'+'","'-'"]
        4 regrouped N + N + N: `%no-default-prec` was added or removed

        1 lost b: `t` is no start symbol any more
    "#]]
    .assert_eq(&all.join("\n"));
}

#[test]
fn a_conflict_that_takes_the_place_of_another_is_new() {
    let answer =
        diff(IFS, &IFS.replace("  | IF s ELSE s\n", "").replace("| X\n", "| X\n  | IF X 'y' 'z' | 'w' s 'y'\n"));
    assert_eq!(list(&answer["conflicts"]["added"]).len(), 1, "{answer}");
    assert_eq!(
        (&answer["conflicts"]["added"][0]["line"], &answer["conflicts"]["removed"][0]["tokens"]),
        (&json!(6), &json!(["ELSE"]))
    );
    // One that an edited alternative still has is not.
    assert_eq!(diff(IFS, &IFS.replace("IF s", "IF X s"))["conflicts"], json!({"added": [], "removed": []}));
}

#[test]
fn a_conflict_that_moves_with_its_alternatives_is_known() {
    let extracted = IFS.replace("s : IF s\n  | IF s ELSE s\n", "s : choice\n") + "choice : IF s | IF s ELSE s ;\n";
    assert_eq!(diff(IFS, &extracted)["conflicts"], json!({"added": [], "removed": []}));
}

#[test]
fn a_call_with_other_arguments_is_the_edit_and_not_its_template() {
    let old = "s : list(\"a\", \",\") \";\" \"a\" ;\n\nlist(X, S) : X\n  | list(X, S) S X ;\n";
    let answer = run("lr", old, &old.replace("\",\"", "\";\""), "json").json();
    let places = [list(&answer["examples"]), list(&answer["conflicts"]["added"])].concat();
    assert!(places.len() > 1 && places.iter().all(|it| it["line"] == 1), "{answer}");
}

#[test]
fn one_keyword_among_hundreds_is_found_missing() {
    let words: Vec<String> = (0..300).map(|it| format!("\"k{it}\"")).collect();
    let rest = format!(
        "narrow : {} ;\nwide : narrow | deep ;\ndeep : \"k0\" \"k1\" \"k2\" \"odd\" ;\nz : narrow | \"z\" wide ;",
        words.join(" | ")
    );
    let answer =
        run("lr", &format!("s : \"set\" wide | z ;\n{rest}"), &format!("s : \"set\" narrow | z ;\n{rest}"), "json")
            .json();
    assert_eq!(fields(&answer["examples"], "input"), ["set k0 k1 k2 odd"]);
}

#[test]
fn fallbacks_patterns_and_glr_belong_to_the_parser_that_ships() {
    let old = "%token ID /[a-z]+/\n%fallback ID \"let\"\ns : \"let\" ID | \"(\" ID ;";
    assert_eq!(
        run("lr", old, &old.replace("%fallback ID \"let\"\n", ""), "json").json()["lost"],
        json!([["\"let\"", "\"let\""]])
    );
    // The old scanner reads `let a` as two names, and accepts that.
    let names = "%token ID /[a-z]+/\ns : ID ID ;";
    assert_eq!(run("lr", names, &names.replace(" ;", " | \"let\" ID ;"), "json").json()["gained"], json!([]));
    let (plain, forked) = ("s : a \"x\" ;\na : \"n\" ;", "s : a \"x\" | \"n\" \"x\" \"y\" ;\na : \"n\" ;");
    assert_eq!(run("lr", plain, forked, "json").json()["lost"], json!([["\"n\"", "\"x\""]]));
    assert_eq!(
        run("lr", &format!("%glr-parser\n{plain}"), &format!("%glr-parser\n{forked}"), "json").json()["lost"],
        json!([])
    );
}

#[test]
fn a_users_text_stays_text() {
    let new = "s : \"a\" | \"```\" \"<b>\" \"\u{1b}[2J\u{202e}\" ;";
    for format in ["text", "markdown"] {
        let out = run("lr", "s : \"a\" ;", new, format).out;
        assert!(out.contains("<b>") && !out.contains(['\u{1b}', '\u{202e}']), "{out}");
        assert_eq!(out.contains("- ```` ``` <b>") && out.contains("  ````text"), format == "markdown", "{out}");
    }
}

#[test]
fn trouble_is_status_2_and_names_its_cause() {
    let folder = Folder::committed(&[("a.y", SUMS), ("broken.y", "%%\ns : t ;")]);
    folder.write("untracked.y", SUMS);
    let runs = [
        folder.run(&["diff", "a.y", "missing.y"]),
        folder.run(&["diff", "broken.y", "a.y"]),
        folder.run(&["diff", "--base", "nowhere", "a.y"]),
        folder.run(&["diff", "--base=--output=x", "a.y"]),
        folder.run(&["diff", "--base", "HEAD", "untracked.y"]),
        folder.run(&["check", "--base", "nowhere", "a.y"]),
    ];
    assert!(runs.iter().all(|it| it.status == 2) && folder.run(&["diff", "a.y"]).status == 2);
    expect![[r#"
        lr-lsp: cannot read missing.y: there is no such file
        lr-lsp: a grammar with errors cannot be compared: broken.y:2:5: `t` is neither a token nor a rule
        lr-lsp: cannot read the earlier version of a.y: git knows no commit `nowhere`
        lr-lsp: cannot read the earlier version of a.y: git knows no commit `--output=x`
        lr-lsp: untracked.y is not in `HEAD`
        lr-lsp: cannot read the earlier version of a.y: git knows no commit `nowhere`
    "#]]
    .assert_eq(&runs.map(|it| it.err).concat());
}

#[test]
fn includes_come_from_the_same_revision() {
    let folder = Folder::committed(&[
        ("a b/top.lr", "%include \"../parts/t.lr\"\ns : t ;\n"),
        ("parts/t.lr", "t : \"x\" | \"y\" ;\n"),
    ]);
    folder.write("parts/t.lr", "t : \"x\" ;\n");
    folder.commit();
    assert_eq!(folder.json(&["diff", "--base", "HEAD", "a b/top.lr"])["same"], true);
    let answer = folder.json(&["diff", "--base", "HEAD~1", "a b/top.lr"]);
    assert_eq!((&answer["lost"], &answer["examples"][0]["path"]), (&json!([["\"y\""]]), &json!("parts/t.lr")));
}

#[test]
fn check_with_a_base_fails_only_on_what_is_new() {
    let old = format!("{}spare : X ;\n", IFS.replace("%expect 1", "%token UNUSED"));
    let folder = Folder::committed(&[("a.y", &old)]);
    let check = |text: &str| {
        folder.write("a.y", text);
        let run = folder.run(&["check", "--base", "HEAD", "a.y", "--format", "json"]);
        format!("status {}\n{}", run.status, told(&run.json()["files"][0]))
    };
    let all = [
        check(&format!("/* moved down */\n{}", old.replace("spare", "extra").replace("| X", "| X | 'y'"))),
        check(&old.replace("| X", "| X\n  | s '!' s")),
        check(&format!("{old}more : X ;\n")),
        check(&old.replace("%token UNUSED", "%expect 1").replace("| X", "| X\n  | s '!'")),
        check(&old.replace("%token UNUSED", "%expect 3").replace("| X", "| X\n  | s '!'")),
    ];
    expect![[r#"
        status 0
        status 1
        7:5 warning shift-reduce: new, ambiguous: it can group as `(s '!' s) '!' s` or as `s '!' (s '!' s)`
        status 1
        9:1 warning unreachable-rule: `more` is never used
        status 1
        7:5 error shift-reduce: new, ambiguous: it can group as `(IF s) '!'` or as `IF (s '!')`
        status 0
        7:5 information shift-reduce: new, ambiguous: it can group as `(IF s) '!'` or as `IF (s '!')`
    "#]]
    .assert_eq(&all.concat());
    // A known conflict is a new warning once nothing expects it.
    folder.write("a.y", IFS);
    folder.commit();
    assert!(check(&IFS.replace("%expect 1", "")).starts_with("status 1\n4:5 warning shift-reduce"));
    folder.write("new.y", &old);
    assert_eq!(folder.run(&["check", "--base", "HEAD", "new.y"]).status, 1);
}

#[test]
fn the_scanner_comes_from_the_same_revision() {
    let scanner = "%%\n[0-9]+ return NUM;\n\"+\" return PLUS;\n";
    let grammar = "%token NUM PLUS ARROW\n%%\ne : e PLUS NUM | NUM | ARROW ;\n";
    let folder = Folder::committed(&[("a.y", grammar), ("a.l", scanner)]);
    let check = || folder.run(&["check", "--base", "HEAD", "a.y"]);
    assert!(folder.run(&["check", "a.y"]).out.contains("unscanned-token"));
    assert_eq!(check().status, 0);
    folder.write("a.l", format!("{scanner}\"->\" return ARROW;\n"));
    folder.commit();
    folder.write("a.l", scanner);
    assert_eq!(check().status, 1);
}
