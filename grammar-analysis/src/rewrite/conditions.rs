//! Keeps new declarations clear of Lemon's `%ifdef`, so that a fix holds whichever names are defined.

use grammar_syntax::{TextRange, TokenKind};

use super::layout::line_end;
use crate::{FileId, Sources, TextEdit};

/// Each inactive token's text and place.
fn inactive(sources: &Sources, file: FileId) -> impl Iterator<Item = (&str, TextRange)> {
    sources.file(file).tree().items().flat_map(|item| {
        let tokens = item.tokens().iter().filter(|token| token.kind == TokenKind::Inactive);
        tokens.map(move |token| (item.text(token.range), item.range(token.range)))
    })
}

/// The outermost conditions that have active text, each from its `%if` through its `%endif`.
fn blocks(sources: &Sources, file: FileId) -> Vec<TextRange> {
    let (mut open, mut blocks) = (Vec::new(), Vec::new());
    for (text, range) in inactive(sources, file) {
        open.extend(text.starts_with("%if").then_some(range));
        if text.rsplit(['\n', '\r']).next().is_some_and(|last| last.starts_with("%endif")) {
            blocks.extend(open.pop().filter(|_| open.is_empty()).map(|first| first.cover(range)));
        }
    }
    blocks
}

/// `edit` adds whole lines after the end of one or in front of one. They go on that same side of any condition around.
pub(super) fn outside_conditions(sources: &Sources, edit: TextEdit) -> TextEdit {
    let (file, place) = (edit.span.file, edit.span.range.start());
    match blocks(sources, file).into_iter().find(|block| block.start() < place && place < block.end()) {
        Some(block) if edit.text.starts_with(line_end(sources, file)) => TextEdit::insert(file, block.end(), edit.text),
        Some(block) => TextEdit::insert(file, block.start(), edit.text.trim_end_matches([' ', '\t'])),
        None => edit,
    }
}

/// Whether text that is left out gives the token a precedence, which it must not get twice.
pub(super) fn is_ranked_elsewhere(sources: &Sources, token: &str) -> bool {
    let mut declarations = inactive(sources, FileId::ROOT).flat_map(|(text, _)| text.split('%'));
    declarations.any(|text| {
        let mut words = text.split('.').next().unwrap_or_default().split_whitespace();
        matches!(words.next(), Some("left" | "right" | "nonassoc")) && words.any(|word| word == token)
    })
}
