//! Remedies for conflicts: what is offered, what it does to the text, and `lr-lsp fix`.

use std::process::Command;

use expect_test::{Expect, expect};
use serde_json::{Value, json};

use crate::support::{Editor, Folder, fields, list, text_of};

const OPERATORS_BEHIND_A_RULE: &str =
    "%token NUM\n%left '+'\n%left '*'\n%%\ne : e binop e | NUM ;\nbinop : '+' | '*' ;\n";

fn folder(name: &str, text: &str) -> Folder {
    Folder::with(&[(name, text), ("lr-lsp.toml", "search.seconds = 0.5")])
}

fn first_cause(name: &str, text: &str) -> Value {
    folder(name, text).json(&["explain", name])["conflicts"][0].take()
}

/// The first remedy of the first kind that has one: its title, and the text that it makes.
fn check_remedy(name: &str, text: &str, expected: Expect) {
    let cause = first_cause(name, text);
    let (kind, remedy) = ["fixes", "sketches", "choices", "withheld"]
        .into_iter()
        .find_map(|kind| Some((kind, cause[kind].get(0)?)))
        .unwrap();
    let details = ["left", "reason", "grammar", "rules"].into_iter().filter_map(|field| remedy[field].as_str());
    let safety = if remedy["safe"] == true { "safe " } else { "" };
    expected.assert_eq(&format!(
        "{safety}{kind}: {}\n{}\n",
        text_of(&remedy["title"]),
        details.collect::<Vec<_>>().join("\n").trim_end()
    ));
}

