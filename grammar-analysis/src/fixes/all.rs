//! Applies safe fixes until none is left.
//!
//! Each fix is found and checked on the text that the one before has made, and leaves fewer conflicts. A cause that
//! had no safe fix is passed over, until a whole search of the last text confirms that none is left.

use grammar_core::remedy::Remedies;
use grammar_core::search::{Cause, Limits};
use grammar_core::{Cancel, Stop};

use super::conflicts::offers;
use super::fix::Fix;
use crate::problem::Problem;
use crate::{Analysis, checks};

pub struct Mended {
    /// `None` if nothing was applied.
    pub analysis: Option<Analysis>,
    pub titles: Vec<String>,
}

/// Each search has a budget of the size of `limits`. Fails only if cancelled, or if there is no table.
pub fn mend_all(first: &Analysis, limits: Limits, cancel: &Cancel) -> Result<Mended, Stop> {
    let (mut mended, mut promising) = (Mended { analysis: None, titles: Vec::new() }, Vec::new());
    // A fix is proved for the grammar as it is read, which is then not the one that was meant.
    if checks::without_automaton(first).iter().any(|it| matches!(it.problem, Problem::Misread(_))) {
        return Ok(mended);
    }
    loop {
        let analysis = mended.analysis.as_ref().unwrap_or(first);
        let fix = next_fix(analysis, &mut promising, limits, cancel)?;
        let Some((next, fix)) = fix.and_then(|fix| Some((analysis.after(&fix.edits)?, fix))) else { return Ok(mended) };
        mended.analysis = Some(next);
        mended.titles.push(fix.title);
    }
}

/// `promising` are the causes for which the last whole search had a safe remedy, by their spelling.
fn next_fix(
    analysis: &Analysis,
    promising: &mut Vec<[String; 2]>,
    limits: Limits,
    cancel: &Cancel,
) -> Result<Option<Fix>, Stop> {
    let explanations = analysis.explainer().explain(limits, cancel, &mut |_, _| {})?;
    let spelled = |cause: &Cause| [cause.reduction, cause.rival].map(|it| analysis.model().spell_production(it));
    while let Some(wanted) = promising.pop() {
        let found = Vec::from_iter(explanations.causes.iter().position(|it| spelled(it) == wanted));
        if let Some(fix) =
            safe_fix(analysis, &analysis.remedies_of(&explanations, &found, &limits.budget(cancel))?, cancel)?
        {
            return Ok(Some(fix));
        }
    }
    let searched = analysis.remedies(&explanations, limits, cancel, &mut |_, _| {})?;
    let safe = searched.groups.iter().rev().filter(|group| group.proposals.iter().any(|it| it.is_safe));
    promising.extend(safe.map(|group| spelled(&explanations.causes[group.causes[0]])));
    safe_fix(analysis, &searched, cancel)
}

fn safe_fix(analysis: &Analysis, searched: &Remedies, cancel: &Cancel) -> Result<Option<Fix>, Stop> {
    for (number, group) in searched.groups.iter().enumerate() {
        if group.proposals.iter().any(|it| it.is_safe)
            && let Some(safe) = offers(analysis, searched, number, cancel)?.remedies.into_iter().find(|it| it.is_safe)
        {
            return Ok(Some(safe.fix));
        }
    }
    Ok(None)
}
