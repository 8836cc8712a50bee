//! Types, references, destructors and annotations in yacc files.

use std::collections::BTreeSet;
use std::process::Command;
use std::time::{Duration, Instant};

use expect_test::expect;
use serde_json::Value;

use crate::support::{Editor, Folder, check, list, text_of, told};

const UNTYPED: &str = "\
%require \"3.2\"
%union { int number; }
%token <number> NUMBER
%type <number> sum
%%
sum : term { $$ = $1; }
    | sum '+' { $$ = 1; } term { $$ = $<number>4; }
    | sum '-' { $<number>$ = 1; } NUMBER { $$ = $3; }
    | '?' { $$ = $0; @0; @1; }
    ;
term : NUMBER { $<number>$ = $1; } ;
";

const MIXED: &str = "%require \"3.2\"\n%%\ns : 'a' { $1; }\n  | 'b' { $<n>1; } ;\n";

const DEFAULT_ACTIONS: &str = "\
%token <n> NUMBER
%token <s> NAME
%type <n> e
%%
e : NUMBER
  | NAME
  | '(' e ')'
  | <n>{ $$ = 1; } '!'
  | { } '?'
  | '~' <s>{ $$ = 0; }
  |
  ;
";

const DESTRUCTORS: &str = "\
%token <s> NAME
%token <n> NUMBER
%type <s> list
%destructor { free($$); } <s> <gone>
%destructor { } NUMBER <n>
%printer { show($$, @$, $1); } <>
%%
list : NAME
     | list ',' NAME { $$ = $1; }
     | list ';' { use($1); }
     | '!' <s>{ } NUMBER { $$ = $2; use($3); }
     | '?' <s>{ $$ = 0; } error { $$ = 0; }
     ;
";

const DEFAULT_DESTRUCTORS: &str = "\
%destructor { } <>
%%
s : 'a' { } error { $$ = $1; }
  | 'b' { $$ = 0; } error { $$ = $1; }
  | 'c' 'd'
  ;
";

const SECOND_HOOKS: &str = "%token A \"a\"\n%printer { } A <*>\n%destructor { } A\n%printer { } \"a\"\n%printer { } <*>\n%type <n> s\n%%\ns : A { $<n>1; } ;\n";

