//! A token's `/pattern/`: matching it, and making up text that it matches.

use fastrand::Rng;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::{Hir, HirKind};

use crate::invention::invent;
use crate::problem::BadPattern;

const MAX_SIZE: usize = 4 << 20;

pub(crate) struct Pattern {
    /// Without its slashes.
    pub(crate) source: String,
    syntax: Hir,
    automaton: DFA,
}

impl Pattern {
    /// `written` has its slashes.
    pub(crate) fn new(written: &str) -> Result<Pattern, BadPattern> {
        let source = written[1..written.len() - 1].to_owned();
        let syntax = regex_syntax::parse(&source).map_err(|error| {
            BadPattern::Invalid(
                error.to_string().lines().last().unwrap_or_default().trim_start_matches("error: ").to_owned(),
            )
        })?;
        if syntax.properties().minimum_len() == Some(0) {
            return Err(BadPattern::MatchesEmptyText);
        }
        let too_large = BadPattern::TooLarge { bytes: MAX_SIZE };
        let limits =
            thompson::Config::new().nfa_size_limit(Some(MAX_SIZE)).which_captures(thompson::WhichCaptures::None);
        let states =
            thompson::Compiler::new().configure(limits).build_from_hir(&syntax).map_err(|_| too_large.clone())?;
        // The longest match would undo what `*?` is written for.
        let kind = if is_lazy(&syntax) { MatchKind::LeftmostFirst } else { MatchKind::All };
        let settings = DFA::config().match_kind(kind).unicode_word_boundary(true).skip_cache_capacity_check(true);
        Ok(Pattern {
            automaton: DFA::builder().configure(settings).build_from_nfa(states).map_err(|_| too_large)?,
            source,
            syntax,
        })
    }

    pub(crate) fn cache(&self) -> Cache {
        self.automaton.create_cache()
    }

    /// The end of the match that starts at `start`.
    pub(crate) fn match_end(&self, cache: &mut Cache, text: &str, start: usize) -> Option<usize> {
        let found = self.automaton.try_search_fwd(cache, &Input::new(text).range(start..).anchored(Anchored::Yes));
        Some(found.ok()??.offset())
    }

    /// With no `spread`, the plainest text; with more, longer and more varied ones.
    pub(crate) fn invent(&self, random: &mut Rng, spread: u32) -> String {
        invent(&self.syntax, random, spread)
    }
}

/// This recurses no deeper than the pattern parser's limit on nesting.
fn is_lazy(syntax: &Hir) -> bool {
    matches!(syntax.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || syntax.kind().subs().iter().any(is_lazy)
}
