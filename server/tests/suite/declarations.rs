//! What Bison refuses or warns of in declarations, and what other yaccs take.

use std::collections::BTreeSet;
use std::process::Command;

use expect_test::expect;
use serde_json::Value;

use crate::support::{Editor, Folder, check, fields, list, text_of, told};

/// Declarations, each with something that Bison does not pass in silence.
const FAULTY: &[&str] = &[
    "%define api.purity full",
    "%define nothing.like.it",
    "%define lr.default-reduction mostly",
    "%define parse.lac",
    "%define parse.trace yes",
    "%glr-parser\n%define api.pure full",
    "%define parse.error \"verbose\"",
    "%define api.prefix calc",
    "%define api.value.type double",
    "%union { int n; }\n%define api.value.union.name {u}",
    "%define api.value.union.name u",
    "%language \"c++\"\n%locations\n%define api.location.file {l.hh}",
    "%language \"c++\"\n%define api.namespace {a::}",
    "%language \"c++\"\n%define api.token.constructor",
    "%define api.pure\n%define api.pure",
    "%define parse.trace false\n%debug",
    "%union { int n; }\n%define api.value.type {int}",
    "%token-table\n%define parse.error custom",
    "%code require { }",
    "%code nowhere { }",
    "%language \"cpp\"",
    "%language \"c\"\n%language \"c\"",
    "%require \"3\"",
    "%language \"java\"\n%token <Integer> N\n%destructor { } <Integer>",
    "%language \"c++\"\n%define api.token.constructor\n%define api.value.type \"variant\"",
    "%require = \"3.2\"",
    "%parse-param { * }",
    "%language \"c++\"\n%define api.pure",
    "%glr-parser\n%define parse.lac full",
    "%skeleton \"yacc.c\"\n%code imports { }",
    "%language \"java\"\n%destructor { } s",
    "%pure-parser",
    "%name-prefix=\"calc\"",
    "%no_lines",
    "%output = \"out.c\"",
    "%language \"c++\"\n%define namespace {calc}",
    "%define api.pure\n%parse_param { int n }",
    "%token A, B",
    "%token A\n%token A",
    "%start s\n%start s",
    "%token A \"a\"\n%token B \"a\"",
    "%token <> A",
    "%nterm s\n%token s",
    "%token A 2147483647",
    "%token A 120",
    "%token A 0\n%token B 0",
    "%token 'y' 7",
    "%token A \"\\x100\"",
    "%define api.token.raw",
];

const SOUND: &[&str] = &[
    "%require \"3.2\"\n%define api.pure full\n%define api.prefix {calc}\n%define parse.trace true\n%debug",
    "%language \"C++\"\n%define api.namespace {::a::b}\n%define api.value.type variant\n%define api.token.constructor",
    "%skeleton \"glr2.cc\"\n%glr-parser\n%define api.value.type variant\n%code requires { }",
    "%language \"Java\"\n%define api.parser.public\n%define api.package {a.b}\n%code imports { }",
    "%union value { int n; }\n%code epilogue { }\n%left A\n%token A 300 \"a\" 'y' 121",
    "%token <std::function<int(a;b|c%d)>> A",
    "%code { /\\\n* } *\\\n/ }",
];

fn grammar(declarations: &str) -> String {
    format!("{declarations}\n%%\ns : 'x' ;\n")
}

/// One line for each error and warning.
fn complaints(name: &str, text: &str) -> String {
    told(&check(name, text)).lines().filter(|line| !line.contains(" hint ")).map(|line| format!("{line}\n")).collect()
}

fn actions(marked: &str) -> Vec<(String, String)> {
    Editor::among(&[], "a.y", marked, Value::Null).actions()
}

