//! A reparse equals a fresh parse, and keeps what the edit did not touch.

use grammar_syntax::peers::{Grmtools, Happy, Lemon, Racc};
use grammar_syntax::{Dialect, MAX_UNCLOSED, Tree};

const SEED_TEXT: &str = r#"%{ int a = '}'; %}
%union { int i; }
%token <i> NUM 300 "number" /[0-9/]+/
%left '+' "-"
%%
/// Doc.
e[r] : e[l] '+' e { $r = $l + $3; /* } */ }
     | <i>{ puts("{"); } NUM %prec '+'
     ;
  list(X, S) -> X | list(X, S) S X
E' ::= (a | b)* c? %expect 1
held : {
%%
} x { /*
%%
*/ } ;
typed<t>: ε ;; | %?{ ok } x
%%
int main() { }
"#;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "{", "}", "%{", "%}", "%%", "\n%%\n", "/*", "*/", "//", "/", "\"", "'", "`", "\\", "\n", "\r", "\r\n", " ", "\t", ":",
    "::=", "->", "→", "|", "||", ";", "(", ")", "[", "]", "<", ">", ",", "=", "?", "*", "+", "a", "name", "é", "😀", "ε", "1",
    "1'0", "R\"x(", ")x\"", "r#\"", "\"#", "_(\"", "$", "@", "$<", "$[", "%token ", "%prec ", "%expect 1", "%empty", "%?", "%x",
    "%define ", "%merge ", "\nr :", "\n  r :", "#line 1", "\u{feff}", "\u{a0}", "\0", "<%", "\\\n", "\n\\\\", "%error ", "%>", "-", ".",
    "\n%ifdef A\n", "\n%ifndef A\n", "\n%else\n", "\n%endif\n", "%token_class ", "\n----", "\nend", "\nrule ", "\nconvert ", "#", "%w(",
    "{-", "-}", "--", "::", "\n> ", "%rule ", "%inline ", "%epp ", "%actiontype ", "RUBY_TOKEN(",
];

fn boundary(text: &str, mut offset: usize) -> usize {
    offset = offset.min(text.len());
    while !text.is_char_boundary(offset) {
        offset -= 1;
    }
    offset
}

type Reader = fn(String) -> Tree;

const NOTATIONS: [(&str, Reader); 8] = [
    (SEED_TEXT, |text| Tree::parse(text, Dialect::Lr)),
    (SEED_TEXT, |text| Tree::parse(text, Dialect::Yacc)),
    (include_str!("../../examples/notations/lrama.y"), |text| Tree::parse(text, Dialect::Lrama)),
    (include_str!("../../examples/notations/lemon.y"), |text| Tree::parse(text, Lemon)),
    (include_str!("../../examples/notations/racc.y"), |text| Tree::parse(text, Racc)),
    (include_str!("../../examples/notations/happy.y"), |text| Tree::parse(text, Happy::Plain)),
    (include_str!("../../examples/notations/happy.ly"), |text| Tree::parse(text, Happy::Literate)),
    (include_str!("../../examples/notations/grmtools.y"), |text| Tree::parse(text, Grmtools)),
];

#[test]
fn any_edits_give_the_tree_and_errors_of_a_fresh_parse() {
    let mut messages = 0;
    for seed in 0..4000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (first_text, parse) = NOTATIONS[seed as usize % NOTATIONS.len()];
        let mut tree = parse(first_text.to_owned());
        for _ in 0..40 {
            let mut text = tree.text().to_owned();
            let start = boundary(&text, random.usize(..=text.len()));
            let end = boundary(&text, start + [0, 0, 1, 3, 25][random.usize(..5)]);
            let inserted: String = (0..random.usize(..4)).map(|_| PIECES[random.usize(..PIECES.len())]).collect();
            text.replace_range(start..end, &inserted);

            let fresh = parse(text.clone());
            let next = tree.reparse(text.clone());
            assert!(next == fresh, "seed {seed}: {:?} became {text:?}", tree.text());
            assert_eq!(next.errors(), fresh.errors());
            let tokens: String =
                next.items().flat_map(|item| item.tokens().iter().map(move |t| item.text(t.range))).collect();
            assert_eq!(tokens, text, "the tokens must hold every byte");
            for error in next.errors() {
                assert!(!error.flaw.message(&text[error.range]).contains('\n'));
                messages += 1;
            }
            tree = next;
        }
    }
    assert!(messages > 10_000, "{messages}");
}

fn reparsed_rules(before: &str, after: &str) -> Vec<String> {
    let old = Tree::parse(before.to_owned(), Dialect::Lr);
    let new = old.reparse(after.to_owned());
    assert!(new == Tree::parse(after.to_owned(), Dialect::Lr));
    new.items()
        .filter(|item| !old.items().any(|kept| kept.is_shared_with(*item)))
        .filter_map(|item| Some(item.text(item.rule()?.name).to_owned()))
        .collect()
}

#[test]
fn an_edit_inside_one_rule_reuses_the_others() {
    let before: String = (0..100).map(|n| format!("rule{n} : first second third{n} {{ act({n}); }} ;\n")).collect();
    for replacement in ["other | longer", "", "{ unclosed"] {
        assert_eq!(reparsed_rules(&before, &before.replace("third50", replacement)), ["rule50"]);
    }
    assert_eq!(reparsed_rules(&before, &before.replace("act(7)", "act(7, 8)")), ["rule7"]);
}

#[test]
fn a_reparse_gives_up_where_a_fresh_parse_does() {
    let text = |unclosed: usize| "a : b {\n".repeat(unclosed) + "z : y ;\n";
    let mut tree = Tree::parse(text(MAX_UNCLOSED), Dialect::Lr);
    for unclosed in [MAX_UNCLOSED + 1, MAX_UNCLOSED + 5, MAX_UNCLOSED] {
        tree = tree.reparse(text(unclosed));
        assert!(tree == Tree::parse(text(unclosed), Dialect::Lr));
        assert_eq!(tree.errors().iter().any(|error| error.flaw.is_limit()), unclosed > MAX_UNCLOSED);
    }
}
