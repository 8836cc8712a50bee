//! One input, with the verdicts of both parsers.

use std::ops::Range;
use std::sync::Arc;

use grammar_core::lr::Move;
use grammar_core::run::skeleton::{MAX_ERRORS, Recovery, Remedy, SyntaxError};
use grammar_core::run::{Ambiguity, Misstep, Parser, Standpoint, derivation, earley, fragment, shortcuts};
use grammar_core::{Budget, Derivation, Derived, Nonterminal, Stop, Symbol, Token};
use grammar_syntax::excerpt;

use super::scanner::Scanned;
use crate::Analysis;
use crate::flex::{Defect, Doubt};
use crate::model::{Meaning, Model};
use crate::problem::{InputError, InputFault, Recovered};

/// For the general parser, and again for finding what lost an input.
const SEARCH_STEPS: u64 = 600_000_000;
/// What the general parser gets before the LR parser's run is asked what it proves, and what that may take.
const PROMPT_STEPS: u64 = 5_000_000;
/// For naming the rules that were expected at one error.
const SUMMING_STEPS: u64 = 3_000_000;
/// So many expected tokens are listed as they are.
const MAX_PLAIN_EXPECTED: usize = 8;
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

pub struct TraceLine {
    pub state: usize,
    /// Its top.
    pub stack: Vec<Symbol>,
    pub next: Token,
    pub action: TraceAction,
}

#[derive(Clone, Copy)]
pub enum TraceAction {
    Take(Move),
    Accept,
    Error,
}

/// A limit that was reached, or what is not certain about the scanner.
#[derive(Clone)]
pub enum Note {
    NoAutomaton,
    LrParser,
    GeneralParser {
        steps: u64,
    },
    Fragment,
    Errors {
        limit: usize,
    },
    /// The scanner's patterns are not used. Lines are those of the scanner.
    Defect {
        line: u32,
        defect: Defect,
    },
    Doubt {
        line: u32,
        excerpt: String,
        doubt: Doubt,
    },
    /// No text is known for these.
    ByName(Vec<Token>),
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
    /// The LR parser's for rejected input, if recovery got to its end. A token that was made up is a `Piece::Leaf`.
    pub recovered_tree: Option<Derivation>,
    /// Two trees, where the input is ambiguous.
    pub parses: Vec<Derivation>,
    pub ambiguity: Option<Ambiguity>,
    pub errors: Vec<InputError>,
    /// The choice by which the parser lost an input that the rules allow.
    pub loss: Option<Misstep>,
    pub trace: Vec<TraceLine>,
    pub notes: Vec<Note>,
}

impl Attempt {
    /// Whether the input is fine: by the LR parser, or else by the general one.
    pub fn verdict(&self) -> Option<bool> {
        self.accepted.or(self.in_language)
    }
}

impl Scanned {
    /// For the end of the input, the empty range after the last token.
    pub fn range(&self, index: usize) -> Range<usize> {
        self.ranges.get(index).cloned().unwrap_or_else(|| self.ranges.last().map_or(0..0, |last| last.end..last.end))
    }

    /// The text of some tokens, and of what lies between them.
    pub fn range_of(&self, tokens: &Range<usize>) -> Range<usize> {
        let start = self.range(tokens.start).start;
        start..if tokens.is_empty() { start } else { self.range(tokens.end - 1).end.max(start) }
    }
}

