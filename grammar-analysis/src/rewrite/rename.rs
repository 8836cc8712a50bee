//! Renames a symbol or a label, with the `$name` references to it, and a token also in code.

use grammar_syntax::ast::{Reference, Target};
use grammar_syntax::{Local, TextSize};

use crate::flex::forms;
use crate::host::is_identifier;
use crate::model::Model;
use crate::model::actions::each_action;
use crate::names::{NameId, NameKind};
use crate::notation::{Host, Tokens};
use crate::{Analysis, FileId, Placed, Span, TextEdit, Written};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Renamed {
    Name(NameId),
    /// The name in `symbol[name]`.
    Label(Span),
}

pub enum RenameRefusal {
    NoName,
    Literal,
    Predefined(String),
    Invalid(String),
    /// The first letter of a name tells tokens from rules.
    WrongCase,
    Taken(String),
    /// The new name would mean a label or a parameter somewhere.
    Captured(String),
    /// A macro of the scanner may put the old name together.
    Pasted(String),
    /// Code in a language that we do not read may use the old name.
    InOpaqueCode(String),
}

/// What a rename at a cursor would change, and the text under the cursor.
pub fn renamed_at(model: &Model, file: FileId, offset: TextSize) -> Result<(Renamed, Span), RenameRefusal> {
    let (sources, names) = (model.sources(), model.names());
    let at = sources.item_at(file, offset).ok_or(RenameRefusal::NoName)?;
    let holds = |range: Local| at.item.range(range).contains_inclusive(offset);
    let mut label = at.item.rule().and_then(|rule| rule.label).filter(|&label| holds(label));
    if let Some(written) = Written::at(sources, file, offset) {
        written.alternative().walk(&mut |part| label = label.or(part.label.filter(|&label| holds(label))));
    }
    let mut referring = None;
    named_references(at, &mut |reference, giver| {
        referring = referring.or(holds(reference.range).then_some((giver, reference.key)))
    });
    let symbol = names.at(file, offset).map(|occurrence| (occurrence.span, occurrence.span));
    let found = referring.or(label.map(|label| (label, label))).map(|(giver, under)| (at.span(giver), at.span(under)));
    let (giver, under) = match found.or(symbol) {
        Some(found) => found,
        None => {
            let (name, under) = model.token_in_code_at(file, offset).ok_or(RenameRefusal::NoName)?;
            return Ok((Renamed::Name(name), under));
        }
    };
    match names.spelled_at(giver) {
        None if at.notation.conventions.host == Host::Opaque => {
            Err(RenameRefusal::InOpaqueCode(sources.text(giver).to_owned()))
        }
        None => Ok((Renamed::Label(giver), under)),
        Some(_) if sources.text(giver).starts_with(['"', '\'']) => Err(RenameRefusal::Literal),
        Some(name) if names[name].predefined.is_some() && names[name].home.is_none() => {
            Err(RenameRefusal::Predefined(sources.text(giver).to_owned()))
        }
        Some(name) => Ok((Renamed::Name(name), under)),
    }
}

/// Visits each `$name` of a rule with the label or symbol that gives that name.
fn named_references(at: Placed<'_>, visit: &mut impl FnMut(&Reference, Local)) {
    let Some(rule) = at.item.rule() else { return };
    for alternative in &rule.alternatives {
        each_action(at.item, rule, alternative, &mut |action| {
            for reference in action.references.iter().filter(|reference| reference.target == Target::Name) {
                let giver = action.resolve(reference).ok().and_then(|it| action.giver(it, at.text(reference.key)));
                giver.into_iter().for_each(|giver| visit(reference, giver));
            }
        });
    }
}

