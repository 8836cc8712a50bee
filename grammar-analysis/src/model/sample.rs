//! An `%accept` or a `%reject`: strings that are joined to one text, and parentheses around those that are to be phrases.

use std::ops::Range;

use grammar_core::Nonterminal;
use grammar_syntax::ast::Declaration;
use grammar_syntax::{Directive, TextRange, TextSize, TokenKind, literal};

use crate::{Placed, Sources, Span};

#[derive(Clone, Debug)]
pub struct Sample {
    pub must_parse: bool,
    pub start: Option<Nonterminal>,
    /// All its strings and parentheses.
    pub literal: Span,
    pub text: String,
    /// Each string with its quotes, and where its value starts in `text`.
    strings: Vec<(Span, usize)>,
    /// Each pair of parentheses, and the part of `text` inside it. Inner ones come first.
    pub(crate) groups: Vec<(Span, Range<usize>)>,
}

impl Sample {
    /// `None` for one with a syntax error.
    pub(super) fn read(at: Placed<'_>, declaration: &Declaration, start: Option<Nonterminal>) -> Option<Sample> {
        let parts = &declaration.arguments[usize::from(declaration.arguments.first()?.kind == TokenKind::Name)..];
        let (mut text, mut strings, mut groups, mut open) = (String::new(), Vec::new(), Vec::new(), Vec::new());
        for part in parts {
            match part.kind {
                TokenKind::OpenParen => open.push((part.range, text.len())),
                TokenKind::CloseParen => {
                    let (opener, first) = open.pop()?;
                    groups.push((at.span(opener.through(part.range)), first..text.len()));
                }
                _ => {
                    strings.push((at.span(part.range), text.len()));
                    text += &literal::unquote(at.text(part.range))?;
                }
            }
        }
        let literal = at.span(parts.first()?.range.through(parts.last()?.range));
        let must_parse = declaration.directive == Directive::Accept;
        open.is_empty().then_some(Sample { must_parse, start, literal, text, strings, groups })
    }

    /// A range of the text, as it is written between the quotes. An empty one takes the next character.
    pub(crate) fn span_of(&self, sources: &Sources, range: Range<usize>) -> Span {
        // An offset between two strings belongs to the one that has the character at `beside`.
        let written = |offset: usize, beside: usize| {
            let (string, first) = self.strings[self.strings.partition_point(|it| it.1 <= beside) - 1];
            string.range.start() + TextSize::new(literal::written_offset(sources.text(string), offset - first) as u32)
        };
        let start = written(range.start, range.start);
        let next = sources.file(self.literal.file).text()[start.into()..].chars().next().map(TextSize::of);
        let end = if range.is_empty() { start + next.unwrap_or_default() } else { written(range.end, range.end - 1) };
        Span { range: TextRange::new(start, end), ..self.literal }
    }

    /// Whether a comment stands between its strings.
    pub(crate) fn has_comment(&self, sources: &Sources) -> bool {
        let marks = |span: Span| sources.text(span).matches(['/', '#']).count();
        marks(self.literal) > self.strings.iter().map(|&(string, _)| marks(string)).sum()
    }

    /// The mark that its first string starts with.
    pub(crate) fn quote(&self, sources: &Sources) -> char {
        if sources.text(self.strings[0].0).starts_with('\'') { '\'' } else { '"' }
    }
}