#[test]
fn operators_behind_a_rule_are_inlined_and_not_ranked_alike() {
    check_remedy(
        "a.y",
        OPERATORS_BEHIND_A_RULE,
        expect![[r#"
        safe fixes: Inline `binop`; regroups `NUM '+' NUM '+' NUM`
        %token NUM
        %left '+'
        %left '*'
        %%
        e : e '+' e | e '*' e | NUM ;
    "#]],
    );
    let withheld = first_cause("a.y", OPERATORS_BEHIND_A_RULE)["withheld"][0]["reason"].take();
    assert!(text_of(&withheld).contains("against their declared precedence"), "{withheld}");
}

#[test]
fn each_kind_of_rewriting_keeps_the_layout() {
    check_remedy(
        "a.y",
        "%%\nrow : '<' cells '>' | '<' cells ';' '>' ;\ncells\n\t: 'c'\n\t| 'c' ';' cells // more\n\t;\n",
        expect![[r#"
            safe fixes: Make `cells` left-recursive
            %%
            row : '<' cells '>' | '<' cells ';' '>' ;
            cells
            	: 'c'
            	| cells ';' 'c' // more
            	;
        "#]],
    );
    check_remedy(
        "a.y",
        "%%\ns : a ':' '1' | b ':' '2' ;\na : 'x' | 'y' ;\n/* Like a. */\nb : 'y' | 'x' ;\n",
        expect![[r#"
            safe fixes: Merge `b` into its twin `a`
            %%
            s : a ':' '1' | a ':' '2' ;
            a : 'x' | 'y' ;
            /* Like a. */
        "#]],
    );
    check_remedy(
        "a.y",
        "%%\nt\n  : 'n'\n  | '[' t ']'\n  | '[' 'n' ']' '!' t\n  ;\n",
        expect![[r#"
        safe fixes: Split `'n'` off `t`
        %%
        t
          : 'n'
          | other_t
          ;

        other_t
          : '[' 'n' ']'
          | '[' other_t ']'
          | '[' 'n' ']' '!' t
          ;
    "#]],
    );
    check_remedy(
        "a.y",
        "%%\ns : { go(); } 'a' 'b' { use($2, @3); } | 'a' 'c' ;\n",
        expect![[r#"
            fixes: Move the action on line 2 past `'a'`
            %%
            s : 'a' { go(); } 'b' { use($1, @3); } | 'a' 'c' ;
        "#]],
    );
}

#[test]
fn remedies_speak_of_sugar_as_it_is_written() {
    check_remedy(
        "a.lr",
        "s : a* a+ ;\na : \"a\" ;\n",
        expect![[r#"
        fixes: Write `a* a+` as `a+`; regroups `"a" "a" "a"`
        s : a+ ;
        a : "a" ;
    "#]],
    );
    check_remedy(
        "a.lr",
        "s : t \"n\" \"!\"? | \"n\" \":\" ;\nt : \"t\"? ;\n",
        expect![[r#"
        safe fixes: Inline `t`
        s : "t"? "n" "!"? | "n" ":" ;
    "#]],
    );
}

const TYPED: &str = r#"%{
#include <stdio.h>
int yylex(void);
static void yyerror(const char *message) { puts(message); }
static int noted(int number) { printf("%d ", number); return number; }
%}
%union { int number; char letter; }
%token <number> DIGIT
%type <number> sign size entry
%%
line : entry { printf("= %d\n", $1); } ;
entry
  : sign size[amount] DIGIT { $$ = $1 * $amount * $3; }
  | DIGIT DIGIT ':' { $$ = $1 + $2; }
  ;
sign
  : %empty { $$ = 1; }
  | '-' { $$ = noted(-1); }
  ;
size : DIGIT /* of one figure */ { $$ = noted($1 + 1); } ;
%%
int yylex(void) {
  int mark = getchar();
  yylval.number = mark - '0';
  return mark == EOF ? 0 : mark >= '0' && mark <= '9' ? DIGIT : mark;
}
int main(void) { return yyparse(); }
"#;

#[test]
fn actions_come_along() {
    let rules = |text: &str| text.split("%%").nth(1).unwrap().to_owned();
    expect![[r#"

        line : entry { printf("= %d\n", $1); } ;
        entry
          : DIGIT /* of one figure */ DIGIT { YYSTYPE sign_value; sign_value.number = 1; YYSTYPE size_value; size_value.number = noted($1 + 1); $$ = sign_value.number * size_value.number * $2; }
          | '-' { $<number>$ = noted(-1); } size[amount] DIGIT { $$ = $<number>2 * $amount * $4; }
          | DIGIT DIGIT ':' { $$ = $1 + $2; }
          ;
        size : DIGIT /* of one figure */ { $$ = noted($1 + 1); } ;
    "#]].assert_eq(&rules(text_of(&first_cause("a.y", TYPED)["fixes"][0]["grammar"])));
    let passing_on = "%union { int n; }\n%token <n> N\n%type <n> s name\n%%\ns : name N 'x' { $$ = $1 + $2; } | N N 'y' ;\nname : N | '(' N ')' { $$ = $2; } ;\n";
    check_remedy(
        "a.y",
        passing_on,
        expect![[r#"
        safe fixes: Inline `name`
        %union { int n; }
        %token <n> N
        %type <n> s
        %%
        s : N N 'x' { $$ = $1 + $2; } | '(' N ')' N 'x' { $$ = $2 + $4; } | N N 'y' ;
    "#]],
    );
}

#[test]
fn the_refactoring_composes_actions_too() {
    let marked = "%%\ns : ‸half 'x' { $$ = $1 + $2; } ;\nhalf : 'h' 'n' { $$ = $2 / 2; } ;\n";
    let actions = Editor::among(&[], "a.y", marked, json!({})).actions();
    let inlined = actions.iter().find(|(title, _)| title == "Inline `half` everywhere").unwrap();
    assert_eq!(inlined.1, "%%\ns : 'h' 'n' 'x' { YYSTYPE half_value; half_value = $2 / 2; $$ = half_value + $3; } ;\n");
}

#[test]
#[ignore = "needs Bison and a C compiler"]
fn a_mended_parser_computes_the_same_values_in_the_same_order() {
    let folder = folder("a.y", text_of(&first_cause("a.y", TYPED)["fixes"][0]["grammar"]));
    let script = "bison -Wconflicts-sr -Werror -o a.c a.y && cc -o a a.c && for text in 23 -23 23:; do printf %s $text | ./a; done";
    let output = Command::new("sh").args(["-c", script]).current_dir(folder.path("")).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "3 = 9\n-1 3 = -9\n= 5\n", "{output:?}");
}

#[test]
fn actions_that_cannot_follow_leave_a_sketch() {
    check_remedy(
        "a.y",
        "%%\nrow : '<' cells '>' | '<' cells ';' '>' ;\ncells : 'c' { one(); } | 'c' ';' cells { more(); } ;\n",
        expect![[r#"
            sketches: Make `cells` left-recursive
            rewrite the actions of these rules: the list is now built in other steps
            cells
              : 'c'
              | cells ';' 'c'
              ;
        "#]],
    );
    for (rules, left) in [
        ("s : a 'n' 'x' | 'n' 'y' ;\na : { use($0); } | 'a' ;", "`$0`"),
        ("s : a 'n' 'x' { use(@1); } | 'n' 'y' ;\na : | 'a' ;", "location"),
        ("s : a 'n' 'x' | 'n' 'y' ;\na : { yyclearin; } | 'a' ;", "steers the parser"),
        ("s : a 'n' 'x' { use($1); } | 'n' 'y' ;\na : | 'a' ;", "never set"),
    ] {
        let cause = first_cause("a.y", &format!("%%\n{rules}"));
        assert!(cause["fixes"] == json!([]) && text_of(&cause["sketches"][0]["left"]).contains(left), "{cause}");
    }
}

#[test]
fn an_action_that_the_scanner_could_notice_is_not_safe() {
    let safety = |action: &str| {
        first_cause("a.y", &format!("%%\ns : a 'n' 'x' | 'n' 'y' ;\na : {action} | 'a' ;"))["fixes"][0]["safe"].take()
    };
    assert_eq!([safety("{ $$ = 0; }"), safety("{ enter_scope(); }")], [true, false]);
}

#[test]
fn a_fix_that_the_program_could_notice_is_not_safe() {
    let is_safe = |head: &str| {
        first_cause("a.y", &format!("{head}%%\ns : w 'n' 'x' | 'n' 'y' ;\nw : | 'a' ;"))["fixes"][0]["safe"].take()
    };
    assert_eq!(["", "%destructor { free($$); } w\n", "%locations\n"].map(is_safe), [true, false, false]);
    let fixes = first_cause("a.y", "%%\ns : l | s l ;\nl : 'n' ':' ns ;\nns : | ns 'n' ;")["fixes"].take();
    let turned: Vec<_> = list(&fixes).iter().filter(|it| text_of(&it["title"]).contains("right-recursive")).collect();
    assert!(!turned.is_empty() && turned.iter().all(|it| it["safe"] == false), "{fixes}");
}

#[test]
fn an_array_is_never_assigned() {
    let head = "%union { char name[16]; }\n%token <name> ID\n%type <name> w\n%%\n";
    let cause =
        first_cause("a.y", &format!("{head}s : w ID 'x' {{ use($1); }} | ID ID 'y' ;\nw : ID {{ lower($$); }} ;"));
    assert!(
        cause["fixes"] == json!([]) && text_of(&cause["sketches"][0]["left"]).contains("cannot be copied"),
        "{cause}"
    );
}

#[test]
fn variants_start_empty_and_are_moved() {
    let head = "%language \"c++\"\n%define api.value.type variant\n%define api.value.automove\n%type <Text> s w\n%%\n";
    let rules = "s : w 'n' 'x' { $$ += $1; } | 'n' 'y' { } ;\nw : %empty { } | 'a' { $$ = word(); } ;\n";
    check_remedy(
        "a.y",
        &format!("{head}{rules}"),
        expect![[r#"
        safe fixes: Inline `w`
        %language "c++"
        %define api.value.type variant
        %define api.value.automove
        %type <Text> s
        %%
        s : 'n' 'x' { Text w_value{}; $$ += std::move(w_value); } | 'a' 'n' 'x' { Text w_value{}; w_value = word(); $$ += std::move(w_value); } | 'n' 'y' { } ;
    "#]],
    );
}

#[test]
fn twins_are_merged_only_if_they_do_the_same() {
    let is_merged = |one: &str, other: &str| {
        let cause = first_cause("a.y", &format!("%%\ns : a ':' '1' | b ':' '2' ;\na : 'x' {one} ;\nb : 'x' {other} ;"));
        fields(&cause["fixes"], "title").iter().any(|it| it.starts_with("Merge"))
    };
    assert!(is_merged("{ $$ = $1+1; }", "{ $$ = $1 + 1; }"));
    assert!(!is_merged("{ $$ = $1 + 1; }", "{ $$ = $1 + 2; }"));
    assert!(!is_merged("{ static int n; n++; }", "{ static int n; n++; }"));
}

#[test]
fn a_decision_is_a_choice_with_what_it_gives_up() {
    let cause = first_cause(
        "a.y",
        "%token ID UNTIL\n%%\nloop : words | words UNTIL ID ;\nwords : word | words word ;\nword : ID | UNTIL ;\n",
    );
    assert_eq!(cause["fixes"], json!([]));
    assert_eq!(cause["choices"][0]["title"], "Reserve UNTIL: remove it from `word`; gives up `UNTIL`");
    assert_eq!(cause["choices"][0]["loses"], json!([["UNTIL"]]));
    let overlapping =
        "s : p | q ;\np : \"(\" p \")\" | \"x\" | \"[\" p \"]\" ;\nq : \"(\" q \")\" | \"x\" | \"<\" q \">\" ;\n";
    check_remedy(
        "a.lr",
        overlapping,
        expect![[r#"
        choices: Prefer `p : "x"`
        s : p | q ;
        p : "(" p ")" | "x" %prefer | "[" p "]" ;
        q : "(" q ")" | "x" | "<" q ">" ;
    "#]],
    );
}

#[test]
fn conflicts_that_one_remedy_ends_are_one_finding() {
    let folder = folder("a.y", "%left '+'\n%left '*'\n%%\ne : e '+' e | e '*' e | '~' e %prec '*' | e '!' | 'n' ;\n");
    let diagnostics = folder.json(&["check", "a.y"])["files"][0]["diagnostics"].take();
    assert_eq!(list(&diagnostics).iter().map(|it| &it["group"]).collect::<Vec<_>>(), [0, 0, 0]);
    let text = folder.run(&["check", "a.y"]).out;
    assert_eq!(text.matches("warning[shift-reduce]").count(), 1, "{text}");
    assert!(text.contains("remedy: Rank '!' above '*'") && text.contains("of 2 more alternatives"), "{text}");
    assert!(fields(&diagnostics, "message").iter().flat_map(|it| it.lines()).all(|line| line.chars().count() <= 76));
}

#[test]
fn fix_applies_what_is_safe_and_leaves_the_decisions() {
    let text = "%%\r\ns : o 'n' 'x' | 'n' 'y' | 'v' v | e ;\r\no : | 'o' ;\r\nv : 'w' | ws ;\r\nws : 'w' | ws 'w' ;\r\ne : e '-' e | '1' ;\r\n";
    let folder = folder("a.y", text);
    let diff = folder.run(&["fix", "a.y", "--diff"]).out;
    assert!(diff.starts_with("--- a.y\n+++ a.y\n") && diff.contains("+v : ws ;"), "{diff}");
    assert_eq!(std::fs::read_to_string(folder.path("a.y")).unwrap(), text);
    expect![[r#"
        a.y: Inline `o`
        a.y: Drop `'w'` from `v`, as the rest covers it
        a.y: no safe fix for 1 conflict; `lr-lsp explain` shows what else can be done
    "#]]
    .assert_eq(&folder.run(&["fix", "a.y"]).out);
    let mended = "%%\r\ns : 'n' 'x' | 'o' 'n' 'x' | 'n' 'y' | 'v' v | e ;\r\nv : ws ;\r\nws : 'w' | ws 'w' ;\r\ne : e '-' e | '1' ;\r\n";
    assert_eq!(std::fs::read_to_string(folder.path("a.y")).unwrap(), mended);
    assert_eq!(folder.run(&["fix", "a.y", "--diff"]).out, "");
}
