//! `%prefer`.

use expect_test::expect;
use serde_json::Value;

use crate::support::{Editor, Folder, check, fields, list, text_of, told};

/// `c` is a `t` or a `u` in front of `a`, and no input is lost either way.
const TWINS: &str = "s : t 'a' | t 'b' | u 'a' ;\nt : 'c' ;\nu : 'c' %prefer ;\n";
/// Only the token after `a` tells `t` from `u`.
const LOSING: &str = "s : t 'a' 'x' | t 'b' | u 'a' 'y' ;\nt : 'c' ;\nu : 'c' %prefer ;\n";

/// The rule that the first child of the root is.
fn first_child(grammar: &str, text: &str) -> String {
    let parsed = Folder::with(&[("a.lr", grammar)]).json(&["parse", "a.lr", "--text", text]);
    assert_eq!(parsed["accepted"], true, "{grammar}{parsed}");
    let rule = list(&parsed["tree"]["children"]).iter().find(|child| child["children"].is_array());
    text_of(&rule.unwrap()["symbol"]).to_owned()
}

fn reduce_reduce(grammar: &str) -> Value {
    Folder::with(&[("a.lr", grammar)]).summary("a.lr")["reduce_reduce"].take()
}

#[test]
fn the_preferred_alternative_wins_under_every_method() {
    assert_eq!(first_child(&TWINS.replace("%prefer", ""), "c a"), "t");
    let methods = ["lr0", "slr", "lalr", "pager", "pager-strong", "ielr", "canonical-lr"];
    for head in methods.map(|it| format!("%define lr.type {it}")).into_iter().chain(["%lookahead 2".to_owned()]) {
        let grammar = format!("{head}\n{TWINS}");
        assert_eq!(reduce_reduce(&grammar), 0, "{head}");
        assert_eq!(first_child(&grammar, "c a"), "u", "{head}");
    }
    assert_eq!(told(&check("a.lr", TWINS)), "");
    assert_eq!(first_child(TWINS, "c b"), "t");
}

#[test]
fn ielr_keeps_apart_states_that_have_one_winner_only_while_apart() {
    // After `a`, `q` beats the shift. After `b`, `r` loses to it. Together, `r` would have no shift to lose to.
    let grammar = "%define lr.type ielr\n%left LOW\n%left 't'\n%left HIGH\n\
        s : 'a' q 't' | 'a' p 't' | 'a' r 'x' | 'a' w | 'b' r 't' | 'b' p 't' | 'b' q 'y' | 'b' w ;\n\
        w : 'c' 't' 'z' ;\nq : 'c' %prec HIGH ;\nr : 'c' %prec LOW %prefer ;\np : 'c' %prec HIGH %prefer ;\n";
    // In the second, `q` gets its token through a kernel item.
    for grammar in [grammar, &(grammar.replace("'a' q 't'", "m 't'") + "m : 'a' q ;")] {
        assert_eq!(reduce_reduce(grammar), 0, "{grammar}");
        assert_eq!([first_child(grammar, "a c t"), first_child(grammar, "b c t")], ["p", "p"], "{grammar}");
    }
}

#[test]
fn sugar_and_templates_carry_it() {
    let rules = "s : t | u ;\nt : 'c' | 'c' 'd' | 'e' ;\n";
    for (rest, conflicts) in [
        ("u : 'c' 'd'? ;", 2),
        ("u : 'c' 'd'? %prefer ;", 0),
        ("u : 'c' 'd'? { act(); } %prefer ;", 0),
        ("u : ('c' %prefer | 'e') ;", 1),
        ("u : ('c' %prefer)+ ;", 0),
        ("u : f('c') | f('e') ;\nf(X) : X %prefer ;", 0),
        ("u : f('c' %prefer) | f('e') ;\nf(X) : X ;", 1),
    ] {
        assert_eq!(reduce_reduce(&format!("{rules}{rest}")), conflicts, "{rest}");
    }
    assert_eq!(reduce_reduce("s : ('c' %prefer)+ 'a' | ('c' %prefer)+ 'b' ;"), 0, "the two uses share one list");
}

