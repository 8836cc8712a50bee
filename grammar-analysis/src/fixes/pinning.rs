//! Writes into a sample how the parser groups it now.

use grammar_core::Budget;

use super::fix::Fix;
use crate::input::{check_sample, pinned};
use crate::wording::titles;
use crate::{Analysis, Span, TextEdit};

/// For the `%accept` at `selection`.
pub fn pin_grouping(analysis: &Analysis, selection: Span, budget: &Budget) -> Option<Fix> {
    let (model, sources) = (analysis.model(), analysis.sources());
    let at = sources.item_at(selection.file, selection.range.start())?;
    let declaration = at.span(at.item.content());
    declaration.range.intersect(selection.range)?;
    let index = model.samples().iter().position(|it| it.must_parse && declaration.contains(it.literal))?;
    let sample = Some(&model.samples()[index]).filter(|it| !it.has_comment(sources))?;
    let text = pinned(model, sample, &check_sample(analysis, sample, budget).ok()?.attempt)?;

    let edits = vec![TextEdit::replace(sample.literal, text)];
    let edited = analysis.after(&edits)?;
    let new = edited.model().samples().get(index)?;
    let outcomes =
        [(analysis, sample), (&edited, new)].map(|(it, own)| check_sample(it, own, budget).is_ok_and(|it| it.passes));
    let says_more = !outcomes[0] || new.groups.len() > sample.groups.len();
    (outcomes[1] && says_more).then(|| Fix { title: titles::PIN_GROUPING.to_owned(), edits })
}
