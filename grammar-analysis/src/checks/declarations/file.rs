//! What the checks of declarations read, and where they report.

use std::mem::{Discriminant, discriminant};

use grammar_syntax::ast::Declaration;
use grammar_syntax::{DirectiveInfo, TextRange, TextSize, Token};

use crate::model::{Generator, Model};
use crate::problem::{DeclarationFault, Finding, Problem};
use crate::{Placed, Span};

pub(super) struct File<'m> {
    pub(super) model: &'m Model,
    pub(super) generator: Generator,
    /// Those with a syntax error are left out, so that one slip costs one error.
    pub(super) declarations: Vec<Declared<'m>>,
}

#[derive(Clone, Copy)]
pub(super) struct Declared<'m> {
    pub(super) at: Placed<'m>,
    pub(super) declaration: &'m Declaration,
    /// The directive in its usual spelling.
    pub(super) name: &'static str,
}

impl<'m> File<'m> {
    pub(super) fn of(model: &'m Model) -> File<'m> {
        let declared = |at: Placed<'m>| {
            let declaration = at.item.declaration().filter(|_| !at.item.has_errors())?;
            let keyword = at.text(declaration.keyword);
            let info = DirectiveInfo::find(keyword).or_else(|| DirectiveInfo::find_in_other_yacc(keyword))?;
            Some(Declared { at, declaration, name: info.name })
        };
        File { model, generator: model.generator, declarations: model.sources().items().filter_map(declared).collect() }
    }

    pub(super) fn all(&self, name: &'static str) -> impl Iterator<Item = Declared<'m>> {
        self.declarations.iter().copied().filter(move |it| it.name == name)
    }

    pub(super) fn first(&self, name: &'static str) -> Option<Declared<'m>> {
        self.all(name).next()
    }
}

impl<'m> Declared<'m> {
    pub(super) fn keyword(self) -> Span {
        self.at.span(self.declaration.keyword)
    }

    /// From the keyword through its last argument.
    pub(super) fn span(self) -> Span {
        let keyword = self.declaration.keyword;
        self.at.span(self.declaration.arguments.last().map_or(keyword, |last| keyword.through(last.range)))
    }

    /// From the keyword through `token`.
    pub(super) fn through(self, token: Token) -> Span {
        self.at.span(self.declaration.keyword.through(token.range))
    }

    /// The first argument without its quotes, and where that stands.
    pub(super) fn string(self) -> Option<(&'m str, Span)> {
        let token = self.declaration.arguments.first().filter(|it| it.kind.is_literal())?;
        let (text, span) = (self.at.text(token.range), self.at.span(token.range));
        let range = TextRange::new(span.range.start() + TextSize::new(1), span.range.end() - TextSize::new(1));
        Some((&text[1..text.len() - 1], Span { range, ..span }))
    }
}

pub(super) struct Report<'o> {
    out: &'o mut Vec<Finding>,
    /// The facts about the whole file, each of which is told at one place only.
    told: Vec<Discriminant<DeclarationFault>>,
}

impl<'o> Report<'o> {
    pub(super) fn to(out: &'o mut Vec<Finding>) -> Report<'o> {
        Report { out, told: Vec::new() }
    }

    pub(super) fn add(&mut self, span: Span, fault: DeclarationFault) {
        if matches!(fault, DeclarationFault::NeedsSkeleton(_) | DeclarationFault::OnlyInByacc { is_refused: false, .. })
        {
            if self.told.contains(&discriminant(&fault)) {
                return;
            }
            self.told.push(discriminant(&fault));
        }
        self.out.push(Problem::Declaration(fault).at(span));
    }
}
