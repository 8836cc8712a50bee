//! One regular expression, with an automaton that is built as far as it is run.

use regex_automata::MatchKind;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_syntax::hir::{Hir, HirKind};

use super::BadPattern;

const MAX_SIZE: usize = 4 << 20;

pub(super) struct Regular {
    pub(super) syntax: Hir,
    pub(super) automaton: DFA,
}

impl Regular {
    pub(super) fn new(syntax: Hir) -> Result<Regular, BadPattern> {
        // The longest match would undo what `*?` is written for.
        let kind = if is_lazy(&syntax) { MatchKind::LeftmostFirst } else { MatchKind::All };
        let automaton =
            compile(std::slice::from_ref(&syntax), kind, MAX_SIZE).ok_or(BadPattern::TooLarge { bytes: MAX_SIZE })?;
        Ok(Regular { syntax, automaton })
    }

    /// Tells of the end of each match that starts at `start`, the nearest first. Gives the number of bytes read.
    pub(super) fn each_end(&self, cache: &mut Cache, text: &str, start: usize, mut found: impl FnMut(usize)) -> usize {
        let (automaton, bytes) = (&self.automaton, text.as_bytes());
        let Ok(mut state) = automaton.start_state(cache, &after(bytes[..start].last().copied())) else { return 0 };
        for end in start..=bytes.len() {
            let next = match bytes.get(end) {
                Some(&byte) => automaton.next_state(cache, state, byte),
                None => automaton.next_eoi_state(cache, state),
            };
            match next {
                Ok(next) if !next.is_dead() && !next.is_quit() => state = next,
                _ => return end - start,
            }
            // A state tells of a match one byte late, as `$` and `\b` must see what follows.
            if state.is_match() {
                found(end);
            }
        }
        bytes.len() - start
    }
}

pub(super) fn parse(source: &str) -> Result<Hir, BadPattern> {
    regex_syntax::parse(source).map_err(|error| {
        match error.to_string().lines().last().unwrap_or_default().trim_start_matches("error: ") {
            reason if reason.starts_with("backreferences") => BadPattern::Backreference,
            reason => BadPattern::Invalid(reason.to_owned()),
        }
    })
}

/// `None` if it takes more than `bytes`.
pub(super) fn compile(expressions: &[Hir], kind: MatchKind, bytes: usize) -> Option<DFA> {
    let limits = thompson::Config::new().nfa_size_limit(Some(bytes)).which_captures(thompson::WhichCaptures::None);
    let states = thompson::Compiler::new().configure(limits).build_many_from_hir(expressions).ok()?;
    let settings = DFA::config().match_kind(kind).unicode_word_boundary(true).skip_cache_capacity_check(true);
    DFA::builder().configure(settings).build_from_nfa(states).ok()
}

/// The start of a match that follows this byte.
pub(super) fn after(byte: Option<u8>) -> start::Config {
    start::Config::new().anchored(regex_automata::Anchored::Yes).look_behind(byte)
}

/// The characters that `letter` matches in a caseless literal. Some may be equal.
pub(crate) fn case_forms(letter: char) -> [char; 3] {
    let alone = |form: &mut dyn Iterator<Item = char>| form.next().filter(|_| form.next().is_none()).unwrap_or(letter);
    [letter, alone(&mut letter.to_lowercase()), alone(&mut letter.to_uppercase())]
}

/// This recurses no deeper than the pattern parser's limit on nesting.
fn is_lazy(syntax: &Hir) -> bool {
    matches!(syntax.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || syntax.kind().subs().iter().any(is_lazy)
}
