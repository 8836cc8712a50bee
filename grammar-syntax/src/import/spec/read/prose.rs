//! Words in place of a definition. The few that specifications keep using become patterns.

use crate::excerpt;
use crate::import::cursor::Cursor;
use crate::import::spec::characters::Characters;
use crate::import::spec::expr::{Count, Expr};
use crate::import::{Entry, normalised};

/// Words that a description may have or lack.
const FILLER: &str =
    "a an any all the arbitrary unicode source code point points character characters classified categorized as single";
const KINDS: [(&str, &str); 12] = [
    ("", r"[\s\S]"),
    ("ascii", r"[\x00-\x7F]"),
    ("letter", r"\p{L}"),
    ("digit", r"\p{Nd}"),
    ("number decimal digit", r"\p{Nd}"),
    ("decimal digit", r"\p{Nd}"),
    ("visible", r"[\p{L}\p{M}\p{N}\p{P}\p{S}]"),
    // The SQL standard leaves these rules to its prose.
    ("identifier start", r"[\p{L}\p{Nl}]"),
    ("identifier extend", r"[\xB7\p{Mn}\p{Mc}\p{Nd}\p{Pc}\p{Cf}]"),
    ("nonquote", "[^']"),
    ("nondoublequote", "[^\"]"),
    ("non quote", "[^']"),
];
const XML_NAME_START: &str = r"[A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\U00010000-\U000EFFFF]";
const XML_NAME_MORE: &str = r"[\-.0-9\xB7\u0300-\u036F\u203F\u2040]";
const XML_CHARACTER: &str = r"[\t\n\r\x20-\uD7FF\uE000-\uFFFD\U00010000-\U0010FFFF]";

pub(super) fn read(cursor: &mut Cursor<'_>, text: &str) -> Expr {
    read_as(cursor, text, described(text))
}

/// For prose that only points elsewhere, so that the rule's name says more.
pub(super) fn read_by_name(cursor: &mut Cursor<'_>, text: &str, name: &str) -> Expr {
    read_as(cursor, text, name.contains(' ').then(|| kind(name)).flatten())
}

fn read_as(cursor: &mut Cursor<'_>, text: &str, set: Option<Characters>) -> Expr {
    let (text, shown) = (normalised(text), excerpt(&normalised(text)));
    if let Some(set) = set {
        cursor.note(format!("`{shown}` is prose, and is read as /{}/", set.pattern()));
        return Expr::Set(set);
    }
    cursor.note(format!("`{shown}` is prose; write a pattern or a rule for it"));
    Expr::Prose(text)
}

/// A link to a rule of another of the W3C's specifications.
pub(super) fn read_link(cursor: &mut Cursor<'_>, address: &str) -> Expr {
    let set = |pattern| Characters::of_pattern(pattern).unwrap_or_default();
    let (start, more) = (set(XML_NAME_START), set(XML_NAME_MORE));
    let rest = Expr::Set(Characters::union([&start, &more])).repeated(Count::ANY);
    let name = Expr::sequence([Expr::Set(start), rest]);
    let rule = address.rsplit_once("#NT-").filter(|(page, _)| page.contains("xml")).map(|(_, rule)| rule);
    let body = match rule {
        Some("NCName") => name,
        Some("QName") => {
            Expr::sequence([name.clone(), Expr::sequence([Expr::text(":"), name]).repeated(Count::OPTIONAL)])
        }
        Some("Char") => Expr::Set(set(XML_CHARACTER)),
        _ => return read_as(cursor, address, None),
    };
    cursor.note(format!("`{}` is defined elsewhere, and is read as in XML 1.0", rule.unwrap_or_default()));
    body
}

/// The body of a rule that has only a comment for one.
pub(super) fn of_comment(cursor: &mut Cursor<'_>, comment: Option<usize>) -> Expr {
    let Some(Entry::Comment(text)) = comment.and_then(|index| cursor.entries.get(index)) else { return Expr::EMPTY };
    let text = text.clone();
    let means_nothing = |word: &str| ["empty", "nothing", "epsilon", "ε", "null"].contains(&word);
    if text.to_lowercase().split(|it: char| !it.is_alphabetic()).any(means_nothing) {
        Expr::EMPTY
    } else {
        read(cursor, &text)
    }
}

/// As `any source character except "\" or newline`.
fn described(text: &str) -> Option<Characters> {
    let Some((all, unwanted)) = text.split_once(" except ") else { return kind(text) };
    let mut characters = Vec::new();
    for word in unwanted.split_whitespace() {
        match word.trim_end_matches(',').chars().collect::<Vec<_>>()[..] {
            [open @ ('"' | '\''), only, close] if open == close => characters.push(only),
            _ if word.eq_ignore_ascii_case("newline") => characters.push('\n'),
            // A string is made to stop at its quote in any case.
            _ if ["or", "and", "the", "quote"].contains(&word) => {}
            _ => return None,
        }
    }
    Some(kind(all)?.without(&Characters::of(characters)))
}

fn kind(text: &str) -> Option<Characters> {
    let text = text.to_lowercase();
    let words = text.split(|it: char| it.is_whitespace() || "\",".contains(it)).filter(|word| !word.is_empty());
    let kind = words.filter(|word| !FILLER.split(' ').any(|filler| filler == *word)).collect::<Vec<_>>().join(" ");
    if let Some(code) = kind.strip_prefix("u+").and_then(|digits| u32::from_str_radix(digits, 16).ok()) {
        return char::from_u32(code).map(|only| Characters::of([only]));
    }
    let says_any = text.contains("char") || text.contains("code point");
    let is_known = says_any && ["any", "arbitrary", "all ", "unicode"].iter().any(|word| text.contains(word));
    let (_, pattern) = KINDS
        .iter()
        .find(|(name, _)| *name == kind && (is_known || kind.contains("quote") || kind.contains("identifier")))?;
    Characters::of_pattern(pattern)
}
