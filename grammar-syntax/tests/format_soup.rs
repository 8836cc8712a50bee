//! Formatting on short texts of any tokens and any white space, as a fuzzer makes them.

use grammar_syntax::format::{self, Edit, Layout, Style};
use grammar_syntax::{Dialect, TokenKind, Tree};

const LR: &str = "e E' N : : -> ::= | | | ; 'a' \"b\" ( ) * ? , f( [l] {x} {\n} <t> %empty ε %prec %as %token %left 1";
const YACC: &str = "e e N : : | | | ; ; 'a' \"b\" [l] {x} {\n} {\n\t} <t> %empty %prec %token %type 1 = %%";
const SPACES: &[&str] = &[
    "",
    " ",
    " ",
    "\n",
    "\n  ",
    "\t",
    "\n\n\n",
    "\r\n",
    "\r",
    "/*c*/",
    "\n/*c*/",
    "//c\n",
    "/*\n*/",
    "\n#line 1\n",
    "\x0c",
];

fn formatted(tree: &Tree, layout: Option<Layout>) -> Option<String> {
    let edits = match layout {
        Some(layout) => format::edits(tree, Style { layout, ..Style::default() }),
        None => format::edits_in_own_style(tree, None),
    };
    Some(Edit::apply_all(tree.text(), &edits.ok()?))
}

/// The tokens of each item. A comment says if it still stands on the last line of the item before, which it silences.
fn reading(tree: &Tree) -> Vec<(usize, TokenKind, &str, bool)> {
    let mut read = Vec::new();
    for (number, item) in tree.items().enumerate() {
        let mut trails = number > 0;
        for token in item.tokens() {
            let text = item.text(token.range);
            trails &= token.kind == TokenKind::Comment || (token.kind.is_trivia() && !text.contains(['\n', '\r']));
            read.extend((token.kind != TokenKind::Whitespace).then_some((number, token.kind, text, trails)));
        }
    }
    read
}

/// Whether the text had no syntax errors.
fn check(text: &str, dialect: Dialect, layout: Option<Layout>) -> bool {
    let tree = Tree::parse(text.to_owned(), dialect);
    let Some(once) = formatted(&tree, layout) else { return false };
    let new = Tree::parse(once.clone(), dialect);
    assert_eq!(reading(&new), reading(&tree), "{layout:?} {text:?}");
    assert_eq!(formatted(&new, layout).as_ref(), Some(&once), "{layout:?} {text:?}");
    let has_epilogue = reading(&tree).iter().any(|it| it.1 == TokenKind::Epilogue);
    assert!(has_epilogue || !once.ends_with(" \n"), "{layout:?} {text:?} is not formatted");
    true
}

#[test]
fn a_rule_that_a_joined_comment_makes_one_line_is_laid_out_as_one() {
    let tree = Tree::parse("e:E'->|\n/*c*/N".to_owned(), Dialect::Lr);
    assert_eq!(formatted(&tree, Some(Layout::Aligned)).unwrap(), "e  :\nE' -> | /*c*/ N\n");
}

#[test]
fn any_text_keeps_its_reading_and_is_formatted_by_one_run() {
    let seeds = std::env::var("SEEDS").map_or(20_000, |count| count.parse().unwrap());
    let mut valid = 0;
    for seed in 0..seeds {
        let mut random = fastrand::Rng::with_seed(seed);
        let (dialect, words, start) =
            if random.bool() { (Dialect::Lr, LR, "e:") } else { (Dialect::Yacc, YACC, "%%\ne:") };
        let words: Vec<&str> = words.split(' ').collect();
        let mut text = start.to_owned();
        for _ in 0..random.usize(..12) {
            text += SPACES[random.usize(..SPACES.len())];
            text += words[random.usize(..words.len())];
        }
        // These blanks go in every style, so they show if the formatter gave up.
        text += " \n";
        let layouts = [Some(Layout::Aligned), Some(Layout::Indented), None];
        valid += u64::from(check(&text, dialect, layouts[random.usize(..if dialect == Dialect::Lr { 2 } else { 3 })]));
    }
    assert!(valid > seeds / 8, "{valid}");
}
