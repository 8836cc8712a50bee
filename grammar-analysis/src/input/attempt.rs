//! One input, with the verdicts of both parsers.

use std::ops::Range;

use grammar_core::lr::Move;
use grammar_core::run::skeleton::{MAX_ERRORS, Recovery, Remedy};
use grammar_core::run::{Parser, derivation, earley, fragment};
use grammar_core::{Budget, Derivation, Nonterminal, Stop, Token};

use super::scanner::{Scanned, Scanner};
use super::wording;
use crate::{Analysis, Span};

/// For the general parser, and again for finding what lost an input.
const SEARCH_STEPS: u64 = 600_000_000;
const MAX_TRACED_SYMBOLS: usize = 12;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// A local repair, else skipping, else `error` rules, else a fragment.
    #[default]
    Auto,
    None,
    Local,
    Skip,
    Yacc,
    Fragment,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Parsers {
    #[default]
    Both,
    Lr,
    General,
}

#[derive(Clone, Copy, Default)]
pub struct Request {
    pub start: Option<Nonterminal>,
    pub strategy: Strategy,
    pub parsers: Parsers,
    pub traces: bool,
}

pub struct InputError {
    pub range: Range<usize>,
    pub message: String,
    pub expected: Vec<Token>,
    /// What recovery did.
    pub repair: Option<String>,
    /// For a local repair, whether it was the only one.
    pub is_unique: Option<bool>,
}

/// The choice by which the parser lost an input that the rules allow.
pub struct Loss {
    pub range: Range<usize>,
    /// In the grammar.
    pub place: Option<Span>,
    pub message: String,
}

pub struct TraceLine {
    pub state: usize,
    pub stack: String,
    pub next: Token,
    pub action: String,
}

/// A verdict is `None` where its parser was not asked, or ran out of budget.
#[derive(Default)]
pub struct Attempt {
    pub scanned: Scanned,
    pub accepted: Option<bool>,
    pub in_language: Option<bool>,
    pub ambiguous: Option<bool>,
    /// The LR parser's; if that was not asked, the general parser's.
    pub tree: Option<Derivation>,
    /// Two trees, where the input is ambiguous.
    pub parses: Vec<Derivation>,
    pub errors: Vec<InputError>,
    pub loss: Option<Loss>,
    pub trace: Vec<TraceLine>,
    /// Which limits were reached.
    pub notes: Vec<String>,
}

impl Scanned {
    /// For the end of the input, the empty range after the last token.
    pub fn range(&self, index: usize) -> Range<usize> {
        self.ranges.get(index).cloned().unwrap_or_else(|| self.ranges.last().map_or(0..0, |last| last.end..last.end))
    }
}

impl Analysis {
    pub fn attempt(&self, text: &str, request: Request, budget: &Budget) -> Result<Attempt, Stop> {
        let derived = self.derived().starting_at(request.start);
        let mut attempt = Attempt { scanned: Scanner::new(self.model()).scan(text, budget)?, ..Attempt::default() };
        let unmatched = attempt.scanned.unmatched.iter().take(MAX_ERRORS);
        attempt.errors.extend(unmatched.map(|range| wording::unmatched(text, range.clone())));
        let is_scanned = attempt.errors.is_empty();

        let table = (request.parsers != Parsers::General).then(|| derived.table(&budget.fresh()).ok()).flatten();
        let parser = table.flatten().map(|table| {
            Parser::new(derived.grammar(), table, &self.model().lexicon.fallbacks)
                .with_statement_ends(&self.model().lexicon.statement_ends)
        });
        match (&parser, table) {
            (Some(parser), _) => self.run_lr(parser, text, request, &mut attempt, budget)?,
            (None, Some(None)) => attempt.accepted = Some(false),
            (None, _) if request.parsers != Parsers::General => {
                attempt.notes.push("the automaton is past a limit, so the LR parser was not run".to_owned())
            }
            _ => {}
        }
        if request.parsers == Parsers::Lr {
            return Ok(attempt);
        }
        // A table that never had to choose speaks for the rules too.
        if !is_scanned || parser.as_ref().is_some_and(|it| it.table.is_exact() && it.fallbacks.0.is_empty()) {
            (attempt.in_language, attempt.ambiguous) = (Some(attempt.accepted == Some(true)), Some(false));
            return Ok(attempt);
        }
        let tokens = &attempt.scanned.tokens;
        let Some(mut trees) = budget
            .within(SEARCH_STEPS, |budget| earley::parse(&derived, &self.model().lexicon.fallbacks, tokens, budget))?
        else {
            attempt.in_language = attempt.accepted.filter(|&accepted| accepted);
            attempt.notes.push(format!(
                "the general parser ran out of its budget of {} million steps and 512 MB",
                SEARCH_STEPS / 1_000_000
            ));
            return Ok(attempt);
        };
        (attempt.in_language, attempt.ambiguous) = (Some(!trees.is_empty()), Some(trees.len() > 1));
        if let Some(parser) = parser.as_ref().filter(|_| !trees.is_empty() && attempt.accepted == Some(false)) {
            let misstep = budget.within(SEARCH_STEPS, |budget| parser.misstep(tokens, budget))?.flatten();
            attempt.loss = misstep.map(|it| Loss {
                range: attempt.scanned.range(it.index),
                place: self.place_of(&it),
                message: self.describe_misstep(&it),
            });
        }
        if parser.is_none() {
            attempt.tree = trees.first().cloned();
        }
        attempt.parses = trees.split_off(if trees.len() > 1 { 0 } else { trees.len() });
        Ok(attempt)
    }

