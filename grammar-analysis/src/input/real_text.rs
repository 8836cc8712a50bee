//! Input for a grammar with a flex scanner, which can be real text or the names of tokens.
//!
//! Names come first, so input that parses without the scanner parses the same with it. If neither reading is
//! accepted, the errors are those of the one that gets further.

use std::ops::Range;

use fastrand::Rng;
use grammar_core::{Budget, Stop, Token};
use grammar_syntax::{TextRange, TextSize, excerpt};

use super::attempt::{Attempt, Note, Request, judge};
use super::scanner::{Scanned, Scanner};
use crate::flex::{Defect, Lexer};
use crate::model::Model;
use crate::{Analysis, FileId, Span};

const MAX_DOUBTS: usize = 8;

fn lexer(model: &Model) -> Option<Result<Lexer<'_>, (usize, Defect)>> {
    let scanner = model.sources().scanner().filter(|_| model.lexicon.patterns.is_empty())?;
    Some(Lexer::new(scanner.flex(), model.vocabulary()))
}

fn line_of(model: &Model, offset: usize) -> u32 {
    model.sources().line(Span { file: FileId::SCANNER, range: TextRange::empty(TextSize::new(offset as u32)) })
}

/// Where the first error is. `None` if the input is fine, or at least in the language.
fn failure(attempt: &Attempt) -> Option<usize> {
    let is_fine = attempt.accepted == Some(true) || attempt.in_language == Some(true);
    (!is_fine).then(|| attempt.errors.first().map_or(usize::MAX, |it| it.range.start))
}

pub fn attempt(analysis: &Analysis, text: &str, request: Request, budget: &Budget) -> Result<Attempt, Stop> {
    let model = analysis.model();
    let names = Scanner::lenient(model).scan(text, budget)?;
    let try_names = |names: Scanned| judge(analysis, text, names, request, budget);
    if model.sources().scanner().is_none() {
        return try_names(names);
    }
    let first_unnamed = names.unmatched.first().map(|it| it.start);
    let (named, untried) = if first_unnamed.is_none() { (Some(try_names(names)?), None) } else { (None, Some(names)) };
    let named = match named {
        Some(named) if failure(&named).is_none() => return Ok(named),
        other => other,
    };
    let finish_names = |named: Option<Attempt>| named.map_or_else(|| try_names(untried.unwrap_or_default()), Ok);
    let lexer = match lexer(model) {
        Some(Ok(lexer)) => lexer,
        unusable => {
            let mut named = finish_names(named)?;
            let defect = unusable.and_then(Result::err);
            named.notes.extend(defect.map(|(offset, defect)| Note::Defect { line: line_of(model, offset), defect }));
            return Ok(named);
        }
    };
    let real = try_real_text(analysis, &lexer, text, request, budget)?;
    match (named, failure(&real)) {
        (Some(named), _) if means_names(model, text, &named.scanned, &real.scanned) => Ok(named),
        (_, None) => Ok(real),
        (None, Some(failed)) if first_unnamed <= Some(failed) => Ok(real),
        (named, failed) => {
            let named = finish_names(named)?;
            Ok(if failure(&named) > failed { named } else { real })
        }
    }
}

/// Whether the text has the name of a token that the scanner would read as something else.
fn means_names(model: &Model, text: &str, named: &Scanned, real: &Scanned) -> bool {
    named.tokens.iter().zip(&named.ranges).any(|(&token, range)| {
        let is_name = model.name_of(token.into()).and_then(|it| model.name_in_code(it)) == Some(&text[range.clone()]);
        let index = real.ranges.partition_point(|it| it.end <= range.start);
        is_name && real.ranges.get(index).is_none_or(|other| range.end >= other.end && real.tokens[index] != token)
    })
}

fn try_real_text(
    analysis: &Analysis,
    lexer: &Lexer<'_>,
    text: &str,
    request: Request,
    budget: &Budget,
) -> Result<Attempt, Stop> {
    let reading = lexer.read(text, budget)?;
    let whole_characters = |it: Range<usize>| text.floor_char_boundary(it.start)..text.ceil_char_boundary(it.end);
    let conditions = Some(lexer.condition_names()).filter(|names| names.len() > 1);
    let scanned = Scanned {
        modes: if conditions.is_some() { reading.conditions } else { Vec::new() },
        conditions: conditions.unwrap_or_default(),
        tokens: reading.tokens,
        ranges: reading.ranges.into_iter().map(whole_characters).collect(),
        unmatched: reading.unmatched.into_iter().map(whole_characters).collect(),
        ..Scanned::default()
    };
    let mut attempt = judge(analysis, text, scanned, request, budget)?;
    attempt.notes.extend(reading.doubts.into_iter().take(MAX_DOUBTS).map(|(rule, range, doubt)| Note::Doubt {
        line: line_of(analysis.model(), rule),
        excerpt: excerpt(&text[whole_characters(range)]),
        doubt,
    }));
    if failure(&attempt).is_some() {
        let mut tokens: Vec<Token> = lexer.written_by_name().iter().copied().collect();
        tokens.sort_unstable();
        attempt.notes.extend((!tokens.is_empty()).then_some(Note::ByName(tokens)));
    }
    Ok(attempt)
}

/// Writes tokens as text that [`attempt`] reads back: real text where it can, and otherwise names.
pub(super) struct Writer<'a> {
    names: Scanner<'a>,
    lexer: Option<Lexer<'a>>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(model: &'a Model) -> Writer<'a> {
        Writer { names: Scanner::new(model), lexer: lexer(model).and_then(Result::ok) }
    }

    pub(super) fn write(
        &mut self,
        tokens: &[Token],
        mut variety: Option<&mut Rng>,
        budget: &Budget,
    ) -> Result<Option<String>, Stop> {
        if let Some(lexer) = &self.lexer
            && let Some(text) = lexer.write(tokens, variety.as_deref_mut(), budget)?
        {
            let as_names = self.names.scan(&text, budget)?;
            if as_names.tokens == tokens || !as_names.unmatched.is_empty() {
                return Ok(Some(text));
            }
        }
        self.names.write(tokens, variety, budget)
    }
}
