//! Text that its author may have meant in another way. A guess could change the language, so it is refused.

use std::collections::BTreeSet;

pub(super) enum Doubt<'t> {
    Stated(&'static str),
    /// A name with blanks or hyphens in it.
    Compound(String),
    /// What stands between the brackets of a set of characters.
    Class(&'t str),
}

impl Doubt<'_> {
    /// `None` where the rules leave only one reading.
    pub(super) fn message(&self, rules: &BTreeSet<&str>, used: &BTreeSet<&str>) -> Option<&'static str> {
        let is_rule = |word: &str| rules.contains(word);
        match self {
            Doubt::Stated(message) => Some(message),
            Doubt::Compound(name) if is_rule(name) => None,
            Doubt::Compound(name) if name.split(' ').any(is_rule) => {
                Some("these words could be one name or several; put commas between them, or join them with `_`")
            }
            Doubt::Compound(name) => name.split('-').all(is_rule).then_some(
                "this could be one name or an exception; put blanks around the `-`, or give the name a rule",
            ),
            Doubt::Class(inside)
                if inside.split_whitespace().any(|word| is_rule(word) || used.contains(word))
                    || repeats_a_character(inside) =>
            {
                Some("beside `::=`, `[ ]` is a set of characters; write an optional part as `( )?`")
            }
            Doubt::Class(inside) => inside
                .split('\\')
                .skip(1)
                .any(|rest| rest.starts_with(|next: char| next.is_alphanumeric() || next == '-'))
                .then_some("a backslash escapes nothing in this notation; write a number, such as `#xA` or `#x5C`"),
        }
    }
}

/// No set needs a character twice.
fn repeats_a_character(inside: &str) -> bool {
    let mut seen = BTreeSet::new();
    let is_word = inside.chars().all(|it| it.is_alphabetic() || it == '_');
    inside.chars().any(|it| !seen.insert(it) && (is_word || " \"'".contains(it)))
}

/// For a word of BNF that is not in quotes.
pub(super) fn of_bare_word(word: &str, is_extended: bool) -> Option<&'static str> {
    let inside: Vec<char> = word.trim_matches(['[', ']', '^', '_', '+', '*', '?']).chars().collect();
    let is_span = |three: &[char]| matches!(three, [from, '-', to] if from.is_alphanumeric() && to.is_alphanumeric());
    let is_class = !inside.is_empty() && inside.chunks(3).all(is_span) && (is_extended || word.starts_with('['));
    let is_dotted = word.split_once("..").is_some_and(|(from, to)| {
        is_extended || (from.ends_with(char::is_alphanumeric) && to.starts_with(char::is_alphanumeric))
    });
    if word.contains("...") || word.contains('…') {
        Some("an ellipsis leaves alternatives out; write them all")
    } else if is_class || is_dotted || (is_extended && word == "-") {
        Some("this looks like a range; write all its alternatives, or quote it if it is a terminal")
    } else if word.starts_with(['“', '‘', '„']) && inside.len() > 1 {
        Some("these are typographic quotes; write `\"` in their place")
    } else {
        None
    }
}
