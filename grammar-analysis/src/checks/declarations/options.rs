//! The directives for code generation that set no variable.

use grammar_syntax::Skeleton::{self, C, Cxx, D, Glr2Cxx, GlrC, GlrCxx};
use grammar_syntax::{CODE_PLACES, Token, TokenKind, UNLISTED_CODE_PLACES};

use super::file::{Declared, File, Report};
use super::target::Target;
use crate::model::nearest;
use crate::problem::{DeclarationFault, Word};

const WITH_DESTRUCTORS: &[Skeleton] = &[C, GlrC, Cxx, GlrCxx, Glr2Cxx, D];

pub(super) fn check(file: &File<'_>, target: &Target, report: &mut Report<'_>) {
    for &declared in &file.declarations {
        match (declared.name, &declared.declaration.arguments[..]) {
            ("%code", &[place, _]) => check_place(declared, place, target, report),
            ("%header" | "%defines", _) => _ = target.needs(Skeleton::FOR_C_AND_CXX, declared.keyword(), report),
            ("%destructor", _) if target.usual() == Some(Skeleton::Java) && selects_a_symbol(file, declared) => {
                target.needs(WITH_DESTRUCTORS, declared.keyword(), report);
            }
            ("%param" | "%parse-param" | "%lex-param", parameters) if file.generator.may_be_bison() => {
                let is_named = |text: &str| text.contains(|it: char| it.is_ascii_alphabetic() || it == '_');
                for parameter in parameters.iter().filter(|it| !is_named(declared.at.text(it.range))) {
                    report.add(declared.at.span(parameter.range), DeclarationFault::NamelessParameter);
                }
            }
            _ => {}
        }
    }
    for name in ["%name-prefix", "%file-prefix"] {
        let Some(first) = file.first(name) else { continue };
        for later in file.all(name).skip(1) {
            report.add(later.span(), DeclarationFault::Repeated { earlier: first.span() });
        }
    }
}

/// A `%destructor` for types alone may apply to no symbol, and is then passed over.
fn selects_a_symbol(file: &File<'_>, destructor: Declared<'_>) -> bool {
    let (at, sources) = (destructor.at, file.model.sources());
    let is_selected = |selector: &str| {
        let mut own = file.model.names().iter().filter(|(_, name)| name.predefined.is_none());
        own.any(|(_, name)| name.tag.map_or(selector == "<>", |tag| selector == "<*>" || selector == sources.text(tag)))
    };
    let mut tags = at.item.tokens().iter().filter(|it| it.kind == TokenKind::Tag);
    !destructor.declaration.entries.is_empty() || tags.any(|it| is_selected(at.text(it.range)))
}

fn check_place(declared: Declared<'_>, place: Token, target: &Target, report: &mut Report<'_>) {
    let name = declared.at.text(place.range);
    match CODE_PLACES.iter().chain(UNLISTED_CODE_PLACES).find(|(known, _)| *known == name) {
        Some((_, skeletons)) => _ = target.needs(skeletons, declared.through(place), report),
        None if target.usual().is_some() => {
            let similar = nearest(name, CODE_PLACES.iter().map(|&(known, _)| known));
            report.add(declared.at.span(place.range), DeclarationFault::unknown(Word::CodePlace, similar));
        }
        None => {}
    }
}
