//! Which notation a file is in.

use std::path::Path;

use crate::ast::Node;
use crate::{Flaw, TokenKind, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Lr,
    /// Read as Bison reads it: what `.lr` adds is an error.
    Yacc,
}

impl Dialect {
    /// `None` where the extension is not one of a grammar.
    pub fn of_path(path: &Path) -> Option<Dialect> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "lr" => Some(Dialect::Lr),
            "y" | "yy" | "ypp" | "yxx" | "y++" | "yacc" => Some(Dialect::Yacc),
            _ => None,
        }
    }
}

/// A notation that shares a file extension with ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign {
    Lektor,
    Racc,
    Lemon,
    Happy,
    Grmtools,
    Lrama,
}

impl Foreign {
    pub fn detect(tree: &Tree, file_name: &str) -> Option<Foreign> {
        if tree.dialect() == Dialect::Lr {
            return is_lektor_page(tree, file_name).then_some(Foreign::Lektor);
        }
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

    pub fn description(self) -> &'static str {
        match self {
            Foreign::Lektor => "a Lektor page",
            Foreign::Racc => "a Racc grammar",
            Foreign::Lemon => "a Lemon grammar",
            Foreign::Happy => "a Happy grammar",
            Foreign::Grmtools => "a grmtools grammar",
            Foreign::Lrama => "a Lrama grammar",
        }
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.trim_start_matches('\u{feff}').split(['\n', '\r'])
}

/// `key: value` fields, with `---` between them. A page with one field is known by its name.
fn is_lektor_page(tree: &Tree, file_name: &str) -> bool {
    let is_key =
        |key: &str| !key.is_empty() && key.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter));
    let first_line = lines(tree.text()).find(|line| !line.trim().is_empty()).unwrap_or_default();
    if !first_line.split_once(':').is_some_and(|(key, _)| is_key(key)) {
        return false;
    }
    let has_separator = || lines(tree.text()).any(|line| line.trim_end() == "---");
    let is_named_so = file_name == "contents.lr" || file_name.starts_with("contents+");
    (is_named_so && !tree.text().trim_end().ends_with(';'))
        || (tree.items().any(|item| item.has_errors()) && has_separator())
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
