//! What the declarations of a yacc file say about its values.

use grammar_syntax::ast::Declaration;
use grammar_syntax::{Directive, Local, Sigils, TokenKind};
use rustc_hash::FxHashSet;

use crate::model::{Generator, Model, stated_tag};
use crate::names::{NameId, NameKind};
use crate::{Placed, Span};

pub(crate) struct Setup {
    pub(super) generator: Generator,
    /// The code of each `%union`.
    pub(crate) unions: Vec<Span>,
    /// Whether a declaration gives a symbol a type, or states one in its code.
    pub(super) has_tags: bool,
    pub(crate) has_variants: bool,
    pub(super) moves_values: bool,
    pub(super) is_glr: bool,
    in_doubt: FxHashSet<NameId>,
}

impl Setup {
    pub(crate) fn of(model: &Model) -> Setup {
        let mut setup = Setup {
            generator: model.generator,
            unions: Vec::new(),
            has_tags: model.names().iter().any(|(_, it)| it.tag.is_some()),
            has_variants: false,
            moves_values: false,
            is_glr: false,
            in_doubt: FxHashSet::default(),
        };
        let mut unread = FxHashSet::default();
        for at in model.sources().items() {
            if let Some(declaration) = at.item.declaration() {
                setup.read(at, declaration);
            }
            if at.item.has_errors() {
                unread.extend(possibly_typed(at));
            }
        }
        for (id, name) in model.names().iter() {
            let is_unread = || !unread.is_empty() && unread.contains(name.declared_spelling(model.sources()));
            if name.kind == NameKind::Undefined || is_unread() {
                setup.in_doubt.insert(id);
            }
        }
        setup
    }

    fn read(&mut self, at: Placed<'_>, declaration: &Declaration) {
        let keyword = at.text(declaration.keyword);
        let argument =
            |index: usize| declaration.arguments.get(index).map_or("", |it| at.text(it.range).trim_matches('"'));
        match keyword {
            "%union" => self.unions.extend(declaration.arguments.last().map(|it| at.span(it.range))),
            "%glr-parser" => self.is_glr = true,
            // Bison moves them even if the value is `false`.
            "%define" if argument(0) == "api.value.automove" => self.moves_values = true,
            "%define" if argument(0) == "api.value.type" => self.has_variants = argument(1) == "variant",
            _ => {}
        }
        if let Some(code) = code_with_value(at, declaration) {
            self.has_tags |= Sigils::of(at.item, code).references.iter().any(|it| stated_tag(at, it).is_some());
        }
    }

    /// Whether a name may have a type that we cannot see, as it is undefined or its declaration is broken.
    pub(super) fn is_in_doubt(&self, name: NameId) -> bool {
        self.in_doubt.contains(&name)
    }
}

/// The words of an item with errors that it may be meant to give a type.
fn possibly_typed(at: Placed<'_>) -> impl Iterator<Item = &str> {
    let mut head = at.item.tokens().iter().take_while(|it| it.kind != TokenKind::Arrow);
    let text = match at.item.rule() {
        // Preprocessors for yacc take `rule<type>:`.
        Some(rule) if head.any(|it| it.kind == TokenKind::Tag) => at.text(rule.name),
        Some(_) => "",
        None => at.text(at.item.content()),
    };
    text.split(|it: char| it.is_whitespace() || "<>,;".contains(it))
}

/// The code of a declaration in which `$$` stands for a value.
pub(super) fn code_with_value(at: Placed<'_>, declaration: &Declaration) -> Option<Local> {
    let code = declaration.arguments.first().filter(|it| it.kind == TokenKind::Code)?;
    let has_value = declaration.directive == Directive::SymbolCode || at.text(declaration.keyword) == "%initial-action";
    has_value.then_some(code.range)
}
