//! A token's `/pattern/` or `/opener/ ... /closer/`: matching it, and making up text that it matches.

use fastrand::Rng;
use grammar_core::{Budget, Stop};
use regex_automata::hybrid::dfa::Cache;
use regex_syntax::hir::{Capture, Hir, HirKind};

use super::BadPattern;
use super::fragments::marks;
use super::regular::{Regular, parse};
use super::skeleton::{Delimiters, Piece, delimited_end};
use crate::invention::invent;

/// The name of the group that stands for `\1` while a closer is parsed.
const REPEAT: &str = "lr_lsp_repeat";

pub(crate) struct Pattern {
    /// Without its slashes, and with its fragments filled in. For a delimited token, the opener.
    pub(crate) source: String,
    pub(crate) closer: Option<String>,
    pub(crate) is_nested: bool,
    /// By [`Piece`]. Without a closer, there is only the first.
    pub(super) pieces: Vec<Regular>,
}

/// What matching a pattern has built of its automata.
pub(crate) struct Caches(Vec<Cache>);

pub(crate) enum Found {
    Until(usize),
    Unclosed,
}

impl Pattern {
    pub(crate) fn new(source: String, closer: Option<String>, is_nested: bool) -> Result<Pattern, BadPattern> {
        let opener = parse(&source)?;
        if opener.properties().minimum_len() == Some(0) {
            return Err(BadPattern::MatchesEmptyText);
        }
        let delimiters = closer.as_deref().map(|closer| delimiters(&opener, closer)).transpose()?;
        let pieces = [opener].into_iter().chain(delimiters.into_iter().flatten()).map(Regular::new);
        Ok(Pattern { pieces: pieces.collect::<Result<_, _>>()?, source, closer, is_nested })
    }

    pub(crate) fn piece_count(&self) -> usize {
        self.pieces.len()
    }

    pub(crate) fn caches(&self) -> Caches {
        Caches(self.pieces.iter().map(|piece| piece.automaton.create_cache()).collect())
    }

    /// The end of the match that starts at `start`. For a delimited token, that of its opener.
    pub(crate) fn match_end(
        &self,
        caches: &mut Caches,
        text: &str,
        start: usize,
        budget: &Budget,
    ) -> Result<Option<usize>, Stop> {
        let mut last = None;
        budget.spend(4 + self.pieces[0].each_end(&mut caches.0[0], text, start, |end| last = Some(end)))?;
        Ok(last)
    }

    /// The end of the token, given that of [`Pattern::match_end`].
    pub(crate) fn finish(
        &self,
        caches: &mut Caches,
        text: &str,
        start: usize,
        end: usize,
        budget: &Budget,
    ) -> Result<Found, Stop> {
        if self.closer.is_none() {
            return Ok(Found::Until(end));
        }
        let mut search = Search { pattern: self, caches, budget, outcome: Ok(()) };
        let end = delimited_end(&mut search, text, start, end);
        search.outcome.map(|()| end.map_or(Found::Unclosed, Found::Until))
    }

    /// With no `spread`, the plainest text; with more, longer and more varied ones.
    pub(crate) fn invent(&self, random: &mut Rng, spread: u32) -> String {
        let mut text_of = |piece: Piece| invent(&self.pieces[piece as usize].syntax, random, spread);
        if self.closer.is_none() {
            return text_of(Piece::Opener);
        }
        let group = text_of(Piece::Group);
        let opener = text_of(Piece::BeforeGroup) + &group + &text_of(Piece::AfterGroup);
        let body = if spread.is_multiple_of(2) { "a" } else { "a\n" };
        opener + body + &text_of(Piece::BeforeRepeat) + &group + &text_of(Piece::AfterRepeat)
    }
}

/// The pieces after [`Piece::Opener`]. If the closer repeats nothing, the group is empty.
fn delimiters(opener: &Hir, closer: &str) -> Result<[Hir; 5], BadPattern> {
    let Some(repeat) = marks(closer).find(|&(_, mark)| mark == "\\1").map(|(offset, _)| offset) else {
        return Ok([opener.clone(), Hir::empty(), Hir::empty(), parse(closer)?, Hir::empty()]);
    };
    let closer = parse(&format!("{}(?<{REPEAT}>x){}", &closer[..repeat], &closer[repeat + 2..]))?;
    let [before_group, group, after_group] = around(opener, |group| group.index == 1)?;
    let [before_repeat, _, after_repeat] = around(&closer, |group| group.name.as_deref() == Some(REPEAT))?;
    Ok([before_group, group, after_group, before_repeat, after_repeat])
}

/// What stands before a group, in it, and after it.
fn around(syntax: &Hir, is_wanted: impl Fn(&Capture) -> bool) -> Result<[Hir; 3], BadPattern> {
    let parts = if let HirKind::Concat(parts) = syntax.kind() { parts } else { std::slice::from_ref(syntax) };
    let is_group = |part: &Hir| matches!(part.kind(), HirKind::Capture(group) if is_wanted(group));
    let place = parts.iter().position(is_group).ok_or(BadPattern::UnpairedGroup)?;
    Ok([Hir::concat(parts[..place].to_vec()), parts[place].clone(), Hir::concat(parts[place + 1..].to_vec())])
}

/// Once the budget is spent, nothing matches, so the search ends soon.
struct Search<'a> {
    pattern: &'a Pattern,
    caches: &'a mut Caches,
    budget: &'a Budget,
    outcome: Result<(), Stop>,
}

impl Delimiters for Search<'_> {
    fn is_nested(&self) -> bool {
        self.pattern.is_nested
    }

    fn ends(&mut self, piece: Piece, text: &str, start: usize) -> Vec<usize> {
        let (mut ends, piece) = (Vec::new(), piece as usize);
        if self.outcome.is_ok() {
            let read = self.pattern.pieces[piece].each_end(&mut self.caches.0[piece], text, start, |it| ends.push(it));
            self.outcome = self.budget.spend(4 + read);
        }
        ends
    }
}