#[test]
fn each_fault_is_told_at_its_place() {
    let all: String = FAULTY.iter().map(|it| format!("{it:?}\n    {}", complaints("a.y", &grammar(it)))).collect();
    expect![[r#"
        "%define api.purity full"
            1:9 error refused-declaration: Bison 3.8.2 has no variable `api.purity`; did you mean `api.pure`?
        "%define nothing.like.it"
            1:9 error refused-declaration: Bison 3.8.2 has no variable `nothing.like.it`
        "%define lr.default-reduction mostly"
            1:1 error refused-declaration: `lr.default-reduction` cannot be `mostly`; did you mean `most`?
        "%define parse.lac"
            1:1 error refused-declaration: `parse.lac` must be `none` or `full`
        "%define parse.trace yes"
            1:1 error refused-declaration: `parse.trace` must be `true` or `false`
        "%glr-parser\n%define api.pure full"
            2:1 error refused-declaration: `api.pure` must be `true` or `false`
        "%define parse.error \"verbose\""
            1:21 warning deprecated: the value of `parse.error` should be without quotes or braces
        "%define api.prefix calc"
            1:20 warning deprecated: the value of `api.prefix` should be in braces
        "%define api.value.type double"
            1:24 error refused-declaration: the value of `api.value.type` must be a type in braces, `union`, `union-directive` or `variant`
        "%union { int n; }\n%define api.value.union.name {u}"
            2:30 error refused-declaration: the value of `api.value.union.name` must be without quotes or braces
        "%define api.value.union.name u"
            1:1 error refused-declaration: there is no union to name: the file has no `%union`
        "%language \"c++\"\n%locations\n%define api.location.file {l.hh}"
            3:27 error refused-declaration: the value of `api.location.file` must be a file's name in quotes, or `none`
        "%language \"c++\"\n%define api.namespace {a::}"
            2:1 error refused-declaration: a namespace needs a name, and one after each `::`
        "%language \"c++\"\n%define api.token.constructor"
            2:1 error refused-declaration: in C++, token constructors need `%define api.value.type variant`
        "%define api.pure\n%define api.pure"
            2:1 warning ignored-declaration: `%define api.pure` repeats an earlier declaration
        "%define parse.trace false\n%debug"
            2:1 error refused-declaration: `parse.trace` has another value already, from `%define parse.trace false`
        "%union { int n; }\n%define api.value.type {int}"
            2:1 error refused-declaration: `%define api.value.type {int}` does not go with `%union`
        "%token-table\n%define parse.error custom"
            2:1 error refused-declaration: `%define parse.error custom` does not go with `%token-table`
        "%code require { }"
            1:7 error refused-declaration: Bison 3.8.2 has no place for code called `require`; did you mean `requires`?
        "%code nowhere { }"
            1:7 error refused-declaration: Bison 3.8.2 has no place for code called `nowhere`;
        "%language \"cpp\""
            1:12 error refused-declaration: Bison 3.8.2 has no language `cpp`; did you mean `C++`?
        "%language \"c\"\n%language \"c\""
            2:1 error refused-declaration: the file has `%language "c"` already, and Bison takes only one
        "%require \"3\""
            1:11 error refused-declaration: `3` is no version of Bison; write one such as `3.2` or `3.8.2`
        "%language \"java\"\n%token <Integer> N\n%destructor { } <Integer>"
            3:1 error refused-declaration: `%destructor` is not for Java parsers made from `lalr1.java`
        "%language \"c++\"\n%define api.token.constructor\n%define api.value.type \"variant\""
            2:1 error refused-declaration: in C++, token constructors need `%define api.value.type variant`
        3:24 warning deprecated: the value of `api.value.type` should be without quotes or braces
        "%require = \"3.2\""
            1:10 error refused-declaration: this directive takes no `=`
        "%parse-param { * }"
            1:14 error refused-declaration: this parameter has no name
        "%language \"c++\"\n%define api.pure"
            2:1 error refused-declaration: `%define api.pure` is not for C++ parsers made from `lalr1.cc`
        "%glr-parser\n%define parse.lac full"
            2:1 error refused-declaration: `%define parse.lac full` is not for C parsers made from `glr.c`
        "%skeleton \"yacc.c\"\n%code imports { }"
            2:1 error refused-declaration: `%code imports` is not for C parsers made from `yacc.c`
        "%language \"java\"\n%destructor { } s"
            2:1 error refused-declaration: `%destructor` is not for Java parsers made from `lalr1.java`
        "%pure-parser"
            1:1 warning deprecated: Bison has replaced `%pure-parser` with `%define api.pure`
        "%name-prefix=\"calc\""
            1:1 warning deprecated: Bison has replaced `%name-prefix="calc"` with `%define api.prefix {calc}`
        "%no_lines"
            1:1 warning deprecated: Bison has replaced `%no_lines` with `%no-lines`
        "%output = \"out.c\""
            1:1 warning deprecated: Bison has replaced `%output = "out.c"` with `%output "out.c"`
        "%language \"c++\"\n%define namespace {calc}"
            2:9 warning deprecated: Bison has replaced `namespace` with `api.namespace`
        "%define api.pure\n%parse_param { int n }"
            2:1 error refused-declaration: Bison refuses `%parse_param`, which is byacc's spelling of `%parse-param`
        "%token A, B"
            1:9 warning ignored-declaration: a comma in a declaration is ignored; if it is a token, quote it
        "%token A\n%token A"
            2:8 warning ignored-declaration: `A` repeats an earlier declaration
        "%start s\n%start s"
            2:8 warning ignored-declaration: `s` repeats an earlier declaration
        "%token A \"a\"\n%token B \"a\""
            2:10 warning ignored-declaration: `"a"` is the alias of another token already, and stays so
        "%token <> A"
            1:8 error refused-declaration: `<>` is no type; only `%destructor` and `%printer` take it
        "%nterm s\n%token s"
            2:8 error invalid-declaration: `s` is a token, so it cannot be a nonterminal
        4:1 error invalid-declaration: `s` is a token, so it cannot have rules
        "%token A 2147483647"
            1:10 error refused-declaration: `2147483647` is too large for Bison
        "%token A 120"
            3:5 error refused-declaration: this token's number is 120, and so is that of `A`
        "%token A 0\n%token B 0"
            2:10 error refused-declaration: this token's number is 0, and so is that of `A`
        "%token 'y' 7"
            1:12 error refused-declaration: a character is numbered by its code, which is 121 here
        "%token A \"\\x100\""
            1:10 error refused-declaration: `"\x100"` holds an escape above 255, and Bison takes only bytes
        "%define api.token.raw"
            3:5 error refused-declaration: with `api.token.raw`, `'x'` cannot be a token; declare a name for it
    "#]].assert_eq(&all);
}

#[test]
fn sound_declarations_are_quiet() {
    for declarations in SOUND {
        assert_eq!(complaints("a.y", &grammar(declarations)), "", "{declarations}");
    }
}

#[test]
#[ignore = "needs Bison"]
fn bison_complains_as_gravely_and_on_the_same_lines() {
    for text in FAULTY.iter().chain(SOUND).map(|it| grammar(it)) {
        let folder = Folder::with(&[("a.y", &text)]);
        let run =
            Command::new("bison").args(["-fno-caret", "a.y"]).current_dir(folder.path("")).env("LC_ALL", "C").output();
        let messages = String::from_utf8(run.unwrap().stderr).unwrap();
        let checked = folder.check("a.y");
        let lines_of = |severity: &str| {
            let theirs = messages.lines().filter(|it| it.contains(&format!(" {severity}: ")));
            let theirs = theirs.filter_map(|it| it.strip_prefix("a.y:")?.split('.').next()?.parse().ok());
            let ours = list(&checked["diagnostics"]).iter().filter(|it| it["severity"] == severity);
            (ours.filter_map(|it| it["line"].as_u64()).collect::<BTreeSet<u64>>(), theirs.collect::<BTreeSet<u64>>())
        };
        let (ours, theirs) = lines_of("error");
        assert!(
            ours.is_disjoint(&theirs) == theirs.is_empty() && ours.is_empty() == theirs.is_empty(),
            "{text}{messages}"
        );
        if theirs.is_empty() {
            let (ours, theirs) = lines_of("warning");
            assert_eq!(ours, theirs, "{text}{messages}");
        }
    }
}

#[test]
fn what_the_command_line_may_settle_is_no_error_and_a_newer_bison_is_one() {
    let all = [
        "%define api.namespace {a}\n%define api.value.type variant",
        "%define api.parser.public",
        "%require \"4.1\"\n%define api.future on\n%code later { }",
        "%skeleton \"./mine.c\"\n%define mine\n%code mine { }",
        "%skeleton \"lalr1.rs\"\n%define mine",
        "%define api.header.include {\"a.h\"}\n%define api.location.type {place}",
    ];
    expect![[r#"
        1:1 warning refused-declaration: `%define api.namespace {a}` needs a parser in C++
        1:1 warning refused-declaration: `%define api.parser.public` needs a parser in Java or D
        1:11 error refused-declaration: Bison 3.8.2 refuses this file; what a newer one takes is not checked
        1:12 warning refused-declaration: Bison 3.8.2 has no skeleton `lalr1.rs`; did you mean `lalr1.cc`?
    "#]]
    .assert_eq(&all.map(|it| complaints("a.y", &grammar(it))).concat());
}

#[test]
fn each_first_fix_leaves_a_quiet_file() {
    for (marked, mended) in [
        ("%define ‸api.purity full", "%define api.pure full"),
        ("%define lr.default-reduction ‸mostly", "%define lr.default-reduction most"),
        ("%define ‸parse.lac", "%define parse.lac none"),
        ("%define lr.type ‸ilr", "%define lr.type ielr"),
        ("%define api.prefix ‸\"calc\"", "%define api.prefix {calc}"),
        ("%define parse.error ‸{verbose}", "%define parse.error verbose"),
        ("%code ‸require { }", "%code requires { }"),
        ("%language \"‸cpp\"", "%language \"C++\""),
        ("%skeleton \"‸lalr.cc\"", "%skeleton \"lalr1.cc\""),
        ("%define ‸api.namespace {a}", "%define api.namespace {a}\n%language \"C++\""),
        ("‸%error-verbose", "%define parse.error verbose"),
        ("‸%name-prefix=\"calc\"", "%define api.prefix {calc}"),
        ("%define ‸api.push_pull both", "%define api.push-pull both"),
        ("‸%< 'y'", "%left 'y'"),
        ("%left 'x'‸,'y'", "%left 'x' 'y'"),
        ("%define api.pure\n‸%define api.pure", "%define api.pure"),
    ] {
        assert_eq!(actions(&grammar(marked)).first().map(|(_, text)| text), Some(&grammar(mended)), "{marked}");
        assert_eq!(complaints("a.y", &grammar(mended)), "");
    }
}

#[test]
fn a_misspelt_prec_is_a_warning_with_the_likely_token_as_its_fix() {
    let marked = "%right UMINUS\n%%\ne : '-' e %prec ‸UMINSU | 'x' ;\n";
    expect![[r#"
        3:17 warning undefined-symbol: `UMINSU` is not declared as a token, so this alternative has no precedence
    "#]]
    .assert_eq(&complaints("a.y", &marked.replace('‸', "")));
    assert_eq!(actions(marked)[0].1, "%right UMINUS\n%%\ne : '-' e %prec UMINUS | 'x' ;\n");
}

#[test]
fn completion_offers_the_variables_and_values_that_are_checked() {
    for (marked, wanted) in [("%define ‸\n", "api.parser.public"), ("%define parse.lac.memory-trace ‸\n", "failures")]
    {
        let answer = Editor::among(&[], "a.y", marked, Value::Null).ask("completion");
        let items = if answer.is_array() { &answer } else { &answer["items"] };
        assert!(fields(items, "label").contains(&wanted), "{answer}");
    }
}

#[test]
fn an_unclosed_tag_costs_one_error() {
    let text = "%token <n A\n%left '>'\n%%\ns : A '>' ;\n";
    expect![[r#"
        1:8 error syntax: `<` has no meaning here
    "#]]
    .assert_eq(&complaints("a.y", text));
}

#[test]
fn lr_files_are_not_held_to_a_generator() {
    let text = "%define api.purity full\n%code require { }\n%pure-parser\n%token A\n%token A\ns : A %prec B ;\n";
    assert_eq!(complaints("a.lr", text), "");
    assert!(complaints("a.lr", "%TOKEN A\ns : 'x' ;\n").contains("`%TOKEN` is not a directive"));
}

#[test]
fn a_refused_declaration_leaves_the_grammar_whole() {
    let rules = "%%\ne : e '+' e | 'x' ;\n";
    let [sound, refused] = ["api.pure", "api.purity"].map(|name| format!("%define {name} full\n{rules}"));
    let folder = Folder::with(&[("sound.y", &sound), ("refused.y", &refused)]);
    assert_eq!(folder.run(&["check", "refused.y"]).status, 1);
    let explained = |name: &str| folder.run(&["explain", name]).out.replace(name, "");
    assert!(explained("sound.y").contains("ambiguous"));
    assert_eq!(explained("refused.y"), explained("sound.y"));
    for command in [
        &["explain"][..],
        &["sets"],
        &["classify"],
        &["report"],
        &["sentences"],
        &["fix"],
        &["convert", "--to", "lr"],
        &["generate", "--force", "--to", "json"],
    ] {
        let status = |name: &str| folder.run(&[command, &[name]].concat()).status;
        assert_eq!(status("refused.y"), status("sound.y"), "{command:?}");
    }
}

#[test]
fn goyacc_is_known_by_its_package() {
    let declarations = "%union { n int }\n%token <n> A 300 B 300\n%token \"if\"\n\
        %type <n> s \"a value\" t \"a value\"\n%type <n> t\n%error A B : \"no B here\"\n\
        %%\ns : t { $$ = len(`'`) } ;\nt : A \"if\" B { $$ = 1 } ;\n";
    let text = format!("%{{\n// A parser.\npackage main\n%}}\n{declarations}");
    assert!(!told(&check("a.y", &text)).contains("a value"));
    assert_eq!(complaints("a.y", &text), "");
    assert!(complaints("a.y", declarations).contains("error"));
}

#[test]
fn byacc_is_known_by_its_own_spellings() {
    let text = "%IDENT \"1.0\"\n%parse_param { int n }\n%pure_parser\n%expect 0\n%0 A\n%< '+'\n%> '+'\n\\\\\n\
        e : e '+' e %= '+' | A | 'ab' | t ;\nt : A ;\n";
    let checked = check("a.y", text);
    let ours: Vec<_> = list(&checked["diagnostics"]).iter().filter(|it| it["code"] != "reduce-reduce").collect();
    assert!(ours.iter().all(|it| it["severity"] != "error"), "{}", told(&checked));
    let spellings = ours.iter().filter(|it| text_of(&it["message"]).contains("byacc"));
    assert_eq!(spellings.count(), 1);
    assert_eq!(checked["summary"]["shift_reduce"], 0);
}

#[test]
fn a_comment_says_that_plain_yacc_is_for_byacc() {
    let text = grammar("%pure-parser\n%left 'x'\n%right 'x'\n%token A 300 B 300");
    assert!(complaints("a.y", &text).contains("has a precedence already"));
    assert_eq!(complaints("a.y", &format!("/* lr-lsp: byacc */\n{text}")), "");
}

#[test]
fn what_bison_does_not_reach_is_a_warning() {
    let severities = |expected: u32| {
        let text = format!("%define api.purity full\n%code require {{ }}\n%expect {expected}\n%%\ns : ;\n");
        fields(&check("a.y", &text)["diagnostics"], "severity").join(" ")
    };
    assert_eq!(severities(0), "error error");
    assert_eq!(severities(1), "warning warning error");
}
