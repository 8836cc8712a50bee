//! The causes of the conflicts under a cursor, and their remedies.

use std::collections::BTreeSet;
use std::sync::Arc;

use grammar_analysis::fixes;
use grammar_analysis::fixes::Offers;
use grammar_core::Stop;
use grammar_core::remedy::Remedies;
use grammar_core::search::{Explanations, Limits};
use grammar_syntax::TextRange;

use super::Context;

/// An alternative can have hundreds of causes, and each remedy is checked by building its table.
const MAX_GROUPS: usize = 4;
const REMEDY_SECONDS: f64 = 3.0;

/// Their places in `explanations`.
pub(super) fn causes_in(context: &Context<'_>, explanations: &Explanations, range: TextRange) -> Vec<usize> {
    let model = context.analysis().model();
    let is_here = |&index: &usize| {
        let origin = model.origin(explanations.causes[index].reduction);
        model.is_whole() && origin.file == context.id && origin.range.intersect(range).is_some()
    };
    (0..explanations.causes.len()).filter(is_here).collect()
}

/// What the searches have found, or else the causes that a short one finds.
pub(super) fn searched(context: &Context<'_>) -> Result<Arc<Remedies>, Stop> {
    let briefly =
        || Ok(Arc::new(Remedies::new(context.analysis().explainer().explain_briefly(context.cancel)?, Vec::new())));
    context.analysis().searched().map_or_else(briefly, Ok)
}

/// For each group of `causes`, the first of them that is in it, and its offers.
pub(super) fn offers(
    context: &Context<'_>,
    searched: &Arc<Remedies>,
    causes: &[usize],
) -> Result<Vec<(usize, Offers)>, Stop> {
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
