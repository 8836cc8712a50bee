//! Numbers the symbols of an alternative as its actions count them.

use grammar_syntax::{TextRange, TextSize, Tree};

/// Each number, with the start of its symbol.
pub(crate) fn hints(tree: &Tree, range: TextRange) -> Vec<(TextSize, usize)> {
    let mut hints = Vec::new();
    for item in tree.items().filter(|item| item.range(item.content()).intersect(range).is_some()) {
        for alternative in item.rule().map_or(&[][..], |rule| &rule.alternatives) {
            let values: Vec<_> = alternative.values().collect();
            let seen_by_actions = values.iter().rposition(|part| part.is_action()).unwrap_or(0);
            hints.extend(values[..seen_by_actions].iter().map(|part| item.range(part.range).start()).zip(1..));
        }
    }
    hints.retain(|&(start, _)| range.contains_inclusive(start));
    hints
}
