//! Samples that pin the shape of their tree.

use expect_test::expect;

use crate::support::{Editor, Folder, check, fields, list, text_of, told};

const PIN: &str = "Pin how the parser groups this sample now";
const SUMS: &str = r#"
%token N /[0-9]+/
sum : sum "+" product | product ;
product : product "*" atom | atom ;
atom : N | "(" sum ")" | "[" N* "]" ;
"#;

fn checked(samples: &str) -> String {
    let line = |it: &serde_json::Value| {
        format!("{}:{}-{} {}\n", it["line"], it["column"], it["end_column"], text_of(&it["message"]))
    };
    list(&check("a.lr", &format!("{samples}{SUMS}"))["diagnostics"]).iter().map(line).collect()
}

fn pinned(sample: &str) -> Option<String> {
    let actions = Editor::open(&format!("%acc‸ept {sample}{SUMS}")).actions();
    let (_, text) = actions.into_iter().find(|(title, _)| title == PIN)?;
    Some(text["%accept ".len()..text.len() - SUMS.len()].to_owned())
}

#[test]
fn each_group_must_be_a_phrase_and_the_rest_is_free() {
    let samples = r#"%accept "1 + " ("2 * 3")
%accept (("1 + 2") " + 3") " + 4 * 5"
%accept product ("(" ("1 + 2") ")") " * " ('3')
%accept ("1 + 2")"#;
    assert_eq!(checked(samples), "");
    assert_eq!(told(&check("a.lr", &format!("{samples}{SUMS}").replace("sum", "total").replace("atom", "leaf"))), "");
}

#[test]
fn a_failure_shows_both_groupings() {
    let samples = r#"%accept ("1 + 2") " * 3"
%accept "9 * (1 + " ("2 + 3") " + 4) * 9"
%accept "[" ("1 2") " 3]"
%accept "1" ("2 + 3")
%accept "1" (" ") "+ 2"
%accept "1 + " ("2 * \x2a") "3"
%accept ("1 + 2") " +""#;
    expect![[r#"
        1:9-18 the parser groups this sample differently
        expected: ("1 + 2") " * 3"
        actual:   "1 + " ("2 * 3")
        2:21-30 the parser groups this sample differently
        expected: "1 + " ("2 + 3")
        actual:   ("1 + 2") " + 3"
        3:13-20 the parser groups this sample differently
        expected: "[" ("1 2") " 3]"
        actual:   "[1 2 3]"
        4:13-22 this group cuts the token `12`;
        strings are joined as they are, so one may lack a space
        5:13-18 this group holds no token
        6:22-26 the parser rejects this sample: unexpected `*`; expected "(", "[" or N
        7:22-23 the parser rejects this sample: unexpected end of input;
        expected "(", "[" or N
    "#]]
    .assert_eq(&checked(samples));
    let lenses = Editor::open(&format!("{samples}{SUMS}")).ask("codeLens");
    assert_eq!(lenses[1]["command"]["title"], "✗ fails: grouped differently");
}

#[test]
fn a_malformed_sample_is_one_syntax_error() {
    let samples = r#"%accept "1" "2"
%accept ("1"
%accept "1" ()
%accept ("1" "2")
%reject "1 + " ("2")"#;
    expect![[r#"
        1:13-16 `"2"` starts neither a rule (`name : …`) nor a declaration (`%token …`)
        2:1-8 `%accept` must be followed by a sample in which each `(` has its `)`
        3:1-8 `%accept` must be followed by a sample in quotes
        4:1-8 `%accept` must be followed by a sample with no two strings in a row
        5:16-17 a sample that is rejected has no tree, so only `%accept` takes groups
    "#]]
    .assert_eq(&checked(samples));
}

#[test]
fn an_action_pins_the_present_grouping() {
    assert_eq!(pinned(r#""1 + 2 * 3""#).unwrap(), r#""1 + " ("2 * 3")"#);
    assert_eq!(pinned(r#"sum '(1+2) * 3\n+ 4'"#).unwrap(), r#"sum (('(' ('1+2') ')') ' * 3') '\n+ 4'"#);
    assert_eq!(pinned(r#"" 1 * 2 + [3 4] ""#).unwrap(), r#"" " ("1 * 2") " + " ("[3 4] ")"#);
    assert_eq!(pinned(r#"("1 + 2") " * 3""#).unwrap(), r#""1 + " ("2 * 3")"#);
    for sample in [r#""1 + 2""#, r#""1 +""#, r#""1 + " ("2 * 3")"#, r#"("1 + 2") /* kept */ " * 3""#] {
        assert_eq!(pinned(sample), None, "{sample}");
    }
}

#[test]
fn white_space_that_is_a_token_stays_outside_the_groups() {
    let grammar = "%skip / /\n%accept \"‸a b\\na b a b\"\ns : p \"\\n\" p p ;\np : \"a\" \"b\" ;";
    let (_, text) = Editor::open(grammar).actions().into_iter().find(|(title, _)| title == PIN).unwrap();
    assert_eq!(text.lines().nth(1).unwrap(), r#"%accept ("a b") "\n" ("a b ") ("a b")"#);
}

#[test]
fn no_remedy_or_refactoring_breaks_a_pinned_sample() {
    let titles = |sample: &str| {
        let grammar = format!("%accept {sample}\ne : e \"-\" e | \"n\" ;");
        let explained = Folder::with(&[("a.lr", &grammar)]).json(&["explain", "a.lr"])["conflicts"][0].take();
        [fields(&explained["fixes"], "title"), fields(&explained["choices"], "title")].concat().join("\n")
    };
    assert!(titles(r#""n - n - n""#).contains("left"), "{}", titles(r#""n - n - n""#));
    let pinned = titles(r#""n - " ("n - n")"#);
    assert!(pinned.contains("right") && !pinned.contains("left"), "{pinned}");

    let inlines = |sample: &str| {
        let actions = Editor::open(&format!("%accept {sample}\ns : \"a\" t ;\n‸t : \"b\" \"c\" ;")).actions();
        actions.iter().any(|(title, _)| title.starts_with("Inline"))
    };
    assert_eq!([r#""a b c""#, r#""a " ("b c")"#].map(inlines), [true, false]);
}

#[test]
fn groups_are_formatted_and_become_a_comment_for_bison() {
    let folder = Folder::with(&[]);
    let messy = "%accept  s( ( \"a */\" )\"b\" )\n  ( 'c' ) ;\ns : \"a\" \"*/\" \"b\" \"c\" ;\n";
    let formatted = folder.pipe(&["fmt", "-"], messy).out;
    expect![[r#"
        %accept s (("a */") "b")
                ('c');
        s : "a" "*/" "b" "c" ;
    "#]]
    .assert_eq(&formatted);
    assert_eq!(folder.pipe(&["fmt", "-"], &formatted).out, formatted);
    let bison = folder
        .pipe(&["convert", "-", "--to", "bison"], "%accept (\"a */\")\n  \"b\"\ns : t \"b\" ;\nt : \"a\" \"*/\" ;")
        .out;
    assert!(bison.contains("%accept") && told(&check("a.y", &bison)).is_empty(), "{bison}");
}

#[test]
fn deep_groups_overflow_no_stack() {
    assert_eq!(checked(&format!("%accept {}\"1\"{}", "(".repeat(10_000), ") \"+1\"".repeat(10_000))), "");
}

#[test]
fn one_token_is_a_phrase_in_any_tree() {
    assert_eq!(checked("%accept \"1 \" (\"+\") \" 2\""), "");
}
