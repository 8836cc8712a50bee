//! Formatting changes no token, a second run changes nothing, and a yacc file keeps its own style.

use grammar_syntax::format::{self, Edit, Indentation, Layout, Style};
use grammar_syntax::{Dialect, TokenKind, Tree};

const WORDS: &str = "%{x%} %token <t> A 1 \"a\" /a/ , B ; %expect 1 %define a.b {c} %name-prefix = \"p\" \
    e [r] : e [l] '+' e {x} | <i> {y\n} A %prec A | %empty ; f(X,Y) -> ( X | Y )* f(X, e )? E' | = {z} ; ; | \
    E' ::= g (A) %expect 1 %merge <m> a_very_long_name_for_one_rule : A | B %% h : A %% tail";
const SPACES: &[&str] = &[
    " ",
    " ",
    " ",
    " ",
    "",
    "\n",
    "\n\n\n  ",
    "\t",
    "\r\n ",
    " /*c*/ ",
    " //c\n",
    "\n/*\n*/",
    "\x0c",
    "\n\x0c\n",
    "\n#line 1\n",
];

fn tokens(tree: &Tree) -> Vec<(TokenKind, &str)> {
    let all = tree.items().flat_map(|item| item.tokens().iter().map(move |token| (token.kind, item.text(token.range))));
    all.filter(|(kind, _)| *kind != TokenKind::Whitespace).collect()
}

#[test]
fn formatting_keeps_every_token_and_is_idempotent() {
    let mut formatted_texts = 0;
    for seed in 0..20_000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let style =
            Style { layout: [Layout::Aligned, Layout::Indented][random.usize(..2)], indent: random.usize(1..5) };
        let variety = random.usize(1..=SPACES.len());
        let text: String = WORDS.split(' ').flat_map(|word| [word, SPACES[random.usize(..variety)]]).collect();
        let tree = Tree::parse(text.clone(), Dialect::Lr);
        let Ok(edits) = format::edits(&tree, style) else { continue };
        let formatted = Tree::parse(Edit::apply_all(&text, &edits), Dialect::Lr);
        assert_eq!(tokens(&formatted), tokens(&tree), "seed {seed}");
        assert_eq!(
            formatted.items().filter(|it| it.declaration().is_some()).count(),
            tree.items().filter(|it| it.declaration().is_some()).count()
        );
        let again = format::edits(&formatted, style).map(|edits| Edit::apply_all(formatted.text(), &edits));
        assert_eq!(again.as_deref(), Ok(formatted.text()), "seed {seed}: {text:?}");
        formatted_texts += 1;
    }
    assert!(formatted_texts > 3000, "{formatted_texts}");
}

#[test]
fn what_fuzzing_found_is_idempotent() {
    let formatted = |text: &str| {
        Edit::apply_all(text, &format::edits(&Tree::parse(text.to_owned(), Dialect::Lr), Style::default()).unwrap())
    };
    for text in ["a : b\n | c |;", "a : b\n | c |", "a : b\n | | |\n | c", "a : b | | |\n c ;"] {
        assert_eq!(formatted(&formatted(text)), formatted(text));
    }
}

fn in_own_style(text: &str, indentation: Option<Indentation>) -> String {
    let edits = format::edits_in_own_style(&Tree::parse(text.to_owned(), Dialect::Yacc), indentation);
    Edit::apply_all(text, &edits.unwrap())
}

/// One rule in each of many styles. `NAME` is its name, and `PADDED` its name in a field of 12.
const STYLES: &[&str] = &[
    "NAME:\n  A B\n| C\n    { c(); }\n| %empty\n;\n",
    "NAME:\n\t  A B\n\t| C\n\t\t{ c(); }\n\t| %empty\n\t;\n",
    "NAME:\n\t\t\tA B\n\t\t\t| C\n\t\t\t\t{ c(); }\n\t\t\t| %empty\n\t\t;\n",
    "NAME\n    : A B\n    | C\n        { c(); }\n    | %empty\n    ;\n",
    "NAME\n\t:\tA B\n\t|\tC\n\t\t{ c(); }\n\t|\t%empty\n\t;\n",
    "PADDED: A B\n            | C\n                { c(); }\n            | %empty\n            ;\n",
    "NAME:\n  A B |\n  C\n    { c(); } |\n  %empty;\n",
];
const NAMES: [&str; 6] = ["a", "list", "statement", "term", "expression", "id"];

