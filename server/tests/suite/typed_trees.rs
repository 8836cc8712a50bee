//! Generated scanners and typed trees, compiled and run.

use std::process::Command;

use expect_test::expect;

use crate::support::{Folder, example, list, text_of};
use crate::tokens::{CASELESS, DELIMITED, FRAGMENTS, MODES};

/// One of each form, and names that Rust has a use for.
const FORMS: &str = r#"
%token N /[0-9]+/
%token ID /[a-z]+/
%fallback ID "if"
%lookahead 2
%left "+" "-"
file : item*[items] ;
item : "if" N[type] ("elif" N ID)*[arms] ("else" N)?[else] ";"      %as If
     | "pub"? "list" N ("," N)* { middle(); } ";"
     | "map" list(ID[key] ":" self[value], ",")? ";"                 %as Map
     | "opt" option(N) "!"? ("a" "b")? ("c" | "d" N)[choice] ";"     %as Options
     | "many" "P"? "Q"? "R"? "S"? "T"? "6th"? N? (ID | "(" N ")") ";"  %as Many
     | "late" one N "!" %as Late | "late" other N "?" %as Late
     | "pair" N[x] ("," N)*[x] ":" N?[x] (ID ",")*[x_y] ID?[x_y] "=" ID[xY] option("!")[bang] list("?", ",")[marks] %as Pair
     | error ";"
     ;
one : %empty ;
other : %empty ;
self : self[left] ("+" | "-")[op] self[right] %as Binary | N | "[" self* "]" %as Self | "(" string ")" ;
string : ID self? ;
list(X, Separator) : X | list(X, Separator) Separator X ;
option(X) : %empty | X ;
"#;

const TREES: &str = r#"
mod parser;
use parser::ast::{File, Item};

fn main() {
    for line in std::io::stdin().lines().map(Result::unwrap) {
        match parser::parse_text(&line) {
            Ok(File { items, .. }) => items.iter().for_each(|item| println!("{item:?}")),
            Err(errors) => println!("{errors}"),
        }
    }
    let tree = parser::parse_tree(&parser::text::scan("map z: 1 + 2;").tokens, parser::Recovery::None).tree.unwrap();
    let label = |node: &parser::Node<_, _>| if let parser::Node::Rule { production, .. } = node { parser::Production::label(*production) } else { None };
    assert_eq!(tree.nodes().iter().filter_map(label).collect::<Vec<_>>(), ["Binary", "Map"]);

    // Batches of tokens end at each place of an item in turn, also where the parser looks ahead.
    let text = "late 1 ? ".repeat(3000);
    let file = parser::parse_text(&text).unwrap();
    assert!(file.items.iter().all(|it| matches!(it, Item::Late { other: Some(_), span, .. } if span.text(&text) == "late 1 ?")));
    assert!(file.items.len() == 3000 && Ok(file) == parser::text::parse_scanned(&text, &parser::text::scan(&text)));

    let deep = |open: &str, close: &str| format!("map z: {}1{};", open.repeat(20_000), close.repeat(20_000));
    let drop_all = move || {
        for text in [deep("[", "]"), deep("1+", ""), deep("(z ", ")"), deep("[(z 1-", ")]")] {
            assert!(parser::parse_text(&text).is_ok() && parser::parse_text(&(text.clone() + "]")).is_err());
        }
    };
    std::thread::Builder::new().stack_size(200_000).spawn(drop_all).unwrap().join().unwrap();
}
"#;

fn generated(grammar: &str) -> String {
    let run = Folder::with(&[("a.lr", grammar)]).run(&["generate", "a.lr", "--to", "rust"]);
    assert_eq!((run.status, run.err.as_str()), (0, ""));
    run.out
}

fn compile(folder: &Folder, compiler: &str, arguments: &[&str]) {
    let mut command = Command::new(compiler);
    let built = command.args(["-Dwarnings", "main.rs"]).args(arguments).current_dir(folder.path("")).output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
}

fn output_of_main(folder: &Folder, input: &str) -> String {
    compile(folder, "rustc", &["--edition", "2024"]);
    folder.write("input", input);
    let run =
        Command::new(folder.path("main")).stdin(std::fs::File::open(folder.path("input")).unwrap()).output().unwrap();
    assert!(run.status.success(), "{run:?}");
    String::from_utf8(run.stdout).unwrap()
}

fn declarations(module: &str) -> &str {
    &module[module.find("/// The rule `").unwrap()..module.find("pub mod text").unwrap()]
}

