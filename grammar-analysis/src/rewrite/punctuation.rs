//! Puts quotes around punctuation that was meant as a token.

use grammar_syntax::{TextRange, TextSize};

use crate::{Sources, Span, TextEdit};

pub(crate) fn literal_for(sources: &Sources, span: Span) -> String {
    sources.printer(span.file).literal(sources.text(span))
}

/// With a blank on each side that lacks one, as `e'+'` would read as a primed name.
pub(crate) fn quote(sources: &Sources, span: Span) -> TextEdit {
    let whole = sources.file(span.file).text();
    let blank = |neighbour: Option<char>| if neighbour.is_some_and(|it| !it.is_whitespace()) { " " } else { "" };
    let before = blank(whole[..span.range.start().into()].chars().next_back());
    let after = blank(whole[span.range.end().into()..].chars().next());
    TextEdit::replace(span, format!("{before}{}{after}", literal_for(sources, span)))
}

pub(crate) fn quote_parentheses(sources: &Sources, group: Span) -> Vec<TextEdit> {
    let one = TextSize::new(1);
    let ends = [TextRange::at(group.range.start(), one), TextRange::at(group.range.end() - one, one)];
    ends.into_iter().map(|range| quote(sources, Span { range, ..group })).collect()
}

/// Whether the rule may have references after `span`, whose count two more symbols would shift.
pub(crate) fn has_references_after(sources: &Sources, span: Span) -> bool {
    sources.item_at(span.file, span.range.start()).is_some_and(|at| {
        let range = TextRange::new(span.range.end(), at.item.range(at.item.content()).end());
        sources.text(Span { range, ..span }).contains('$')
    })
}
