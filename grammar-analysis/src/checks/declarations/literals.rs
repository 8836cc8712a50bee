//! The numbers and characters that Bison cannot make the code of a token.

use grammar_syntax::{TokenKind, literal};
use rustc_hash::FxHashMap;

use super::file::{File, Report};
use super::settings::Settings;
use crate::Span;
use crate::names::Role;
use crate::problem::DeclarationFault;

/// Bison keeps numbers in a C `int`.
const MAX_NUMBER: u32 = i32::MAX as u32;

pub(super) fn check(file: &File<'_>, settings: &Settings<'_>, report: &mut Report<'_>) {
    let numbered = check_numbers(file, report);
    let (sources, names) = (file.model.sources(), file.model.names());
    for span in names.iter().flat_map(|(_, name)| [name.home, name.alias]).flatten() {
        let text = sources.text(span);
        if has_wide_escape(text) {
            report.add(span, DeclarationFault::WideEscape);
        } else if let Some(code) = character_code(text)
            && let Some(&other) = numbered.get(&code)
        {
            report.add(span, DeclarationFault::CodeTaken { code, other });
        }
    }
    if let Some(raw) = settings.enabled("api.token.raw") {
        for it in names.occurrences().iter().filter(|it| it.role != Role::Alias) {
            if sources.text(it.span).starts_with('\'') {
                report.add(it.span, DeclarationFault::RawCharacter { raw: raw.span });
            }
        }
    }
}

/// Returns the first name that each number is given to.
fn check_numbers(file: &File<'_>, report: &mut Report<'_>) -> FxHashMap<u32, Span> {
    let mut numbered = FxHashMap::default();
    for declared in &file.declarations {
        let at = declared.at;
        for count in declared.declaration.arguments.iter().filter(|it| it.kind == TokenKind::Number) {
            if literal::number(at.text(count.range)).is_some_and(|number| number > MAX_NUMBER) {
                report.add(at.span(count.range), DeclarationFault::NumberTooLarge);
            }
        }
        for entry in &declared.declaration.entries {
            let Some(written) = entry.number else { continue };
            let Some(number) = literal::number(at.text(written)) else { continue };
            let (spelling, span) = (at.text(entry.symbol.range), at.span(written));
            if number >= MAX_NUMBER {
                report.add(span, DeclarationFault::NumberTooLarge);
            } else if let Some(code) = character_code(spelling) {
                if code != number {
                    report.add(span, DeclarationFault::RenumberedCharacter { code });
                }
            } else {
                // Lowering finds the other clashes, but takes all names with 0 for the end of the input.
                let other = *numbered.entry(number).or_insert(at.span(entry.symbol.range));
                if number == 0 && file.model.sources().text(other) != spelling {
                    report.add(span, DeclarationFault::CodeTaken { code: 0, other });
                }
            }
        }
    }
    numbered
}

fn character_code(spelling: &str) -> Option<u32> {
    let value = literal::unquote(spelling.starts_with('\'').then_some(spelling)?)?;
    let mut characters = value.chars();
    characters.next().filter(|_| characters.next().is_none()).map(u32::from)
}

/// Whether an escape in a literal stands for more than a byte.
fn has_wide_escape(spelling: &str) -> bool {
    let wide_count = |text: &str| text.chars().filter(|&it| it > '\u{ff}').count();
    spelling.contains('\\') && literal::unquote(spelling).is_some_and(|value| wide_count(&value) > wide_count(spelling))
}
