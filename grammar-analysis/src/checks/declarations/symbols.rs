//! Symbols that are declared twice or not at all, and aliases that do not take.

use grammar_syntax::Directive;
use grammar_syntax::ast::{Entry, PartKind};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::file::{File, Report};
use crate::Placed;
use crate::names::{NameId, NameKind, Names, Role};
use crate::problem::DeclarationFault;

pub(super) fn check(file: &File<'_>, report: &mut Report<'_>) {
    check_prec(file, report);
    if file.generator.may_be_bison() {
        check_repeats(file, report);
    }
}

fn check_repeats(file: &File<'_>, report: &mut Report<'_>) {
    let mut first_places = FxHashMap::with_capacity_and_hasher(file.model.grammar().token_count(), FxBuildHasher);
    for declared in &file.declarations {
        let (at, directive) = (declared.at, declared.declaration.directive);
        if !matches!(directive, Directive::Token | Directive::Nterm | Directive::Start) {
            continue;
        }
        for entry in &declared.declaration.entries {
            let span = at.span(entry.symbol.range);
            let earlier = *first_places.entry((declared.name, at.text(entry.symbol.range))).or_insert(span);
            if earlier != span {
                report.add(span, DeclarationFault::Repeated { earlier });
            }
            check_alias(file.model.names(), at, entry, report);
        }
    }
}

fn check_alias(names: &Names, at: Placed<'_>, entry: &Entry, report: &mut Report<'_>) {
    let Some(alias) = entry.alias.map(|alias| at.span(alias)) else { return };
    let Some(owner) = names.spelled_at(alias).filter(|&owner| names[owner].alias != Some(alias)) else { return };
    let Some(token) = names.spelled_at(at.span(entry.symbol.range)) else { return };
    match (names[token].alias, names[owner].alias) {
        _ if token == owner => {}
        (_, Some(earlier)) => report.add(alias, DeclarationFault::AliasTaken { earlier }),
        (Some(earlier), None) => report.add(alias, DeclarationFault::SecondAlias { earlier }),
        (None, None) => {}
    }
}

/// A name after `%prec` becomes a token by standing there, so a misspelt one silently has no precedence.
fn check_prec(file: &File<'_>, report: &mut Report<'_>) {
    let names = file.model.names();
    let declarations = names.occurrences().iter().filter(|it| matches!(it.role, Role::Declaration | Role::Precedence));
    let mut is_declared = vec![false; names.all.len()];
    declarations.for_each(|it| is_declared[it.name] = true);
    let is_undeclared =
        |id: NameId| !is_declared[id] && names[id].kind == NameKind::Token && names[id].predefined.is_none();
    if !names.iter().any(|(id, name)| is_undeclared(id) && name.is_used_in_prec) {
        return;
    }
    for at in file.model.sources().items() {
        let Some(rule) = at.item.rule().filter(|rule| rule.has_annotations) else { continue };
        for part in rule.alternatives.iter().flat_map(|alternative| &alternative.parts) {
            if let PartKind::Annotation(Directive::Prec, token) = part.kind
                && !token.kind.is_literal()
                && names.spelled_at(at.span(token.range)).is_some_and(is_undeclared)
            {
                report.add(at.span(token.range), DeclarationFault::UndeclaredPrec);
            }
        }
    }
}
