//! The EBNF of the W3C, of ISO and of Go, and the tokens that their lexical rules become.

use expect_test::expect;
use fastrand::Rng;

use crate::importing::{Imported, refusal};

#[test]
fn marked_terminals_become_tokens_and_fragments() {
    let menu = Imported::of(
        "[1] menu ::= dish+ /* at least one */\n[2] dish ::= TITLE PRICE? [*!] [ WFC: Edible ]\n@terminals\n\
         [3] TITLE ::= '<' ([^<>] - [#x00-#x20])+ '>'\n[4] PRICE ::= DIGITS ('.' DIGITS)?\n[4a] DIGITS ::= [0-9]+\n",
    );
    expect![[r#"
        menu : dish+ ;
        // at least one
        dish : TITLE PRICE? ("!" | "*") ;
        // Edible
        %token TITLE /<[^\x00- <>]+>/
        %token PRICE /{DIGITS}(\.{DIGITS})?/
        %fragment DIGITS /[0-9]+/
    "#]]
    .assert_eq(&(menu.notes.clone() + &menu.text));
    menu.has(&["<pie> 1.50 * <é> !"], &["<a b> *", "<pie> 1 . 5 *"]);
}

#[test]
fn unmarked_tokens_are_found_by_their_form_and_listed() {
    let sums = Imported::of(
        "Sum ::= Part ([+-] Part)*\nPart ::= '-' Part | Number | Word | '#' '(' [a-f]+ Sum ')'\nNumber ::= Digits ('.' Digits)?\n\
         Digits ::= [0-9] Digits?\nWord ::= '$' Bit Bit /* ws: explicit */\nComment ::= '{' (Comment | [^{}])* '}'\nBit ::= [01]\n",
    );
    sums.has(&["- 1.5 - $01 { a { b } }", "#( ab 12 )"], &["1 2", "1 . 5", "$0 1", "#( a b 1 )"]);
    expect![[r#"
        g:1: the text does not mark its tokens, so white space is passed over everywhere but inside `Number`, `Word`, `Part_text`; `--scannerless` passes over none
        g:6: `Comment` nests, and is read from its opener to its closer whatever is between
        g:6: no rule uses `Comment`, so it is passed over as white space is
    "#]].assert_eq(&sums.notes);
    Imported::among(&[("g", "Pair ::= Word '=' Word\nWord ::= [a-z]+")], &["--scannerless"])
        .has(&["a=bc"], &["a = bc"]);
}

#[test]
fn rules_that_place_white_space_are_read_by_characters() {
    Imported::of(
        "tag ::= '<' Name (S Name)* '>' Text '<<'\nS ::= (#x20 | #xA)+\nName ::= [a-z]+ - 'no'\n\
         Text ::= [^<]* - ([^<]* ']]' [^<]*)\n",
    )
    .has(&["<a not>x ]a] y<<", "<n><<"], &["< a><<", "<a no><<", "<a>x]]<<"]);
}

#[test]
fn tokens_that_overlap_keep_the_language() {
    Imported::of("line ::= WORD ':' HEX ':' LOW ':' PAD '0'\n@terminals\nWORD ::= [a-z]+\nHEX ::= [0-9a-f]+\nLOW ::= [a-c]+\nPAD ::= '_'*\n")
        .has(&["fed : fed : ab : 0", "ab : 0 : c : __ 0", "xy : 1a : a : 0"], &["1a : a : a : 0", "a : x : a : 0", "a : a : d : 0"]);
}

#[test]
fn gos_notation() {
    let go = Imported::of(
        "anychar = /* an arbitrary Unicode code point except newline */ .\nletter = \"a\" … \"z\" .\nword = letter { letter } .\n\
         text = `\"` { anychar | `\\` `\"` } `\"` .\nsign = \"+\" | \"\\\\\" .\nupdate = [ sign ] \"=\" .\n\
         Value = word | text | sign Value | \"(\" Step \")\" .\nStep = word update Value .\nScript = { Step \";\" } .\n",
    );
    go.has(&[r#"a += "x\"y"; b = \ "z";"#], &["a + = b;", "a b = c;", r#"a = "x" "y";"#, "a"]);
    expect![[r#"
        g:1: `an arbitrary Unicode code point except n…` is prose, and is read as /[^\n]/
        g:4: `text` would run on past its closing ", so it is made to stop at the first
        g:9: `Script` is taken as the start rule; for another, change `%start`
    "#]]
    .assert_eq(&go.notes);
}

#[test]
fn what_a_rule_cannot_say_is_listed_and_the_rest_converted() {
    let iso = Imported::of(
        "top = 2 * item, tone - 'mid', ? a bell ?;\nitem = '(', item, ')' | 'x';\ntone = 'low' | 'mid';\nflat = item - ('x', 'x');",
    );
    iso.has(&["x (x) low a_bell"], &["x x mid a_bell", "x low a_bell"]);
    expect![[r#"
        g:1: `a bell` is prose; write a pattern or a rule for it
        g:4: an exception (`a - b`) is left out, so the rule allows too much; write the alternatives that are left
    "#]]
    .assert_eq(&iso.notes);
}

#[test]
fn a_set_at_the_end_of_a_rule_is_not_the_number_of_the_next() {
    Imported::of("flag ::= 'is' [01]\nother ::= 'x'").has(&["is 1"], &["is"]);
    assert!(refusal("[1] a ::= #x41 [b]\n[2] b ::= 'x'", &[]).contains("set of characters"));
}

/// A random expression over `a` and `b`, with the numbers of those of `texts` that it matches as bits.
fn random_expression(random: &mut Rng, depth: usize, texts: &[String]) -> (String, u32) {
    let bits = |wanted: &dyn Fn(&str) -> bool| {
        texts.iter().enumerate().filter(|(_, it)| wanted(it)).map(|(bit, _)| 1 << bit).sum()
    };
    if depth == 0 {
        let (written, matched) =
            [("('a' | 'a')", "a"), ("('b' | 'b')", "b"), ("[ab]", "a b"), ("'ab'", "ab")][random.usize(..4)];
        return (written.to_owned(), bits(&|text| matched.split(' ').any(|it| it == text)));
    }
    let has = |set: u32, text: &str| texts.iter().position(|it| it == text).is_some_and(|bit| set >> bit & 1 == 1);
    let joined =
        |left, right| bits(&|text| (0..=text.len()).any(|at| has(left, &text[..at]) && has(right, &text[at..])));
    let [(left, first), (right, second)] = [(); 2].map(|()| random_expression(random, depth - 1, texts));
    match random.usize(..4) {
        _ if depth == 3 => (format!("([ab]* - ({left} - {right}))"), bits(&|_| true) & !(first & !second)),
        0 => (format!("({left} | {right})"), first | second),
        1 => (format!("({left} {right})"), joined(first, second)),
        2 => (format!("({left} - {right})"), first & !second),
        _ => (format!("({left})*"), (0..3).fold(1, |set, _| set | joined(set, first))),
    }
}

#[test]
fn exceptions_leave_exactly_the_texts_that_they_should() {
    let texts = ["", "a", "b", "aa", "ab", "ba", "bb", "aaa", "aab", "aba", "abb", "baa", "bab", "bba", "bbb"]
        .map(String::from);
    let mut random = Rng::with_seed(16);
    let cases: Vec<(String, u32)> = (0..8).map(|_| random_expression(&mut random, 3, &texts)).collect();
    let rules: Vec<String> =
        cases.iter().zip('c'..).map(|((written, _), key)| format!("'{key}' {written} '.'")).collect();
    let imported = Imported::among(&[("g", &format!("all ::= ({})*", rules.join("\n| ")))], &["--scannerless"]);
    let (mut sentences, mut others) = (String::new(), Vec::new());
    for ((_, matched), key) in cases.iter().zip('c'..) {
        for (bit, text) in texts.iter().enumerate() {
            if matched >> bit & 1 == 1 {
                sentences += &format!("{key}{text}.")
            } else {
                others.push(format!("{key}{text}."))
            }
        }
    }
    assert!(others.len() > 10 && imported.notes.is_empty(), "{}", imported.notes);
    imported.has(&[&sentences], &others.iter().map(|it| &**it).collect::<Vec<_>>());
}

#[test]
fn large_and_deep_grammars_end_quickly() {
    let chain: String = (0..3000).map(|it| format!("r{it} ::= r{0} r{0}\n", it + 1)).collect();
    let run =
        crate::support::Folder::with(&[("g", &format!("top ::= 'go' r0\n@terminals\n{chain}r3000 ::= [a-z] - 'x'"))])
            .run(&["convert", "g", "--to", "lr"]);
    assert!(run.status == 0 && run.err.contains("too large to be checked"), "{}", run.err);
    for start in ["a ::= ", "a = %x41 ", "a: 'x'\nb: c\nc: b\nd: ", "grammar G; a : ", "<a> ::= 'x' "] {
        assert!(refusal(&format!("{start}{}", "(".repeat(10_000)), &[]).contains("limit of 50"), "{start}");
    }
}
