//! Writes tokens as text that the scanner cuts into just those tokens.

use fastrand::Rng;
use grammar_core::{Budget, Stop, Token};
use grammar_syntax::MAX_TEXT_LEN;

use super::scanner::Scanner;
use crate::model::ModeStack;

const SEPARATORS: [&str; 4] = [" ", "", "\t", "\n"];

impl Scanner<'_> {
    /// Text that scans as exactly `tokens`, if any is found. With `variety`, patterns get varied text.
    pub(crate) fn write(
        &mut self,
        tokens: &[Token],
        mut variety: Option<&mut Rng>,
        budget: &Budget,
    ) -> Result<Option<String>, Stop> {
        let (mut words, mut modes, mut length) = (Vec::new(), ModeStack::default(), 0);
        for &token in tokens {
            let Some(word) = self.word(modes.current, token, variety.as_deref_mut(), budget)? else { return Ok(None) };
            length += word.len() + 1;
            if length > MAX_TEXT_LEN {
                return Err(Stop::Memory(MAX_TEXT_LEN));
            }
            words.push((modes.current, word));
            modes.pass(&self.lexicon.modes, Some(token));
        }
        for separator in SEPARATORS {
            let mut text = String::new();
            for (mode, word) in &words {
                // Inside a string, say, a blank is text.
                let is_wanted = self.lexicon.modes.names.is_empty() || self.scans_as(*mode, separator, &[], budget)?;
                text.extend([if is_wanted && !text.is_empty() { separator } else { "" }, word]);
            }
            if self.scans_as(ModeStack::default().current, &text, tokens, budget)? {
                return Ok(Some(text));
            }
        }
        Ok(None)
    }

    fn scans_as(&mut self, mode: usize, text: &str, tokens: &[Token], budget: &Budget) -> Result<bool, Stop> {
        let scanned = self.scan_in(ModeStack::starting_in(mode), text, budget)?;
        Ok(scanned.tokens == tokens && scanned.unmatched.is_empty())
    }

    fn word(
        &mut self,
        mode: usize,
        token: Token,
        variety: Option<&mut Rng>,
        budget: &Budget,
    ) -> Result<Option<String>, Stop> {
        const ATTEMPTS: u32 = 40;
        let Some(written) = self.lexicon.patterns.iter().find(|it| it.token == Some(token)) else {
            return Ok(self.literals.spellings.get(&token).cloned());
        };
        let least_spread = if variety.is_some() { 2 } else { 0 };
        let mut random = variety.map_or_else(|| Rng::with_seed(0), Rng::fork);
        // The plainest text may well be a keyword.
        for attempt in 0..ATTEMPTS {
            let word = written.pattern.invent(&mut random, least_spread + attempt.div_ceil(8));
            if self.scans_as(mode, &word, &[token], budget)? {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }
}
