//! Reads yacc as Bison does, and tells it from the other notations that use `.y`.

use grammar_syntax::ast::Node;
use grammar_syntax::{Dialect, Flaw, TokenKind, Tree};

use crate::notation::foreign::{Foreign, lines};

pub(super) fn read(text: String) -> Tree {
    Tree::parse(text, Dialect::Yacc)
}

pub(super) fn is_name(text: &str) -> bool {
    grammar_syntax::is_name(text, Dialect::Yacc)
}

pub(super) fn foreign(tree: &Tree, _file_name: &str) -> Option<Foreign> {
    // What Bison can read is yacc, whatever its comments and actions hold.
    if !tree.items().any(|item| item.has_errors()) {
        return None;
    }
    let by_directive = tree.items().find_map(|item| match item.text(item.declaration()?.keyword) {
        "%tokentype" => Some(Foreign::Happy),
        "%grmtools" | "%actiontype" | "%avoid_insert" | "%epp" => Some(Foreign::Grmtools),
        "%rule" => Some(Foreign::Lrama),
        _ => None,
    });
    let has_divider = tree.items().any(|item| matches!(item.node(), Node::Divider));
    by_directive.or_else(|| match has_divider {
        true => has_typed_heads(tree).then_some(Foreign::Grmtools),
        false if is_racc(tree.text()) => Some(Foreign::Racc),
        false => has_lemon_arrows(tree).then_some(Foreign::Lemon),
    })
}

fn is_racc(text: &str) -> bool {
    let mut first_words = lines(text).filter_map(|line| line.split_whitespace().next());
    first_words.any(|word| word == "class") && first_words.any(|word| word == "rule")
}

fn has_lemon_arrows(tree: &Tree) -> bool {
    tree.items()
        .any(|item| item.tokens().iter().any(|token| token.kind == TokenKind::Arrow && item.text(token.range) == "::="))
}

/// Whether the first rule is written `Rule -> Type:`.
fn has_typed_heads(tree: &Tree) -> bool {
    let Some(item) = tree.items().find(|item| item.rule().is_some()) else { return false };
    let has_other_arrow = tree.errors().iter().any(|error| matches!(error.flaw, Flaw::LrOnly(_)));
    let head = lines(&tree.text()[item.range(item.content()).start().into()..]).next().unwrap_or_default();
    let is_typed = |(name, rest): (&str, &str)| {
        !name.contains(':')
            && rest.split(['\'', '"', '|']).next().is_some_and(|kind| kind.replace("::", "").contains(':'))
    };
    has_other_arrow && head.split_once("->").is_some_and(is_typed)
}
