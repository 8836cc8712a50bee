//! What is said of a cause: in the user's grammar first, and of the automaton last.

use grammar_core::lr::Move;
use grammar_core::search::{Cause, Verdict};
use grammar_core::{Production, Token};

use super::english::headed;
use super::remedies;
use super::terms::mention;
use crate::model::Model;
use crate::problem::{Culprit, Explained, Resolution};
use crate::shortened;

const MAX_LEN: usize = 120;

pub struct Description {
    /// Its first line stands alone.
    pub headline: String,
    /// What the parser does as things stand.
    pub outcome: String,
    /// Why the conflict arises, where that can be told, and the best remedy that has been checked.
    pub advice: Vec<String>,
}

impl Description {
    pub fn text(&self) -> String {
        [&self.headline, &self.outcome]
            .into_iter()
            .chain(&self.advice)
            .map(String::as_str)
            .collect::<Vec<_>>()
            .join("\n")
    }
}

fn ending(model: &Model, production: Production) -> String {
    let rule = mention(model, model.grammar().lhs(production));
    match model.grammar().rhs(production) {
        _ if model.is_action(model.grammar().lhs(production).into()) => format!("run {rule}"),
        [] => format!("take {rule} as empty"),
        _ => format!("end `{}`", model.spell_production(production)),
    }
}

pub fn describe(model: &Model, explained: &Explained) -> Description {
    describe_with_mark(model, explained, "")
}

/// `mark` opens the headline.
pub(super) fn describe_with_mark(model: &Model, explained: &Explained, mark: &str) -> Description {
    let (cause, culprit) = (&explained.cause, explained.culprit);
    let token = model.spell(cause.at.1);
    let reading =
        if cause.at.1 == Token::END { "read the end of the input".to_owned() } else { format!("read {token}") };
    let moves =
        [ending(model, cause.reduction), if cause.is_shift_reduce { reading } else { ending(model, cause.rival) }];
    let (before, after) = cause
        .examples
        .as_ref()
        .map(|trees| trees[0].leaves())
        .unwrap_or_else(|| (model.grammar().rhs(cause.reduction).to_vec(), Vec::new()));
    let (whole, so_far) =
        (model.spell_around_dot(&before, &after), model.spell_around_dot(&before, &[cause.at.1.into()]));
    let groupings = cause
        .examples
        .as_ref()
        .map(|trees| trees.each_ref().map(|tree| model.spell_grouping(tree)))
        .filter(|[one, other]| one != other);
    let choice = format!("{} or {}", moves[0], moves[1]);

    let sentence = match (cause.verdict, &groupings) {
        (Verdict::Ambiguous, _) if culprit == Culprit::Dangling => {
            format!(
                "in `{whole}`, {token} can belong to either {}",
                model.spell(model.grammar().rhs(cause.reduction)[0])
            )
        }
        (Verdict::Ambiguous, Some([one, other])) if culprit == Culprit::Operators => {
            format!("in `{whole}`, it can group as `{one}` or as `{other}`")
        }
        (Verdict::Ambiguous, _) if cause.is_shift_reduce && cause.at.1 != Token::END => {
            format!(
                "in `{whole}`, the parser can {} at the dot, or go on with `{}`",
                moves[0],
                model.spell_production(cause.rival)
            )
        }
        (Verdict::Ambiguous, _) => format!("`{whole}` has two parses: at the dot, the parser can {choice}"),
        (Verdict::LalrMerge, _) => format!("at `{so_far}`, the parser no longer knows whether to {choice}"),
        (Verdict::NeedsLookahead(_) | Verdict::NeedsLalrLookahead(_), _) => {
            format!("at `{so_far}`, one token does not tell whether to {choice}")
        }
        (Verdict::UnboundedLookahead, _) => format!("at `{so_far}`, only input far ahead tells whether to {choice}"),
        (Verdict::Spurious, _) => format!("at `{so_far}`, the parser could {choice}, though no input allows both"),
        (Verdict::Unknown, _) => format!("at `{so_far}`, the parser could {choice}"),
    };
    let rule = mention(model, model.grammar().lhs(cause.reduction));
    let example = if cause.verdict == Verdict::Ambiguous {
        format!("`{whole}` has two parses")
    } else {
        format!("at `{so_far}`")
    };
    let is_about_grouping =
        cause.verdict == Verdict::Ambiguous && matches!(culprit, Culprit::Operators | Culprit::Dangling);
    let gist =
        if is_about_grouping { sentence.strip_prefix(&format!("in `{whole}`, ")).map(str::to_owned) } else { None };
    let headlines: Vec<String> = gist.into_iter().chain([example, format!("{token} after {rule}")]).collect();
    let headline = headed(&(mark.to_owned() + &label(cause.verdict)), &sentence, &headlines);
    let grouped = if is_about_grouping { groupings.map(|[_, other]| other) } else { None };
    let remedy = explained.remedies.as_ref().map(|group| remedies::advice(model, cause, group));
    let advice = reason(model, explained).into_iter().chain(remedy).collect();
    Description { headline, outcome: outcome(model, explained, &moves[1], grouped), advice }
}

