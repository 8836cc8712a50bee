//! Writes EBNF's brackets as sugar.

use crate::checks::ebnf::{Piece, bracketed};
use crate::{Sources, Span, TextEdit};

/// `{ x }` as `( x )*` and `[ x ]` as `( x )?`, with all that nests in the brackets at `span`.
pub(crate) fn as_sugar(sources: &Sources, span: Span) -> Option<TextEdit> {
    let (whole, pieces) = (sources.file(span.file).text(), bracketed(sources.text(span))?);
    let after = &whole[span.range.end().into()..];
    let (mut text, mut call_depth) = (String::new(), 0);
    for (index, &(piece, written)) in pieces.iter().enumerate() {
        let before = if text.is_empty() { &whole[..span.range.start().into()] } else { &text };
        let next = pieces.get(index + 1).map_or(after, |it| it.1);
        // A name that touches a parenthesis is a call.
        let gap = if before.ends_with(|it: char| it.is_alphanumeric() || "_'".contains(it)) { " " } else { "" };
        match (piece, written) {
            (Piece::Open, "(") if call_depth > 0 || !gap.is_empty() => {
                call_depth += 1;
                text += "(";
            }
            (Piece::Close, ")") if call_depth > 0 => {
                call_depth -= 1;
                text += ")";
            }
            (Piece::Open, _) => text += &format!("{gap}("),
            // `{ x }+` has its own operator.
            (Piece::Close, "}") if next.starts_with(['+', '*']) => text += ")",
            (Piece::Close, "}") => text += ")*",
            (Piece::Close, "]") => text += ")?",
            (Piece::Comma, _) if call_depth == 0 => {
                text += if next.starts_with(char::is_whitespace) { "" } else { " " }
            }
            (Piece::Space, _) if written.starts_with("(*") => {
                text += &format!("/*{}*/", written[2..written.len() - 2].replace("*/", "* /"))
            }
            (Piece::Mark, _) => text += &sources.printer(span.file).literal(written),
            _ => text += written,
        }
    }
    Some(TextEdit::replace(span, text))
}
