//! What an action does, from all the ways through it.
//!
//! The outcome is certain if they agree. Otherwise it is that of the way on which the fewest unknown tests hold, since
//! scanners test for the special cases and end with the usual one; and it says that it is a guess.

use std::collections::VecDeque;

use grammar_core::{Budget, Stop, Token};

use super::dictionary::Dictionary;
use super::path::{Ending, Path, Setting, run};
use super::value::Value;

const MAX_PATHS: usize = 64;
/// Once the ways disagree, more of them only add unlikely guesses.
const MAX_GUESSES: usize = 16;

/// Why a reading may not be the scanner's own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// The action looks words up in a table.
    Keywords,
    /// The action can do different things. `taken` is `None` where the text was passed over.
    Guess {
        taken: Option<Token>,
        others: Vec<Token>,
    },
    Unfollowed,
    /// The scanner returns a space or a comment that no rule has.
    Dropped(Token),
    /// No rule matches, so flex prints the text and goes on.
    Echoed,
}

/// Those with the fewest tests that hold come first. The flag says whether they are all.
pub(super) fn paths<'t>(
    setting: Setting<'_, 't>,
    action: usize,
    budget: &Budget,
) -> Result<(Vec<Path<'t>>, bool), Stop> {
    let is_entry = action == setting.flex.layout.actions.len();
    let (mut pending, mut paths, mut are_all) = (VecDeque::from([Vec::new()]), Vec::<Path<'t>>::new(), true);
    while let Some(mut decisions) = pending.pop_front() {
        let path = run(setting, &setting.flex.program().actions[action], &decisions, is_entry);
        budget.spend(20 + 20 * path.steps)?;
        while decisions.len() < path.decisions && are_all {
            are_all = paths.len() + pending.len() < MAX_PATHS;
            pending.push_back([&decisions[..], &[true]].concat());
            decisions.push(false);
        }
        paths.push(path);
        let disagree = || paths.iter().any(|it| it.effect != paths[0].effect);
        if paths.len() >= MAX_GUESSES && !pending.is_empty() && setting.input.is_some() && disagree() {
            return Ok((paths, false));
        }
    }
    Ok((paths, are_all))
}

/// `gathered` is the text that earlier rules have taken towards this token.
pub(super) fn outcome<'t>(
    setting: Setting<'_, 't>,
    action: usize,
    gathered: &[u8],
    budget: &Budget,
) -> Result<(Path<'t>, Option<Doubt>), Stop> {
    let (mut paths, are_all) = paths(setting, action, budget)?;
    // A check on a value, such as that a number is in range, is no part of the syntax.
    if paths.iter().any(|it| !it.complains) {
        paths.retain(|it| !it.complains);
    }
    let text = &setting.input.unwrap_or_default()[setting.start..setting.end];
    let may_hide_token =
        |path: &Path<'_>| path.has_unseen_macro && path.effect.ending == Ending::GoesOn && !path.complains;
    let is_sure = |path: &Path<'_>| path.effect == paths[0].effect && !may_hide_token(path);
    let (index, ending, doubt) = match paths.iter().position(|it| it.effect.ending == Ending::Unknown) {
        None if are_all && paths.iter().all(is_sure) => (0, paths[0].effect.ending, None),
        None => (0, paths[0].effect.ending, Some(guess(setting.dictionary, &paths, paths[0].effect.ending))),
        Some(unknown) => {
            let (ending, doubt) = look_up(setting.dictionary, &paths, text, gathered);
            (paths.iter().position(|it| it.effect.ending == ending).unwrap_or(unknown), ending, Some(doubt))
        }
    };
    let mut chosen = paths.swap_remove(index);
    // What is written on only some ways to the same end is not known.
    for other in paths.iter().filter(|it| it.effect == chosen.effect) {
        let names: Vec<&str> = chosen.writes.keys().chain(other.writes.keys()).copied().collect();
        for name in names {
            if chosen.writes.get(name) != other.writes.get(name) {
                chosen.writes.insert(name, Value::Unknown);
            }
        }
    }
    chosen.effect.ending = ending;
    Ok((chosen, doubt))
}

/// For an action that can return what we cannot work out, which is most often a keyword from a table.
fn look_up(dictionary: &Dictionary, paths: &[Path<'_>], text: &[u8], gathered: &[u8]) -> (Ending, Doubt) {
    if let Some(keyword) = dictionary.keyword(text).or_else(|| dictionary.keyword(gathered)) {
        return (Ending::Returns(keyword), Doubt::Keywords);
    }
    let is_word = text.first().is_some_and(|it| it.is_ascii_alphabetic() || *it == b'_');
    let is_usual = |ending: &Ending| match ending {
        Ending::Returns(token) => !dictionary.tabled.contains(token),
        other => *other != Ending::Unknown && !is_word,
    };
    let usual: Vec<Ending> = paths.iter().map(|it| it.effect.ending).filter(is_usual).collect();
    let identifier = dictionary.identifier.filter(|_| is_word).map(Ending::Returns);
    let identifier = identifier.filter(|it| usual.is_empty() || usual.contains(it));
    match identifier.or(usual.first().copied()) {
        None => (Ending::Unknown, Doubt::Unfollowed),
        Some(ending) if is_word && usual.iter().all(|&it| it == ending) => (ending, Doubt::Keywords),
        Some(ending) => (ending, guess(dictionary, paths, ending)),
    }
}

fn guess(dictionary: &Dictionary, paths: &[Path<'_>], ending: Ending) -> Doubt {
    let token = |ending: Ending| if let Ending::Returns(token) = ending { Some(token) } else { None };
    let mut others: Vec<Token> = paths.iter().filter_map(|it| token(it.effect.ending)).collect();
    others.sort_unstable();
    others.dedup();
    others.retain(|&it| Some(it) != token(ending) && it != Token::END && !dictionary.tabled.contains(&it));
    Doubt::Guess { taken: token(ending), others }
}
