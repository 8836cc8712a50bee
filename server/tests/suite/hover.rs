//! Hover.

use expect_test::{Expect, expect};

use crate::support::Editor;

fn check_hover(marked: &str, expected: Expect) {
    expected.assert_eq(&Editor::open(marked).hover());
}

#[test]
fn a_rule_shows_its_definition_comment_and_sets() {
    check_hover(
        "call : \"f\" \"(\" ar‸gs \")\" ;\n/* What is passed. */\nargs : ε | args \"x\" { push($2); } ;\n",
        expect![[r#"
        ```lr
        args
          : ε
          | args "x"
        ```

        What is passed.

        - Nullable: yes
        - FIRST: `"x"`
        - FOLLOW: `")"` `"x"`
        - Shortest input: the empty one
        - Reached by: `call` → `args`"#]],
    );
}

#[test]
fn a_token_shows_alias_type_and_precedence() {
    check_hover(
        "/// Adds.\n%token <op> PLUS \"+\"\n%left PLUS\n%right \"^\"\ne : e ‸\"+\" e | e \"^\" e | \"n\" ;\n",
        expect![[r#"
        ```lr
        %token <op> PLUS "+"
        ```

        Adds.

        Precedence: level 1 of 2 (higher binds tighter), `%left`, groups to the left; line 3"#]],
    );
}

#[test]
fn a_directive_says_what_it_does() {
    assert!(Editor::open("%no‸nassoc \"<\"\ns : \"<\" ;").hover().contains("They do not chain"));
}

#[test]
fn a_template_shows_each_instance() {
    check_hover(
        "s : tw‸o(\"a\") two(\"b\") ;\ntwo(X) : X X ;\n",
        expect![[r#"
        ```lr
        two(X)
          : X X
        ```

        Instance `two("a")`

        - Nullable: no
        - FIRST: `"a"`
        - FOLLOW: `"b"`
        - Shortest input: `"a" "a"`
        - Reached by: `s` → `two("a")`

        Instance `two("b")`

        - Nullable: no
        - FIRST: `"b"`
        - FOLLOW: `$end`
        - Shortest input: `"b" "b"`
        - Reached by: `s` → `two("b")`"#]],
    );
}

#[test]
fn a_reference_in_an_action_shows_its_symbol() {
    let hover = Editor::open("s : \"(\" t \")\" { $$ = ‸$2; } ;\nt : \"t\" ;\n").hover();
    assert!(
        hover.starts_with("`$2` is the value of `t`, symbol 2 of this alternative.")
            && hover.contains("FOLLOW: `\")\"`"),
        "{hover}"
    );
}

#[test]
fn long_sets_are_shortened_with_a_count() {
    let hover =
        Editor::open(&(1..100).fold("‸s : \"k0\"".to_owned(), |text, key| format!("{text} | \"k{key}\""))).hover();
    assert!(hover.contains("… (100 in all;") && !hover.contains("k99"), "{hover}");
}

#[test]
fn the_users_text_stays_text() {
    check_hover(
        "/// # [a](http://b) <img>\n‸s : \"```\" ;\n",
        expect![[r#"
        ````lr
        s
          : "```"
        ````

        \# \[a\](http\://b) \<img\>

        - Nullable: no
        - FIRST: ```` "```" ````
        - FOLLOW: `$end`
        - Shortest input: ```` "```" ````
        - A start symbol"#]],
    );
}

#[test]
fn a_comment_loses_only_its_own_marks() {
    for (comment, shown) in [
        ("/// returns char*", "returns char\\*"),
        ("/// *p is freed", "\\*p is freed"),
        ("/// /usr/share", "/usr/share"),
        ("/** returns char* */", "returns char\\*"),
        ("/**\n * returns char**\n * *p is freed\n */", "returns char\\*\\*\n\\*p is freed"),
        ("/*\n *p is freed\n   later\n*/", "\\*p is freed\nlater"),
        ("/*** A title ***/", "A title"),
        ("/*********\n * A box *\n *********/", "A box"),
    ] {
        let hover = Editor::open(&format!("{comment}\ns‸ : \"a\" ;")).hover();
        assert!(hover.contains(&format!("\n\n{shown}\n\n")), "{hover}");
    }
}
