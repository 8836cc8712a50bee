//! Cuts text into the grammar's tokens, and writes tokens as text.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use grammar_core::{Budget, Stop, Symbol, Token};
use grammar_syntax::literal;
use regex_automata::hybrid::dfa::Cache;

use crate::model::{Lexicon, Model};

#[derive(Default)]
pub struct Scanned {
    pub tokens: Vec<Token>,
    pub ranges: Vec<Range<usize>>,
    /// Text that no token matches.
    pub unmatched: Vec<Range<usize>>,
}

pub(crate) struct Scanner<'a> {
    lexicon: &'a Lexicon,
    /// By first byte, the longest first.
    literals: Vec<Vec<(String, Token)>>,
    spellings: BTreeMap<Token, String>,
    caches: Vec<Cache>,
    /// In small letters. They match whole words in either case.
    keywords: BTreeMap<String, Token>,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(model: &'a Model) -> Scanner<'a> {
        let (lexicon, sources) = (&model.lexicon, model.sources());
        let has_pattern = |token: Token| lexicon.patterns.iter().any(|(it, _)| *it == Some(token));
        // Where two tokens have one text, a literal has it before an alias, and that before a name.
        let mut claims: Vec<(u8, Token, String)> =
            lexicon.synonyms.iter().map(|(token, text)| (3, *token, text.clone())).collect();
        for (_, name) in model.names().iter().filter(|(_, name)| name.predefined.is_none()) {
            let Some(token) = name.symbol.and_then(Symbol::token).filter(|&token| !has_pattern(token)) else {
                continue;
            };
            let value =
                |text: &str| text.starts_with(['"', '\'']).then(|| literal::unquote(text).map(String::from)).flatten();
            let spelling = name.declared_spelling(sources);
            claims.extend(name.alias.and_then(|alias| value(sources.text(alias))).map(|text| (1, token, text)));
            claims.push(value(spelling).map_or((2, token, spelling.to_owned()), |text| (0, token, text)));
        }
        claims.sort_by_key(|&(rank, ..)| rank);
        let (mut by_text, mut spellings) = (BTreeMap::new(), BTreeMap::new());
        for (rank, token, text) in claims {
            if !(text.is_empty() || by_text.contains_key(&text) || (rank == 2 && spellings.contains_key(&token))) {
                spellings.entry(token).or_insert_with(|| text.clone());
                by_text.insert(text, token);
            }
        }
        let mut literals = vec![Vec::new(); 256];
        by_text
            .into_iter()
            .rev()
            .for_each(|(text, token)| literals[usize::from(text.as_bytes()[0])].push((text, token)));
        Scanner {
            lexicon,
            literals,
            spellings,
            caches: lexicon.patterns.iter().map(|(_, pattern)| pattern.cache()).collect(),
            keywords: BTreeMap::new(),
        }
    }

    /// For input. In a SQL grammar that has no scanner, `select` and `add` are `SELECT` and `ADD_P`.
    pub(super) fn lenient(model: &'a Model) -> Scanner<'a> {
        let mut scanner = Scanner::new(model);
        if model.lexicon.patterns.is_empty() && model.sources().scanner().is_none() && model.vocabulary().is_sql() {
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

    /// The texts that stand for each token, patterns aside.
    pub(crate) fn into_texts(self) -> BTreeMap<Token, Vec<String>> {
        let mut texts: BTreeMap<Token, Vec<String>> = BTreeMap::new();
        self.literals.into_iter().flatten().for_each(|(text, token)| texts.entry(token).or_default().push(text));
        texts
    }

    /// The end of the longest match at `start`, and its token unless it is to be skipped.
    fn longest(&mut self, text: &str, start: usize, budget: &Budget) -> Result<Option<(usize, Option<Token>)>, Stop> {
        let (rest, patterns) = (&text[start..], &self.lexicon.patterns);
        let literals = &self.literals[usize::from(rest.as_bytes()[0])];
        let mut best = literals
            .iter()
            .find(|(literal, _)| rest.starts_with(literal))
            .map(|(literal, token)| (start + literal.len(), Some(*token)));
        if let Some((end, token)) = self.keyword_at(text, start).filter(|&(end, _)| best.is_none_or(|it| it.0 < end)) {
            best = Some((end, Some(token)));
        }
        budget.spend(literals.len())?;
        for ((token, pattern), cache) in patterns.iter().zip(&mut self.caches) {
            let searched = cache.search_total_len();
            let end = pattern.match_end(cache, text, start).filter(|&end| best.is_none_or(|(known, _)| end > known));
            best = end.map(|end| (end, *token)).or(best);
            budget.spend(4 + cache.search_total_len().saturating_sub(searched))?;
        }
        let is_blank = |first: &char| first.is_whitespace() && patterns.iter().all(|(token, _)| token.is_some());
        Ok(best.or_else(|| rest.chars().next().filter(is_blank).map(|blank| (start + blank.len_utf8(), None))))
    }

    pub(crate) fn scan(&mut self, text: &str, budget: &Budget) -> Result<Scanned, Stop> {
        let (mut scanned, mut start) = (Scanned::default(), 0);
        while let Some(first) = text[start..].chars().next() {
            let found = self.longest(text, start, budget)?;
            let end = found.map_or(start + first.len_utf8(), |(end, _)| end);
            match (found, scanned.unmatched.last_mut()) {
                (Some((_, Some(token))), _) => {
                    scanned.tokens.push(token);
                    scanned.ranges.push(start..end);
                }
                (Some(_), _) => {}
                (None, Some(run)) if run.end == start => run.end = end,
                (None, _) => scanned.unmatched.push(start..end),
            }
            start = end;
        }
        Ok(scanned)
    }

    fn scans_as(&mut self, text: &str, tokens: &[Token], budget: &Budget) -> Result<bool, Stop> {
        self.scan(text, budget).map(|scanned| scanned.tokens == tokens && scanned.unmatched.is_empty())
    }

    /// Text that scans as exactly `tokens`, if any is found. With `variety`, patterns get varied text.
    pub(crate) fn write(
        &mut self,
        tokens: &[Token],
        mut variety: Option<&mut Rng>,
        budget: &Budget,
    ) -> Result<Option<String>, Stop> {
        let mut words: Vec<String> = Vec::new();
        for &token in tokens {
            let Some(word) = self.word(token, variety.as_deref_mut(), budget)? else { return Ok(None) };
            words.push(word);
        }
        for separator in [" ", "", "\t", "\n"] {
            let text = words.join(separator);
            if self.scans_as(&text, tokens, budget)? {
                return Ok(Some(text));
            }
        }
        Ok(None)
    }

    fn word(&mut self, token: Token, variety: Option<&mut Rng>, budget: &Budget) -> Result<Option<String>, Stop> {
        const ATTEMPTS: u32 = 40;
        let Some((_, pattern)) = self.lexicon.patterns.iter().find(|(it, _)| *it == Some(token)) else {
            return Ok(self.spellings.get(&token).cloned());
        };
        let least_spread = if variety.is_some() { 2 } else { 0 };
        let mut random = variety.map_or_else(|| Rng::with_seed(0), Rng::fork);
        // The plainest text may well be a keyword.
        for attempt in 0..ATTEMPTS {
            let word = pattern.invent(&mut random, least_spread + attempt.div_ceil(8));
            if self.scans_as(&word, &[token], budget)? {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }
}
