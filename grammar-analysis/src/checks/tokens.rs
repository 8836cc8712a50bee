//! Tokens that nothing uses, and tokens that nothing gives.

use crate::flex::{forms, is_open};
use crate::model::Model;
use crate::names::{NameId, NameKind, Role};
use crate::problem::{Finding, Problem};

pub(super) fn report(model: &Model, out: &mut Vec<Finding>) {
    if model.sources().lacks_files() || model.directives.starts.is_empty() {
        return;
    }
    let declared = model.names().iter().filter(|(_, name)| name.kind == NameKind::Token && name.predefined.is_none());
    let unused = unnamed(model, declared.filter(|(_, name)| !name.is_used).map(|(id, _)| id).collect());
    // A table of keywords that we cannot see may well have these too.
    if !unused.is_empty() && !(has_open_scanner(model) && !sees_all_sources_of_tokens(model)) {
        out.extend(unused.into_iter().filter_map(|id| Some(Problem::UnusedToken(id).at(model.names()[id].home?))));
    }
    out.extend(never_scanned(model));
}

/// Whether no file that we cannot see is likely to use the grammar's tokens.
pub(crate) fn is_safe_to_remove_tokens(model: &Model) -> bool {
    let is_closed = model.sources().scanner().is_some() && !has_open_scanner(model);
    is_closed
        || !model.is_part_of_a_program()
        || !model.lexicon.patterns.is_empty()
        || sees_all_sources_of_tokens(model)
}

fn has_open_scanner(model: &Model) -> bool {
    model.sources().scanner().is_some_and(|it| is_open(it.flex(), model.vocabulary()))
}

fn sees_all_sources_of_tokens(model: &Model) -> bool {
    let neighbours = &model.sources().companions().neighbours;
    neighbours.as_ref().is_none_or(|it| it.are_all()) && unnamed(model, needed(model)).is_empty()
}

/// The tokens in rules that code can give only by their names.
fn needed(model: &Model) -> Vec<NameId> {
    let mut is_needed = vec![false; model.names().iter().count()];
    model.names().occurrences().iter().filter(|it| it.role == Role::Use).for_each(|it| is_needed[it.name] = true);
    let named = model.names().iter().filter(|&(id, name)| {
        is_needed[id] && name.number.is_none() && name.predefined.is_none() && model.name_in_code(id).is_some()
    });
    named.map(|(id, _)| id).collect()
}

fn never_scanned(model: &Model) -> Option<Finding> {
    let scanner = model.sources().scanner()?;
    let tokens = not_in_scanner(model, needed(model)).into_iter().map(|(id, _)| id).collect::<Vec<_>>();
    if tokens.is_empty() || has_open_scanner(model) {
        return None;
    }
    let tokens = unnamed(model, tokens);
    let home = model.names()[*tokens.first()?].home?;
    let scanner = scanner.path().file_name()?.to_string_lossy().into_owned();
    Some(Problem::NeverScanned { tokens, scanner }.at(home))
}

/// Each with the identifiers that would mean it.
fn not_in_scanner(model: &Model, tokens: Vec<NameId>) -> Vec<(NameId, Vec<String>)> {
    let (scanner, prefix) = (model.sources().scanner(), model.sources().token_prefix());
    let identifiers = |id: NameId| model.name_in_code(id).map(|name| forms(prefix, name).to_vec()).unwrap_or_default();
    let is_scanned = |identifier: &String| scanner.is_some_and(|it| it.flex().names(identifier));
    tokens.into_iter().map(|id| (id, identifiers(id))).filter(|(_, forms)| !forms.iter().any(is_scanned)).collect()
}

/// Those of `tokens` that no code names. The cheapest places are searched first.
fn unnamed(model: &Model, tokens: Vec<NameId>) -> Vec<NameId> {
    if tokens.is_empty() {
        return tokens;
    }
    let mut left = not_in_scanner(model, tokens);
    let kind_prefix = model.sources().defined("api.symbol.prefix").unwrap_or("YYSYMBOL_");
    for (id, identifiers) in &mut left {
        identifiers.extend(model.name_in_code(*id).map(|name| format!("{kind_prefix}{name}")));
    }
    let in_own_code = model.named_in_own_code(left.iter().flat_map(|(_, it)| it).map(String::as_str));
    let (neighbours, scanner) =
        (&model.sources().companions().neighbours, model.sources().scanner().map(|it| it.path()));
    let is_next_door = |identifier: &String| neighbours.as_ref().is_some_and(|it| it.name(identifier, scanner));
    let unnamed = left.iter().filter(|(_, identifiers)| {
        !identifiers.iter().any(|it| in_own_code.contains(&**it)) && !identifiers.iter().any(is_next_door)
    });
    unnamed.map(|&(id, _)| id).collect()
}