const REFERENCES: &str = "\
%%
s : a { $ ; \"$\"; /* @ */ }
  | 'b' a[x] a { $a; }
  | 'c' a { $a; } a
  | 'd' a a.b { $a.b; }
  | 'e' a[a] { $a.field; $é; }
  | 'f' { $.field; }
  | 'g' { $-2147483647; }
  ;
a : 'x' ;
a.b : 'y' ;
";

const MOVES: &str = "\
%language \"c++\"
%define api.value.type variant
%define api.value.automove
%token <std::vector<int>> LIST
%%
s : LIST[l] { f($1, @1);
              g($l); }
  | '!' LIST { f($<std::vector<int>>2); }
  ;
";

const WITHOUT_GLR: &str = "\
%%
s : 'a' t u %dprec 1
  | 'b' %merge <f>
  | %empty
  ;
t : 'c' | ;
u : 'd' | { } ;
";

const WITH_GLR: &str = "\
%glr-parser
%%
s : 'a' %dprec 0 { }
  | 'b' %dprec 1 %dprec 2 { }
  | 'c' %merge <g> %merge <g> { }
  | %empty %empty { }
  ;
";

const MERGES: &str = "%glr-parser\n%type <n> s\n%type <m> t\n%%\ns : t %merge <f> { } ;\nt : 'e' %merge <f> { } ;\n";

/// Nothing asks for a type before there is one.
const WITHOUT_TYPES: &str = "%token A\n%%\ns : A { $$ = $1; } A { $$ = $2 + $0; } | A | ;\n";

const GRAMMARS: [&str; 12] = [
    UNTYPED,
    MIXED,
    DEFAULT_ACTIONS,
    DESTRUCTORS,
    DEFAULT_DESTRUCTORS,
    SECOND_HOOKS,
    REFERENCES,
    MOVES,
    WITHOUT_GLR,
    WITH_GLR,
    MERGES,
    WITHOUT_TYPES,
];

fn told_of(texts: &[&str]) -> String {
    texts.iter().map(|text| told(&check("a.y", text))).collect::<Vec<_>>().join("\n")
}

#[test]
fn values_need_types_once_the_grammar_has_one() {
    expect![[r#"
        6:19 error missing-type: `$1` needs a type, and none is declared for `term`
        7:17 error missing-type: `$$` is the value of a mid-rule action, and needs a type
        8:49 error missing-type: `$3` is the value of a mid-rule action, and needs a type
        9:18 error missing-type: `$0` lies outside this alternative, so it must state its type

        4:11 error missing-type: `$<n>1` states a type, and `$1` on line 3 has none
    "#]]
    .assert_eq(&told_of(&[UNTYPED, MIXED]));
    assert_eq!(told_of(&[WITHOUT_TYPES]), "");
}

#[test]
fn default_actions() {
    expect![[r#"
        6:5 warning default-action: `e` is `<n>`, and `NAME` is `<s>`
        7:5 warning default-action: `e` is `<n>`, and `'('` has no type
        9:5 warning default-action: `e` is `<n>`, and the mid-rule action has no type
        10:9 warning ignored-declaration: `<s>` has no effect: a final action has the type of its rule
        11:3 warning default-action: `e` is `<n>`, and this empty alternative has no action to give it a value
    "#]]
    .assert_eq(&told_of(&[DEFAULT_ACTIONS]));
}

#[test]
fn destructors_and_printers() {
    expect![[r#"
        4:31 warning ignored-declaration: no symbol gets the `%destructor` for `<gone>`
        5:24 warning ignored-declaration: no symbol gets the `%destructor` for `<n>`
        6:25 warning doubtful-reference: `$1` refers to nothing: outside a rule there are only `$$` and `@$`
        9:17 warning unused-value: no action uses `$3`, so it may leak: `NAME` has a destructor
        10:17 warning unused-value: this action does not set `$$`, and `list` has a destructor
        11:15 warning unused-value: this action does not set `$$`, and its value has a destructor
        12:15 warning unused-value: no action uses `$2`, so it may leak: the mid-rule action has a destructor

        4:9 warning unused-value: no action uses `$2`, so it may leak: the mid-rule action has a destructor
        5:9 warning unused-value: no action uses `$2`, so it may leak: `'d'` has a destructor

        4:14 error invalid-declaration: `"a"` has a `%printer` already
        5:14 error invalid-declaration: `<*>` has a `%printer` already
    "#]]
    .assert_eq(&told_of(&[DESTRUCTORS, DEFAULT_DESTRUCTORS, SECOND_HOOKS]));
}

#[test]
fn references() {
    expect![[r#"
        2:9 warning doubtful-reference: this `$` starts no reference, and is copied into the parser as it is
        3:18 warning doubtful-reference: `$a` could be mistaken for another `a` in this rule
        4:13 warning doubtful-reference: `$a` could be mistaken for another `a` in this rule
        5:17 warning doubtful-reference: `$a` stands for `a` here, and not for `a.b`
        6:11 warning ignored-declaration: the label `a` only repeats the name of its symbol
        6:26 warning doubtful-reference: this `$` starts no reference, and is copied into the parser as it is
        7:11 error bad-reference: a dot cannot follow `$`; write `$$.field` for a field, or `$[.name]` for a name
        8:11 error bad-reference: `$-2147483647` lies further down the stack than Bison can count

        7:17 warning doubtful-reference: `$l` is used again, and under `api.value.automove` each use moves it
        8:18 error bad-reference: Bison cannot read `$<std::vector<int>>2`
    "#]]
    .assert_eq(&told_of(&[REFERENCES, MOVES]));
}

#[test]
fn annotations() {
    expect![[r#"
        2:13 warning ignored-declaration: `%dprec` has no effect without `%glr-parser`
        3:9 warning ignored-declaration: `%merge` has no effect without `%glr-parser`
        6:9 warning missing-empty: this alternative is empty, and lacks the `%empty` that others have
        7:11 warning missing-empty: this alternative is empty, and lacks the `%empty` that others have

        3:9 error invalid-declaration: the number after `%dprec` must be 1 or more
        4:18 error invalid-declaration: an alternative can have only one `%dprec`
        5:20 error invalid-declaration: an alternative can have only one `%merge`
        6:12 error invalid-declaration: an alternative can have only one `%empty`

        6:9 error invalid-declaration: one function cannot merge both rules: `t` is `<m>`, and `s` is `<n>`
    "#]]
    .assert_eq(&told_of(&[WITHOUT_GLR, WITH_GLR, MERGES]));
}

#[test]
fn one_missing_declaration_is_one_error() {
    let text = "%token <n> N\n%type <n> s\n%%\ns : t\n  | '-' t { $$ = -$2; } ;\nt : N { $$ = $1; } ;\n";
    let checked = check("a.y", text);
    let [error] = list(&checked["diagnostics"]) else { panic!("{checked}") };
    let related: Vec<&Value> = list(&error["related"]).iter().map(|it| &it["line"]).collect();
    assert_eq!((text_of(&error["code"]), &error["line"]), ("missing-type", &5.into()));
    assert_eq!(related, [6, 4]);
}

#[test]
fn text_that_cannot_be_read_may_hold_the_type() {
    for broken in ["%tpye <n> t\n%%\nt : N { $$ = $1; } ;", "%%\nt<n> : N { $$ = $1; } ;", "%%\ns : tt { f($1); } ;"] {
        let told = told_of(&[&format!("%token <n> N\n{broken}")]);
        assert!(told.contains(" error ") && !told.contains("missing-type"), "{told}");
    }
}

#[test]
fn what_only_bison_refuses_is_an_error_only_in_its_files() {
    let severities = |head: &str, rest: &str| {
        let checked = check("a.y", &format!("{head}\n{rest}"));
        list(&checked["diagnostics"]).iter().map(|it| text_of(&it["severity"])).collect::<Vec<_>>().join(" ")
    };
    let heads = ["%require \"3.2\"", "", "%{\npackage main\n%}"];
    for rest in [
        "%type <n> s\n%%\ns : 'a' { $$ = 1; } 'b' { $$ = 2; } ;",
        "%union { int n; }\n%%\ns : 'a' { $$.n = 1; } ;",
        "%%\ns : 'a' { $1; } | 'b' { $<n>1; } ;",
    ] {
        assert_eq!(heads.map(|head| severities(head, rest)), ["error", "warning", ""], "{rest}");
    }
    assert_eq!(heads.map(|head| severities(head, "%type <n> s\n%%\ns : 'a' { $$ = $1; } ;")), ["error"; 3]);
}

#[test]
fn lr_files_are_left_alone() {
    for text in [UNTYPED, MIXED, DEFAULT_ACTIONS, DESTRUCTORS, SECOND_HOOKS, WITHOUT_GLR, WITH_GLR] {
        assert_eq!(told(&check("a.lr", text)), "", "{text}");
    }
}

#[test]
fn a_missing_type_stops_only_check() {
    let rules = "%%\ne : e '+' e { $$ = $1 + $3; } | N { $$ = $1; } ;\n";
    let statuses = |declarations: &str, commands: &[&[&str]]| -> Vec<i32> {
        let text = format!("%token <n> N\n{declarations}{rules}");
        commands
            .iter()
            .map(|command| Folder::with(&[("a.y", &text), ("b.y", &text)]).pipe(command, "N").status)
            .collect()
    };
    let commands: &[&[&str]] = &[
        &["explain", "a.y"],
        &["sets", "a.y"],
        &["parse", "a.y", "-"],
        &["convert", "--to", "lr", "a.y"],
        &["generate", "--to", "json", "a.y"],
        &["fix", "a.y"],
        &["diff", "a.y", "b.y"],
    ];
    for precedence in ["", "%left '+'\n"] {
        let typed = statuses(&format!("{precedence}%type <n> e\n"), commands);
        assert!(!typed.contains(&2), "{typed:?}");
        assert_eq!(statuses(precedence, commands), typed);
    }
    assert_eq!(statuses("%left '+'\n", &[&["check", "a.y"]]), [1]);
}

/// The titles of the quick fixes at the cursor, and the text that the first gives, which must be clean.
fn fixed(marked: &str) -> String {
    let mut editor = Editor::among(&[], "a.y", marked, Value::Null);
    let mut actions = editor.actions();
    actions.retain(|(title, _)| title.contains("type") || title.contains("%empty"));
    assert_eq!(told_of(&[&actions[0].1]), "", "{}", actions[0].1);
    let new_lines = actions[0].1.lines().zip(1..).filter(|(line, _)| !editor.text.lines().any(|old| old == *line));
    let new_lines: String = new_lines.map(|(line, number)| format!("  {number}: {line}\n")).collect();
    format!("{}\n{new_lines}", actions.iter().map(|(title, _)| title.as_str()).collect::<Vec<_>>().join("; "))
}

#[test]
fn the_fix_guesses_the_type() {
    let head = "%token <n> N\n%token <s> S\n%type <node> a\n%type <s> b\n%%\n\
        a : N b c { $$ = tree(length($2)); use($1); } ;\nb : S ;\n";
    let rules = [
        "c : N { $‸$ = $1; } ;",
        "c : N { $‸$ = tree(0); } ;",
        "c : N { $<s>$ = 0; } | c S { f($‸1); } ;",
        "c : N { } | c S { length($‸1); } ;",
        "c : N { $‸$ = 0; } ;",
    ];
    expect![[r#"
        Declare `c` with the type `<n>`
          5: %type <n> c
        Declare `c` with the type `<node>`
          4: %type <node> c
        Declare `c` with the type `<s>`
          5: %type <s> c
        Declare `c` with the type `<s>`
          5: %type <s> c
        Declare `c` with the type `<s>`; Declare `c` with the type `<n>`; Declare `c` with the type `<node>`
          5: %type <s> c
    "#]]
    .assert_eq(&rules.map(|rule| fixed(&format!("{head}{rule}\n"))).concat());
}

#[test]
fn the_fix_writes_the_type_where_the_file_has_them() {
    let texts = [
        "%token N \"number\"\n%type <n> s\n%%\ns : N { $$ = $‸1; } ;",
        "%token N M\n%type <n> s // sums\n%start s\n%%\ns : ‸N | M { } ;",
        "%token <n> N\n%nterm <n> s\n%%\ns : t { $$ = $‸1; } ;\nt : N ;",
        "%union {\n  int n; /* a count; */\n  char *s;\n}\n%token <s> S\n%%\ns : S { f($‸$); } ;",
        "%token <n> N\n%%\ns : N { $‸$ = $1; } N { f($2); } ;",
        "%token <n> N\n%%\ns : N t ;\nt : N { f($1); f($‸0); } ;",
        "%language \"c++\"\n%define api.value.type variant\n%token <int> N\n%%\ns : N { $‸$ = $1; } N { f($2); } ;",
        "%%\ns : %empty | 'a' t ;\nt : 'b' ‸|;",
        "%%\ns : %empty | 'a' t ;\nt : 'b' | ‸{ } ;",
    ];
    expect![[r#"
        Declare `N` with the type `<n>`
          1: %token <n> N "number"
        Declare `N` with the type `<n>`
          3: %type <n> N
        Declare `t` with the type `<n>`
          3: %nterm <n> t
        Declare `s` with the type `<n>`; Declare `s` with the type `<s>`
          6: %type <n> s
        Give the action the type `<n>`
          3: s : N { $<n>$ = $1; } N { f($<n>2); } ;
        State the type `<n>`
          4: t : N { f($1); f($<n>0); } ;
        Give the action the type `<int>`
          5: s : N <int>{ $$ = $1; } N { f($2); } ;
        Mark it with `%empty`
          3: t : 'b' | %empty ;
        Mark it with `%empty`
          3: t : 'b' | %empty { } ;
    "#]]
    .assert_eq(&texts.map(fixed).concat());
}

#[test]
fn a_long_alternative_takes_no_quadratic_time() {
    let symbols: String = (0..40_000).map(|it| format!("A[a{it}] ")).collect();
    let references: String = (0..40_000).map(|it| format!("$a{it}; ")).collect();
    let text =
        format!("%token <n> A\n%destructor {{ }} A\n%%\ns : 'a' ;\nt : {symbols}B[a0] {{ {references}}} ;\n%token B;");
    let start = Instant::now();
    let told = told_of(&[&text]);
    assert!(start.elapsed() < Duration::from_secs(30));
    assert_eq!(told.matches(" error ").count(), 1, "{told}");
    assert!(told.contains("`$a0` could mean more than one symbol"), "{told}");
}

#[test]
#[ignore = "needs Bison"]
fn bison_objects_to_the_same_lines() {
    for text in GRAMMARS {
        let folder = Folder::with(&[("a.y", text)]);
        let mut bison = Command::new("bison");
        let run = bison.args(["-fno-caret", "a.y"]).env("LC_ALL", "C").current_dir(folder.path("")).output().unwrap();
        let messages = String::from_utf8_lossy(&run.stderr);
        let theirs: BTreeSet<(u64, &str)> = messages.lines().filter_map(line_and_severity).collect();
        let checked = folder.check("a.y");
        let ours =
            list(&checked["diagnostics"]).iter().map(|it| (it["line"].as_u64().unwrap(), text_of(&it["severity"])));
        assert_eq!(ours.collect::<BTreeSet<_>>(), theirs, "{text}\n{messages}");
    }
}

/// Of `a.y:3.5-9: error: …`.
fn line_and_severity(message: &str) -> Option<(u64, &str)> {
    let (place, rest) = message.strip_prefix("a.y:")?.split_once(": ")?;
    let severity = rest.split(':').next().filter(|&it| it != "note")?;
    Some((place.split('.').next()?.parse().ok()?, severity))
}
