//! Other notations, typed or pasted into a `.lr` file.

use expect_test::expect;

use crate::support::{Editor, Folder, check, list, text_of, told};

const SYMBOLS: &str = "%token a b\nt : a b ;\nlist(X, Y) : X Y ;\n";

fn first_action(marked: &str) -> (String, String) {
    Editor::open(marked).actions().swap_remove(0)
}

#[test]
fn brackets_of_ebnf_are_named() {
    expect![[r#"
        2:7 warning misread-notation: `{ "," a }` is an action, not EBNF's repetition; that is written `( … )*`
        2:21 warning misread-notation: `[a]` is a label, not EBNF's optional part; that is written `( … )?`
        2:27 error syntax: `[ a b ]` has no meaning here;
    "#]]
    .assert_eq(&told(&check("a.lr", "%token a b\ns : a { \",\" a } | b [a] | [ a b ] b b ;\n")));
}

#[test]
fn brackets_of_ebnf_become_sugar() {
    for (written, sugar) in [
        ("a ‸{ t }", "a ( t )*"),
        ("a{‸t}+", "a (t)+"),
        ("a ‸{ \",\", t [b] { a | b } }", "a ( \",\" t (b)? ( a | b )* )*"),
        ("a ‸{ (+|-) t }", "a ( (\"+\"|\"-\") t )*"),
        ("a ‸{ list(a, b) }", "a ( list(a, b) )*"),
        ("a ‸{ \",\" unwritten }", "a ( \",\" unwritten )*"),
        ("a ‸{ \"x\" }", "a ( \"x\" )*"),
        ("a [‸b] t", "a (b)? t"),
        ("b a[‸t]", "b a (t)?"),
        ("[‸b] t", "(b)? t"),
        ("a ‸[ \";\" t | b ]", "a ( \";\" t | b )?"),
    ] {
        let (_, text) = first_action(&format!("s : {written} ;\n{SYMBOLS}"));
        assert_eq!(text, format!("s : {sugar} ;\n{SYMBOLS}"));
    }
}

#[test]
fn real_actions_and_labels_are_left_alone() {
    for body in [
        "a { t(); }",
        "a { t(b) }",
        "a { a++ }",
        "a { a + b }",
        "a { *t }",
        "a { None }",
        "a { return t }",
        "a { }",
        "a { \"a\" } | b { $1 }",
        "a[b] a[left] a [right]",
        "a [b] { use($b); }",
    ] {
        let told = told(&check("a.lr", &format!("s : t {body} ;\n{SYMBOLS}")));
        assert!(!told.contains("misread-notation"), "{body}: {told}");
    }
    assert!(!told(&check("a.y", "%token a\n%%\ns : a { a } a [s] ;\n")).contains("misread-notation"));
}

#[test]
fn pasted_rules_are_converted_where_they_stand() {
    let converted = |marked: &str| {
        let (title, text) = first_action(marked);
        assert!(!told(&check("a.lr", &text)).contains("error"), "{text}");
        format!("{title}\n{text}\n")
    };
    let texts = [
        "S -> aSb | ‸ε\n",
        "%token id /[a-z]+/\ntop : E \";\" ;\n\nE -> E + T\n   | ‸T\n\n// Terms.\nT -> (E) | id | num\nother -> \"x\"+\n",
        "%token n\n‸E -> E+T | T\nT -> n\n",
        "%token b\ns : a\n‸a = b { \",\" b } .\n",
        "‸<s> ::= a <s> | b\n",
    ];
    expect![[r#"
        Convert these rules to `.lr`
        S : "a" S "b" | %empty ;

        Convert these rules to `.lr`, with 1 note to check
        %token id /[a-z]+/
        top : E ";" ;

        E : E "+" T | T ;
        // Terms.
        // NOTE, line 8: assumed that `num` is one terminal; if not, put spaces in it
        T : "(" E ")" | id | "num" ;
        other -> "x"+

        Convert these rules to `.lr`
        %token n
        E : E "+" T | T ;
        T : n ;

        Convert these rules to `.lr`
        %token b
        s : a
        a : b ("," b)* ;

        Convert these rules to `.lr`
        s : "a" s | "b" ;

    "#]]
    .assert_eq(&texts.map(converted).concat());
    assert_eq!(first_action("‸S -> aS\r\nS -> T\r\nT -> b\r\n").1, "S : \"a\" S | T ;\r\nT : \"b\" ;\r\n");
}

#[test]
fn arrows_alone_are_no_textbook() {
    for text in [
        "%token id\nE -> E \"+\" T | T\nT -> id+ T?\n",
        "s -> \"a\" t\nt -> unwritten\n",
        "s -> t ;\nt -> unwritten ;\n",
        "s : \"a\" {\n  x = y;\n} + ;\n/*\nE -> E + T\n*/\n",
        "e -> e + e { $$ = $1; }\n",
    ] {
        assert!(!told(&check("a.lr", text)).contains("misread-notation"), "{text}");
    }
}

#[test]
fn the_command_line_points_to_the_conversion() {
    let folder = Folder::with(&[("a.lr", "%token n\nE -> E+T | T\nT -> n\n")]);
    assert!(folder.run(&["check", "a.lr"]).out.contains("--from textbook"));
    assert!(folder.run(&["sets", "a.lr"]).err.contains("--from textbook"));

    folder.write("a.lr", "%token n /[0-9]+/\n%left \"+\"\nE -> E+E | n\n");
    folder.write("b.lr", folder.output(&["convert", "a.lr", "--from", "textbook", "--to", "lr"]));
    assert_eq!(told(&folder.check("b.lr")), "");
    assert_eq!(folder.run(&["parse", "b.lr", "--text", "1 + 23"]).status, 0);
    folder.write("a.lr", "top : E \";\" ;\nE -> E+E | n\n");
    assert_eq!(folder.run(&["convert", "a.lr", "--from", "textbook", "--to", "lr"]).status, 1);
}

#[test]
fn comments_neither_hide_brackets_nor_cut_a_block() {
    let texts = [
        "‸S -> aSb /* one\n two */\n | c\n",
        "‸S -> aSb\n/* one\n\nT -> two */\n | c /* last\n one */\n",
        "/* one\n two */ ‸S -> a /* in */ S | \"/*\" T \"*/\"\n/* three\n four */\nT -> b\n",
        "‸<s> ::= a <s> /* one\n two */\n | b\n",
        "%token b c\n‸a = b /* one\n two */ { c } .\n",
        "%token b c\n‸a = b (* one\ntwo *)\n(* three\nx = four *)\n | c .\n",
        "%token b c\na : b ‸{ c /* many */ } ;\n",
        "%token b c\na : b ‸{ c // many\n} ;\n",
        "%token b c\na : b ‸{ (* many *) c } ;\n",
        "%token b c\na : ‸[ b /* maybe */ c ] b ;\n",
    ];
    expect![[r#"
        // one
        S : "a" S "b" | "c" ;
        // two

        S : "a" S "b" | "c" ;
        // one
        // T -> two
         /* last
         one */

        /* one
         two */ // in
        S : "a" S | "/*" T "*/" ;
        // three
        // four
        T : "b" ;

        s : "a" s | "b" ;
        // one
        // two

        %token b c
        a : b c* ;
        // one
        // two

        %token b c
        a : b | c ;
        // one
        // two
        // three
        // x = four

        %token b c
        a : b ( c /* many */ )* ;

        %token b c
        a : b ( c // many
        )* ;

        %token b c
        a : b ( /* many */ c )* ;

        %token b c
        a : ( b /* maybe */ c )? b ;

    "#]]
    .assert_eq(&texts.map(|it| first_action(it).1 + "\n").concat());
}

#[test]
fn a_textbooks_rule_is_found_beside_real_ones() {
    for (own, pasted) in [("top : S \";\" ;", "aSb"), ("top : S \";\" ;", "a S b"), ("top -> S \";\"", "aSb")] {
        let (_, text) = first_action(&format!("{own}\n‸S -> {pasted} | ε\n"));
        assert_eq!(text, format!("{own}\nS : \"a\" S \"b\" | %empty ;\n"));
    }
    assert!(!told(&check("a.lr", "top -> S \";\"\nS -> Stmt\n")).contains("misread-notation"));
}

#[test]
fn only_the_fix_of_a_misreading_is_taken_unasked() {
    let preferred = |marked: &str| {
        let actions = Editor::open(marked).ask("codeAction");
        let preferred = list(&actions).iter().filter(|it| it["isPreferred"] == true);
        preferred.map(|it| text_of(&it["title"]).to_owned()).collect::<Vec<_>>()
    };
    let text = "%token id\nE -> ‸(E) | id\n";
    assert_eq!(preferred(text), ["Convert these rules to `.lr`"]);
    assert_eq!(preferred("%token b ‸c\na : b { c } ;\n"), [""; 0]);
    assert_eq!(preferred("%token b ‸c\na : b ;\n").len(), 1);
    let text = text.replace('‸', "");
    assert_eq!(Folder::with(&[]).pipe(&["fix", "-"], &text).out, text);
}
