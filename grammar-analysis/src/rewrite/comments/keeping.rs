//! Puts back the comments that edits would lose.
//!
//! The code that makes an edit takes a comment along where it knows a place for it. Here the edited text is read, and
//! any comment that it lacks is written where the edit was. So no kind of edit can forget one.

use grammar_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::finding::{Comment, closed, in_item, in_range, of_item};
use crate::model::Model;
use crate::rewrite::layout::{ends_line, line_before, line_end};
use crate::{Placed, Sources, Span, TextEdit};

/// What has become of the rules and declarations that edits take out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Removed {
    /// They had no effect, and the comments about them alone go too.
    Dead,
    /// They live on in other text.
    Moved,
}

pub(crate) fn keep_comments(model: &Model, mut edits: Vec<TextEdit>, removed: Removed) -> Vec<TextEdit> {
    let sources = model.sources();
    edits.sort_by_key(|edit| edit.span.key());
    let lost = lost_by_each(sources, &edits);
    let mut homeless: FxHashSet<Span> = lost.iter().flatten().map(|comment| comment.span).collect();
    let mut added = Vec::new();
    let touched = edits.iter().flat_map(|edit| items_in(sources, edit.span).map(move |at| (edit, at)));
    for (_, at) in touched.filter(|&(edit, at)| takes_out(edit, at)) {
        for comment in of_item(sources, at) {
            if comment.silences() {
                // Left in its place, it would silence the next rule.
                let stays = covering(&edits, comment.span).is_none();
                added.extend(stays.then(|| TextEdit::replace(with_line(sources, comment.span), "")));
                if (homeless.remove(&comment.span) || stays) && removed == Removed::Moved {
                    added.extend(heirs(model, &edits, at).into_iter().map(|it| put_above(sources, it, comment.text)));
                }
            } else if removed == Removed::Dead && is_about(sources, comment, at) {
                homeless.remove(&comment.span);
            }
        }
    }
    for (edit, mut lost) in edits.iter_mut().zip(lost) {
        lost.retain(|comment| homeless.contains(&comment.span));
        if !lost.is_empty() {
            edit.text = with_comments(sources, edit, &lost);
        }
    }
    edits.extend(added);
    edits.sort_by_key(|edit| edit.span.key());
    edits
}

/// For each edit, the comments that it replaces and that turn up nowhere else.
fn lost_by_each<'s>(sources: &'s Sources, edits: &[TextEdit]) -> Vec<Vec<Comment<'s>>> {
    let replaced_by = |&TextEdit { span, .. }: &TextEdit| -> Vec<Comment<'s>> {
        items_in(sources, span).flat_map(|at| in_range(at, span.range)).filter(|it| !it.marks_empty).collect()
    };
    let mut replaced: Vec<Vec<Comment<'s>>> = edits.iter().map(replaced_by).collect();
    if replaced.iter().any(|comments| !comments.is_empty())
        && let Some(edited) = sources.edited(edits)
    {
        let mut missing: FxHashMap<String, isize> = FxHashMap::default();
        for (version, step) in [(sources, 1), (&edited, -1)] {
            version.items().flat_map(in_item).for_each(|it| *missing.entry(it.words()).or_default() += step);
        }
        for comments in &mut replaced {
            comments.retain(|it| *missing.entry(it.words()).and_modify(|count| *count -= 1).or_default() >= 0);
        }
    }
    replaced
}

/// Those that `span` touches.
fn items_in(sources: &Sources, span: Span) -> impl Iterator<Item = Placed<'_>> {
    let next = move |at: &Placed<'_>| {
        let end = at.item.range(at.item.content()).end();
        sources.item_at(span.file, end).filter(|_| end < span.range.end())
    };
    let first = sources.item_at(span.file, span.range.start()).filter(|_| !span.range.is_empty());
    std::iter::successors(first, next)
}

/// `edits` are sorted.
fn covering(edits: &[TextEdit], span: Span) -> Option<&TextEdit> {
    let after = edits.partition_point(|it| (it.span.file, it.span.range.start()) <= (span.file, span.range.start()));
    edits[..after].last().filter(|edit| edit.span.contains(span))
}

