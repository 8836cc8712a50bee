//! The causes of the conflicts under a cursor, and their remedies.

use std::collections::BTreeSet;
use std::sync::Arc;

use grammar_analysis::fixes::Offers;
use grammar_analysis::{Span, fixes};
use grammar_core::remedy::Remedies;
use grammar_core::search::{Explanations, Limits};
use grammar_core::{Budget, Stop};
use grammar_syntax::TextRange;

use super::Context;

/// An alternative can have hundreds of causes, and each remedy is checked by building its table.
const MAX_GROUPS: usize = 4;
const REMEDY_SECONDS: f64 = 3.0;

/// Those whose reduction is in `range`, and those of new conflicts that are reported there. Each is given by its
/// place in `explanations`, with the place of its diagnostic.
pub(super) fn causes_in(context: &Context<'_>, explanations: &Explanations, range: TextRange) -> Vec<(usize, Span)> {
    let (model, causes) = (context.analysis().model(), &explanations.causes);
    if !model.is_whole() || causes.is_empty() {
        return Vec::new();
    }
    let (baseline, budget) = (context.snapshot.known_baseline(&context.project), Budget::new(context.cancel));
    let baseline = baseline.filter(|it| !it.has_text_of(context.project.sources()));
    let new = baseline.and_then(|it| it.diff(context.analysis(), &budget).ok()?.places_of_causes(causes, &budget).ok());
    let at_reductions = causes.iter().map(|cause| model.origin(cause.reduction)).enumerate();
    let (mut found, mut seen) = (new.unwrap_or_default(), BTreeSet::new());
    // Of those at the edit, the ones that it is a party to come first.
    found.sort_by_key(|&(cause, span)| !span.contains(model.origin(causes[cause].reduction)));
    found.extend(at_reductions);
    found.retain(|&(cause, span)| context.touches(span, range) && seen.insert(cause));
    found
}

/// What the searches have found, or else the causes that a short one finds.
pub(super) fn searched(context: &Context<'_>) -> Result<Arc<Remedies>, Stop> {
    let briefly =
        || Ok(Arc::new(Remedies::new(context.analysis().explainer().explain_briefly(context.cancel)?, Vec::new())));
    context.analysis().searched().map_or_else(briefly, Ok)
}

/// As many of the first `causes` as [`offers`] looks at.
pub(super) fn with_offers<'c>(searched: &Remedies, causes: &'c [(usize, Span)]) -> &'c [(usize, Span)] {
    let mut groups = BTreeSet::new();
    let is_past =
        |&(cause, _): &(usize, Span)| groups.insert(searched.group_of(cause).ok_or(cause)) && groups.len() > MAX_GROUPS;
    &causes[..causes.iter().position(is_past).unwrap_or(causes.len())]
}

/// For each group of `causes`, the first of them that is in it, and its offers.
pub(super) fn offers(
    context: &Context<'_>,
    searched: &Arc<Remedies>,
    causes: &[(usize, Span)],
) -> Result<Vec<(usize, Offers)>, Stop> {
    let causes: Vec<usize> = causes.iter().map(|&(cause, _)| cause).collect();
    let (analysis, mut searched) = (context.analysis(), searched.clone());
    if searched.groups.is_empty() {
        let budget = Limits::default().with_seconds(REMEDY_SECONDS).budget(context.cancel);
        searched =
            Arc::new(analysis.remedies_of(&searched.explanations, &causes[..causes.len().min(MAX_GROUPS)], &budget)?);
    }
    let mut seen = BTreeSet::new();
    let firsts =
        causes.iter().filter_map(|&cause| Some((cause, searched.group_of(cause).filter(|&it| seen.insert(it))?)));
    firsts
        .take(MAX_GROUPS)
        .map(|(cause, group)| Ok((cause, fixes::offers(analysis, &searched, group, context.cancel)?.for_cause(cause))))
        .collect()
}