#[test]
fn it_is_blamed_for_the_input_that_it_loses() {
    let folder = Folder::with(&[("a.lr", LOSING)]);
    expect![[r#"
        text:1:5: error: unexpected `x`; expected 'y'
          to go on: replace 'x' with 'y' (one of several repairs)
        text:1:3: lost here: `%prefer` makes the parser end `u : 'c'` in front of 'a', and here it must not
          see a.lr:3:5
        text: rejected, though the rules allow it
    "#]]
    .assert_eq(&folder.run(&["parse", "a.lr", "--text", "c a x"]).out);
    expect![[r#"
        3:5 information lost-input: the parser rejects `c a x`, which the rules allow
    "#]]
    .assert_eq(&told(&folder.json(&["check", "a.lr"])["files"][0]));
    assert_eq!(told(&Folder::with(&[("a.lr", TWINS)]).json(&["check", "a.lr"])["files"][0]), "");
}

#[test]
fn it_is_not_blamed_where_a_shift_wins_anyway() {
    let grammar = format!("{LOSING}s : 'c' 'a' 'z' ;");
    let out = Folder::with(&[("a.lr", &grammar)]).run(&["parse", "a.lr", "--text", "c a x"]).out;
    assert!(out.contains("a conflict makes the parser read"), "{out}");
}

#[test]
fn it_stands_only_in_an_alternative_of_an_lr_file() {
    expect![[r#"
        4:9 error syntax: %prefer is `.lr` notation, which Bison does not read
    "#]]
    .assert_eq(&told(&check("a.y", &format!("%%\n{TWINS}"))));
    expect![[r#"
        1:1 error syntax: `%prefer` belongs inside an alternative of a rule
    "#]]
    .assert_eq(&told(&check("a.lr", "%prefer\ns : 'a' ;")));
}

#[test]
fn the_editor_explains_completes_and_formats_it() {
    assert!(Editor::open("s : 'a' %pre‸fer ;").hover().contains("Settles reduce/reduce conflicts"));
    let is_offered = |name: &str, marked: &str| {
        let completion = Editor::among(&[], name, marked, Value::Null).ask("completion");
        fields(completion.get("items").unwrap_or(&completion), "label").contains(&"%prefer")
    };
    assert!(is_offered("a.lr", "s : 'a' %pre‸ ;"));
    assert!(!is_offered("a.lr", "%pre‸\ns : 'a' ;"));
    assert!(!is_offered("a.y", "%%\ns : 'a' %pre‸ ;"));

    let folder = Folder::with(&[("a.lr", "s : 'a'%prefer|( 'b'   %prefer )+ ;\n")]);
    assert_eq!(folder.run(&["fmt", "a.lr"]).status, 0);
    assert_eq!(std::fs::read_to_string(folder.path("a.lr")).unwrap(), "s : 'a' %prefer | ('b' %prefer)+ ;\n");
}

#[test]
fn one_that_settles_nothing_gets_a_hint() {
    let in_a_group = "s : t | u ;\nt : 'c' 'd'? ;\nu : ('c' %prefer | 'e' %prefer) ;";
    expect![[r#"
        3:24 hint useless-precedence: this `%prefer` settles no conflict
    "#]]
    .assert_eq(&told(&check("a.lr", in_a_group)));
    let both = check("a.lr", &TWINS.replace("t : 'c'", "t : 'c' %prefer"));
    assert_eq!(told(&both).matches("useless-precedence").count(), 2, "{both}");
    let in_a_shared_list = "s : ('c' %prefer)+ 'a' | ('c' %prefer)+ 'b' | t 'a' ;\nt : 'c' 'd'? ;";
    assert_eq!(told(&check("a.lr", in_a_shared_list)), "");
}

#[test]
fn conversion_to_bison_refuses_one_that_settles_a_conflict() {
    let refused = Folder::with(&[("a.lr", TWINS)]).run(&["convert", "a.lr", "--to", "bison"]);
    assert!(refused.status != 0 && refused.out.is_empty(), "{}", refused.out);
    expect![[r#"
        lr-lsp: a.lr:3:9: Bison has no `%prefer`: without it the reduce/reduce conflict would be back
    "#]]
    .assert_eq(&refused.err);

    let idle = Folder::with(&[("a.lr", "s : t %prefer ;\nt : 'a' ('b' %prefer)+ 'c'? %prefer ;\n")]);
    expect![[r#"
        %start s

        %%

        s : t /* %prefer */ ;
        t
            : 'a' b_list 'c'
            | 'a' b_list
            ;

        b_list
            : 'b'
            | b_list 'b'
            ;
    "#]]
    .assert_eq(&idle.output(&["convert", "a.lr", "--to", "bison"]));
}
