//! Finds the lines and names that new text must fit in with.

use grammar_syntax::ast::Alternative;
use grammar_syntax::format::Edit;
use grammar_syntax::{TextRange, TextSize, format};

use crate::model::{Generator, Model};
use crate::notation::Layout;
use crate::{FileId, Placed, Sources, Span, TextEdit, Written};

/// A rule with a longer first line counts as having only one. The question is asked for each of its alternatives.
const MAX_FIRST_LINE: usize = 1000;

pub(crate) fn line_end(sources: &Sources, file: FileId) -> &'static str {
    format::line_end(sources.file(file).text())
}

/// What to write for an empty alternative. A first `%empty` would make Bison warn of all that lack it, and other
/// yaccs have none.
pub(super) fn empty(sources: &Sources, file: FileId) -> &'static str {
    let source = sources.file(file);
    let is_empty = |it: &Alternative| it.values().count() == usize::from(it.final_action().is_some());
    let has_empty_ones =
        || source.tree().items().filter_map(|it| it.rule()).any(|rule| rule.alternatives.iter().any(is_empty));
    let goes_without = source.notation().conventions.generates_code
        && !source.text().contains(sources.printer(file).empty())
        && (has_empty_ones() || !Generator::of(sources).may_be_bison());
    if goes_without { "/* empty */" } else { sources.printer(file).empty() }
}

/// The text between the start of its line and `offset`.
pub(crate) fn line_before(sources: &Sources, file: FileId, offset: TextSize) -> &str {
    let before = &sources.file(file).text()[..offset.into()];
    before.rsplit(['\n', '\r', '\u{feff}']).next().unwrap_or_default()
}

/// `text`, with each new line starting as that of `like` does. Only for notations that no formatter tidies.
pub(super) fn with_margins(sources: &Sources, like: Placed<'_>, text: &str) -> String {
    let conventions = &like.notation.conventions;
    if conventions.layout != Layout::Untouched {
        return text.to_owned();
    }
    let line = line_before(sources, like.file, like.item.range(like.item.content()).start());
    let words = line.strip_prefix(conventions.margin_mark).unwrap_or(line).trim_start();
    let (margin, line_end) = (&line[..line.len() - words.len()], line_end(sources, like.file));
    text.replace(line_end, &format!("{line_end}{margin}"))
}

/// The end of an item, past any comment on its last line.
pub(super) fn end_with_comment(sources: &Sources, at: Placed<'_>) -> TextSize {
    let end = at.item.range(at.item.content()).end();
    let next = sources.item_at(at.file, end).filter(|next| !next.item.is_shared_with(at.item));
    let on_same_line = next.into_iter().flat_map(|next| {
        let trivia = next.item.tokens().iter().take_while(|token| token.kind.is_trivia());
        let same_line = trivia.take_while(move |token| !next.text(token.range).contains(['\n', '\r']));
        same_line
            .filter(|token| token.kind == grammar_syntax::TokenKind::Comment)
            .map(move |token| next.item.range(token.range).end())
    });
    on_same_line.last().unwrap_or(end)
}

/// A name that the grammar does not have yet.
pub(crate) fn fresh_name(model: &Model, stem: &str) -> String {
    unused_name(model, stem, [])
}

/// A name that neither the grammar nor `others` have.
pub(super) fn unused_name<'a>(model: &'a Model, stem: &str, others: impl IntoIterator<Item = &'a String>) -> String {
    let declared = model.names().iter().map(|(_, name)| name.declared_spelling(model.sources()));
    let taken: rustc_hash::FxHashSet<&str> = declared.chain(others.into_iter().map(String::as_str)).collect();
    let numbered = (2..).map(|number| format!("{stem}{number}"));
    std::iter::once(stem.to_owned()).chain(numbered).find(|name| !taken.contains(name.as_str())).unwrap_or_default()
}

/// What parts two alternatives that take the place of `written`: a bar, on a line of its own where the rule has lines.
pub(super) fn bar_between(sources: &Sources, written: Written<'_>) -> String {
    let (at, bar) = (written.at, written.at.notation.printer.bar());
    if let Some(head) = at.notation.printer.repeated_head(at.text(written.rule.name)) {
        return format!("{}{head} ", line_end(sources, at.file));
    }
    if !at.text(at.item.content()).bytes().take(MAX_FIRST_LINE).any(|it| matches!(it, b'\n' | b'\r')) {
        return format!(" {bar} ");
    }
    let before = line_before(sources, at.file, at.item.range(written.alternative().lead).start());
    let indent: String = before.chars().map(|it| if it == '\t' { it } else { ' ' }).collect();
    format!("{}{indent}{bar} ", line_end(sources, at.file))
}

/// The text of `whole`, with the parts of `edits` that lie in it.
pub(super) fn edited_text(sources: &Sources, whole: Span, mut edits: Vec<TextEdit>) -> String {
    edits.sort_by_key(|edit| edit.span.key());
    let (mut local, mut done) = (Vec::new(), whole.range.start());
    for TextEdit { span, text } in edits {
        let range = TextRange::new(span.range.start().max(done), span.range.end().max(done).min(whole.range.end()));
        done = range.end();
        local.push(Edit { range: range - whole.range.start(), text });
    }
    Edit::apply_all(sources.text(whole), &local)
}

/// Whether only white space follows `span` on its line.
pub(crate) fn ends_line(sources: &Sources, span: Span) -> bool {
    let after = sources.file(span.file).text()[span.range.end().into()..].trim_start_matches([' ', '\t']);
    after.is_empty() || after.starts_with(['\n', '\r'])
}
