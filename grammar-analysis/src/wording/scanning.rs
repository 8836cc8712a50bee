//! What is said of patterns, and of tokens that the scanner never gives.

use grammar_syntax::excerpt;

use crate::Span;
use crate::model::Model;
use crate::names::NameId;
use crate::problem::BadPattern;

pub(super) fn bad_pattern(fault: &BadPattern) -> String {
    match fault {
        BadPattern::Invalid(reason) => format!("this pattern is invalid: {reason}"),
        BadPattern::MatchesEmptyText => {
            "this pattern matches the empty text, so it could be found everywhere".to_owned()
        }
        BadPattern::TooLarge { bytes } => format!("this pattern needs more than the limit of {} MB", bytes >> 20),
        BadPattern::UnknownFragment(name) => {
            format!("`{{{}}}` names no `%fragment` and no token with a pattern; a brace is `\\{{`", excerpt(name))
        }
        BadPattern::CircularFragment(name) => format!(
            "`{{{}}}` is defined by itself\nfor text that nests, write `/opener/ ... /closer/ %nested`",
            excerpt(name)
        ),
        BadPattern::DeepFragments { limit } => format!("fragments nest deeper than the limit of {limit}"),
        BadPattern::DelimitedFragment(name) => {
            format!("`{{{}}}` has a closer, so it cannot be part of another pattern", excerpt(name))
        }
        BadPattern::BrokenFragment => "this pattern uses one that has an error".to_owned(),
        BadPattern::Backreference => r"only a closer can repeat a group, as in `/\[(=*)\[/ ... /\]\1\]/`".to_owned(),
        BadPattern::UnpairedGroup => {
            r"`\1` needs a group in the opener, and neither may be inside a group, a choice or a repetition".to_owned()
        }
    }
}

pub(super) fn shadowed(
    model: &Model,
    token: Option<NameId>,
    example: &str,
    winner: Option<(Option<NameId>, Span)>,
) -> String {
    let spelled = |name: NameId| format!("`{}`", excerpt(model.names()[name].declared_spelling(model.sources())));
    let loser = token.map_or_else(|| "this `%skip`".to_owned(), spelled);
    let Some((winner, _)) = winner else { return format!("{loser} can never match") };
    let fate = winner.map_or_else(|| "is skipped".to_owned(), |it| format!("is read as {}", spelled(it)));
    format!(
        "{loser} can never match: `{}` {fate}\n\
         other tokens take all its text; an opener wins, then the longest match, then a literal, then the earlier pattern",
        excerpt(example)
    )
}
