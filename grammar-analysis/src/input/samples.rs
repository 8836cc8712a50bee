//! Checks `%accept` and `%reject`.

use std::ops::Range;

use grammar_core::run::Parser;
use grammar_core::{Budget, Stop};
use grammar_syntax::{TextRange, TextSize, literal};

use super::attempt::{Attempt, Parsers, Request, Strategy};
use super::real_text::attempt;
use crate::model::Sample;
use crate::problem::{Finding, Problem};
use crate::{Analysis, Sources, Span};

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
                let span = inside(analysis.sources(), sample, tried.scanned.range(step.index));
                Problem::SampleAmbiguous { token: step.token, production }.at(span)
            })
        }
    };
    Ok(SampleOutcome { attempt: tried, passes: accepted == sample.must_parse, finding })
}

fn rejection(sources: &Sources, sample: &Sample, tried: &Attempt) -> Finding {
    let Some(error) = tried.errors.first() else { return Problem::SampleOfBarrenRule.at(sample.literal) };
    Problem::SampleRejected { error: Box::new(error.clone()), loss: tried.loss }.at(inside(
        sources,
        sample,
        error.range.clone(),
    ))
}

/// A range of the sample's text, as it is written between the quotes. An empty one takes the next character.
fn inside(sources: &Sources, sample: &Sample, range: Range<usize>) -> Span {
    let written = sources.text(sample.literal);
    let [start, end] = [range.start, range.end].map(|offset| literal::written_offset(written, offset));
    let end = if start == end { end + written[end..].chars().next().map_or(0, char::len_utf8) } else { end };
    let range = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
    Span { range: range + sample.literal.range.start(), ..sample.literal }
}