pub(super) fn judge(
    analysis: &Analysis,
    text: &str,
    scanned: Scanned,
    request: Request,
    budget: &Budget,
) -> Result<Attempt, Stop> {
    let derived = analysis.derived().starting_at(request.start);
    let mut attempt = Attempt { scanned, ..Attempt::default() };
    let unmatched = attempt.scanned.unmatched.iter().take(MAX_ERRORS);
    attempt.errors.extend(unmatched.map(|range| InputError {
        range: range.clone(),
        excerpt: excerpt(&text[range.clone()]),
        fault: if attempt.scanned.unclosed == Some(range.start) { InputFault::Unclosed } else { InputFault::Unmatched },
        expected: Vec::new(),
        summed_up: None,
        recovered: None,
    }));
    let is_scanned = attempt.errors.is_empty();

    let table =
        (request.parsers != Parsers::General).then(|| derived.table(&Budget::new(budget.cancel())).ok()).flatten();
    let parser = table.flatten().map(|table| {
        Parser::new(derived.grammar(), table, request.start, &analysis.model().lexicon.fallbacks)
            .patient()
            .with_depths(analysis.model().directives.depths)
            .with_statement_ends(&analysis.model().lexicon.statement_ends)
    });
    match (&parser, table) {
        (Some(parser), _) => run_lr(analysis.model(), (parser, &derived), text, request, &mut attempt, budget)?,
        (None, Some(None)) => attempt.accepted = Some(false),
        (None, _) if request.parsers != Parsers::General => attempt.notes.push(Note::NoAutomaton),
        _ => {}
    }
    if request.parsers == Parsers::Lr {
        return Ok(attempt);
    }
    // A table that never had to choose speaks for the rules too.
    let is_exact = parser.as_ref().is_some_and(|it| it.table.is_exact() && it.fallbacks.0.is_empty());
    if !is_scanned || (is_exact && attempt.accepted.is_some()) {
        (attempt.in_language, attempt.ambiguous) = (Some(attempt.accepted == Some(true)), Some(false));
        return Ok(attempt);
    }
    let general = |steps: u64, tokens: &[Token]| {
        budget.within(steps, |budget| {
            let chart = earley::chart(&derived, request.start, &analysis.model().lexicon.fallbacks, tokens, budget)?;
            let trees = chart.as_ref().map(|it| it.trees(budget)).transpose()?;
            Ok((chart, trees.unwrap_or_default()))
        })
    };
    let mut prompt = None;
    if let Some(parser) = parser.as_ref().filter(|it| it.fallbacks.0.is_empty() && attempt.accepted.is_some()) {
        prompt = general(PROMPT_STEPS, &attempt.scanned.tokens)?;
        if prompt.is_none() && prove_by_run(parser, &derived, &mut attempt, budget)? {
            return Ok(attempt);
        }
    }
    let tokens = &attempt.scanned.tokens;
    let Some((chart, trees)) = prompt.map_or_else(|| general(SEARCH_STEPS, tokens), |it| Ok(Some(it)))? else {
        attempt.in_language = attempt.accepted.filter(|&accepted| accepted);
        attempt.notes.push(Note::GeneralParser { steps: SEARCH_STEPS });
        return Ok(attempt);
    };
    (attempt.in_language, attempt.ambiguous) = (Some(!trees.is_empty()), Some(trees.len() > 1));
    if let Some(chart) = chart.filter(|_| trees.len() > 1) {
        attempt.ambiguity = budget.within(SEARCH_STEPS, |budget| chart.smallest_ambiguity(budget))?.flatten();
    }
    if let Some(parser) = &parser
        && !trees.is_empty()
        && attempt.accepted == Some(false)
    {
        attempt.loss = budget.within(SEARCH_STEPS, |budget| parser.misstep(tokens, budget))?.flatten();
    }
    if parser.is_none() {
        attempt.tree = trees.first().cloned();
    }
    if trees.len() > 1 {
        attempt.parses = trees;
    }
    Ok(attempt)
}

/// Says whether the LR parser's run has given all verdicts.
fn prove_by_run(
    parser: &Parser<'_>,
    derived: &Arc<Derived>,
    attempt: &mut Attempt,
    budget: &Budget,
) -> Result<bool, Stop> {
    let (tokens, choices) = (&attempt.scanned.tokens, parser.choices(&attempt.scanned.tokens));
    if choices.is_empty() {
        (attempt.in_language, attempt.ambiguous) = (attempt.accepted, Some(false));
        return Ok(true);
    }
    let Some(tree) = &attempt.tree else { return Ok(false) };
    let search = |budget: &Budget| shortcuts::ambiguous_phrase(derived, (tree, tokens), &choices, budget);
    let Some(found) = budget.within(PROMPT_STEPS, search)?.flatten() else { return Ok(false) };
    (attempt.in_language, attempt.ambiguous) = (Some(true), Some(true));
    (attempt.parses, attempt.ambiguity) = (found.parses, found.ambiguity);
    Ok(true)
}

