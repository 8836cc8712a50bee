//! What is said of errors in input, and of the choices that lose it.

use std::borrow::Cow;

use grammar_core::Token;
use grammar_core::lr::Move;
use grammar_core::run::{Ambiguity, Blame, Misstep};

use super::english::{counted, either, listed, with_article};
use crate::flex::{Defect, Doubt};
use crate::input::{Note, TraceAction, TraceLine};
use crate::model::Model;
use crate::problem::{InputError, InputFault, Recovered};

const MAX_EXPECTED: usize = 60;

const END_OF_INPUT: &str = "end of input";

/// How a message names the end of the input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    InWords,
    /// As `$end`, which is how the lists of tokens in JSON have it.
    AsSymbol,
}

pub fn input_error(model: &Model, error: &InputError, ending: Ending) -> String {
    let found = if error.range.is_empty() { END_OF_INPUT.to_owned() } else { format!("`{}`", error.excerpt) };
    let (rules, tokens) = error.summed_up.as_ref().map_or((&[][..], &error.expected), |it| (&it.rules, &it.others));
    let mut expected: Vec<Cow<'_, str>> = rules.iter().map(|&it| with_article(&model.spell(it)).into()).collect();
    let says_end = ending == Ending::InWords && tokens.contains(&Token::END);
    expected.extend(model.spell_tokens(tokens.iter().copied().filter(|&it| !(says_end && it == Token::END))));
    expected.extend(says_end.then_some(END_OF_INPUT.into()));
    match error.fault {
        InputFault::Unmatched => format!("no token matches {found}"),
        InputFault::Unclosed => format!("nothing closes {found}"),
        InputFault::Loops => format!("the parser loops for ever at {found}, because of the way conflicts are resolved"),
        InputFault::Unexpected if expected.is_empty() => format!("unexpected {found}"),
        InputFault::Unexpected => {
            let rest = if expected.len() > MAX_EXPECTED { " (`lr-lsp parse --format json` lists all)" } else { "" };
            format!("unexpected {found}; expected {}{rest}", either(expected.iter(), MAX_EXPECTED))
        }
    }
}

/// `excerpt` is of the phrase's text.
pub fn ambiguity(model: &Model, ambiguity: &Ambiguity, excerpt: &str) -> String {
    let phrase = if ambiguity.tokens.is_empty() { "the empty text here".to_owned() } else { format!("`{excerpt}`") };
    format!("{phrase} has two parses in `{}`", model.spell(ambiguity.rule))
}

/// What recovery did about an error.
pub fn recovery(model: &Model, error: &InputError) -> Option<String> {
    let spell = |tokens: &[Token], separator: &str| {
        tokens.iter().map(|&token| model.spell(token)).collect::<Vec<_>>().join(separator)
    };
    Some(match error.recovered.as_ref()? {
        Recovered::Skipped { tokens } => format!("skip {}", counted(*tokens, "token")),
        Recovered::Repaired { removed, inserted, previous, .. } => {
            let which = if previous.is_some() { "the previous " } else { "" };
            let (old, new) = (spell(removed, " and "), spell(inserted, " "));
            match (previous, inserted.len()) {
                (Some(previous), _) if removed.is_empty() => {
                    format!("insert {new} before the previous {}", model.spell(*previous))
                }
                _ if removed.is_empty() => format!("insert {new}"),
                (_, 0) => format!("delete {which}{old}"),
                (_, 1) => format!("replace {which}{old} with {new}"),
                _ => format!("swap {which}{old}"),
            }
        }
    })
}

pub fn misstep(model: &Model, misstep: &Misstep, ending: Ending) -> String {
    let token = match (misstep.token, ending) {
        (Token::END, Ending::InWords) => format!("the {END_OF_INPUT}").into(),
        (token, _) => model.spell(token),
    };
    let rule = misstep.production.map_or_else(String::new, |it| model.spell_production(it));
    let decider = match misstep.blame {
        Blame::Keyword => {
            return format!("{token} is read as itself wherever it can be, and here it had to be its fallback");
        }
        Blame::Nonassoc => return format!("`%nonassoc` forbids {token} after `{rule}`"),
        Blame::Precedence => "precedence",
        Blame::Preference if model.preferences().next().is_none() => "precedence",
        Blame::Preference => "`%prefer`",
        Blame::Default => "a conflict",
    };
    match misstep.has_reduced {
        true => format!("{decider} makes the parser end `{rule}` in front of {token}, and here it must not"),
        false => format!("{decider} makes the parser read {token}, and here `{rule}` had to end first"),
    }
}

