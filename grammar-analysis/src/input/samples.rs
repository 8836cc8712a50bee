//! Checks `%accept` and `%reject`.

use grammar_core::run::Parser;
use grammar_core::{Budget, Stop};

use super::attempt::{Attempt, Parsers, Request, Strategy};
use super::grouping::{regrouping, token_across_group};
use super::real_text::attempt;
use crate::model::Sample;
use crate::problem::{Finding, Problem};
use crate::{Analysis, Sources};

/// For saying more of a sample than whether it passes.
const DETAIL_STEPS: u64 = 10_000_000;

pub struct SampleOutcome {
    pub attempt: Attempt,
    pub passes: bool,
    pub finding: Option<Finding>,
}

pub fn check_sample(analysis: &Analysis, sample: &Sample, budget: &Budget) -> Result<SampleOutcome, Stop> {
    let derived = analysis.derived().starting_at(sample.start);
    let table = derived.table(budget)?;
    let request = Request { start: sample.start, strategy: Strategy::None, parsers: Parsers::Lr, traces: false };
    let tried = attempt(analysis, &sample.text, request, budget)?;
    let Some(accepted) = tried.accepted else {
        return Ok(SampleOutcome {
            attempt: tried,
            passes: false,
            finding: Some(Problem::SampleUndecided.at(sample.literal)),
        });
    };
    let misgrouped =
        token_across_group(sample, &tried.scanned).or_else(|| regrouping(analysis.model(), sample, &tried));
    if misgrouped.is_some() {
        return Ok(SampleOutcome { attempt: tried, passes: false, finding: misgrouped });
    }
    let finding = match (sample.must_parse, accepted) {
        (false, false) => None,
        (false, true) => Some(Problem::SampleAccepted.at(sample.literal)),
        (true, false) => {
            let request = Request { parsers: Parsers::Both, ..request };
            let both = budget.within(DETAIL_STEPS, |budget| attempt(analysis, &sample.text, request, budget))?;
            Some(rejection(analysis.sources(), sample, both.as_ref().unwrap_or(&tried)))
        }
        (true, true) => {
            let parser = table
                .map(|table| Parser::new(derived.grammar(), table, sample.start, &analysis.model().lexicon.fallbacks));
            let step = budget.within(DETAIL_STEPS, |budget| {
                parser.map_or(Ok(None), |it| it.arbitrary_step(&tried.scanned.tokens, budget))
            })?;
            step.flatten().map(|(step, production)| {
                let span = sample.span_of(analysis.sources(), tried.scanned.range(step.index));
                Problem::SampleAmbiguous { token: step.token, production }.at(span)
            })
        }
    };
    Ok(SampleOutcome { attempt: tried, passes: accepted == sample.must_parse, finding })
}

fn rejection(sources: &Sources, sample: &Sample, tried: &Attempt) -> Finding {
    let Some(error) = tried.errors.first() else { return Problem::SampleOfBarrenRule.at(sample.literal) };
    Problem::SampleRejected { error: Box::new(error.clone()), loss: tried.loss }
        .at(sample.span_of(sources, error.range.clone()))
}

/// Whether each wanted sample that passes in `old` does so in `new`, which is an edited copy with the same samples.
pub(crate) fn keeps_samples(
    (old, new): (&Analysis, &Analysis),
    is_wanted: impl Fn(&Sample) -> bool,
    budget: &Budget,
) -> Result<bool, Stop> {
    for (before, after) in old.model().samples().iter().zip(new.model().samples()).filter(|it| is_wanted(it.0)) {
        if check_sample(old, before, budget)?.passes && !check_sample(new, after, budget)?.passes {
            return Ok(false);
        }
    }
    Ok(true)
}
