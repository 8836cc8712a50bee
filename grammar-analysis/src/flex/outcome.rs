//! What an action does, from all the ways through it.
//!
//! The outcome is certain if they agree. Otherwise it is that of the way on which the fewest unknown tests hold, since
//! scanners test for the special cases and end with the usual one; and it says that it is a guess.

use std::collections::VecDeque;

use grammar_core::{Budget, Stop, Token};

use super::path::{Ending, Path, Setting, run};
use super::value::Value;

const MAX_PATHS: usize = 64;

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
    let (mut pending, mut paths, mut are_all) = (VecDeque::from([Vec::new()]), Vec::new(), true);
    while let Some(mut decisions) = pending.pop_front() {
        let path = run(setting, &setting.flex.program().actions[action], &decisions, is_entry);
        budget.spend(20 + 20 * path.steps)?;
        while decisions.len() < path.decisions && are_all {
            are_all = paths.len() + pending.len() < MAX_PATHS;
            pending.push_back([&decisions[..], &[true]].concat());
            decisions.push(false);
        }
        paths.push(path);
    }
    Ok((paths, are_all))
}

pub(super) fn outcome<'t>(
    setting: Setting<'_, 't>,
    action: usize,
    budget: &Budget,
) -> Result<(Path<'t>, Option<Doubt>), Stop> {
    let (mut paths, are_all) = paths(setting, action, budget)?;
    // A check on a value, such as that a number is in range, is no part of the syntax.
    if paths.iter().any(|it| !it.complains) {
        paths.retain(|it| !it.complains);
    }
    let (dictionary, text) = (setting.dictionary, &setting.input.unwrap_or_default()[setting.start..setting.end]);
    let find = |wanted: &dyn Fn(Ending) -> bool| paths.iter().position(|it| wanted(it.effect.ending));
    let (index, ending, doubt) = match find(&|it| it == Ending::Unknown) {
        None if are_all && paths.iter().all(|it| it.effect == paths[0].effect) => (0, paths[0].effect.ending, None),
        None => (0, paths[0].effect.ending, Some(guess(&paths, paths[0].effect.ending))),
        Some(unknown) => {
            let is_word = text.first().is_some_and(|it| it.is_ascii_alphabetic() || *it == b'_');
            let is_usual = |ending: Ending| match ending {
                Ending::Returns(token) => !dictionary.tabled.contains(&token),
                other => other != Ending::Unknown && !is_word,
            };
            match (dictionary.keyword(text), find(&is_usual), dictionary.identifier.filter(|_| is_word)) {
                (Some(keyword), ..) => {
                    let ending = Ending::Returns(keyword);
                    (find(&|it| it == ending).unwrap_or(unknown), ending, Some(Doubt::Keywords))
                }
                (None, usual, Some(identifier))
                    if usual.is_none() || find(&|it| it == Ending::Returns(identifier)).is_some() =>
                {
                    let ending = Ending::Returns(identifier);
                    (find(&|it| it == ending).unwrap_or(unknown), ending, Some(guess(&paths, ending)))
                }
                (None, Some(usual), _) => {
                    (usual, paths[usual].effect.ending, Some(guess(&paths, paths[usual].effect.ending)))
                }
                _ => (unknown, Ending::Unknown, Some(Doubt::Unfollowed)),
            }
        }
    };
    let doubt = match doubt {
        Some(Doubt::Guess { taken, mut others }) => {
            others.retain(|it| !dictionary.tabled.contains(it));
            let is_table_miss = others.is_empty() && taken.is_some() && taken == dictionary.identifier;
            Some(if is_table_miss { Doubt::Keywords } else { Doubt::Guess { taken, others } })
        }
        other => other,
    };
    let mut chosen = paths.swap_remove(index);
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

fn guess(paths: &[Path<'_>], ending: Ending) -> Doubt {
    let token = |ending: Ending| if let Ending::Returns(token) = ending { Some(token) } else { None };
    let mut others: Vec<Token> = paths.iter().filter_map(|it| token(it.effect.ending)).collect();
    others.sort_unstable();
    others.dedup();
    others.retain(|&it| Some(it) != token(ending) && it != Token::END);
    Doubt::Guess { taken: token(ending), others }
}
