//! The effect of an edit for programs.

use grammar_analysis::Span;
use grammar_analysis::diff::{Diff, Effect, InputChange};
use grammar_analysis::problem::{Finding, Reading};
use grammar_analysis::wording::changes;
use grammar_core::compare::{Difference, Side};
use serde_json::{Value, json};

use super::listing::Namer;
use crate::show::with_place;

pub(crate) fn whole(diff: &Diff<'_>, effect: &Effect<'_>, name_of: Namer<'_>) -> Value {
    let located = |mut entry: Value, side: Side, span: Span| {
        let file = diff.analysis(side).sources().file(span.file);
        entry["path"] = name_of(side, file).into();
        with_place(entry, file.lines(), span.range)
    };
    let conflicts = |side: Side, findings: &[Finding]| -> Value {
        findings.iter().filter_map(|it| Some(located(of_conflicts(diff, side, it)?, side, it.span))).collect()
    };
    let inputs = |difference: Difference| -> Value {
        effect.inputs.iter().filter(|it| it.told.difference == difference).map(|it| json!(it.tokens)).collect()
    };
    json!({
        "same": effect.is_same,
        "conflicts": {"added": conflicts(Side::New, &effect.added), "removed": conflicts(Side::Old, &effect.removed)},
        "lost": inputs(Difference::Lost),
        "gained": inputs(Difference::Gained),
        "regrouped": inputs(Difference::Regrouped),
        "states": effect.summaries.map(|it| it.states),
        "examples": effect.inputs.iter().map(|it| located(of_input(it), Side::New, it.span)).collect::<Value>(),
        "renamed_tokens": effect.renamed_tokens,
        "notes": changes::verdicts(effect),
    })
}

fn of_conflicts(diff: &Diff<'_>, side: Side, finding: &Finding) -> Option<Value> {
    let (model, conflicts) = (diff.analysis(side).model(), finding.problem.conflicts()?);
    Some(json!({
        "kind": finding.problem.code().name(),
        "tokens": model.spell_tokens(conflicts.tokens.iter().copied()),
        "count": conflicts.count,
    }))
}

fn of_input(change: &InputChange<'_>) -> Value {
    let told = &change.told;
    let [before, after] =
        told.readings.each_ref().map(|it| if let Reading::Groups(grouping) = it { Some(grouping) } else { None });
    json!({
        "kind": match told.difference {
            Difference::Lost => "lost",
            Difference::Gained => "gained",
            _ => "regrouped",
        },
        "tokens": change.tokens,
        "input": told.input,
        "start": told.start,
        "deleted": told.is_deleted,
        "reason": changes::reason(&told.reason),
        "before": before,
        "after": after,
    })
}
