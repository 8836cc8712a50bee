//! The notations of specifications: BNF, EBNF, ABNF, Python's and ANTLR's.
//!
//! These say more than a `.lr` rule can, with sets of characters, counts, exceptions and prose, and most do not say
//! where a token ends. So `read` keeps a text as it stands, in a `Spec`, and `lower` makes tokens and rules of that.

mod characters;
mod expr;
mod lower;
mod read;
mod rules;

pub(super) use read::{recognise, recognise_by_heading};

use super::{Entry, Notation, Refusal, Scanning, Setting};

pub(super) fn entries(notation: Notation, text: &str, setting: Setting<'_>) -> Result<Vec<Entry>, Refusal> {
    let mut spec = read::spec(notation, text, setting.include)?;
    if setting.scanning == Scanning::Characters {
        spec.level = rules::Level::Characters;
    }
    lower::entries(spec, setting.declared)
}