fn takes_out(edit: &TextEdit, at: Placed<'_>) -> bool {
    let content = at.span(at.item.content());
    edit.text.is_empty() && !content.range.is_empty() && edit.span.contains(content)
}

/// The rules that used a rule, and so now have its alternatives.
fn heirs<'m>(model: &'m Model, edits: &[TextEdit], removed: Placed<'_>) -> Vec<Placed<'m>> {
    let name = removed.item.rule().and_then(|rule| model.names().spelled_at(removed.span(rule.name)));
    let uses = name.into_iter().flat_map(|name| model.names().uses_of(name));
    let users = uses.filter_map(|it| model.sources().item_at(it.span.file, it.span.range.start()));
    let mut heirs: Vec<_> = users.filter(|at| covering(edits, at.span(at.item.content())).is_none()).collect();
    heirs.dedup_by(|one, other| one.item.is_shared_with(other.item));
    heirs
}

fn put_above(sources: &Sources, at: Placed<'_>, comment: &str) -> TextEdit {
    let (start, line_end) = (at.item.range(at.item.content()).start(), line_end(sources, at.file));
    let before = line_before(sources, at.file, start);
    let text = match before.trim().is_empty() {
        true => format!("{comment}{line_end}{before}"),
        false => format!("{line_end}{comment}{line_end}"),
    };
    TextEdit::insert(at.file, start, text)
}

/// With its line end, if it has a line to itself.
fn with_line(sources: &Sources, span: Span) -> Span {
    let (after, line_end) = (&sources.file(span.file).text()[span.range.end().into()..], line_end(sources, span.file));
    let is_alone = line_before(sources, span.file, span.range.start()).is_empty() && after.starts_with(line_end);
    let end = span.range.end() + TextSize::of(if is_alone { line_end } else { "" });
    Span { range: TextRange::new(span.range.start(), end), ..span }
}

/// A plain comment above a rule may as well be a heading or a licence, and one after it may be about the whole line.
fn is_about(sources: &Sources, comment: Comment<'_>, at: Placed<'_>) -> bool {
    let content = at.item.range(at.item.content());
    if comment.span.range.start() >= content.end() {
        return line_before(sources, at.file, content.start()).trim().is_empty();
    }
    let is_documentation = ["///", "/**"]
        .iter()
        .any(|opener| comment.text.strip_prefix(opener).is_some_and(|rest| !rest.starts_with(['/', '*'])));
    content.contains_range(comment.span.range) || is_documentation
}

/// The text of `edit`, with `lost` on lines of their own if it replaces whole lines.
fn with_comments(sources: &Sources, TextEdit { span, text }: &TextEdit, lost: &[Comment<'_>]) -> String {
    let (indent, line_end) = (line_before(sources, span.file, span.range.start()), line_end(sources, span.file));
    let takes_line_end = sources.text(*span).ends_with(['\n', '\r']);
    if indent.trim().is_empty() && (takes_line_end || ends_line(sources, *span)) {
        let lines = lost.iter().map(|it| it.text).collect::<Vec<_>>().join(&format!("{line_end}{indent}"));
        let next_line = sources.file(span.file).text()[span.range.end().into()..].split(['\n', '\r']).next();
        return match (text.is_empty(), takes_line_end) {
            (false, _) => format!("{lines}{line_end}{indent}{text}"),
            // The blank line keeps them from documenting the next rule.
            (true, true) if next_line.is_some_and(|it| !it.trim().is_empty()) => lines + &line_end.repeat(2),
            (true, true) => lines + line_end,
            (true, false) => lines,
        };
    }
    let comments: String = lost.iter().map(|it| format!(" {}", closed(it.text))).collect();
    let may_end_in_comment = text.rsplit(['\n', '\r']).next().is_some_and(|line| line.contains("//"));
    match may_end_in_comment || text.ends_with(['\n', '\r']) {
        true => format!("{comments} {text}"),
        false => format!("{text}{comments}"),
    }
}
