//! Carries over what belongs to a rule without standing in it: declarations and comments.

use grammar_syntax::Directive;

use super::naming::Naming;
use super::source::{closed_comment, comments_in};
use crate::model::Model;
use crate::rewrite::layout::{line_before, line_end};
use crate::{Placed, Sources, TextEdit};

/// Each new rule gets the type, destructor and printer of the rule that it is named after.
pub(super) fn type_declarations(model: &Model, naming: &Naming<'_>) -> Vec<TextEdit> {
    let (sources, mut edits) = (model.sources(), Vec::new());
    for rule in naming.new_rules() {
        let (name, is_kin_removed) = (naming.spell(rule.into()), naming.is_removed(naming.kin(rule)));
        for occurrence in naming.declared_as(rule.into()).into_iter().flat_map(|kin| model.names().occurrences_of(kin))
        {
            let Some(at) = sources.item_at(occurrence.span.file, occurrence.span.range.start()) else { continue };
            let Some(declaration) = at.item.declaration() else { continue };
            if !matches!(declaration.directive, Directive::Type | Directive::Nterm | Directive::SymbolCode) {
                continue;
            } else if !is_kin_removed {
                edits.push(TextEdit::insert(at.file, occurrence.span.range.end(), format!(" {name}")));
                continue;
            }
            let tag = match declaration.directive {
                Directive::SymbolCode => None,
                _ => naming.tag(rule.into()).map(|tag| format!("<{tag}>")),
            };
            let words: Vec<String> = [declaration.keyword]
                .into_iter()
                .chain(declaration.arguments.iter().map(|it| it.range))
                .map(|it| at.text(it).to_owned())
                .chain(tag)
                .collect();
            let line = format!("{} {name}{}", words.join(" "), line_end(sources, at.file));
            edits.push(TextEdit::insert(at.file, at.item.range(at.item.content()).start(), line));
        }
    }
    edits
}

/// Such a comment would be false without its alternative.
fn only_says_empty(comment: &str) -> bool {
    let word = comment.trim_matches(|it: char| !it.is_alphabetic()).to_lowercase();
    ["empty", "none", "nothing", "epsilon", "null", "lambda"].contains(&word.as_str())
}

/// A comment in text that goes stays in its place, unless it has travelled with its alternative.
pub(super) fn keep_comments(sources: &Sources, edits: &mut [TextEdit]) {
    let written: String = edits.iter().map(|edit| edit.text.as_str()).collect();
    for TextEdit { span, text } in edits {
        let mut items: Vec<Placed<'_>> = [span.range.start(), span.range.end()]
            .into_iter()
            .filter_map(|it| sources.item_at(span.file, it))
            .collect();
        items.dedup_by(|one, other| one.item.is_shared_with(other.item));
        let comments = items.into_iter().flat_map(|at| comments_in(at, span.range));
        let lost: Vec<&str> = comments
            .filter(|it| !only_says_empty(it) && !written.contains(it) && !written.contains(&closed_comment(it)))
            .collect();
        let has_own_lines = line_before(sources, span.file, span.range.start()).is_empty()
            && sources.text(*span).ends_with(['\n', '\r']);
        let keep = |comment: &&str| match has_own_lines {
            true => format!("{comment}{}", line_end(sources, span.file)),
            false => format!(" {}", closed_comment(comment)),
        };
        let kept: String = lost.iter().map(keep).collect();
        *text = if has_own_lines { kept + text } else { format!("{text}{kept}") };
    }
}