    fn run_lr(
        &self,
        parser: &Parser<'_>,
        text: &str,
        request: Request,
        attempt: &mut Attempt,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let (scanned, tokens) = (&attempt.scanned, &attempt.scanned.tokens);
        let recovery = match request.strategy {
            Strategy::Auto => Recovery::All,
            Strategy::None | Strategy::Fragment => Recovery::None,
            Strategy::Local => Recovery::Local,
            Strategy::Skip => Recovery::Skip,
            Strategy::Yacc => Recovery::Yacc,
        };
        let mut parsed = parser.recovering(tokens, recovery);
        let may_be_fragment = request.strategy == Strategy::Fragment
            || (request.strategy == Strategy::Auto && parser.statement_ends.is_empty());
        if let Some(start) = parsed
            .errors
            .last()
            .filter(|last| last.remedy == Remedy::None && may_be_fragment)
            .map(|last| last.index + 1)
        {
            let found = budget.within(SEARCH_STEPS, |budget| {
                fragment::errors(parser, tokens, start, MAX_ERRORS - parsed.errors.len(), budget)
            })?;
            attempt
                .notes
                .extend(found.is_none().then(|| "parsing the rest as a fragment ran out of its budget".to_owned()));
            parsed.errors.extend(found.into_iter().flatten());
        }
        attempt.accepted = Some(parsed.errors.is_empty() && attempt.errors.is_empty());
        attempt.tree = parsed.tree.filter(|_| attempt.accepted == Some(true)).map(|tree| derivation(&tree));

        // An error right after text that was passed over is most likely about that text.
        let follows_unmatched = |index: usize| {
            let gap = index.checked_sub(1).map_or(0, |before| scanned.range(before).end)
                ..scanned.ranges.get(index).map_or(text.len(), |it| it.start);
            scanned
                .unmatched
                .get(scanned.unmatched.partition_point(|run| run.start < gap.start))
                .is_some_and(|run| run.end <= gap.end)
        };
        attempt.errors.extend(
            parsed
                .errors
                .iter()
                .filter(|error| !follows_unmatched(error.index))
                .map(|error| self.input_error(text, scanned, error)),
        );
        attempt.errors.sort_by_key(|error| error.range.start);
        if attempt.errors.len() >= MAX_ERRORS {
            attempt.errors.truncate(MAX_ERRORS);
            attempt.notes.push(format!("parsing stopped at the limit of {MAX_ERRORS} errors"));
        }
        if request.traces {
            attempt.trace = self.trace(parser, tokens);
        }
        Ok(())
    }

    /// Up to the first error.
    fn trace(&self, parser: &Parser<'_>, tokens: &[Token]) -> Vec<TraceLine> {
        let (model, grammar, (steps, stuck)) = (self.model(), parser.grammar, parser.steps(tokens));
        let (mut stack, mut lines) = (parser.stack_after(&[]), Vec::new());
        let last = stuck.and_then(|index| tokens.get(index).copied()).unwrap_or(Token::END);
        for (next, taken) in steps.iter().map(|step| (step.token, Some(step.taken))).chain([(last, None)]) {
            let shown = &stack[stack.len().saturating_sub(MAX_TRACED_SYMBOLS + 1).max(1)..];
            let symbols: Vec<_> =
                shown.iter().filter_map(|&state| parser.table.machine.symbol_before(grammar, state)).collect();
            let action = match taken {
                Some(Move::Shift) => "shift".to_owned(),
                Some(Move::Reduce(production)) => format!("reduce {}", model.spell_production(grammar, production)),
                None => if stuck.is_some() { "error" } else { "accept" }.to_owned(),
            };
            let spelled = model.spell_around_dot(&symbols, &[]);
            lines.push(TraceLine {
                state: stack[stack.len() - 1].index(),
                stack: spelled.trim_end_matches('•').trim_end().to_owned(),
                next,
                action,
            });
            taken.into_iter().for_each(|taken| parser.take(&mut stack, taken, next));
        }
        lines
    }
}
