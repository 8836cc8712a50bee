//! Cuts text into the grammar's tokens.

use std::collections::BTreeMap;
use std::ops::Range;

use grammar_core::run::MAX_INPUT_TOKENS;
use grammar_core::{Budget, Stop, Token};

use super::texts::fixed_texts;
use crate::model::{Lexicon, Literals, ModeStack, Model};
use crate::pattern::{self, Caches, Contender, Found, Literal, Machine};

#[derive(Default)]
pub struct Scanned {
    pub tokens: Vec<Token>,
    pub ranges: Vec<Range<usize>>,
    /// The mode in which each token was read, where the grammar has modes. See [`Model::mode_names`].
    pub modes: Vec<usize>,
    /// Where a flex scanner with several start conditions read the text, their names. `modes` then numbers these.
    pub conditions: Vec<String>,
    /// Text that no token matches.
    pub unmatched: Vec<Range<usize>>,
    /// The start of the last of those, if it is a delimited token that nothing closes.
    pub unclosed: Option<usize>,
}

pub(crate) struct Scanner<'a> {
    pub(super) lexicon: &'a Lexicon,
    pub(crate) literals: &'a Literals,
    caches: Vec<Caches>,
    /// In small letters. They match whole words in either case.
    keywords: BTreeMap<String, Token>,
}

