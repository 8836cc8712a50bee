//! Gives values a type.

use grammar_syntax::ast::Declaration;
use grammar_syntax::{Directive, TextSize};

use super::declarations::{add_declaration, items_of, line_after};
use crate::model::Model;
use crate::names::{NameId, NameKind};
use crate::{FileId, Placed, Span, TextEdit};

/// In the symbol's own declaration if it has one to itself. Else on a new line, after those with the same type.
pub(crate) fn declare(model: &Model, name: NameId, tag: &str) -> TextEdit {
    let sources = model.sources();
    let declarations = items_of(sources, FileId::ROOT).filter_map(|at| Some((at, at.item.declaration()?)));
    if let Some((at, own)) = declarations.clone().find(|&(at, it)| declares_only(model, at, it, name)) {
        return TextEdit::insert(at.file, at.item.range(own.keyword).end(), format!(" {tag}"));
    }
    let (symbol, is_token) =
        (model.names()[name].declared_spelling(sources), model.names()[name].kind == NameKind::Token);
    // A second `%token` would draw a warning from Bison, so tokens get a `%type` too.
    let is_like =
        |it: Directive| it == Directive::Type || it == if is_token { Directive::Token } else { Directive::Nterm };
    let like = declarations.filter(|(at, it)| is_like(it.directive) && !at.item.has_errors());
    let has_tag =
        |(at, it): &(Placed<'_>, &Declaration)| it.entries.iter().any(|it| it.tag.is_some_and(|it| at.text(it) == tag));
    let has_any_tag = |(_, it): &(Placed<'_>, &Declaration)| it.entries.iter().any(|it| it.tag.is_some());
    match like.clone().filter(has_tag).last().or_else(|| like.filter(has_any_tag).last()) {
        Some((at, neighbour)) => {
            let keyword = if neighbour.directive == Directive::Nterm { "%nterm" } else { "%type" };
            line_after(sources, at, &format!("{keyword} {tag} {symbol}"))
        }
        None => add_declaration(sources, FileId::ROOT, &format!("%type {tag} {symbol}"), |it| it == Directive::Token),
    }
}

fn declares_only(model: &Model, at: Placed<'_>, declaration: &Declaration, name: NameId) -> bool {
    let [entry] = &declaration.entries[..] else { return false };
    matches!(declaration.directive, Directive::Token | Directive::Nterm | Directive::Type)
        && model.names().spelled_at(at.span(entry.symbol.range)) == Some(name)
}

/// `$<tag>1` for `$1`.
pub(crate) fn state(reference: Span, tag: &str) -> TextEdit {
    TextEdit::insert(reference.file, reference.range.start() + TextSize::of('$'), tag)
}

/// `<tag>{ … }` for `{ … }`.
pub(crate) fn put_before_action(code: Span, tag: &str) -> TextEdit {
    TextEdit::insert(code.file, code.range.start(), tag)
}
