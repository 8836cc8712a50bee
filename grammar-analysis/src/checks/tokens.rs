//! Tokens that nothing uses, and tokens that nothing gives.

use crate::FileId;
use crate::flex::{forms, is_open};
use crate::model::Model;
use crate::names::{NameId, NameKind};
use crate::notation::Host;
use crate::problem::{Finding, Problem};

/// So many tokens are asked about first, since one that no code names settles the question.
const FIRST_ASKED: usize = 4;

pub(super) fn report(model: &Model, out: &mut Vec<Finding>) {
    if model.sources().lacks_files() || model.directives.starts.is_empty() {
        return;
    }
    let declared = model.names().iter().filter(|(_, name)| name.kind == NameKind::Token && name.predefined.is_none());
    let unused = unnamed(model, declared.filter(|(_, name)| !name.is_used).map(|(id, _)| id));
    // A table of keywords that we cannot see may well have these too.
    if !unused.is_empty() && (!has_open_scanner(model) || sees_all_sources_of_tokens(model)) {
        out.extend(unused.into_iter().filter_map(|id| Some(Problem::UnusedToken(id).at(model.names()[id].home?))));
    }
    out.extend(never_scanned(model));
}

/// Whether no file that we cannot see is likely to use the grammar's tokens.
pub(crate) fn is_safe_to_remove_tokens(model: &Model) -> bool {
    if model.sources().file(FileId::ROOT).notation().conventions.host == Host::Opaque {
        return false;
    }
    let has_closed_scanner = model.sources().scanner().is_some() && !has_open_scanner(model);
    let is_self_contained = !model.is_part_of_a_program() || !model.lexicon.patterns.is_empty();
    is_self_contained || (has_closed_scanner && can_read_all_neighbours(model)) || sees_all_sources_of_tokens(model)
}

fn can_read_all_neighbours(model: &Model) -> bool {
    model.sources().companions().neighbours.as_ref().is_none_or(|it| it.are_all())
}

fn has_open_scanner(model: &Model) -> bool {
    model.sources().scanner().is_some_and(|it| is_open(it.flex(), model.vocabulary()))
}

fn sees_all_sources_of_tokens(model: &Model) -> bool {
    let mut missing = needed(model).filter(|&id| !is_in_scanner(model, id) && !is_next_door(model, id));
    // With no table in sight, what cannot be followed is a number or a macro that may give any token.
    let has_riddle = model.sources().scanner().is_some_and(|it| !it.flex().has_table())
        && has_open_scanner(model)
        && needed(model).all(|id| is_in_scanner(model, id));
    !has_riddle
        && can_read_all_neighbours(model)
        && not_in_own_code(model, missing.by_ref().take(FIRST_ASKED)).is_empty()
        && not_in_own_code(model, missing).is_empty()
}

/// The tokens in rules that code can give only by their names.
fn needed(model: &Model) -> impl Iterator<Item = NameId> {
    let is_needed = model.names().used_in_rules();
    let named = model.names().iter().filter(move |&(id, name)| {
        is_needed[id] && name.number.is_none() && name.predefined.is_none() && model.name_in_code(id).is_some()
    });
    named.map(|(id, _)| id)
}

fn never_scanned(model: &Model) -> Option<Finding> {
    let scanner = model.sources().scanner()?;
    if needed(model).all(|id| is_in_scanner(model, id)) || has_open_scanner(model) {
        return None;
    }
    let tokens = unnamed(model, needed(model));
    let home = model.names()[*tokens.first()?].home?;
    let scanner = scanner.path().file_name()?.to_string_lossy().into_owned();
    Some(Problem::NeverScanned { tokens, scanner }.at(home))
}

/// Those of `tokens` that no code names. What is kept from one edit to the next is asked first.
fn unnamed(model: &Model, tokens: impl Iterator<Item = NameId>) -> Vec<NameId> {
    not_in_own_code(model, tokens.filter(|&id| !is_in_scanner(model, id) && !is_next_door(model, id)))
}

fn identifiers(model: &Model, token: NameId) -> impl Iterator<Item = String> {
    model.name_in_code(token).into_iter().flat_map(|name| forms(model.token_prefix(), name))
}

fn is_in_scanner(model: &Model, token: NameId) -> bool {
    model.sources().scanner().is_some_and(|scanner| identifiers(model, token).any(|it| scanner.flex().names(&it)))
}

fn is_next_door(model: &Model, token: NameId) -> bool {
    let (neighbours, scanner) =
        (&model.sources().companions().neighbours, model.sources().scanner().map(|it| it.path()));
    neighbours.as_ref().is_some_and(|neighbours| identifiers(model, token).any(|it| neighbours.name(&it, scanner)))
}

fn not_in_own_code(model: &Model, tokens: impl Iterator<Item = NameId>) -> Vec<NameId> {
    let identifiers = |id: NameId| model.name_in_code(id).map(|name| model.identifiers_of(name)).unwrap_or_default();
    let tokens: Vec<(NameId, Vec<String>)> = tokens.map(|id| (id, identifiers(id))).collect();
    let named = model.named_in_own_code(tokens.iter().flat_map(|(_, all)| all).map(|it| unqualified(it)));
    tokens.iter().filter(|(_, all)| !all.iter().any(|it| named.contains(unqualified(it)))).map(|&(id, _)| id).collect()
}

fn unqualified(identifier: &str) -> &str {
    identifier.rsplit(':').next().unwrap_or(identifier)
}