fn run_lr(
    model: &Model,
    (parser, derived): (&Parser<'_>, &Derived),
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
    let (mut parsed, stacks) = parser.recovering_with_stacks(tokens, recovery);
    let mut standpoints: Vec<Standpoint> = stacks.into_iter().map(Standpoint::Stacks).collect();
    let may_be_fragment = request.strategy == Strategy::Fragment
        || (request.strategy == Strategy::Auto && parser.statement_ends.is_empty());
    if let Some(start) =
        parsed.errors.last().filter(|last| last.remedy == Remedy::None && may_be_fragment).map(|last| last.index + 1)
    {
        let found = budget.within(SEARCH_STEPS, |budget| {
            fragment::errors(parser, tokens, start, MAX_ERRORS - parsed.errors.len(), budget)
        })?;
        if found.is_none() {
            attempt.notes.push(Note::Fragment);
        }
        for fragment::FragmentError { error, states } in found.into_iter().flatten() {
            parsed.errors.push(error);
            standpoints.push(Standpoint::AnyOf(states));
        }
    }
    let has_given_up = parsed.errors.pop_if(|last| last.remedy == Remedy::GaveUp).is_some();
    if has_given_up {
        attempt.notes.push(Note::LrParser);
    }
    let is_faultless = parsed.errors.is_empty() && attempt.errors.is_empty();
    attempt.accepted = if is_faultless && has_given_up { None } else { Some(is_faultless) };
    if attempt.accepted == Some(true) {
        attempt.tree = derivation(&parsed);
    } else if !parsed.errors.is_empty() {
        attempt.recovered_tree = derivation(&parsed);
    }

    // An error right after text that was passed over is most likely about that text.
    let follows_unmatched = |index: usize| {
        let gap = index.checked_sub(1).map_or(0, |before| scanned.range(before).end)
            ..scanned.ranges.get(index).map_or(text.len(), |it| it.start);
        scanned
            .unmatched
            .get(scanned.unmatched.partition_point(|run| run.start < gap.start))
            .is_some_and(|run| run.end <= gap.end)
    };
    let is_written = |rule: Nonterminal| matches!(model.meaning(rule), Meaning::Rule(_));
    for (error, standpoint) in parsed.errors.iter().zip(&standpoints).filter(|(it, _)| !follows_unmatched(it.index)) {
        let sum_up = |budget: &Budget| parser.expected_rules(derived, standpoint, &error.expected, is_written, budget);
        let expected =
            if error.expected.len() > MAX_PLAIN_EXPECTED { budget.within(SUMMING_STEPS, sum_up)? } else { None };
        let summed_up = expected.filter(|it| !it.rules.is_empty());
        attempt.errors.push(InputError { summed_up, ..input_error(text, scanned, error) });
    }
    attempt.errors.sort_by_key(|error| error.range.start);
    if attempt.errors.len() >= MAX_ERRORS {
        attempt.errors.truncate(MAX_ERRORS);
        attempt.notes.push(Note::Errors { limit: MAX_ERRORS });
    }
    if request.traces && !has_given_up {
        attempt.trace = trace(parser, tokens);
    }
    Ok(())
}

fn input_error(text: &str, scanned: &Scanned, error: &SyntaxError<Token>) -> InputError {
    let recovered = match &error.remedy {
        Remedy::Repaired(repair) => Some(Recovered::Repaired {
            removed: scanned.tokens[repair.removed.clone()].to_vec(),
            inserted: repair.inserted.clone(),
            previous: (repair.removed.start < error.index).then(|| scanned.tokens[error.index - 1]),
            is_unique: repair.is_unique,
        }),
        Remedy::Skipped(next) => Some(Recovered::Skipped { tokens: next - error.index }),
        _ => None,
    };
    let fault = if error.remedy == Remedy::Loops { InputFault::Loops } else { InputFault::Unexpected };
    let range = scanned.range(error.index);
    let expected = error.expected.clone();
    InputError { excerpt: excerpt(&text[range.clone()]), range, fault, expected, summed_up: None, recovered }
}

/// Up to the first error.
fn trace(parser: &Parser<'_>, tokens: &[Token]) -> Vec<TraceLine> {
    let (steps, stuck) = parser.steps_to_error(tokens);
    let (mut stack, mut lines) = (parser.stack_after(&[]), Vec::new());
    let last = stuck.and_then(|index| tokens.get(index).copied()).unwrap_or(Token::END);
    for (next, taken) in steps.iter().map(|step| (step.token, Some(step.taken))).chain([(last, None)]) {
        let shown = &stack[stack.len().saturating_sub(MAX_TRACED_SYMBOLS + 1).max(1)..];
        let symbols = shown.iter().filter_map(|&state| parser.table.machine.symbol_before(parser.grammar, state));
        let ending = if stuck.is_some() { TraceAction::Error } else { TraceAction::Accept };
        let action = taken.map_or(ending, TraceAction::Take);
        lines.push(TraceLine { state: stack[stack.len() - 1].index(), stack: symbols.collect(), next, action });
        taken.into_iter().for_each(|taken| parser.take(&mut stack, taken, next));
    }
    lines
}