pub fn note(model: &Model, note: &Note) -> String {
    let scanner = model.sources().scanner().and_then(|it| it.path().file_name()).unwrap_or_default().to_string_lossy();
    match note {
        Note::Defect { line, defect } => {
            format!("{scanner}:{line}: {}, so tokens must be given by name", describe_defect(defect))
        }
        Note::Doubt { line, excerpt, doubt } => describe_doubt(model, &scanner, *line, excerpt, doubt),
        Note::ByName(tokens) => {
            let names = listed(tokens.iter().map(|&it| name(model, it)), usize::MAX);
            format!("no text is known that makes {scanner} return these tokens, so give them by name: {names}")
        }
        Note::NoAutomaton => "the automaton is past a limit, so the LR parser was not run".to_owned(),
        Note::LrParser => "the LR parser ran out of steps in a long run of empty rules".to_owned(),
        Note::GeneralParser { steps } => {
            format!("the general parser ran out of its budget of {} million steps and 512 MB", steps / 1_000_000)
        }
        Note::Fragment => "parsing the rest as a fragment ran out of its budget".to_owned(),
        Note::Errors { limit } => format!("parsing stopped at the limit of {limit} errors"),
    }
}

/// As it is written in input.
fn name(model: &Model, token: Token) -> &str {
    model.name_of(token.into()).map_or("", |it| model.names()[it].declared_spelling(model.sources()))
}

fn describe_defect(defect: &Defect) -> String {
    match defect {
        Defect::Unclosed => "a brace, a comment or a block of code is not closed".to_owned(),
        Defect::UnknownCondition(name) => format!("the start condition `{name}` is not declared"),
        Defect::TooManyConditions { limit } => format!("there are more start conditions than the limit of {limit}"),
        Defect::BadPattern => "this pattern cannot be read".to_owned(),
        Defect::UnknownDefinition(name) => format!("`{{{name}}}` is not defined"),
        Defect::CircularDefinition(name) => format!("`{{{name}}}` is defined by itself"),
        Defect::TooDeep { limit } => format!("this pattern nests deeper than the limit of {limit}"),
        Defect::TooLarge { limit } => format!("the patterns expand past the limit of {limit} characters"),
    }
}

fn describe_doubt(model: &Model, scanner: &str, line: u32, excerpt: &str, doubt: &Doubt) -> String {
    let unfollowed = format!("{scanner}:{line}: this action cannot be followed");
    match doubt {
        Doubt::Keywords => format!("{unfollowed} into its table; a word that spells a token is taken as that keyword"),
        Doubt::Unfollowed => format!("{unfollowed}, so the token for `{excerpt}` must be given by name"),
        Doubt::Guess { taken: None, .. } if excerpt.is_empty() => {
            format!("{unfollowed} with certainty, and is taken to give no token")
        }
        Doubt::Guess { taken: None, .. } => {
            format!("{unfollowed} with certainty; `{excerpt}` is taken to give no token")
        }
        Doubt::Guess { taken: Some(taken), others } => {
            let others = either(others.iter().map(|&it| name(model, it)), usize::MAX);
            let rest = if others.is_empty() { others } else { format!(", and may be {others}") };
            format!("{unfollowed} with certainty; `{excerpt}` is taken as {}{rest}", name(model, *taken))
        }
        Doubt::Dropped(token) => {
            format!(
                "{scanner} returns {}, which no rule has; such spaces and comments are passed over",
                name(model, *token)
            )
        }
        Doubt::Echoed => format!("no rule of {scanner} matches `{excerpt}`, which flex prints and passes over"),
    }
}

pub fn trace_stack(model: &Model, line: &TraceLine) -> String {
    model.spell_around_dot(&line.stack, &[]).trim_end_matches('•').trim_end().to_owned()
}

pub fn trace_action(model: &Model, line: &TraceLine) -> String {
    match line.action {
        TraceAction::Take(Move::Shift) => "shift".to_owned(),
        TraceAction::Take(Move::Reduce(production)) => format!("reduce {}", model.spell_production(production)),
        TraceAction::Accept => "accept".to_owned(),
        TraceAction::Error => "error".to_owned(),
    }
}