/// What a piece of text is read as.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Winner {
    /// `None` for white space, and for a `%skip` with a pattern.
    pub(crate) token: Option<Token>,
    /// Its place among the lexicon's patterns.
    pub(crate) pattern: Option<usize>,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(model: &'a Model) -> Scanner<'a> {
        let lexicon = &model.lexicon;
        let literals = model.literals.get_or_init(|| {
            let scanned = fixed_texts(model).into_iter().filter(|it| it.is_scanned);
            Literals::new(scanned.map(|it| (it.text, it.token)).collect(), |token| lexicon.is_caseless(token))
        });
        let caches = lexicon.patterns.iter().map(|it| it.pattern.caches()).collect();
        Scanner { lexicon, literals, caches, keywords: BTreeMap::new() }
    }

    /// For input. In a SQL grammar that has no scanner, `select` and `add` are `SELECT` and `ADD_P`.
    pub(super) fn lenient(model: &'a Model) -> Scanner<'a> {
        let mut scanner = Scanner::new(model);
        let has_scanner = !model.lexicon.patterns.is_empty() || model.sources().scanner().is_some();
        if !has_scanner && model.lexicon.is_plain() && model.vocabulary().is_sql() {
            let terms = model.vocabulary().terms.iter().rev().filter(|it| it.is_needed && !it.keyword().is_empty());
            scanner.keywords = terms.map(|it| (it.keyword().to_ascii_lowercase(), it.token)).collect();
        }
        scanner
    }

    fn keyword_at(&self, text: &str, start: usize) -> Option<(usize, Token)> {
        let is_letter = |it: char| it.is_ascii_alphanumeric() || it == '_';
        if self.keywords.is_empty() || text[..start].ends_with(is_letter) {
            return None;
        }
        let word = text[start..].split(|it| !is_letter(it)).next()?;
        Some((start + word.len(), *self.keywords.get(&word.to_ascii_lowercase())?))
    }

    /// An opener wins, then the longest match, then a literal, then the earliest pattern. The end that comes with a
    /// delimited token is that of its opener.
    pub(crate) fn best(
        &mut self,
        mode: usize,
        text: &str,
        start: usize,
        budget: &Budget,
    ) -> Result<Option<(Winner, usize)>, Stop> {
        let (lexicon, rest) = (self.lexicon, &text[start..]);
        let Some(first) = rest.chars().next() else { return Ok(None) };
        let mut best: Option<(Winner, (bool, usize))> = None;
        let mut offer = |winner: Winner, is_opener: bool, end: usize| {
            if best.is_none_or(|(_, strength)| (is_opener, end) > strength) {
                best = Some((winner, (is_opener, end)));
            }
        };
        let mut steps = 0;
        let literal = self.literals.longest(rest, |token| lexicon.modes.reads(mode, Some(token)), &mut steps);
        budget.spend(steps)?;
        for (end, token) in
            literal.map(|(length, token)| (start + length, token)).into_iter().chain(self.keyword_at(text, start))
        {
            offer(Winner { token: Some(token), pattern: None }, false, end);
        }
        for (index, (it, caches)) in lexicon.patterns.iter().zip(&mut self.caches).enumerate() {
            if lexicon.modes.reads(mode, it.token)
                && let Some(end) = it.pattern.match_end(caches, text, start, budget)?
            {
                offer(Winner { token: it.token, pattern: Some(index) }, it.pattern.closer.is_some(), end);
            }
        }
        let blank = (Winner { token: None, pattern: None }, start + first.len_utf8());
        Ok(best
            .map(|(winner, (_, end))| (winner, end))
            .or((first.is_whitespace() && self.skips_blanks(mode)).then_some(blank)))
    }

    fn skips_blanks(&self, mode: usize) -> bool {
        !self.lexicon.states_skips && self.lexicon.modes.reads(mode, None)
    }

    pub(crate) fn scan(&mut self, text: &str, budget: &Budget) -> Result<Scanned, Stop> {
        self.scan_in(ModeStack::default(), text, budget)
    }

    pub(super) fn scan_in(&mut self, mut modes: ModeStack, text: &str, budget: &Budget) -> Result<Scanned, Stop> {
        let (lexicon, mut scanned, mut start) = (self.lexicon, Scanned::default(), 0);
        while let Some(first) = text[start..].chars().next() {
            let Some((Winner { token, pattern }, mut end)) = self.best(modes.current, text, start, budget)? else {
                match scanned.unmatched.last_mut() {
                    Some(run) if run.end == start => run.end += first.len_utf8(),
                    _ => scanned.unmatched.push(start..start + first.len_utf8()),
                }
                start += first.len_utf8();
                continue;
            };
            if let Some(index) = pattern {
                match lexicon.patterns[index].pattern.finish(&mut self.caches[index], text, start, end, budget)? {
                    Found::Until(closed) => end = closed,
                    Found::Unclosed => {
                        scanned.unmatched.push(start..end);
                        scanned.unclosed = Some(start);
                        break;
                    }
                }
            }
            if let Some(token) = token.filter(|token| !lexicon.skipped.contains(token)) {
                if scanned.tokens.len() == MAX_INPUT_TOKENS {
                    return Err(Stop::Tokens(MAX_INPUT_TOKENS));
                }
                scanned.tokens.push(token);
                scanned.ranges.push(start..end);
                scanned.modes.extend((!lexicon.modes.names.is_empty()).then_some(modes.current));
            }
            modes.pass(&lexicon.modes, token);
            start = end;
        }
        Ok(scanned)
    }

    /// One automaton that chooses as [`Scanner::best`] does in a mode, and what each of its winners is.
    /// `None` past the limits.
    pub(crate) fn machine(&self, mode: usize, budget: &Budget) -> Result<Option<(Machine, Vec<Winner>)>, Stop> {
        let lexicon = self.lexicon;
        let reads = |token: Option<Token>| lexicon.modes.reads(mode, token);
        let literals: Vec<&(String, Token)> =
            self.literals.all.iter().filter(|(_, token)| reads(Some(*token))).collect();
        let texts: Vec<Literal<'_>> =
            literals.iter().map(|(text, token)| Literal { text, is_caseless: lexicon.is_caseless(*token) }).collect();
        let places: Vec<usize> = (0..lexicon.patterns.len()).filter(|&it| reads(lexicon.patterns[it].token)).collect();
        let patterns: Vec<_> = places.iter().map(|&place| &lexicon.patterns[place].pattern).collect();
        let winner = |contender: Contender| match contender {
            Contender::Literal(index) => Winner { token: Some(literals[index].1), pattern: None },
            Contender::Pattern(index) => {
                Winner { token: lexicon.patterns[places[index]].token, pattern: Some(places[index]) }
            }
            Contender::Blank => Winner { token: None, pattern: None },
        };
        let built = pattern::build_scanner(&texts, &patterns, self.skips_blanks(mode), budget)?;
        Ok(built.map(|(machine, contenders)| (machine, contenders.into_iter().map(winner).collect())))
    }
}
