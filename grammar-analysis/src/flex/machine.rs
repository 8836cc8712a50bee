//! Does to a text what `yylex` would: match, run the action, and go on.

use std::ops::Range;

use grammar_core::run::MAX_INPUT_TOKENS;
use grammar_core::{Budget, Stop, Token};

use super::dictionary::Dictionary;
use super::file::Flex;
use super::matcher::Matcher;
use super::outcome::{Doubt, outcome};
use super::path::{Ending, Path, Setting, State};
use super::value::Value;
use crate::host::Expression;

/// Of actions run for one byte. A scanner that needs more gives text back for ever.
const MAX_ACTIONS_PER_BYTE: usize = 8;
/// Of `<<EOF>>` actions in a row, as when each closes one indented block.
const MAX_ENDINGS: usize = 200;

/// Ranges are of bytes, and can split a character.
#[derive(Default)]
pub(crate) struct Reading {
    pub(crate) tokens: Vec<Token>,
    pub(crate) ranges: Vec<Range<usize>>,
    /// The start condition in which each token was returned.
    pub(crate) conditions: Vec<usize>,
    pub(crate) unmatched: Vec<Range<usize>>,
    /// The first for each rule: the offset of the rule, and the text.
    pub(crate) doubts: Vec<(usize, Range<usize>, Doubt)>,
}

pub(super) struct Machine<'s, 't> {
    flex: &'t Flex,
    matcher: &'s Matcher,
    dictionary: &'s Dictionary,
    budget: &'s Budget,
    pub(super) state: State<'t>,
    pub(super) reading: Reading,
    input: &'t [u8],
    /// Where `yytext` starts, which `yymore` holds back, and where the next match does.
    start: usize,
    next: usize,
    /// Where the text starts that led into the present condition, such as an opening quote.
    opening: Option<usize>,
    has_ended: bool,
}

impl<'s, 't> Machine<'s, 't> {
    pub(super) fn new(flex: &'t Flex, matcher: &'s Matcher, dictionary: &'s Dictionary, budget: &'s Budget) -> Self {
        let mut state = State::default();
        for variable in &flex.program().variables {
            if let Some(Expression::Number(number)) = variable.value {
                state.variables.insert(&variable.name, Value::Number(number));
            } else if let Some(Expression::Name(name)) = &variable.value {
                let number = ["false", "true"].iter().position(|it| it == name).or(flex.layout.condition(name));
                state.variables.extend(number.map(|it| (&*variable.name, Value::Number(it as i64))));
            }
        }
        let reading = Reading::default();
        Machine {
            flex,
            matcher,
            dictionary,
            budget,
            state,
            reading,
            input: &[],
            start: 0,
            next: 0,
            opening: None,
            has_ended: false,
        }
    }

    /// Reads `text` from the present state. A word that is the name of a token stands for it if `is_named` says so.
    pub(super) fn read(&mut self, text: &'t str, is_named: &dyn Fn(Token) -> bool) -> Result<(), Stop> {
        (self.input, self.start, self.next, self.opening, self.has_ended) = (text.as_bytes(), 0, 0, None, false);
        self.reading = Reading::default();
        let mut entered_at = None;
        for _ in 0..MAX_ACTIONS_PER_BYTE * (text.len() + 4) {
            if self.next == text.len() || self.has_ended {
                return Ok(());
            }
            let count = self.reading.tokens.len();
            if count > MAX_INPUT_TOKENS {
                return Err(Stop::Tokens(MAX_INPUT_TOKENS));
            }
            if !self.flex.layout.entry.is_empty() && entered_at.replace(count) != Some(count) {
                self.act(self.flex.layout.actions.len(), self.flex.layout.entry[0].start, self.next)?;
            } else {
                self.step(is_named)?;
            }
        }
        self.refuse(self.next..text.len());
        Ok(())
    }

    /// Runs the `<<EOF>>` actions, for as long as they get anywhere.
    pub(super) fn finish(&mut self) -> Result<(), Stop> {
        for _ in 0..MAX_ENDINGS {
            let layout = &self.flex.layout;
            let Some(rule) = layout.rule_for_end(self.state.condition).filter(|_| !self.has_ended) else { break };
            let (rule, before) = (&layout.rules[rule], (self.state.condition, self.state.stack.len()));
            let variables = self.state.variables.clone();
            (self.start, self.next) = (self.input.len(), self.input.len());
            let ending = self.act(rule.action, rule.pattern.start, self.next)?;
            let has_moved = before != (self.state.condition, self.state.stack.len());
            if !has_moved && (ending == Ending::GoesOn || variables == self.state.variables) {
                break;
            }
        }
        Ok(())
    }