/// Each type on one line.
fn types(grammar: &str) -> Vec<String> {
    let module = generated(grammar);
    let (mut all, mut is_inside) = (Vec::<String>::new(), false);
    for line in declarations(&module).lines() {
        if line.starts_with("pub ") {
            all.push(String::new());
            is_inside = true;
        }
        if is_inside && !line.contains("///") && !line.contains(" span: ") {
            *all.last_mut().unwrap() += &(line.trim().replace("pub ", "").replace("<'a>", "") + " ");
        }
        is_inside &= line != "}" && !line.ends_with(';');
    }
    all.iter().map(|it| it.trim().replace(", }", " }").replace(" { }", "")).collect()
}

#[test]
fn each_form_has_its_type() {
    expect![[r#"
        struct File { items: Vec<Item> }
        enum Item { If { type_: Leaf, arms: Vec<ItemIfArms>, else_: Option<Leaf> }, PubListNCommaNSemicolon { pub_: Option<Leaf>, n: Vec<Leaf> }, Map { list_part_comma: ListPartComma }, Options { option_n: OptionN, bang: Option<Leaf>, a_b: Option<Span>, choice: ItemOptionsChoice }, Many { p: Option<Leaf>, q: Option<Leaf>, r: Option<Leaf>, s: Option<Leaf>, t: Option<Leaf>, n6th: Option<Leaf>, n: Option<Leaf>, id_lparen_n_rparen: ItemManyIdLparenNRparen }, Late { one: Option<One>, n: Leaf, other: Option<Other> }, Pair { x: Vec<Leaf>, x_y: Vec<Leaf>, x_y2: Leaf, bang: OptionBang, marks: ListQuestionComma }, ErrorSemicolon }
        struct ItemIfArms { n: Leaf, id: Leaf }
        enum ItemManyIdLparenNRparen { Id { id: Leaf }, LparenNRparen { n: Leaf } }
        enum ItemOptionsChoice { C, DN { n: Leaf } }
        struct One
        struct Other
        enum SelfRule { Binary { left: Child<SelfRule>, op: Leaf, right: Child<SelfRule> }, N { n: Leaf }, Self2 { self_: Vec<SelfRule> }, LparenStringRparen { string: Child<StringRule> } }
        struct StringRule { id: Leaf, self_: Option<Child<SelfRule>> }
        type ListPartComma = Vec<ListPartCommaIdColonSelf>;
        struct ListPartCommaIdColonSelf { key: Leaf, value: Child<SelfRule> }
        type OptionN = Option<Leaf>;
        type OptionBang = Option<Leaf>;
        type ListQuestionComma = Vec<Leaf>;
    "#]].assert_eq(&(types(FORMS).join("\n") + "\n"));
}

#[test]
fn text_becomes_a_tree_or_errors() {
    let folder = Folder::with(&[("parser.rs", &generated(FORMS)), ("main.rs", TREES)]);
    let input = "if 1 elif 2 if elif 3 z else 4; if 5;\npub list 1, 2, 3; list 4;\nmap; map k: 1 - 2 + [], l: (m);\n\
        opt c; opt 1 ! a b d 2;\nmany Q 6th 77 (8); many x;\nlate 9 !\npair 1, 2 : 3 x, y = z ! ?, ? pair 1 : = z ?\nlist 1 2; é \u{1b} if\n";
    expect![[r#"
        If { type_: "1" at 3..4, arms: [ItemIfArms { n: "2" at 10..11, id: "if" at 12..14, span: 5..14 }, ItemIfArms { n: "3" at 20..21, id: "z" at 22..23, span: 15..23 }], else_: Some("4" at 29..30), span: 0..31 }
        If { type_: "5" at 35..36, arms: [], else_: None, span: 32..37 }
        PubListNCommaNSemicolon { pub_: Some("pub" at 0..3), n: ["1" at 9..10, "2" at 12..13, "3" at 15..16], span: 0..17 }
        PubListNCommaNSemicolon { pub_: None, n: ["4" at 23..24], span: 18..25 }
        Map { list_part_comma: [], span: 0..4 }
        Map { list_part_comma: [ListPartCommaIdColonSelf { key: "k" at 9..10, value: Binary { left: Binary { left: N { n: "1" at 12..13, span: 12..13 }, op: "-" at 14..15, right: N { n: "2" at 16..17, span: 16..17 }, span: 12..17 }, op: "+" at 18..19, right: Self2 { self_: [], span: 20..22 }, span: 12..22 }, span: 9..22 }, ListPartCommaIdColonSelf { key: "l" at 24..25, value: LparenStringRparen { string: StringRule { id: "m" at 28..29, self_: None, span: 28..29 }, span: 27..30 }, span: 24..30 }], span: 5..31 }
        Options { option_n: None, bang: None, a_b: None, choice: C { span: 4..5 }, span: 0..6 }
        Options { option_n: Some("1" at 11..12), bang: Some("!" at 13..14), a_b: Some(15..18), choice: DN { n: "2" at 21..22, span: 19..22 }, span: 7..23 }
        Many { p: None, q: Some("Q" at 5..6), r: None, s: None, t: None, n6th: Some("6th" at 7..10), n: Some("77" at 11..13), id_lparen_n_rparen: LparenNRparen { n: "8" at 15..16, span: 14..17 }, span: 0..18 }
        Many { p: None, q: None, r: None, s: None, t: None, n6th: None, n: None, id_lparen_n_rparen: Id { id: "x" at 24..25, span: 24..25 }, span: 19..26 }
        Late { one: Some(One { span: 4..4 }), n: "9" at 5..6, other: None, span: 0..8 }
        Pair { x: ["1" at 5..6, "2" at 8..9, "3" at 12..13], x_y: ["x" at 14..15, "y" at 17..18], x_y2: "z" at 21..22, bang: Some("!" at 23..24), marks: ["?" at 25..26, "?" at 28..29], span: 0..29 }
        Pair { x: ["1" at 35..36], x_y: [], x_y2: "z" at 41..42, bang: None, marks: ["?" at 43..44], span: 30..44 }
        1:8: unexpected `2`; expected ";" or ","
        1:11: no token matches `é`
        1:13: no token matches `\u{1b}`
        1:17: unexpected end of input; expected N
    "#]].assert_eq(&output_of_main(&folder, input));
}

#[test]
fn names_do_not_depend_on_the_order_of_rules_or_alternatives() {
    // Many of these give the same words.
    let mut alternatives = [
        r#"s : a_b"#,
        r#"s : aB"#,
        r#"s : "+" s"#,
        r#"s : "PLUS" s"#,
        r#"s : "x" (a_b aB)+ ";""#,
        r#"s : "y" (aB a_b)+[pairs] ";" %as Pairs"#,
        r#"a_b : "a""#,
        r#"a_b : "A""#,
        r#"aB : "b""#,
        r#"aB : "B" s ("1" "2" | "3")"#,
    ];
    // Each variant with its fields and the text that it stands for.
    let variants = |alternatives: &[&str]| {
        let module = generated(&format!("%start s\n{}", alternatives.join(" ;\n")));
        let mut all: Vec<String> = declarations(&module)
            .split("\n    /// `")
            .skip(1)
            .map(|it| it.split("},").next().unwrap().into())
            .collect();
        all.sort();
        all
    };
    let forward = variants(&alternatives);
    alternatives.reverse();
    assert!(forward.len() == 12 && forward == variants(&alternatives), "{forward:#?}");
}

#[test]
fn a_generated_scanner_cuts_text_as_parse_does() {
    let pieces = [
        (FRAGMENTS, "1 23 . - e E αβ { D ?"),
        (CASELESS, "select SELECT Été from FROM s # aF NEGATION é _"),
        (DELIMITED, "[[ ]] [=[ ]=] ]] (* *) *) <<A\n A\n \n -- ' a é ]"),
        (MODES, "\" ${ } { a 1 , ; @ $"),
    ];
    let (folder, mut random, mut main, mut expected) =
        (Folder::with(&[]), fastrand::Rng::with_seed(0), String::new(), String::new());
    for (index, (grammar, pieces)) in pieces.iter().enumerate() {
        folder.write("a.lr", grammar);
        let pieces: Vec<&str> = pieces.split(' ').chain([" "]).collect();
        let texts: Vec<String> = (0..6).map(|_| (0..120).map(|_| *random.choice(&pieces).unwrap()).collect()).collect();
        folder.write(&format!("g{index}.rs"), generated(grammar));
        main += &format!("{{ #[path = \"g{index}.rs\"] mod g; for text in {texts:?} {{ show!(g, text) }} }}\n");
        for text in &texts {
            for token in list(&folder.json(&["parse", "a.lr", "--tokens", &format!("--text={text}")])["tokens"]) {
                expected += &format!("{} {:?}\n", token["symbol"].as_str().unwrap_or("none"), text_of(&token["text"]));
            }
        }
    }
    let show = r#"macro_rules! show { ($g:ident, $text:ident) => {{
        let found = $g::text::scan($text);
        let mut all: Vec<_> = found.ranges.into_iter().zip(found.tokens.iter().map(|it| it.name())).collect();
        all.extend(found.unmatched.into_iter().map(|range| (range, "none")));
        all.sort_by_key(|(range, _)| range.start);
        all.into_iter().for_each(|(range, name)| println!("{name} {:?}", &$text[range]));
    }} }"#;
    folder.write("main.rs", format!("{show}\nfn main() {{ {main} }}"));
    assert!(expected.lines().count() > 1000 && expected.contains("LONG") && expected.contains("DIGIT"), "{expected}");
    assert_eq!(output_of_main(&folder, ""), expected);
}

#[test]
#[ignore = "needs Clippy"]
fn the_module_is_clean_under_clippy_without_its_allowance() {
    let folder = Folder::with(&[("main.rs", "//! Docs.\n/// A.\npub mod a;\n/// B.\npub mod b;\nfn main() {}")]);
    for (name, grammar) in [("a.rs", FORMS.to_owned()), ("b.rs", example("lua-parser/lua.lr"))] {
        let module = generated(&grammar);
        assert!(module.contains("clippy::all, "));
        folder.write(name, module.replace("clippy::all, ", ""));
    }
    // The sizes of variants are the grammar's own.
    compile(
        &folder,
        "clippy-driver",
        &["--edition=2021", "--emit=metadata", "-Dmissing-docs", "-Aclippy::large_enum_variant"],
    );
}

#[test]
fn a_field_with_two_types_is_refused() {
    let run = Folder::with(&[("a.lr", "s : \"a\"[x] %as A\n  | \"b\" s[x] %as A ;")])
        .run(&["generate", "a.lr", "--to", "rust"]);
    assert_eq!((run.status, run.out.as_str()), (1, ""));
    assert!(run.err.contains("a.lr:2") && run.err.contains("`x` has another type"), "{}", run.err);
}

#[test]
fn past_a_limit_the_parser_of_tokens_is_written_alone() {
    let nested = format!("s : {}\"b\"{} ;", "(\"a\" ".repeat(40), ")+ \"c\"".repeat(40));
    for grammar in [nested.as_str(), "%token T /[ab]*a[ab]{17}/\ns : T ;"] {
        let run = Folder::with(&[("a.lr", grammar)]).run(&["generate", "a.lr", "--to", "rust"]);
        assert!(run.status == 0 && run.err.contains("limit"), "{}", run.err);
        assert!(run.out.contains("pub fn parse_tree") && !run.out.contains("pub mod ast"));
    }
}

#[test]
fn a_large_grammar_still_compiles_with_the_default_limit_of_rustc() {
    let chain = |link: &str, last: &str| {
        let rules = (0..140).map(|it| format!("r{it} : \"a\" r{}{link} \"b\" | W ;\n", it + 1));
        format!("%token W /w/\n{}r140 : {last} ;", rules.collect::<String>())
    };
    let folder = Folder::with(&[("main.rs", "mod boxed;\nmod inline;\nfn main() {}"), ("a.lr", &chain("?", "W"))]);
    folder.write("boxed.rs", generated(&chain("", "r0")));
    let inline = folder.run(&["generate", "a.lr", "--to", "rust"]);
    assert!(inline.err.contains("`--tree`") && !inline.out.contains("pub mod ast"), "{}", inline.err);
    folder.write("inline.rs", inline.out);
    compile(&folder, "rustc", &["--edition=2024", "--emit=metadata"]);
    assert!(folder.output(&["generate", "a.lr", "--to", "rust", "--tree"]).contains("pub mod ast"));
}

#[test]
fn a_build_script_is_told_of_included_files() {
    let folder = Folder::with(&[("a.lr", "%include \"b.lr\"\ns : t ;"), ("b.lr", "t : \"x\" ;"), ("out/.keep", "")]);
    let mut command = Command::new(crate::support::binary());
    command.args(["generate", "a.lr", "--to", "rust", "--build-script"]).current_dir(folder.path(""));
    let told = String::from_utf8(command.env("OUT_DIR", "out").output().unwrap().stdout).unwrap();
    assert!(told.lines().any(|line| line.starts_with("cargo:rerun-if-changed=") && line.ends_with("b.lr")), "{told}");
    assert!(std::fs::read_to_string(folder.path("out/a.rs")).unwrap().contains("pub struct T<'a>"));
    assert_eq!(command.env_remove("OUT_DIR").output().unwrap().status.code(), Some(2));
}

#[test]
fn only_tables_that_an_older_driver_would_misread_have_version_2() {
    let tables = |grammar: &str| Folder::with(&[("a.lr", grammar)]).run(&["generate", "a.lr", "--to", "json"]).json();
    assert_eq!([FRAGMENTS, CASELESS, DELIMITED, MODES].map(|it| tables(it)["version"].take()), [1, 2, 2, 2]);
    let small = tables("%token L /(=*)</ ... />\\1/\n%no-skip\n%enter m \"a\"\n%leave m L\ns : \"a\" L ;");
    expect![[r#"
        [{"token":3,"pattern":"(=*)<","closer":">\\1","nested":false}]
        {"skips_white_space":false,"skipped":[],"caseless":[],"modes":[{"0":["stay"],"1":["stay"],"2":["stay"],"3":["stay"],"4":["enter",1]},{"3":["leave"]}]}
    "#]].assert_eq(&format!("{}\n{}\n", small["patterns"], small["scanner"]));
}
