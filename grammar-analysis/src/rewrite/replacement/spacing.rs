//! Keeps the layout of an alternative whose words change.

use grammar_syntax::TextRange;

use super::source::Source;
use crate::Sources;

/// The new words for each old value, with the white space and comments that stood between the old ones.
pub(super) fn laid_out(
    sources: &Sources,
    source: Source<'_>,
    words: &[Vec<String>],
    rank: Option<String>,
    action: Option<String>,
) -> String {
    let (at, alternative) = (source.written.at, source.written.alternative());
    let (mut text, mut done) = (String::new(), at.item.range(alternative.range).start());
    let mut tail: Vec<String> = Vec::from_iter(rank);
    if words.iter().all(Vec::is_empty) {
        tail.insert(0, crate::rewrite::layout::empty(sources, at.file).to_owned());
    }
    let (mut values, mut action) = (words.iter(), action);
    let mut add = |gap: &str, words: String| match (words.is_empty(), gap.trim().is_empty()) {
        (true, true) => {}
        _ if text.is_empty() => text = format!("{}{words}", gap.trim_start()),
        _ => text += &format!("{}{words}", if gap.is_empty() { " " } else { gap }),
    };
    for part in &alternative.parts {
        let range = at.item.range(part.range);
        let gap = &sources.file(at.file).text()[TextRange::new(done, range.start())];
        done = range.end();
        if source.final_action().is_some_and(|it| it.range == part.range) {
            add(" ", std::mem::take(&mut tail).join(" "));
            add(gap, action.take().unwrap_or_default());
        } else {
            add(
                gap,
                if part.has_value() { values.next().map(|it| it.join(" ")).unwrap_or_default() } else { String::new() },
            );
        }
    }
    add(" ", tail.into_iter().chain(action).collect::<Vec<_>>().join(" "));
    text
}
