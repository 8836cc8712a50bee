//! Runs the automata of all tokens side by side, for every input at once: the product construction.
//!
//! A state of the product is the state of each automaton that can still match. Its winner is chosen as
//! `input::Scanner` chooses among matches of one length, so the last winner that a run meets is the token that the
//! scanner reads. Each pattern keeps an automaton of its own, as a lazy one must stop by its own rule.

use grammar_core::{Budget, Stop};
use regex_automata::MatchKind;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir};
use rustc_hash::FxHashMap;

use super::machine::{Machine, Row};
use super::regular::{after, case_forms, compile};
use super::token::Pattern;

const MAX_STATES: usize = 50_000;
/// Of the literals' automaton, and of the states that any one automaton has built.
const MAX_BYTES: usize = 64 << 20;

#[derive(Clone, Copy)]
pub(crate) struct Literal<'a> {
    pub(crate) text: &'a str,
    pub(crate) is_caseless: bool,
}

/// One of the things that a scanner tries, by its place in the list that was given.
#[derive(Clone, Copy)]
pub(crate) enum Contender {
    Literal(usize),
    Pattern(usize),
    /// White space that nothing else matches.
    Blank,
}

struct Factor {
    automaton: DFA,
    cache: Cache,
    /// The number of the contender that its first expression is.
    first: usize,
    is_opener: bool,
}

/// Each factor that can still match, with its state.
type State = Vec<(usize, LazyStateID)>;

/// The winners are places in the list that comes with it. `None` past the limits.
pub(crate) fn build_scanner(
    literals: &[Literal<'_>],
    patterns: &[&Pattern],
    skips_blanks: bool,
    budget: &Budget,
) -> Result<Option<(Machine, Vec<Contender>)>, Stop> {
    let mut contenders: Vec<Contender> = (0..literals.len()).map(Contender::Literal).collect();
    let expressions: Vec<Hir> = literals.iter().map(expression).collect();
    let mut factors = vec![compile(&expressions, MatchKind::All, MAX_BYTES).and_then(|it| Factor::new(&it, 0))];
    for (index, pattern) in patterns.iter().enumerate() {
        let factor = Factor::new(&pattern.pieces[0].automaton, contenders.len());
        factors.push(factor.map(|it| Factor { is_opener: pattern.closer.is_some(), ..it }));
        contenders.push(Contender::Pattern(index));
    }
    if skips_blanks {
        let blank = regex_syntax::parse(r"\s").ok().and_then(|it| compile(&[it], MatchKind::All, MAX_BYTES));
        factors.push(blank.and_then(|it| Factor::new(&it, contenders.len())));
        contenders.push(Contender::Blank);
    }
    let Some(factors) = factors.into_iter().collect() else { return Ok(None) };
    Ok(Product::of(factors, budget)?.map(|machine| (machine, contenders)))
}

/// For one piece of a delimited token. `None` past the limits.
pub(crate) fn build_piece(pattern: &Pattern, piece: usize, budget: &Budget) -> Result<Option<Machine>, Stop> {
    Factor::new(&pattern.pieces[piece].automaton, 0).map_or(Ok(None), |factor| Product::of(vec![factor], budget))
}

fn expression(literal: &Literal<'_>) -> Hir {
    if !literal.is_caseless {
        return Hir::literal(literal.text.as_bytes());
    }
    let forms = |letter: char| ClassUnicode::new(case_forms(letter).map(|it| ClassUnicodeRange::new(it, it)));
    Hir::concat(literal.text.chars().map(|letter| Hir::class(Class::Unicode(forms(letter)))).collect())
}

impl Factor {
    /// A copy with room for all its states: once its cache is cleared, their numbers mean nothing.
    fn new(automaton: &DFA, first: usize) -> Option<Factor> {
        let settings = automaton.get_config().clone().cache_capacity(MAX_BYTES).minimum_cache_clear_count(Some(0));
        let automaton = DFA::builder().configure(settings).build_from_nfa(automaton.get_nfa().clone()).ok()?;
        Some(Factor { cache: automaton.create_cache(), automaton, first, is_opener: false })
    }

    fn winner(&self, state: LazyStateID) -> Option<usize> {
        let count = if state.is_match() { self.automaton.match_len(&self.cache, state) } else { 0 };
        let matched = (0..count).map(|index| self.automaton.match_pattern(&self.cache, state, index));
        matched.min().map(|expression| self.first + expression.as_usize())
    }
}

struct Product {
    factors: Vec<Factor>,
    states: Vec<State>,
    numbers: FxHashMap<State, usize>,
}

impl Product {
    fn of(factors: Vec<Factor>, budget: &Budget) -> Result<Option<Machine>, Stop> {
        let (classes, samples) = byte_classes(&factors);
        let mut product = Product { factors, states: Vec::new(), numbers: FxHashMap::default() };
        product.number(State::new());
        let starts = samples.iter().map(|&before| product.start(before)).collect();
        let mut rows = Vec::new();
        while let Some(state) = product.states.get(rows.len()).cloned() {
            let winner = state.iter().find_map(|&(index, state)| product.factors[index].winner(state));
            budget.spend(8 * samples.len() * (1 + state.len()))?;
            budget.reserve(8 * samples.len() + 32 * state.len())?;
            match samples.iter().map(|&byte| product.step(&state, byte)).collect() {
                Some(next) if rows.len() < MAX_STATES => rows.push(Row { next, winner }),
                _ => return Ok(None),
            }
        }
        Ok(Some(Machine { classes, starts, rows }))
    }

    fn start(&mut self, before: Option<u8>) -> usize {
        let start = |(index, factor): (usize, &mut Factor)| {
            Some((index, factor.automaton.start_state(&mut factor.cache, &after(before)).ok()?))
        };
        let state = self.factors.iter_mut().enumerate().filter_map(start).collect();
        self.number(state)
    }

    /// `None` if a factor is out of room.
    fn step(&mut self, state: &State, byte: Option<u8>) -> Option<usize> {
        let mut next = State::new();
        for &(index, state) in state {
            let Factor { automaton, cache, .. } = &mut self.factors[index];
            let state = match byte {
                Some(byte) => automaton.next_state(cache, state, byte),
                None => automaton.next_eoi_state(cache, state),
            };
            next.push((index, state.ok()?));
        }
        if byte.is_none() {
            next.retain(|(_, state)| state.is_match());
        }
        Some(self.number(next))
    }

    fn number(&mut self, mut state: State) -> usize {
        state.retain(|(_, state)| !state.is_dead() && !state.is_quit());
        if state.iter().any(|&(index, state)| state.is_match() && self.factors[index].is_opener) {
            state.retain(|&(index, _)| self.factors[index].is_opener);
        }
        *self.numbers.entry(state).or_insert_with_key(|key| {
            self.states.push(key.clone());
            self.states.len() - 1
        })
    }
}

/// The class of each byte, and one byte of each class with `None` last.
fn byte_classes(factors: &[Factor]) -> (Vec<usize>, Vec<Option<u8>>) {
    let (mut known, mut samples) = (FxHashMap::default(), Vec::new());
    let class_of = |byte: u8| {
        let in_each: Vec<u8> = factors.iter().map(|it| it.automaton.byte_classes().get(byte)).collect();
        *known.entry(in_each).or_insert_with(|| {
            samples.push(Some(byte));
            samples.len() - 1
        })
    };
    let classes = (0..=u8::MAX).map(class_of).collect();
    samples.push(None);
    (classes, samples)
}