fn label(verdict: Verdict) -> String {
    match verdict {
        Verdict::Ambiguous => "ambiguous".to_owned(),
        Verdict::LalrMerge => "made by LALR merging".to_owned(),
        Verdict::NeedsLookahead(tokens) | Verdict::NeedsLalrLookahead(tokens) => {
            format!("needs {tokens} tokens of lookahead")
        }
        Verdict::UnboundedLookahead => "no fixed lookahead is enough".to_owned(),
        Verdict::Spurious => "made by `lr.type`".to_owned(),
        Verdict::Unknown => "conflict of unknown cause".to_owned(),
    }
}

fn outcome(model: &Model, explained: &Explained, rival: &str, grouped: Option<String>) -> String {
    let rejection = |text: &String| format!(", and so it rejects `{}`", shortened(text, MAX_LEN));
    let loss = explained.rejected.as_ref().map(rejection).unwrap_or_default();
    match (explained.resolution, grouped) {
        (Resolution::TriesBoth, _) => "a GLR parser tries both".to_owned(),
        (Resolution::Refuses, _) => format!("as things stand it does neither, because of `%nonassoc`{loss}"),
        (Resolution::Takes(Move::Reduce(other)), _) if Move::Reduce(other) != explained.cause.rival_move() => {
            format!("as things stand it does neither, but ends `{}`{loss}", model.spell_production(other))
        }
        (Resolution::Takes(taken), _) if taken != explained.cause.rival_move() => {
            format!("as things stand it does neither, but reads {}{loss}", model.spell(explained.cause.at.1))
        }
        (_, Some(grouped)) => format!("as things stand the parser will {rival}, which gives `{grouped}`"),
        (_, None) => format!("as things stand the parser will {rival}{loss}"),
    }
}

/// A fact about the grammar. What to do about it is said only once it has been checked.
fn reason(model: &Model, explained: &Explained) -> Option<String> {
    let rule = |production: Production| mention(model, model.grammar().lhs(production));
    Some(match (explained.cause.verdict, explained.culprit) {
        (Verdict::LalrMerge, _) => "LR(1) has no such conflict".to_owned(),
        (Verdict::Spurious, _) => "LALR(1) has no such conflict".to_owned(),
        (Verdict::Ambiguous, Culprit::Dangling) => format!("this is a dangling {}", model.spell(explained.cause.at.1)),
        (Verdict::Ambiguous, Culprit::Operators) => missing_precedence(model, &explained.cause),
        (Verdict::Ambiguous, Culprit::EmptyRule(empty)) => {
            format!("{} can be empty, and what it leaves out fits elsewhere too", rule(empty))
        }
        (Verdict::Ambiguous, _) => return None,
        (_, Culprit::MidRuleAction(action)) => format!("{} forces the choice this early", rule(action)),
        (_, Culprit::EmptyRule(empty)) => format!("the empty {} forces the choice this early", rule(empty)),
        _ => return None,
    })
}

fn missing_precedence(model: &Model, cause: &Cause) -> String {
    let (grammar, token) = (model.grammar(), model.spell(cause.at.1));
    let is_ranked = |token: Token| grammar.precedence(token).is_some();
    match (grammar.ranked_as(cause.reduction), is_ranked(cause.at.1)) {
        (Some(own), true) if own == cause.at.1 => format!("{token} has no associativity"),
        (Some(own), true) if is_ranked(own) => format!("{token} ties with {} under `%precedence`", model.spell(own)),
        (Some(own), false) if is_ranked(own) || own == cause.at.1 => format!("{token} has no precedence"),
        (Some(own), true) => format!("{} has no precedence", model.spell(own)),
        (Some(own), false) => format!("{} and {token} have no precedence", model.spell(own)),
        (None, true) => "this alternative has no precedence".to_owned(),
        (None, false) => format!("{token} and this alternative have no precedence"),
    }
}
