//! Reads `.lr` text.

use grammar_syntax::{Dialect, Tree};

use crate::notation::foreign::{Foreign, lines};

pub(super) fn read(text: String) -> Tree {
    Tree::parse(text, Dialect::Lr)
}

pub(super) fn is_name(text: &str) -> bool {
    grammar_syntax::is_name(text, Dialect::Lr)
}

pub(super) fn foreign(tree: &Tree, file_name: &str) -> Option<Foreign> {
    is_lektor_page(tree, file_name).then_some(Foreign::Lektor)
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
