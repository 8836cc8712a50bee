//! The fixes for what a generator refuses or warns of in declarations.

use grammar_syntax::{Directive, Skeleton, TextRange, TokenKind, excerpt};

use super::expectations::removal;
use super::fix::Fix;
use crate::checks::declarations;
use crate::model::{Model, nearest};
use crate::notation::method_name;
use crate::problem::{DeclarationFault, Misplaced, Problem};
use crate::rewrite::declarations::{add_declaration, declare_token};
use crate::wording::declarations::{add_title, remove_title};
use crate::wording::titles;
use crate::{Sources, Span, TextEdit};

pub(super) fn for_fault(model: &Model, span: Span, fault: &DeclarationFault) -> Vec<Fix> {
    use DeclarationFault::*;
    let (sources, text) = (model.sources(), model.sources().text(span));
    let unquoted = || &text[1..text.len() - 1];
    match fault {
        Unknown { similar: Some(meant), .. } | OnlyInByacc { replacement: Some(meant), .. } => {
            vec![change(span, meant)]
        }
        BadValue { value, similar: Some(meant), .. } => vec![set_value(*value, meant)],
        BadValue { value, words, .. } => words.iter().map(|word| set_value(*value, word)).collect(),
        WrongForm { mended: Some(mended), .. } if mended.is_empty() => vec![erase(sources, span)],
        WrongForm { mended: Some(mended), .. } => vec![change(span, mended)],
        Deprecated { is_safe: true, .. } if is_unwanted(model, span) => {
            remove_repeat(sources, span).into_iter().collect()
        }
        Deprecated { replacement, is_safe: true, .. } => vec![change(span, replacement)],
        NeedsSkeleton(skeletons) => choose_skeleton(sources, span, skeletons),
        Misplaced(self::Misplaced::Equals) | StrayComma => vec![erase(sources, span)],
        Misplaced(self::Misplaced::QuotedVariable) if !unquoted().is_empty() => vec![change(span, unquoted())],
        Repeated { earlier } if sources.text(*earlier) == text => remove_repeat(sources, span).into_iter().collect(),
        UndeclaredPrec => {
            let ranked = model.names().iter().filter(|(_, name)| name.precedence.is_some());
            let meant = nearest(text, ranked.map(|(_, name)| name.declared_spelling(sources)));
            let declare =
                declare_token(sources, span).map(|edit| Fix { title: titles::declare_token(text), edits: vec![edit] });
            meant.map(|meant| change(span, meant)).into_iter().chain(declare).collect()
        }
        _ => Vec::new(),
    }
}

/// Whether the directive at `span` would be refused or repeated in its new form too.
fn is_unwanted(model: &Model, span: Span) -> bool {
    let mut findings = Vec::new();
    declarations::report(model, &mut findings);
    findings.iter().any(|finding| match finding.problem {
        Problem::Declaration(DeclarationFault::Unsupported(_)) => finding.span == span,
        Problem::Declaration(DeclarationFault::Repeated { earlier }) => [finding.span, earlier].contains(&span),
        Problem::Declaration(DeclarationFault::Excludes { other }) => span.contains(other),
        _ => false,
    })
}

/// For the `%define lr.type` at `span`.
pub(super) fn choose_method(sources: &Sources, span: Span) -> Option<Fix> {
    let at = sources.item_at(span.file, span.range.start())?;
    let value = at.item.declaration()?.arguments.get(1).filter(|it| it.kind == TokenKind::Name)?.range;
    let meant = nearest(at.text(value), at.notation.conventions.methods.iter().map(|&it| method_name(it)))?;
    Some(change(at.span(value), meant))
}

fn change(span: Span, text: &str) -> Fix {
    Fix { title: titles::correct(&excerpt(text)), edits: vec![TextEdit::replace(span, text)] }
}

fn set_value(value: Span, word: &str) -> Fix {
    let gap = if value.range.is_empty() { " " } else { "" };
    Fix { title: titles::correct(word), edits: vec![TextEdit::replace(value, format!("{gap}{word}"))] }
}

/// Leaves a space where the text on the two sides would touch.
fn erase(sources: &Sources, span: Span) -> Fix {
    let after = sources.file(span.file).text()[span.range.end().into()..].chars().next();
    let gap = if after.is_none_or(char::is_whitespace) { "" } else { " " };
    Fix { title: remove_title(sources.text(span)), edits: vec![TextEdit::replace(span, gap)] }
}

/// Only a whole directive: a name in a list may have a number, an alias or a type that the earlier one lacks.
fn remove_repeat(sources: &Sources, span: Span) -> Option<Fix> {
    let at = sources.item_at(span.file, span.range.start())?;
    let declaration = at.item.declaration()?;
    let last = declaration.arguments.last().map_or(declaration.keyword, |it| it.range);
    let whole: TextRange = at.item.range(declaration.keyword.through(last));
    (whole == span.range).then_some(())?;
    Some(Fix { title: remove_title(sources.text(span)), edits: vec![removal(sources, span)?] })
}

fn choose_skeleton(sources: &Sources, span: Span, skeletons: &[Skeleton]) -> Vec<Fix> {
    let mut declarations: Vec<String> = match skeletons {
        // No language leads to it.
        [only @ Skeleton::Glr2Cxx] => vec![format!("%skeleton \"{}\"", only.file())],
        _ => skeletons.iter().map(|it| format!("%language \"{}\"", it.language())).collect(),
    };
    declarations.dedup();
    let add = |text: &String| Fix {
        title: add_title(text),
        edits: vec![add_declaration(sources, span.file, text, |it| it == Directive::Define)],
    };
    declarations.iter().map(add).collect()
}
