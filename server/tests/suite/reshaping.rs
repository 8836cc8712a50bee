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
            l : l_rest /* at all */ ; // more
            /* none */ 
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
        "%accept (\"n-n\") \"-n\"\n‸e : e \"-\" \"n\" | \"n\" ;",
        "%accept \"a\" (\"b c\") \"d\"\ns : \"a\" t \"d\" ;\n‸t : t \"c\" | \"b\" ;",
        "‸e : e \"-\" \"n\" %as Minus | \"n\" ;",
        "‸a : b \"x\" | \"y\" ;\nb : a \"z\" %as Z ;",
        "‸s : \"a\" \"b\" %as B | \"a\" \"c\" %as C ;",
        "‸s : \"a\"[one] \"b\" | \"a\"[other] \"c\" ;",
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
        a sample pins a grouping that would change
        Remove left recursion from `t`; this changes the grouping in trees
        `%as` names an alternative that would be taken apart, so its variant of the tree would go
        `%as` names an alternative that would be taken apart, so its variant of the tree would go
        `%as` names an alternative that would be taken apart, so its variant of the tree would go
        the alternatives label the prefix differently; give it the same labels first
    "#]]
    .assert_eq(&reasons);
}

#[test]
fn a_rule_with_several_definitions_stays_the_start() {
    check(
        "a.y",
        "%%\n‸e : e 'a' ;\nt : 'x' ;\ne : t ;\n",
        expect![[r#"
        Remove left recursion from `e`; this changes the grouping in trees
        %%
        e : t e_rest ;
        t : 'x' ;

        e_rest : 'a' e_rest | %empty ;
    "#]],
    );
    check(
        "a.lr",
        "‸E -> E \"+\" T\nT -> \"n\"\nE -> E \"-\" T\n  // above\n  | T\n  | \"m\"\n",
        expect![[r#"
            Remove left recursion from `E`; this changes the grouping in trees
            E -> T E' // above
            T -> "n"
            E -> "m" E'

            E' -> "+" T E'
                | "-" T E'
                | ε
            Factor the common prefix `E` out of `E`
            E -> E E'
            T -> "n"
            E ->
              // above
                T
              | "m"

            E' -> "+" T
                | "-" T
        "#]],
    );
    for marked in ["e : ‸l ;\nt : \"x\" ;\ne : t ;\nl : l \"a\" ;\n", "e : ‸t ;\nt : \"x\" | \"y\" ;\ne : t t ;\n"]
    {
        for (title, text) in Editor::open(marked).actions() {
            assert!(text.starts_with("e :"), "{title}: {text}");
        }
    }
}

#[test]
fn labels_that_only_actions_read_need_not_agree() {
    check(
        "a.y",
        "%%\ne : ‸t[a] 'x' { $$ = $a; } | t[b] 'y' { $$ = $b; } ;\nt : 'n' ;\n",
        expect![[r#"
        Factor the common prefix `t` out of `e`
        %%
        e : t e_rest { $$ = $2; } ;
        e_rest : 'x' { $$ = $0; } | 'y' { $$ = $0; } ;
        t : 'n' ;
    "#]],
    );
}

#[test]
fn a_name_stays_on_an_alternative_that_does_not_move() {
    check(
        "a.lr",
        "s : ‸\"a\" \"b\" | \"c\" %as C | \"a\" \"d\" ;\n",
        expect![[r#"
        Factor the common prefix `"a"` out of `s`
        s : "a" s_rest | "c" %as C ;
        s_rest : "b" | "d" ;
    "#]],
    );
}