fn rule_in(style: &str, name: &str) -> String {
    style.replace("NAME", name).replace("PADDED", &format!("{name:12}"))
}

fn file_in(style: &str) -> String {
    format!("%token A B C\n%%\n{}", NAMES.map(|name| rule_in(style, name)).join("\n"))
}

#[test]
fn a_rule_in_any_style_takes_that_of_the_file() {
    for style in STYLES {
        for other in STYLES.iter().chain(&["NAME:A  B|C { c(); }|%empty;\n"]) {
            for line_end in ["\n", "\r\n"] {
                let file = file_in(style).replace('\n', line_end);
                let mended = file.clone() + &rule_in(style, "added").replace('\n', line_end);
                assert_eq!(in_own_style(&(file + &rule_in(other, "added")), None), mended, "{other:?}");
            }
        }
    }
}

#[test]
fn any_one_misindented_line_comes_back() {
    for file in STYLES.iter().map(|style| file_in(style)) {
        let lines: Vec<&str> = file.lines().collect();
        for index in 2..lines.len() {
            for indent in ["", " ", "\t\t\t\t\t", " \t"] {
                let (mut damaged, line) = (lines.clone(), format!("{indent}{} \t", lines[index].trim_start()));
                damaged[index] = &line;
                assert_eq!(in_own_style(&(damaged.join("\n") + "\n"), None), file, "line {index}: {line:?}");
            }
        }
    }
}

/// Adds a rule to a file that indents by tabs, and returns what becomes of the rule.
fn among_tabs(rule: &str) -> String {
    let file = file_in("NAME:\n\t  A B\n\t| C\n\t;\n");
    in_own_style(&(file.clone() + rule), None).strip_prefix(&file).unwrap().to_owned()
}

#[test]
fn what_has_no_convention_stays() {
    for rule in [
        "x:\n\t  A      { a(); }   // one\n\t| B C    { bc(); }  // two\n\t;\n",
        "x    : A   | ;\nlong : B C | ; // why\ny    : C   | ;\n",
        "x:\n\t  A     B\n\t| error C\n\t;\n",
        "x:\n\t  A | B | C\n\t| A A | B B | C C\n\t| A B | B C\n\t;\n",
        "x:\n\t  A\n#line 7\n\t| B\n/* | C\n */\n\t;\n\n\n\n\x0c\ny:\n\t  A\n\t;\n",
        "x:\n\t  A {  \n  a(\"\\\n \");  \n}\n\t;\n%%  \n  tail  ",
    ] {
        assert_eq!(among_tabs(rule), rule);
    }
}

#[test]
fn what_is_lined_up_stays_so_when_a_line_moves() {
    assert_eq!(
        among_tabs("x:\n  A      { a(); } // one\n  // why\n  | B C  { b(); } // two\n  ;\n"),
        "x:\n\t  A      { a(); } // one\n\t// why\n\t| B C    { b(); } // two\n\t;\n"
    );
    let code = "{ a();\n\t\t  b(); }\n\t;\n";
    assert_eq!(among_tabs(&format!("x:\n\t  A\n| B\t\t{code}")), format!("x:\n\t  A\n\t| B\t{code}"));
    let no_room = "x:\n\t  A\n| B { a();\n      b(); }\n\t;\n";
    assert_eq!(among_tabs(no_room), no_room);
}

#[test]
fn a_file_may_end_in_its_second_divider() {
    assert_eq!(among_tabs("x : A ;\n%%"), "x:\n\t  A\n\t;\n%%");
}

#[test]
fn an_opening_brace_moves_only_to_its_closing_one() {
    let file = file_in("NAME:\n\tA\n\t{\n\t\ta();\n\t}\n\t;\n");
    let added = |rule: &str| in_own_style(&(file.clone() + rule), None)[file.len()..].to_owned();
    let tidy = "x:\n\tB\n\t{\n\t\tb();\n\t}\n\t;\n";
    assert_eq!(added("x:\n\tB {\n\t\tb();\n\t}\n\t;\n"), tidy);
    assert_eq!(added("x:\n\tB\n   {\n\t\tb();\n\t}\n\t;\n"), tidy);
    let deeper = "x:\n\tB\n\t\t{\n\t\t\tb();\n\t\t}\n\t;\n";
    assert_eq!(added(deeper), deeper);
}