pub fn rename(analysis: &Analysis, renamed: Renamed, new: &str) -> Result<Vec<TextEdit>, RenameRefusal> {
    let (sources, names) = (analysis.sources(), analysis.model().names());
    let spans: Vec<Span> = match renamed {
        Renamed::Label(span) => vec![span],
        Renamed::Name(name) => {
            let is_local = |kind: NameKind| kind == NameKind::Parameter;
            let taken = names.iter().find(|&(other, it)| {
                other != name
                    && !is_local(it.kind)
                    && it.kind != NameKind::Undefined
                    && it.declared_spelling(sources) == new
            });
            if taken.is_some() && !is_local(names[name].kind) {
                return Err(RenameRefusal::Taken(new.to_owned()));
            }
            names
                .occurrences_of(name)
                .map(|it| it.span)
                .filter(|&span| !sources.text(span).starts_with(['"', '\'']))
                .collect()
        }
    };
    if spans.iter().any(|span| !(sources.file(span.file).notation().is_name)(new)) {
        return Err(RenameRefusal::Invalid(new.to_owned()));
    }
    if let Renamed::Name(name) = renamed
        && sources.file(FileId::ROOT).notation().conventions.tokens == Tokens::Capitalised
        && names[name].kind != NameKind::Undefined
        && new.starts_with(char::is_uppercase) != (names[name].kind == NameKind::Token)
    {
        return Err(RenameRefusal::WrongCase);
    }
    let mut edits: Vec<TextEdit> = spans.iter().map(|&span| TextEdit::replace(span, new)).collect();
    let mut items: Vec<Placed<'_>> =
        spans.iter().filter_map(|span| sources.item_at(span.file, span.range.start())).collect();
    items.dedup_by(|one, other| one.item.is_shared_with(other.item));
    let needs_brackets = !new.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    for at in items {
        named_references(at, &mut |reference, giver| {
            if spans.binary_search_by_key(&at.span(giver).key(), |span| span.key()).is_ok() {
                let text = if needs_brackets && !at.text(reference.range).ends_with(']') {
                    format!("[{new}]")
                } else {
                    new.to_owned()
                };
                edits.push(TextEdit::replace(at.span(reference.key), text));
            }
        });
    }
    if let Renamed::Name(name) = renamed {
        edits.extend(edits_in_code(analysis.model(), name, new)?);
    }
    // An undefined name may be renamed to the one that was meant, which does change the grammar.
    let is_undefined = matches!(renamed, Renamed::Name(name) if names[name].kind == NameKind::Undefined);
    let is_harmless = |after: &Analysis| {
        is_undefined
            || !analysis.model().is_whole()
            || (after.model().is_whole() && after.grammar() == analysis.grammar())
    };
    analysis.after(&edits).filter(is_harmless).ok_or_else(|| RenameRefusal::Captured(new.to_owned()))?;
    Ok(edits)
}

fn edits_in_code(model: &Model, name: NameId, new: &str) -> Result<Vec<TextEdit>, RenameRefusal> {
    let Some(old) = model.name_in_code(name).filter(|&old| old != new) else { return Ok(Vec::new()) };
    let conventions = &model.sources().file(FileId::ROOT).notation().conventions;
    if conventions.host == Host::Opaque && conventions.tokens != Tokens::OnlyDeclared && model.may_be_in_own_code(old) {
        return Err(RenameRefusal::InOpaqueCode(old.to_owned()));
    }
    let (scanner, prefix, uses) = (model.sources().scanner(), model.token_prefix(), model.code_uses(name));
    if scanner.is_some_and(|scanner| forms(prefix, old).iter().any(|it| scanner.flex().pastes(it))) {
        return Err(RenameRefusal::Pasted(old.to_owned()));
    } else if !uses.is_empty() && !is_identifier(new) {
        return Err(RenameRefusal::Invalid(new.to_owned()));
    } else if !uses.is_empty() && model.code_has(&format!("{prefix}{new}")) {
        return Err(RenameRefusal::Taken(new.to_owned()));
    }
    Ok(uses.into_iter().map(|it| TextEdit::replace(it.span, new)).collect())
}
