//! The ranges that "expand selection" steps through.

use grammar_syntax::{TextRange, TextSize, TokenKind, Tree};

/// From the whole file inwards. Each lies inside the one before.
pub(crate) fn ranges(tree: &Tree, offset: TextSize) -> Vec<TextRange> {
    let mut ranges = vec![TextRange::up_to(TextSize::of(tree.text()))];
    let mut narrow = |range: TextRange| {
        let fits = range.contains_inclusive(offset) && ranges.last().is_some_and(|outer| outer.contains_range(range));
        ranges.extend(fits.then_some(range));
        fits
    };
    if let Some(item) = tree.item_at(offset) {
        narrow(item.range(item.content()));
        let mut alternatives = item.rule().map_or(&[][..], |rule| &rule.alternatives);
        while let Some(alternative) = alternatives.iter().find(|it| narrow(item.range(it.range))) {
            narrow(item.range(alternative.range_without_action()));
            alternatives = alternative
                .parts
                .iter()
                .find(|part| narrow(item.range(part.range)))
                .map_or(&[], |part| part.children());
        }
    }
    if let Some((item, token)) = tree.token_at(offset).filter(|(_, token)| token.kind != TokenKind::Whitespace) {
        narrow(item.range(token.range));
    }
    ranges.dedup();
    ranges
}
