//! The tables that a textbook prints. Those written out in `assert_eq!` were worked out from the definitions.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Editor, Folder, list, text_of};

const EXPRESSIONS: &str = "%token n\nE : E '+' T | T ;\nT : T '*' F | F ;\nF : '(' E ')' | n ;";
const ASSIGNMENTS: &str = "%token n\nS : L '=' R | R ;\nL : '*' R | n ;\nR : L ;";
const LOOKS_FURTHER: &str =
    "%lookahead 3\ns : a 'x' 'y' 'p' | a 'x' 'q' | a 'x' 'r' | b 'x' 'y' 'z' ;\na : 'w' ;\nb : 'w' ;";

fn tables(grammar: &str, flags: &[&str]) -> Value {
    Folder::with(&[("a.lr", grammar)]).json(&[&["tables", "a.lr", "--renumber"], flags].concat())
}

fn text(grammar: &str, flags: &[&str]) -> String {
    Folder::with(&[("a.lr", grammar)]).output(&[&["tables", "a.lr"], flags].concat())
}

fn joined(words: &Value, separator: &str) -> String {
    list(words).iter().map(|it| text_of(it).trim_matches('\'')).collect::<Vec<_>>().join(separator)
}

/// Such as `2: + r2, * s7`.
fn rows(grid: &Value) -> Vec<String> {
    let cell = |it: &Value| format!("{} {}", text_of(&it["symbol"]).trim_matches('\''), joined(&it["entries"], "/"));
    let cells = |row: &Value| list(&row["cells"]).iter().map(cell).collect::<Vec<_>>().join(", ");
    list(&grid["rows"]).iter().map(|row| format!("{}: {}", text_of(&row["label"]), cells(row))).collect()
}

#[test]
fn the_slr_table_of_expressions() {
    let expected = [
        "0: ( s4, n s5, E 1, T 2, F 3",
        "1: + s6, $end acc",
        "2: + r2, * s7, ) r2, $end r2",
        "3: + r4, * r4, ) r4, $end r4",
        "4: ( s4, n s5, E 8, T 2, F 3",
        "5: + r6, * r6, ) r6, $end r6",
        "6: ( s4, n s5, T 9, F 3",
        "7: ( s4, n s5, F 10",
        "8: + s6, ) s11",
        "9: + r1, * s7, ) r1, $end r1",
        "10: + r3, * r3, ) r3, $end r3",
        "11: + r5, * r5, ) r5, $end r5",
    ];
    for method in ["slr", "lalr", "ielr", "pager-strong"] {
        assert_eq!(rows(&tables(EXPRESSIONS, &["--method", method])["action"]), expected, "{method}");
    }
    let lr0 = rows(&tables(EXPRESSIONS, &["--method", "lr0"])["action"]);
    assert_eq!(lr0[2], "2: + r2, * s7/r2, ( r2, ) r2, n r2, $end r2");
    assert_eq!(rows(&tables(EXPRESSIONS, &["--method", "canonical-lr"])["action"]).len(), 22);
}

#[test]
fn canonical_states_keep_apart_what_lalr_merges() {
    let grammar = "S : C C ;\nC : 'c' C | 'd' ;";
    let canonical = [
        "0: c s3, d s4, S 1, C 2",
        "1: $end acc",
        "2: c s6, d s7, C 5",
        "3: c s3, d s4, C 8",
        "4: c r3, d r3",
        "5: $end r1",
        "6: c s6, d s7, C 9",
        "7: $end r3",
        "8: c r2, d r2",
        "9: $end r2",
    ];
    assert_eq!(rows(&tables(grammar, &["--method", "canonical-lr"])["action"]), canonical);
    assert_eq!(
        rows(&tables(grammar, &[])["action"])[4..],
        ["4: c r3, d r3, $end r3", "5: $end r1", "6: c r2, d r2, $end r2"]
    );
}

#[test]
fn lalr_lookaheads_end_a_conflict_of_slr() {
    assert_eq!(rows(&tables(ASSIGNMENTS, &["--method", "slr"])["action"])[2], "2: = s6/r5, $end r5");
    let lalr = tables(ASSIGNMENTS, &[]);
    assert_eq!(rows(&lalr["action"])[2], "2: = s6, $end r5");
    let item = |it: &Value| {
        let place = it["lookaheads"].as_u64().unwrap() as usize;
        format!("{}, {}", text_of(&it["text"]), joined(&lalr["items"]["lookaheads"][place], " "))
    };
    let closure: Vec<String> = list(&lalr["items"]["states"][0]["items"])[1..].iter().map(item).collect();
    let expected = ["S : • L '=' R, $end", "S : • R, $end", "L : • '*' R, = $end", "L : • n, = $end", "R : • L, $end"];
    assert_eq!(closure, expected);
}

