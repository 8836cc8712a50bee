//! One reader for each notation, and the means to tell them apart.

mod abnf;
mod antlr;
mod bnf;
mod iso;
mod iso_literals;
mod prose;
mod python;
mod shared;
mod w3c;

use self::iso::Dialect;
use super::rules::Spec;
use crate::import::{Entry, Includer, Notation, Note, Refusal};

/// For the notations that show themselves whatever else the text holds.
pub(in crate::import) fn recognise_by_heading(text: &str) -> Option<Notation> {
    antlr::starts_like_it(text).then_some(Notation::Antlr)
}

pub(in crate::import) fn recognise(text: &str) -> Option<Notation> {
    if bnf::starts_like_it(text) {
        Some(Notation::Bnf)
    } else if w3c::starts_like_it(text) || is_iso(text) {
        Some(Notation::Ebnf)
    } else if abnf::looks_like_it(text) {
        Some(Notation::Abnf)
    } else if iso::starts_like_it(text) {
        Some(Notation::Ebnf)
    } else {
        python::looks_like_it(text).then_some(Notation::Python)
    }
}

/// Rules without terminators are ABNF's too.
fn is_iso(text: &str) -> bool {
    iso::read_terminated(text, Dialect::Unknown).is_ok()
        || (iso::read_unterminated(text, Dialect::Unknown).is_ok() && !abnf::is_unmistakable(text))
}

pub(super) fn spec(notation: Notation, text: &str, include: Includer<'_>) -> Result<Spec, Refusal> {
    match notation {
        Notation::Abnf => abnf::read(text),
        Notation::Antlr => antlr::read(text, include),
        Notation::Python => python::read(text),
        Notation::W3c => w3c::read(text, true),
        Notation::Iso => iso::read(text, Dialect::Iso),
        Notation::Go => iso::read(text, Dialect::Go),
        Notation::PlainBnf => bnf::read(text, Some(bnf::Style::Plain)),
        Notation::ExtendedBnf => bnf::read(text, Some(bnf::Style::Extended)),
        Notation::Sql => bnf::read(text, Some(bnf::Style::Sql)),
        Notation::Ebnf if bnf::starts_like_it(text) => bnf::read_extended(text),
        Notation::Ebnf if w3c::starts_like_it(text) => {
            w3c::read(text, false).or_else(|refusal| as_manual(text, refusal))
        }
        Notation::Ebnf => iso::read(text, Dialect::Unknown).map(|spec| noting_abnf(text, spec)),
        _ => bnf::read(text, None),
    }
}

fn noting_abnf(text: &str, mut spec: Spec) -> Spec {
    if !text.lines().any(|line| line.trim_end().ends_with(';')) && abnf::read(text).is_ok() {
        let message =
            "this is read as EBNF; with `--from abnf`, strings match in either case and no white space is passed over";
        spec.head.push(Entry::Note(Note::new(None, spec.rules.first().map_or(1, |rule| rule.line), message)));
    }
    spec
}

/// Beside `::=`, brackets hold a set of characters for the W3C, and an optional part in language manuals.
fn as_manual(text: &str, refusal: Refusal) -> Result<Spec, Refusal> {
    // There it would start a comment.
    if text.contains("#x") {
        return Err(refusal);
    }
    let line = refusal.line;
    let mut spec = python::read(text).map_err(|other| if other.line > line { other } else { refusal })?;
    let message = "this is read as a language manual's EBNF, where `[ ]` is optional; `--from w3c` makes it a set";
    spec.head.push(Entry::Note(Note::new(None, line, message)));
    Ok(spec)
}
