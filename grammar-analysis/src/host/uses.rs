//! Where code names a constant, such as a token.

use rustc_hash::FxHashSet;

use super::words::{Kind, words};

pub(super) const TYPES: [&str; 12] =
    ["int", "char", "long", "short", "unsigned", "signed", "double", "float", "bool", "void", "size_t", "auto"];

pub(crate) fn is_identifier(text: &str) -> bool {
    !text.starts_with(|it: char| it.is_ascii_digit()) && text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
}

/// Whether `scope::NAME` can be a token: `token::PLUS` and `Parser::make_PLUS` are, and `Operator::PLUS` is not.
pub(super) fn holds_tokens(scope: &str) -> bool {
    let scope = scope.to_ascii_lowercase();
    ["tok", "pars", "symbol"].iter().any(|part| scope.contains(part))
}

/// Every identifier outside comments and strings.
pub fn names_in(code: &str) -> FxHashSet<String> {
    let names: FxHashSet<_> = words(code).filter(|word| word.kind == Kind::Name).map(|word| word.text).collect();
    names.into_iter().map(String::from).collect()
}

/// The offsets at which `name` is a constant, and not a member, a `$name` or part of another scope.
/// None in code that declares a variable of that name.
pub(crate) fn uses_of(name: &str, code: &str) -> Vec<usize> {
    let (mut found, mut before) = (Vec::new(), ["", ""]);
    for word in words(code) {
        if word.is(name) {
            match before {
                [_, kind] | [kind, "*"] if TYPES.contains(&kind) => return Vec::new(),
                [_, "." | "->" | "$" | "@"] | ["$" | "@", "<" | "["] => {}
                [scope, "::"] if !holds_tokens(scope) && !name.starts_with("make_") => {}
                _ => found.push(word.start),
            }
        }
        before = [before[1], &code[word.start..word.end()]];
    }
    found
}
