//! Our figures equal Bison's.

use harness::{bison, grammars};
use serde_json::json;

use crate::support::{Folder, list};

/// Says whether Bison built an automaton.
pub(crate) fn compare(text: &str) -> bool {
    let folder = Folder::with(&[("grammar.y", text)]);
    let Some(theirs) = bison::figures(&folder.path("grammar.y")) else { return false };
    let mut checked = folder.check("grammar.y");
    let errors: Vec<_> = list(&checked["diagnostics"]).iter().filter(|it| it["severity"] == "error").cloned().collect();
    assert!(errors.iter().all(|error| error["code"] == "expect-mismatch"), "{text}\n{errors:?}");
    checked["summary"]["expect_mismatch"] = (!errors.is_empty()).into();
    assert_eq!(checked["summary"], theirs, "{text}");
    true
}

#[test]
#[ignore = "needs Bison"]
fn random_grammars_have_bisons_figures() {
    assert!((0..600).filter(|&seed| compare(&grammars::random(seed))).count() > 400);
}

#[test]
#[ignore = "needs Bison"]
fn odd_corners_of_the_notation_have_bisons_figures() {
    let texts = [
        &grammars::language(60),
        "%token STOP 0 \"eof\" PLUS \"+\"\n%left \"+\"\n%%\ns : s PLUS s | 'x' STOP | '\\x78' 'y' ;",
        "%code {\n%%\n}\n%union {\n%%\n}\n%%\ns : 'a' {\n%%\n} t { /*\n%%\n*/ } ;\nt : 'b' {\n%%\n}",
        "%start p q\n%%\np : q q | 'p' ;\nq : 'q' | ;",
        "%glr-parser\n%expect-rr 2\n%%\ns : p | q ; p : 'x' ; q : 'x' ;",
        "%type <n> ghost\n%nterm hollow\n%%\ns : 'a' %prec ONLY_HERE | hollow ;;\n| 'b' { if (c == '}') { puts(\"{\"); } } 'c'",
        "%define lr.keep-unreachable-state\n%left 'a'\n%%\ns : t 'a' | 'a' 'a' u ; t : 'a' ; u : 'x' | 'x' ;",
        "%no-default-prec\n%left '+'\n%%\ne : e '+' e | 'n' ;\n%token LATE;\ne : LATE ;",
    ];
    texts.iter().for_each(|text| assert!(compare(text), "{text}"));
}

#[test]
#[ignore = "needs Bison"]
fn ielr_and_canonical_tables_have_bisons_figures() {
    // With useless rules, Bison 3.8 splits states that are equal.
    let texts = (0..500)
        .map(grammars::random)
        .filter(|text| crate::support::check("a.y", text)["summary"]["useless_rules"] == 0);
    let agreeing = texts.filter(|text| {
        ["ielr", "canonical-lr"].iter().all(|method| compare(&format!("%define lr.type {method}\n{text}")))
    });
    assert!(agreeing.count() > 150);
}

#[test]
#[ignore = "needs Bison"]
fn with_conflicts_we_accept_what_bisons_parser_accepts() {
    const DRIVER: &str = "\n%%\n#include <stdio.h>\nstatic char *next;\nint yylex(void) { return *next ? *next++ : 0; }\n\
        void yyerror(const char *message) {}\n\
        int main(int count, char **texts) { while (--count) { next = *++texts; putchar('0' + (yyparse() == 0)); } }\n";
    for rules in [
        "%%\ns : 'a' s | 'a' s 'b' s | 'c' ;",
        "%%\ns : 'a' s 'a' | 'b' s 'b' | 'c' | ;",
        "%nonassoc 'a'\n%right 'b'\n%%\ns : s 'a' s | s 'b' s | 'b' s | s s | 'c' ;",
        "%%\ns : 'a' p 'a' | 'a' q 'b' | 'b' p 'b' | 'b' q 'a' ;\np : 'c' ;\nq : 'c' | q 'c' ;",
    ] {
        let folder = Folder::with(&[(
            "a.y",
            &format!("%{{\nint yylex(void);\nvoid yyerror(const char *);\n%}}\n{rules}{DRIVER}"),
        )]);
        let longer = |texts: &Vec<String>| {
            Some(texts.iter().flat_map(|text| ["a", "b", "c"].map(|last| format!("{text}{last}"))).collect())
        };
        let texts: Vec<String> = std::iter::successors(Some(vec![String::new()]), longer).take(7).flatten().collect();
        let script = "bison -Wnone -o a.c a.y && cc -o parser a.c && ./parser \"$@\"";
        let run = std::process::Command::new("sh")
            .args(["-c", script, "sh"])
            .args(&texts)
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        assert!(run.stdout.len() == texts.len() && run.stdout.contains(&b'1'), "{run:?}");

        let samples = texts
            .iter()
            .zip(run.stdout)
            .map(|(text, verdict)| format!("%{} \"{text}\"\n", if verdict == b'1' { "accept" } else { "reject" }));
        // The one sample that is wrong comes last, to show that all were run.
        folder.write("a.lr", samples.collect::<String>() + "%accept \"?\"\n" + rules);
        let checked = folder.check("a.lr");
        let failures =
            list(&checked["diagnostics"]).iter().filter(|it| it["severity"] == "error" || it["code"] == "limit");
        let failures: Vec<_> = failures.map(|it| json!([it["code"], it["line"]])).collect();
        assert_eq!(failures, [json!(["sample-failed", texts.len() + 1])], "{rules}");
    }
}
