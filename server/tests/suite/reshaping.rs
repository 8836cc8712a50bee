//! Removing left recursion, and factoring a common prefix.

use expect_test::{Expect, expect};
use harness::client::Client;
use serde_json::{Value, json};

use crate::support::{Editor, binary, fields, list, text_of};

fn is_reshaping(title: &str) -> bool {
    title.starts_with("Remove left") || title.starts_with("Factor")
}

fn check(name: &str, marked: &str, expected: Expect) {
    let actions = Editor::among(&[], name, marked, Value::Null).actions();
    let offered = actions.iter().filter(|it| is_reshaping(&it.0));
    expected.assert_eq(&offered.map(|(title, text)| format!("{title}\n{text}")).collect::<String>());
}

#[test]
fn direct_recursion_goes_and_comments_stay() {
    check(
        "a.lr",
        "‸E -> E \"+\" T | T\nT -> \"n\"\n",
        expect![[r#"
        Remove left recursion from `E`; this changes the grouping in trees
        E -> T E'
        E' -> "+" T E' | ε
        T -> "n"
    "#]],
    );
    let text = "/// Sums.\nsum : ‸sum \"+\" \"n\" // plus\n    // minus\n    | sum /* b */ \"-\" \"n\"? { note($2); }\n    | \"n\" // base\n    ;\n";
    check(
        "a.lr",
        text,
        expect![[r#"
        Remove left recursion from `sum`; this changes the grouping in trees
        /// Sums.
        sum : "n" sum_rest // base
            ;

        sum_rest : "+" "n" sum_rest // plus
                 // minus
                 | "-" "n"? { note($1); } sum_rest /* b */
                 | %empty
                 ;
        Factor the common prefix `sum` out of `sum`
        /// Sums.
        sum : sum sum_rest
            | "n" // base
            ;

        sum_rest : "+" "n" // plus
                 // minus
                 | "-" "n"? { note($1); } /* b */
                 ;
    "#]],
    );
    check(
        "a.lr",
        "‸l : l \"a\" ; // more\n/* none */ l : /* at all */ ;\n",
        expect![[r#"
        Remove left recursion from `l`; this changes the grouping in trees
         // more
        /* none */ l : l_rest /* at all */ ;
        l_rest : "a" l_rest | %empty ;
    "#]],
    );
}

#[test]
fn indirect_recursion_goes() {
    check("a.lr", "S : A \"a\" | \"b\" ;\n‸A : A \"c\" | S \"d\" | %empty ;\n", expect![[r#""#]]);
    check("a.lr", "‸s : a \"x\" | \"y\" ;\na : b \"z\" ;\nb : s \"w\" | \"v\" a \"v\" ;\n", expect![[r#""#]]);
}

#[test]
fn values_are_handed_on() {
    let head = "%union { int n; }\n%token <n> N\n%type <n> sum\n%%\n";
    let text = "‸sum:\n    sum '-' N { $$ = $1 - $3; }\n  | sum '!' { show($1); }\n  | N\n  ;\n";
    check(
        "a.y",
        &format!("{head}{text}"),
        expect![[r#"
        Remove left recursion from `sum`; this changes the grouping in trees
        %union { int n; }
        %token <n> N
        %type <n> sum
        %type <n> sum_rest
        %%
        sum:
            N sum_rest { $$ = $2; }
          ;

        sum_rest:
            '-' N { $<n>$ = $<n>0 - $2; } sum_rest { $$ = $4; }
          | '!' { $<n>$ = $<n>0; show($<n>0); } sum_rest { $$ = $3; }
          | %empty { $$ = $<n>0; }
          ;
        Factor the common prefix `sum` out of `sum`
        %union { int n; }
        %token <n> N
        %type <n> sum
        %type <n> sum_rest
        %%
        sum:
            sum sum_rest { $$ = $2; }
          | N
          ;

        sum_rest:
            '-' N { $$ = $<n>0 - $2; }
          | '!' { $$ = $<n>0; show($<n>0); }
          ;
    "#]],
    );
    let text = "sum\n  : ‸N '-' N { $$ = $1 - $3; }\n  | '(' ')' { $$ = 0; } /* none */\n  | N\n  ;\n";
    check(
        "a.y",
        &format!("{head}{text}"),
        expect![[r#"
        Factor the common prefix `N` out of `sum`
        %union { int n; }
        %token <n> N
        %type <n> sum
        %type <n> sum_rest
        %%
        sum
          : N sum_rest { $$ = $2; }
          | '(' ')' { $$ = 0; } /* none */
          ;

        sum_rest
          : '-' N { $$ = $<n>0 - $2; }
          | %empty { $$ = $<n>0; }
          ;
    "#]],
    );
}

#[test]
fn a_prefix_is_factored() {
    check(
        "a.lr",
        "S : ‸\"i\" \"e\" S | \"a\" | 'i' \"e\" S \"x\" S ;\n",
        expect![[r#"
        Factor the common prefix `"i" "e" S` out of `S`
        S : "i" "e" S S' | "a" ;
        S' : %empty | "x" S ;
    "#]],
    );
    check("a.lr", "s : \"i\" \"e\" | ‸\"a\" | \"i\" ;\n", expect![[r#""#]]);
}

#[test]
fn both_mend_an_ll1_conflict() {
    for marked in ["%ll1\nl : ‸l \"a\" | \"b\" ;\n", "%ll1\ns : \"a\" \"b\" | ‸\"a\" \"c\" ;\n"] {
        let mut editor = Editor::open(marked);
        let actions = editor.ask("codeAction");
        let offered = list(&actions).iter().filter(|it| is_reshaping(text_of(&it["title"])));
        assert_eq!(fields(&offered.cloned().collect(), "kind"), ["quickfix"]);
        assert_eq!(crate::support::told(&crate::support::check("a.lr", &editor.actions()[0].1)), "");
    }
}

#[test]
fn a_client_that_can_show_it_is_told_why_not() {
    let capabilities = json!({"textDocument": {"codeAction": {"disabledSupport": true}}});
    let mut reasons = String::new();
    for marked in [
        "‸s : o s \"a\" | \"b\" ;\no : %empty | \"o\" ;",
        "‸s : s \"a\" { f(@1); } | \"b\" ;",
        "‸s : t \"a\" { $$ = $1; } | \"b\" ;\nt : s \"c\" ;",
        "%destructor { free($$); } s\n‸s : s \"a\" { $$ = $1; } | \"b\" ;",
        "%nonassoc \"<\"\n‸e : e \"<\" e | \"n\" ;",
        "s : l \"a\" \"b\" ;\n‸l : l \"a\" | \"c\" ;\n%lookahead 1",
    ] {
        let mut editor = Editor::open(marked);
        let is_offered = editor.actions().iter().any(|it| is_reshaping(&it.0));
        let mut client = Client::start(&binary(), json!({"capabilities": capabilities}));
        client.open(&editor.uri, &editor.text);
        let actions = client.request("textDocument/codeAction", editor.params());
        let action = list(&actions).iter().find(|it| is_reshaping(text_of(&it["title"]))).unwrap();
        assert_eq!(is_offered, action["disabled"].is_null());
        reasons += &format!("{}\n", action["disabled"]["reason"].as_str().unwrap_or(text_of(&action["title"])));
    }
    expect![[r#"
        the recursion passes through sugar, an action or something that can be empty
        an action reads a location or `$0`, or steers the parser, and cannot move
        the values that actions read could not be handed on
        values have destructors, and would be on the stack twice
        precedence would no longer settle the rule's conflicts; write a rule for each level first
        the parser would reject `"c" "a" "b"`
    "#]]
    .assert_eq(&reasons);
}
