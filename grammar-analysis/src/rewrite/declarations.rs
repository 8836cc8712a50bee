//! Adds declarations and rules at the places where their author would.

use grammar_syntax::ast::{Node, PartKind};
use grammar_syntax::{Directive, Section, TextSize, TokenKind};

use super::comments::front_of;
use super::layout::{end_with_comment, line_before, line_end, with_margins};
use crate::notation::Templates;
use crate::{FileId, Placed, Sources, Span, TextEdit, Written};

pub(crate) fn items_of(sources: &Sources, file: FileId) -> impl Iterator<Item = Placed<'_>> + Clone {
    sources.items().filter(move |at| at.file == file)
}

/// Puts `text` on a line of its own after an item.
pub(crate) fn line_after(sources: &Sources, at: Placed<'_>, text: &str) -> TextEdit {
    let closer = if at.item.section() == Section::Rules && text.starts_with('%') { ";" } else { "" };
    TextEdit::insert(
        at.file,
        end_with_comment(sources, at),
        with_margins(sources, at, &format!("{}{text}{closer}", line_end(sources, at.file))),
    )
}

/// Puts a declaration after the last one that `is_like` it, else after the others in front of the rules.
pub(crate) fn add_declaration(
    sources: &Sources,
    file: FileId,
    text: &str,
    is_like: impl Fn(Directive) -> bool,
) -> TextEdit {
    let preamble = items_of(sources, file).take_while(|at| !matches!(at.item.node(), Node::Rule(_) | Node::Divider));
    let like = preamble.clone().filter(|at| at.item.declaration().is_some_and(|it| is_like(it.directive))).last();
    if let Some(last) =
        like.or_else(|| preamble.filter(|at| matches!(at.item.node(), Node::Declaration(_) | Node::Prologue)).last())
    {
        return line_after(sources, last, text);
    }
    let start = items_of(sources, file)
        .next()
        .map_or(TextSize::new(0), |first| start_with_documentation(sources, first).min(front_of(first)));
    TextEdit::insert(file, start, format!("{text}{}", line_end(sources, file)))
}

/// The start of an item, with the comments right above it if it is a rule.
pub(super) fn start_with_documentation(sources: &Sources, at: Placed<'_>) -> TextSize {
    let mut start = at.item.range(at.item.content()).start();
    let trivia = at.item.tokens().iter().take_while(|token| token.kind.is_trivia() && at.item.rule().is_some());
    for token in trivia.collect::<Vec<_>>().into_iter().rev() {
        let range = at.item.range(token.range);
        match token.kind {
            TokenKind::Comment if line_before(sources, at.file, range.start()).trim().is_empty() => {
                start = range.start()
            }
            TokenKind::Whitespace if at.text(token.range).replace("\r\n", "\n").matches(['\n', '\r']).count() < 2 => {}
            _ => break,
        }
    }
    start
}

/// For the undefined name at `span`.
pub(crate) fn declare_token(sources: &Sources, span: Span) -> Option<TextEdit> {
    let text = sources.printer(span.file).token_declaration(sources.text(span))?;
    Some(add_declaration(sources, span.file, &text, |it| it == Directive::Token))
}

/// For the undefined name at `span`. A call gets a template.
pub(crate) fn create_rule(sources: &Sources, span: Span) -> Option<TextEdit> {
    let (name, user) = (sources.text(span), Written::holding(sources, span));
    // Happy leaves it to the author to declare a literal, which is surely meant as a token.
    if name.starts_with(['"', '\'']) {
        return None;
    }
    let mut parameters: Vec<String> = Vec::new();
    if let Some(user) = user.filter(|user| user.at.notation.conventions.templates != Templates::None) {
        user.alternative().walk(&mut |part| match &part.kind {
            PartKind::Call { name, arguments } if user.at.span(*name) == span => {
                parameters = (1..=arguments.len()).map(|number| format!("X{number}")).collect();
            }
            _ => {}
        });
    }
    let after = user
        .map(|user| user.at)
        .or_else(|| items_of(sources, span.file).filter(|at| at.item.rule().is_some()).last())?;
    let printer = after.notation.printer;
    let head = printer.head(name, &parameters, after.item.rule().is_some_and(|it| it.tag.is_some()));
    let words = [Some(super::layout::empty(sources, span.file).to_owned()), printer.ending(None)];
    Some(add_rule(sources, after, &head, &words.into_iter().flatten().collect::<Vec<_>>().join(" ")))
}

pub(super) fn add_rule(sources: &Sources, after: Placed<'_>, head: &str, body: &str) -> TextEdit {
    let rule = after.notation.printer.rule(head, &[body.to_owned()]);
    line_after(sources, after, &format!("{}{rule}", line_end(sources, after.file)))
}