#[test]
fn the_ll1_table_of_expressions() {
    let grammar = "%token n\nE : T E' ;\nE' : '+' T E' | ε ;\nT : F T' ;\nT' : '*' F T' | ε ;\nF : '(' E ')' | n ;";
    let expected = ["E: ( 1, n 1", "E': + 2, ) 3, $end 3", "T: ( 4, n 4", "T': + 6, * 5, ) 6, $end 6", "F: ( 7, n 8"];
    assert_eq!(rows(&tables(grammar, &["--ll1"])["ll1"]), expected);
    assert_eq!(rows(&tables(EXPRESSIONS, &["--rule", "T"])["ll1"]), ["T: ( 3/4, n 3/4"]);
}

#[test]
fn the_ll1_table_reads_sugar_as_rules_and_says_why_entries_clash() {
    expect![[r#"
        LL(1) table

            0  $accept : s $end
            1  s : 'if' s ('else' s)?
            2  s : '{' s* '}'
            3  ('else' s)? : 'else' s
            4  ('else' s)? : %empty
            5  s* : s s*
            6  s* : %empty

          rule        │ 'if'  '{'  '}'  'else'  $end
          ────────────┼──────────────────────────────
          s           │ 1     2
          ('else' s)? │ 4     4    4    3/4!    4
          s*          │ 5     5    6

          ! a conflict

          rule ('else' s)? on 'else': conflict: 3 can start with it, 4 can be empty in front of it
    "#]]
    .assert_eq(&text("s : 'if' s ('else' s)? | '{' s* '}' ;", &["--ll1"]));
}

#[test]
fn a_cell_shows_what_precedence_decided_and_what_it_left() {
    let grammar = "%nonassoc '<'\n%left '+'\ne : e '<' e | e '+' e | e '?' | 'n' ;";
    expect![[r#"
        Productions

            0  $accept : e $end
            1  e : e '<' e
            2  e : e '+' e
            3  e : e '?'
            4  e : 'n'

        ACTION and GOTO, LALR(1)

          state │ '<'   '+'  '?'     'n'  $end │ e
          ──────┼──────────────────────────────┼───
          0     │                    s1        │ 2
          1     │ r4    r4   r4           r4   │
          2     │ s4    s5   s6           acc  │
          4     │                    s1        │ 7
          5     │                    s1        │ 8
          6     │ r3    r3   r3           r3   │
          7     │ err*  s5*  s6/r1!       r1   │
          8     │ r2*   r2*  s6/r2!       r2   │

          ! a conflict
          * decided by precedence or %prefer

          state 7 on '<': neither s4 nor r1, as '<' is %nonassoc
          state 7 on '+': s5, not r1, as '+' binds tighter than '<'
          state 7 on '?': shift/reduce conflict; the default is s6
          state 8 on '<': r2, not s4, as '+' binds tighter than '<'
          state 8 on '+': r2, not s5, as '+' is %left
          state 8 on '?': shift/reduce conflict; the default is s6
    "#]]
    .assert_eq(&text(grammar, &["--action"]));
    let preferring = tables("s : a | b ;\na : 'x' ;\nb : 'x' %prefer ;", &["--states", "4"]);
    let cell = &preferring["action"]["rows"][0]["cells"][0];
    assert_eq!(json!([cell["entries"], cell["overruled"], cell["mark"]]), json!([["r4"], ["r3"], "decided"]));
}

#[test]
fn item_sets_mark_the_closure() {
    expect![[r#"
        Productions

            0  $accept : S $end
            1  S : L '=' R
            2  S : R
            3  L : '*' R
            4  L : n
            5  R : L

        Item sets, LALR(1)

          state 2
            S : L • '=' R  [$end]  → 6
            R : L •        [$end]

          state 4
            L : '*' • R  ['=' $end]  → 7
          + R : • L      ['=' $end]  → 8
          + L : • '*' R  ['=' $end]  → 4
          + L : • n      ['=' $end]  → 5

          + marks what the closure adds
    "#]]
    .assert_eq(&text(ASSIGNMENTS, &["--items", "--renumber", "--states", "2,4"]));
}

#[test]
fn listings_show_what_further_tokens_decide() {
    expect![[r#"
        Productions

            0  $accept : s $end
            1  s : a 'x' 'y' 'p'
            2  s : a 'x' 'q'
            3  s : a 'x' 'r'
            4  s : b 'x' 'y' 'z'
            5  a : 'w'
            6  b : 'w'

        ACTION and GOTO, LALR(3)

          state │ 'x'
          ──────┼────────
          1     │ r5/r6?

          ? decided by further tokens

          state 1 on 'x' then 'q' or 'r': r5
          state 1 on 'x' then 'y' then 'p': r5
          state 1 on 'x' then 'y' then 'z': r6
    "#]]
    .assert_eq(&text(LOOKS_FURTHER, &["--action", "--states", "1"]));
    expect![[r#"
        state 1, reached by 'w' •
          a : 'w' •
          b : 'w' •

            on 'x': look further ahead
            on 'x' then 'q' or 'r': reduce a : 'w'
            on 'x' then 'y' then 'p': reduce a : 'w'
            on 'x' then 'y' then 'z': reduce b : 'w'
    "#]]
    .assert_eq(text_of(&Editor::open(LOOKS_FURTHER).command("lr-lsp.state", json!({"state": 1}))["text"]));
}

#[test]
fn start_symbols_and_actions_have_columns_of_their_own() {
    let all = tables("%start a b\na : 'x' {} 'y' {} 'z' ;\nb : 'x' ;", &["--method", "lr0"]);
    assert_eq!(rows(&all["action"])[0], "0: $start(a) s1, $start(b) s2");
    assert_eq!(joined(&all["action"]["rules"], " ").matches("{…").count(), 2);
}

#[test]
fn a_large_table_stops_at_its_limit_and_goes_on_where_it_says() {
    let keywords: Vec<String> = (0..120).map(|it| format!("'k{it}'")).collect();
    let folder = Folder::with(&[("a.lr", &format!("s : s k | k ;\nk : {} ;", keywords.join(" | ")))]);
    let report = folder.output(&["report", "a.lr"]);
    let first = report[report.find("ACTION and GOTO").unwrap()..report.find("Item sets").unwrap()].to_owned();
    let next = first.rsplit("--states ").next().unwrap().split('-').next().unwrap();
    assert!(first.contains("past the limit") && first.contains("r3 on 'k0' 'k1' "), "{}", &first[..200]);
    let rest = folder.output(&["tables", "a.lr", "--action", "--states", &format!("{next}-")]);
    assert_eq!((first + &rest).matches("\n  state ").count(), 124);
    assert!(!rest.contains("past the limit"));
}

#[test]
fn what_has_no_table_is_refused() {
    let folder = Folder::with(&[("a.lr", EXPRESSIONS), ("barren.lr", "s : s 'x' ;")]);
    for (arguments, status, reason) in [
        (&["a.lr", "--states", "99"][..], 2, "no such state"),
        (&["a.lr", "--rule", "G"], 2, "no rule `G`"),
        (&["a.lr", "--method", "lr2"], 2, "canonical-lr"),
        (&["barren.lr"], 1, "barren.lr"),
    ] {
        let run = folder.run(&[&["tables"], arguments].concat());
        assert!(run.status == status && run.out.is_empty() && run.err.contains(reason), "{arguments:?}: {}", run.err);
    }
}

#[test]
fn the_view_links_states_only_where_they_are_the_parsers() {
    let mut editor = Editor::open("s : s \"</td><img>\" s | \"x\" ;");
    let own = editor.command("lr-lsp.tables", json!({}));
    let page = text_of(&own["html"]);
    assert!(page.contains("#state-0") && page.contains("class=\"conflict\"") && !page.contains("<img"), "{page}");
    let other = editor.command("lr-lsp.tables", json!({"method": "canonical-lr", "from": 4}));
    assert!(!text_of(&other["html"]).contains("#state-") && text_of(&other["html"]).contains("#method-lalr"));
    assert!(text_of(&other["text"]).contains("  state 4\n") && !text_of(&other["text"]).contains("  state 0\n"));
}

#[test]
fn the_rules_for_sugar_are_named_by_what_they_derive() {
    let table = text("s : 'a'+[all] ('x'|'y')? ('p'|'q') ('m'|'n')+ ;", &["--ll1"]);
    let productions = table.lines().filter(|it| it.contains(" : ")).map(|it| it.trim().to_owned() + "\n");
    expect![[r#"
        0  $accept : s $end
        1  s : 'a' 'a'* ('x'|'y')? ('p'|'q') ('m'|'n') ('m'|'n')*
        2  'a'* : 'a' 'a'*
        3  'a'* : %empty
        4  ('x'|'y') : 'x'
        5  ('x'|'y') : 'y'
        6  ('x'|'y')? : ('x'|'y')
        7  ('x'|'y')? : %empty
        8  ('p'|'q') : 'p'
        9  ('p'|'q') : 'q'
        10  ('m'|'n') : 'm'
        11  ('m'|'n') : 'n'
        12  ('m'|'n')* : ('m'|'n') ('m'|'n')*
        13  ('m'|'n')* : %empty
    "#]]
    .assert_eq(&productions.collect::<String>());
}