    fn step(&mut self, is_named: &dyn Fn(Token) -> bool) -> Result<(), Stop> {
        let (layout, at, mut rejected) = (&self.flex.layout, self.next, None);
        loop {
            let found = self.matcher.best(layout, self.state.condition, (self.input, at), rejected, self.budget)?;
            let end = found.map_or(at + 1, |it| at + self.matcher.taken(it, &self.input[at..]));
            if let Some((token, end)) = self.name_at(at).filter(|&(token, name_end)| name_end >= end && is_named(token))
            {
                self.emit(token, at..end);
                (self.start, self.next) = (end, end);
                return Ok(());
            }
            let Some(rule) = found.map(|it| &layout.rules[it.rule]) else {
                if layout.has_no_default {
                    self.refuse(at..end);
                } else if !self.input[at].is_ascii_whitespace() {
                    self.doubt(0, at..end, Doubt::Echoed);
                }
                (self.start, self.next) = (end, end);
                return Ok(());
            };
            if self.act(rule.action, rule.pattern.start, end)? != Ending::Rejects {
                return Ok(());
            }
            rejected = found;
        }
    }

    /// The token whose name is the whole word at `start`, outside strings and comments; and its end.
    fn name_at(&self, start: usize) -> Option<(Token, usize)> {
        let is_letter = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
        if self.opening.is_some() || self.input[..start].last().as_ref().is_some_and(is_letter) {
            return None;
        }
        let end = start + self.input[start..].iter().take_while(is_letter).count();
        Some((*self.dictionary.names.get(str::from_utf8(&self.input[start..end]).ok()?)?, end))
    }

    /// `place` is the offset of the rule, and `end` that of the end of its match.
    fn act(&mut self, action: usize, place: usize, end: usize) -> Result<Ending, Stop> {
        let Machine { flex, dictionary, start, .. } = *self;
        let setting = Setting { flex, dictionary, state: &self.state, input: Some(self.input), start, end };
        let gathered = self.opening.and_then(|it| self.input.get(it..start)).unwrap_or_default();
        let (Path { effect, writes, complains, .. }, doubt) = outcome(setting, action, gathered, self.budget)?;
        if let Some(doubt) = doubt {
            self.doubt(place, start..end, doubt);
        }
        self.state.variables.extend(writes);
        let range = self.opening.unwrap_or(start).min(effect.next)..effect.next;
        match effect.ending {
            Ending::Rejects => return Ok(Ending::Rejects),
            Ending::GoesOn | Ending::Returns(Token::END) if complains => self.refuse(range),
            Ending::Refuses | Ending::Unknown => self.refuse(range),
            Ending::GoesOn | Ending::Returns(Token::END) => {}
            Ending::Returns(token) if dictionary.dropped.contains(&token) => {
                self.doubt(0, range, Doubt::Dropped(token))
            }
            Ending::Returns(token) => self.emit(token, range),
        }
        if effect.ending != Ending::GoesOn || !flex.layout.conditions[effect.condition].is_exclusive {
            self.opening = None;
        } else if effect.condition != self.state.condition {
            self.opening.get_or_insert(start);
        }
        self.has_ended = effect.ending == Ending::Returns(Token::END);
        self.state.condition = effect.condition;
        self.state.stack.truncate(self.state.stack.len() - effect.popped);
        self.state.stack.extend(effect.pushed);
        (self.start, self.next) = (if effect.wants_more { start } else { effect.next }, effect.next);
        Ok(effect.ending)
    }

    fn emit(&mut self, token: Token, range: Range<usize>) {
        self.reading.tokens.push(token);
        self.reading.ranges.push(range);
        self.reading.conditions.push(self.state.condition);
    }

    fn refuse(&mut self, range: Range<usize>) {
        match self.reading.unmatched.last_mut() {
            Some(run) if run.end >= range.start => run.end = run.end.max(range.end),
            _ => self.reading.unmatched.push(range),
        }
    }

    fn doubt(&mut self, place: usize, range: Range<usize>, doubt: Doubt) {
        let is_alike = |other: &Doubt| std::mem::discriminant(other) == std::mem::discriminant(&doubt);
        if !self.reading.doubts.iter().any(|(known, _, other)| *known == place && is_alike(other)) {
            self.reading.doubts.push((place, range, doubt));
        }
    }
}
