//! Checks `%accept` and `%reject`.

use std::ops::Range;

use grammar_core::run::Parser;
use grammar_core::{Budget, Stop};
use grammar_syntax::{TextRange, TextSize, literal};

use super::attempt::{Attempt, Parsers, Request, Strategy};
use crate::model::Sample;
use crate::{Analysis, Code, Diagnostic, Span};

/// For saying more of a sample than whether it passes.
const STEPS: u64 = 10_000_000;

pub struct Outcome {
    pub attempt: Attempt,
    pub passes: bool,
    pub diagnostic: Option<Diagnostic>,
}

impl Analysis {
    /// Empty for a grammar with errors, whose parser is not the one that its author means.
    pub fn samples(&self) -> &[Sample] {
        if self.model().is_whole() { &self.model().lexicon.samples } else { &[] }
    }

    pub fn check_sample(&self, sample: &Sample, budget: &Budget) -> Result<Outcome, Stop> {
        let derived = self.derived().starting_at(sample.start);
        let table = derived.table(budget)?;
        let request = Request { start: sample.start, strategy: Strategy::None, parsers: Parsers::Lr, traces: false };
        let attempt = self.attempt(&sample.text, request, budget)?;
        let accepted = attempt.accepted == Some(true);
        let diagnostic = match (sample.must_parse, accepted) {
            (false, false) => None,
            (false, true) => Some(Diagnostic::new(
                Code::SampleFailed,
                sample.literal,
                "the parser accepts this sample, which it must reject",
            )),
            (true, false) => {
                let both = budget.within(STEPS, |budget| {
                    self.attempt(&sample.text, Request { parsers: Parsers::Both, ..request }, budget)
                })?;
                Some(self.rejection(sample, both.as_ref().unwrap_or(&attempt)))
            }
            (true, true) => {
                let parser = table.map(|table| Parser::new(derived.grammar(), table, &self.model().lexicon.fallbacks));
                let step = budget.within(STEPS, |budget| {
                    parser.map_or(Ok(None), |it| it.arbitrary_step(&attempt.scanned.tokens, budget))
                })?;
                step.flatten().map(|(step, production)| {
                    let rule = self.model().spell_production(self.grammar(), production);
                    let message = format!(
                        "this sample has two parses: in front of {}, `{rule}` may end or not",
                        self.model().spell(step.token)
                    );
                    Diagnostic::new(
                        Code::SampleAmbiguous,
                        self.inside(sample, attempt.scanned.range(step.index)),
                        message,
                    )
                    .with_related(self.model().origin(production), "the alternative with the conflict")
                })
            }
        };
        Ok(Outcome { attempt, passes: accepted == sample.must_parse, diagnostic })
    }

    fn rejection(&self, sample: &Sample, attempt: &Attempt) -> Diagnostic {
        let Some(error) = attempt.errors.first() else {
            return Diagnostic::new(Code::SampleFailed, sample.literal, "this rule derives no input");
        };
        let mut diagnostic = Diagnostic::new(
            Code::SampleFailed,
            self.inside(sample, error.range.clone()),
            format!("the parser rejects this sample: {}", error.message),
        );
        if let Some(loss) = &attempt.loss {
            diagnostic.message += &format!("\nthe rules allow it, but {}", loss.message);
            diagnostic = loss
                .place
                .into_iter()
                .fold(diagnostic, |it, place| it.with_related(place, "the choice that loses the sample"));
        }
        diagnostic
    }

    /// A range of the sample's text, as it is written between the quotes. An empty one takes the next character.
    fn inside(&self, sample: &Sample, range: Range<usize>) -> Span {
        let written = self.sources().text(sample.literal);
        let [start, end] = [range.start, range.end].map(|offset| literal::written_offset(written, offset));
        let end = if start == end { end + written[end..].chars().next().map_or(0, char::len_utf8) } else { end };
        Span {
            range: TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
                + sample.literal.range.start(),
            ..sample.literal
        }
    }
}
