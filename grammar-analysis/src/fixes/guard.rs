//! What no refactoring may change, checked on the edited text.

use grammar_core::{Budget, Cancel};

use crate::checks::values::brings_error;
use crate::input::keeps_samples;
use crate::model::Model;
use crate::rewrite::reshaping::Hindrance;
use crate::{Analysis, TextEdit};

/// A refactoring whose check takes longer is not offered. It is about a second.
pub(super) const CHECK_STEPS: u64 = 150_000_000;

/// The grammar after `edits`, if it has no new error, the same start symbols, and the groupings that samples pin.
pub(super) fn refactored(old: &Analysis, edits: &[TextEdit], cancel: &Cancel) -> Result<Analysis, Hindrance> {
    let new = old.after(edits).filter(|new| !brings_error(old.model(), new.model())).ok_or(Hindrance::Unchecked)?;
    if !keeps_starts(old.model(), new.model()) {
        return Err(Hindrance::Start);
    }
    match keeps_samples((old, &new), |it| !it.groups.is_empty(), &Budget::with_steps(cancel, CHECK_STEPS)) {
        Ok(true) => Ok(new),
        Ok(false) => Err(Hindrance::PinnedSample),
        Err(_) => Err(Hindrance::Unchecked),
    }
}

/// Without `%start` the first rule is the start, so removing a definition can change the language.
pub(super) fn keeps_starts(old: &Model, new: &Model) -> bool {
    fn starts(model: &Model) -> impl Iterator<Item = &str> {
        model.directives.starts.iter().map(|&(name, _)| model.names()[name].declared_spelling(model.sources()))
    }
    starts(old).eq(starts(new))
}
