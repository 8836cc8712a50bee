//! Formatting changes no token, and a second run changes nothing.

use grammar_syntax::format::{self, Edit, Layout, Style};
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