#[test]
fn two_common_styles_both_stay_and_each_rule_keeps_to_one() {
    let file = file_in(STYLES[0]) + &NAMES.map(|name| rule_in(STYLES[3], name)).concat();
    assert_eq!(in_own_style(&file, None), file);
    let with_bar_at = |indent: &str| format!("{file}x\n    : A\n    | B\n    | C\n{indent}| A A\n    ;\n");
    assert_eq!(in_own_style(&with_bar_at("       "), None), with_bar_at("    "));
}

#[test]
fn bars_stay_under_arrows_and_a_slip_spreads_no_further() {
    let file =
        "%%\na : A\n  | B\n  ;\nlist : A | C\n     | B\n     ;\nterm : A\n     | B\n     ;\nid : A\n   | B\n   ;\n";
    assert_eq!(
        in_own_style(&format!("{file}longer: A\n  | B;"), None),
        format!("{file}longer : A\n       | B\n       ;\n")
    );
}

#[test]
fn the_semicolon_under_its_bars_wins_a_tie() {
    let tidy = "%%\na:\n\tA\n\t| B\n\t;\nb:\n\tA\n\t| B\n\t;\n";
    assert_eq!(in_own_style(&tidy.replacen("\n\t;", " ;", 1), None), tidy);
    assert_eq!(in_own_style(&tidy.replacen("\n\t;", "\n;", 1), None), tidy);
}

/// Rules in a few styles, with a share of their gaps replaced by chance.
fn random_yacc(random: &mut fastrand::Rng) -> String {
    const ODD_RULES: &[&str] = &[
        "NAME : A | B ;\n",
        "NAME [r] : A [l] <i> {x} B %prec A {y} | = {z} ; ; | /**/ | ;\n",
        "NAME :\n\tA {\n\t\tx\n\t}\n\t| B\t{x;\n\t\t y;} | {\n}\n",
        "NAME : A   {x} /*a*/\n  | B C {y} /*b*/\n%type <t> A ;\n",
    ];
    let styles: Vec<&str> = (0..random.usize(1..4)).map(|_| STYLES[random.usize(..STYLES.len())]).collect();
    let mut tidy = "%{x%}\n%token <t> A 1 \"a\"\n%token B C\n%left '+'\n%%\n".to_owned();
    for _ in 0..random.usize(1..14) {
        let choices = if random.usize(..4) == 0 { ODD_RULES } else { &styles };
        tidy += &rule_in(choices[random.usize(..choices.len())], NAMES[random.usize(..NAMES.len())]);
    }
    let (one_in, variety) = (random.usize(1..30), random.usize(1..=SPACES.len()));
    let damaged = |letter: char| match letter.is_whitespace() && random.usize(..one_in) == 0 {
        true => SPACES[random.usize(..variety)].to_owned(),
        false => letter.to_string(),
    };
    tidy.chars().map(damaged).collect()
}

#[test]
fn own_style_keeps_every_token_and_is_idempotent() {
    let mut formatted_texts = 0;
    for seed in 0..4000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let indentation =
            [None, Some(Indentation::Tabs), Some(Indentation::Spaces(seed as usize % 20))][random.usize(..3)];
        // The blanks at the end go in every style, so they show if the rounds did not settle.
        let text = random_yacc(&mut random) + "\nlast : A ;  \n";
        let tree = Tree::parse(text.clone(), Dialect::Yacc);
        let Ok(standard) = format::edits(&tree, Style::default()) else { continue };
        let once = in_own_style(&text, indentation);
        assert!(once.trim_end_matches(['\n', '\r']).ends_with(';'), "seed {seed}: {text:?}");
        assert_eq!(tokens(&Tree::parse(once.clone(), Dialect::Yacc)), tokens(&tree), "seed {seed}");
        assert_eq!(in_own_style(&once, indentation), once, "seed {seed}: {text:?}");
        let standard = Edit::apply_all(&text, &standard);
        assert_eq!(in_own_style(&standard, indentation), standard, "seed {seed}: {text:?}");
        formatted_texts += 1;
    }
    assert!(formatted_texts > 3000, "{formatted_texts}");
}

#[test]
fn a_huge_indent_is_not_copied() {
    let wide = " ".repeat(100_000);
    let text = format!("%%\n{}x : A{}\n", format!("a : A\n{wide}| B\n").repeat(3), " | B".repeat(20_000));
    assert!(in_own_style(&text, None).len() <= text.len());
}
