//! Finds the rule that flex would take: the longest match, and the first rule among equals.
//!
//! Each start condition has one lazy automaton for all of its rules, which is built when text first reaches it.

use std::cmp::Reverse;
use std::sync::{Mutex, OnceLock, PoisonError};

use grammar_core::{Budget, Stop};
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::Hir;

use super::layout::Layout;
use super::pattern::Pattern;

#[derive(Clone, Copy)]
pub(super) struct Match {
    pub(super) rule: usize,
    /// With any trailing context.
    length: usize,
}

impl Match {
    fn rank(self) -> (usize, Reverse<usize>) {
        (self.length, Reverse(self.rule))
    }
}

#[derive(Debug)]
struct Automaton {
    states: DFA,
    cache: Mutex<Cache>,
}

impl Automaton {
    /// The limits on patterns keep it small.
    fn of(patterns: &[Hir]) -> Option<Automaton> {
        let bytes = thompson::Config::new().utf8(false).which_captures(thompson::WhichCaptures::None);
        let states = thompson::Compiler::new().configure(bytes).build_many_from_hir(patterns).ok()?;
        let settings = DFA::config().match_kind(MatchKind::All).skip_cache_capacity_check(true);
        let states = DFA::builder().configure(settings).build_from_nfa(states).ok()?;
        Some(Automaton { cache: Mutex::new(states.create_cache()), states })
    }

    /// Visits each pattern that matches a start of `text`, with that length. Says how many steps that took.
    fn each_match(&self, text: &[u8], mut visit: impl FnMut(usize, usize)) -> usize {
        let cache = &mut *self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        let mut state = self.states.start_state_forward(cache, &Input::new(text).anchored(Anchored::Yes)).ok();
        let mut length = 0;
        while let Some(current) = state.filter(|it| !it.is_dead() && length <= text.len()) {
            state = match text.get(length) {
                Some(&byte) => self.states.next_state(cache, current, byte).ok(),
                None => self.states.next_eoi_state(cache, current).ok(),
            };
            // A match shows one byte late.
            if let Some(matched) = state.filter(|it| it.is_match()) {
                for index in 0..self.states.match_len(cache, matched) {
                    visit(self.states.match_pattern(cache, matched, index).as_usize(), length);
                }
            }
            length += 1;
        }
        length
    }
}

#[derive(Debug)]
pub(super) struct Matcher {
    /// By rule.
    pub(super) patterns: Vec<Pattern>,
    /// By condition, with the rules that apply there.
    automata: Vec<OnceLock<(Vec<usize>, Option<Automaton>)>>,
    /// By rule, for those whose trailing context has no fixed length.
    heads: Vec<OnceLock<Option<Box<Automaton>>>>,
}

impl Matcher {
    pub(super) fn new(layout: &Layout, patterns: Vec<Pattern>) -> Matcher {
        Matcher {
            automata: layout.conditions.iter().map(|_| OnceLock::new()).collect(),
            heads: patterns.iter().map(|_| OnceLock::new()).collect(),
            patterns,
        }
    }

    /// The best match at `start`; after a `REJECT`, the best that is worse than `rejected`.
    pub(super) fn best(
        &self,
        layout: &Layout,
        condition: usize,
        (text, start): (&[u8], usize),
        rejected: Option<Match>,
        budget: &Budget,
    ) -> Result<Option<Match>, Stop> {
        let (rules, automaton) = self.automata[condition].get_or_init(|| {
            let rules = layout.rules_in(condition);
            let whole = |it: &Pattern| Hir::concat([&it.head].into_iter().chain(&it.tail).cloned().collect());
            let automaton = Automaton::of(&rules.iter().map(|&it| whole(&self.patterns[it])).collect::<Vec<_>>());
            (rules, automaton)
        });
        let Some(automaton) = automaton else { return Ok(None) };
        let (is_line_start, mut best) = (start == 0 || text[start - 1] == b'\n', None::<Match>);
        let steps = automaton.each_match(&text[start..], |pattern, length| {
            let found = Match { rule: rules[pattern], length };
            if length > 0
                && (is_line_start || !self.patterns[found.rule].needs_line_start)
                && best.is_none_or(|it| it.rank() < found.rank())
                && rejected.is_none_or(|it| found.rank() < it.rank())
            {
                best = Some(found);
            }
        });
        budget.spend(10 + 4 * steps)?;
        Ok(best)
    }

    /// How much of `rest`, where the match starts, is the token's own text.
    pub(super) fn taken(&self, found: Match, rest: &[u8]) -> usize {
        let Pattern { head, tail: Some(tail), .. } = &self.patterns[found.rule] else { return found.length };
        if let Some(fixed) = tail.properties().maximum_len().filter(|&it| Some(it) == tail.properties().minimum_len()) {
            return found.length - fixed;
        }
        // As in flex, the head takes all that it can.
        let mut longest = 0;
        if let Some(head) =
            self.heads[found.rule].get_or_init(|| Automaton::of(std::slice::from_ref(head)).map(Box::new))
        {
            head.each_match(&rest[..found.length], |_, length| longest = length);
        }
        longest
    }
}
