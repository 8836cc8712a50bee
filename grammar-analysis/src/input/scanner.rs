//! Cuts text into the grammar's tokens.

use std::collections::BTreeMap;
use std::ops::Range;

use grammar_core::{Budget, Stop, Token};

use super::texts::fixed_texts;
use crate::model::{Lexicon, ModeStack, Model};
use crate::pattern::{self, Caches, Contender, Found, Literal, Machine, case_forms};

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
    /// In the order in which they win a tie: those that match in one case only come first.
    pub(crate) literals: Vec<(String, Token)>,
    /// By byte, the places of the literals that can start with it.
    by_first_byte: Vec<Vec<usize>>,
    pub(super) spellings: BTreeMap<Token, String>,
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
        let mut literals: Vec<(String, Token)> =
            fixed_texts(model).into_iter().filter(|it| it.is_scanned).map(|it| (it.text, it.token)).collect();
        let spellings = literals.iter().rev().map(|(text, token)| (*token, text.clone())).collect();
        literals.sort_by_key(|&(_, token)| lexicon.is_caseless(token));
        let mut by_first_byte = vec![Vec::new(); 256];
        for (index, (text, token)) in literals.iter().enumerate() {
            let first = text.chars().next().unwrap_or_default();
            for form in if lexicon.is_caseless(*token) { case_forms(first) } else { [first; 3] } {
                let bucket = &mut by_first_byte[usize::from(form.encode_utf8(&mut [0; 4]).as_bytes()[0])];
                if bucket.last() != Some(&index) {
                    bucket.push(index);
                }
            }
        }
        let caches = lexicon.patterns.iter().map(|it| it.pattern.caches()).collect();
        Scanner { lexicon, literals, by_first_byte, spellings, caches, keywords: BTreeMap::new() }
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

    /// How much of `rest` a literal matches.
    fn literal_length(&self, literal: &str, token: Token, rest: &str) -> Option<usize> {
        if !self.lexicon.is_caseless(token) {
            return rest.starts_with(literal).then_some(literal.len());
        }
        let mut found = rest.chars();
        literal
            .chars()
            .map(|letter| found.next().filter(|it| case_forms(letter).contains(it)).map(char::len_utf8))
            .sum()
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
        let candidates = &self.by_first_byte[usize::from(rest.as_bytes()[0])];
        budget.spend(candidates.len())?;
        let literals = candidates.iter().map(|&index| &self.literals[index]).filter_map(|(literal, token)| {
            let end = start + self.literal_length(literal, *token, rest)?;
            lexicon.modes.reads(mode, Some(*token)).then_some((end, *token))
        });
        for (end, token) in literals.chain(self.keyword_at(text, start)) {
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
        let literals: Vec<&(String, Token)> = self.literals.iter().filter(|(_, token)| reads(Some(*token))).collect();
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
