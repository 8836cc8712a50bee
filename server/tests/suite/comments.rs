//! No code action loses a comment, lets one swallow code, or parts a silencing comment from its rule.

use std::collections::BTreeSet;

use expect_test::expect;
use grammar_syntax::{Dialect, TokenKind, Tree};
use serde_json::json;

use crate::support::{Editor, Folder, check, fields, position_of, told};

fn outcome(marked: &str, title: &str) -> String {
    let actions = Editor::open(marked).actions();
    let found = actions.iter().find(|(found, _)| found.starts_with(title));
    found.unwrap_or_else(|| panic!("no `{title}` in {actions:?}")).1.clone()
}

#[test]
fn inline_takes_the_comments_of_alternatives_along_and_leaves_the_others() {
    let text = "n : sign \"1\" ;\n\n// Signs\n‸sign : \"+\" // up\n     // rare:\n     | \"-\" /* down */\n     \
                | /* empty */\n     ; // last\nrest : n ;\n";
    expect![[r#"
        n : "+" /* up */ "1" | "-" /* down */ "1" | "1" ;

        // Signs
        // rare:
        // last

        rest : n ;
    "#]]
    .assert_eq(&outcome(text, "Inline"));
    assert_eq!(outcome("s : v ;\n‸v : /* null */ \"0\" ;\n", "Inline"), "s : \"0\" /* null */ ;\n");
}

#[test]
fn a_removal_takes_only_the_comments_about_what_it_removes() {
    let text = "s : \"a\" ;\n\n// Statements\n/// Unused.\n‸old : /* why */ s ; // old too\nother : s ;\n";
    assert_eq!(outcome(text, "Remove the rule"), "s : \"a\" ;\n\n// Statements\n\nother : s ;\n");
    let text = "s : ‸l\n  // the usual\n  | \"a\" ;\nl : l \"b\" ;\n";
    assert!(outcome(text, "Remove").contains("/* the usual */ \"a\""));
}

#[test]
fn a_silencing_comment_keeps_its_target() {
    let silencer = "// lr-lsp: allow shift-reduce\n";
    let text = format!("e : sum | \"n\" ;\n{silencer}\n‸sum : e \"+\" e ;\nx : \"x\" ;\n");
    let inlined = outcome(&text, "Inline");
    assert!(inlined.starts_with(&format!("{silencer}e :")) && inlined.matches("allow").count() == 1, "{inlined}");
    assert!(!told(&check("a.lr", &inlined)).contains("shift-reduce"));

    let text = "e : sum | \"n\" ;\n‸sum : e \"+\" e /* lr-lsp: allow shift-reduce */ ;\n";
    assert_eq!(outcome(text, "Inline"), "e : e \"+\" e /* lr-lsp: allow shift-reduce */ | \"n\" ;\n");

    let text = "// lr-lsp: allow cyclic-rule\n\ns : ‸A ;\n";
    assert!(outcome(text, "Declare the token").starts_with("%token A\n// lr-lsp"));
    let text = "// lr-lsp: allow unreachable-rule\n%token ‸A\n%token B\ns : B ;\n";
    assert_eq!(outcome(text, "Remove"), "%token B\ns : B ;\n");
}

/// Between them they have each kind of code action. White space stands wherever a comment may.
const GRAMMARS: &[(&str, &str)] = &[
    ("a.lr", "%type <t> sign s : sign 'n' ( sign | 'x' )* ; sign : '+' | '-' ( 'a' | 'b' )? | %empty ;"),
    ("a.lr", "%token SPARE 300 \"spare\" N s : l | N | N | Q ; l : l N ; old : s N ; s : 'z' old2 ;"),
    ("a.lr", "%expect 1 %left '*' e : e '+' e | 'n' | '(' e ')' | e '!' %prec '*' ;"),
    ("a.lr", "E -> E '+' T | T T -> 'a' 'b' 'c' | 'a' 'b' | 'a' 'd' | '(' E ')'"),
    ("a.lr", "%ll1 s : s 'a' | t s : 'x' 'y' | 'x' 'z' t : s 'b' | 'c'"),
    ("a.lr", "s : a 'x' 'y' | b 'x' 'z' | o 'k' | 'k' 'k' 'j' ; a : 'w' ; b : 'w' ; o : %empty | 'k' ;"),
    ("a.lr", "%expect-rr 1 %define lr.type lalx s : ( t ) 'a' { ',' t } [ 'b' t ] ; t : 't' ;"),
    ("a.y", "%token I E %expect 1 %% s : I s { f($2); } | I s E s | v ; v : 'v' { g(); } | 'w' u ; u : 'u' ;"),
    ("a.y", "%union {int n;} %token <n> N %type <n> e t %% e : e '-' t {$$=$1-$3;} | t ; t : N | N '!' {$$=0;} ;"),
    ("a.y", "%pure-parser %define api.pure full %expect 2 %expect 2 %% l : | l i | l j ; i : 'i' ; j : 'i' ;"),
];

/// Numbers the comments, and gives where each word starts.
fn commented(grammar: &str, random: &mut fastrand::Rng) -> (String, Vec<usize>) {
    let (mut text, mut starts) = (String::new(), Vec::new());
    let one_in = random.usize(1..4);
    for (number, word) in grammar.split(' ').enumerate() {
        let forms = ["/* #@ */ ", "// #@\n", "\n// #@\n", "\n  /* #@\n */\n", "// #@ */\n  "];
        if random.usize(..one_in) == 0 {
            text += &forms[random.usize(..forms.len())].replace('@', &format!("{number}#"));
        }
        text += if word.starts_with('%') && !["%empty", "%prec"].contains(&word) { "\n" } else { "" };
        starts.push(text.len());
        text += &format!("{word} ");
    }
    (text, starts)
}

/// The numbers of the comments in a text. One that has swallowed code holds more than its number.
fn comment_numbers(name: &str, text: &str) -> BTreeSet<usize> {
    let tree = Tree::parse(text.to_owned(), if name == "a.y" { Dialect::Yacc } else { Dialect::Lr });
    for item in tree.items() {
        for token in item.tokens().iter().filter(|token| token.kind == TokenKind::Comment) {
            let rest = item.text(token.range).replace("empty", "");
            assert!(rest.chars().all(|it| it.is_ascii_digit() || "/*# \r\n".contains(it)), "swallowed code:\n{text}");
        }
    }
    text.split('#').skip(1).step_by(2).map(|number| number.parse().unwrap()).collect()
}

/// Those inside a rule or declaration that is gone, or after it on its line.
fn may_go(title: &str, text: &str, number: usize) -> bool {
    let offset = text.find(&format!("#{number}#")).unwrap();
    let line = text[..offset].rsplit('\n').next().unwrap();
    let tree = Tree::parse(text.to_owned(), Dialect::Lr);
    let item = tree.item_at((offset as u32).into()).unwrap();
    let is_inside = item.range(item.content()).contains((offset as u32).into());
    title.starts_with("Remove") && !title.contains("recursion") && (is_inside || !line.trim_start().starts_with('/'))
}

#[test]
fn no_code_action_loses_a_comment_or_lets_one_swallow_code() {
    let seeds = std::env::var("SEEDS").map_or(1, |count| count.parse().unwrap());
    let mut kinds = BTreeSet::new();
    for (seed, &(name, grammar)) in (0..).zip(GRAMMARS.iter().cycle().take(GRAMMARS.len() * seeds)) {
        let (text, starts) = commented(grammar, &mut fastrand::Rng::with_seed(seed));
        let line_end = if seed % 3 == 0 { "\r\n" } else { "\n" };
        let mut editor = Editor::among(&[], name, &text.replace('\n', line_end), json!({"search": {"seconds": 0.05}}));
        let before = comment_numbers(name, &text);
        for (index, &start) in starts.iter().enumerate() {
            let last = starts[(index + 1).min(starts.len() - 1)];
            let end = last + text[last..].find(' ').unwrap();
            editor.ranges = vec![json!({"start": position_of(&text, start), "end": position_of(&text, end)})];
            for (title, new) in editor.actions() {
                let after = comment_numbers(name, &new);
                let lost: Vec<_> = before.difference(&after).filter(|&&it| !may_go(&title, &text, it)).collect();
                assert!(lost.is_empty(), "seed {seed}: {title} loses {lost:?} of\n{text}\nin\n{new}");
                assert_eq!(new.matches('\n').count(), new.matches(line_end).count(), "seed {seed}: {title}");
                kinds.insert(title.split(' ').next().unwrap().to_owned());
            }
        }
    }
    for kind in ["Inline", "Extract", "Remove", "Factor", "Declare", "Merge"] {
        assert!(kinds.contains(kind), "no {kind} in {kinds:?}");
    }
}

#[test]
fn converting_a_file_keeps_its_comments() {
    let lr = "%token N /n/ M %skip /_/ %left '+' s : l(N) M? | E' ; l(X) : X | l(X) ( '+' X )+ ; E' -> M M";
    for seed in 0..4 {
        for (name, grammar, target) in [("a.lr", lr, "bison"), (GRAMMARS[8].0, GRAMMARS[8].1, "lr")] {
            let text = commented(grammar, &mut fastrand::Rng::with_seed(seed)).0;
            let converted = Folder::with(&[(name, &text)]).output(&["convert", name, "--to", target]);
            let lost = Vec::from_iter(
                comment_numbers(name, &text).into_iter().filter(|it| !converted.contains(&format!("#{it}#"))),
            );
            assert!(lost.is_empty(), "{lost:?} of\n{text}\nin\n{converted}");
            let checked = check(if target == "lr" { "b.lr" } else { "b.y" }, &converted);
            assert!(!fields(&checked["diagnostics"], "severity").contains(&"error"), "{converted}{}", told(&checked));
        }
    }
}
