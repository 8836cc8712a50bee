//! What is said of a cause: in the user's grammar first, and of the automaton last.

use grammar_core::search::{Cause, Verdict};
use grammar_core::{Derivation, Piece, Production, Token};

use super::terms::mention;
use crate::model::Model;
use crate::problem::{Culprit, Explained, Resolution};
use crate::shortened;

const MAX_LEN: usize = 120;

pub struct Description {
    /// Stands alone.
    pub headline: String,
    /// What the parser does as things stand.
    pub outcome: String,
    pub advice: String,
}

/// The leaves, with parentheses around each inner node of several.
pub(crate) fn grouping(model: &Model, tree: &Derivation) -> String {
    let (mut words, mut open) = (Vec::<String>::new(), Vec::new());
    let mut last_group = None;
    let total = tree.0.iter().filter(|piece| piece.leaf().is_some()).count();
    for &piece in &tree.0 {
        match piece {
            Piece::Open(_) => open.push(words.len()),
            Piece::Close => {
                let group = open.pop().unwrap_or_default()..words.len();
                if (2..total).contains(&group.len()) && last_group.replace(group.clone()) != Some(group.clone()) {
                    words[group.start].insert(0, '(');
                    words[group.end - 1].push(')');
                }
            }
            other => words.extend(other.leaf().map(|leaf| model.spell_string(&[leaf]))),
        }
    }
    shortened(&words.join(" "), MAX_LEN)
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
        .map(|trees| trees.each_ref().map(|tree| grouping(model, tree)))
        .filter(|[one, other]| one != other);
    let choice = format!("{} or {}", moves[0], moves[1]);

    let headline = match (cause.verdict, &groupings) {
        (Verdict::Ambiguous, _) if culprit == Culprit::Dangling => {
            format!(
                "ambiguous: in `{whole}`, {token} can belong to either {}",
                model.spell(model.grammar().rhs(cause.reduction)[0])
            )
        }
        (Verdict::Ambiguous, Some([one, other])) if culprit == Culprit::Operators => {
            format!("ambiguous: `{whole}` can group as `{one}` or as `{other}`")
        }
        (Verdict::Ambiguous, _) if cause.is_shift_reduce && cause.at.1 != Token::END => {
            format!(
                "ambiguous: in `{whole}`, the parser can {} at the dot, or go on with `{}`",
                moves[0],
                model.spell_production(cause.rival)
            )
        }
        (Verdict::Ambiguous, _) => {
            format!("ambiguous: `{whole}` has two parses: at the dot, the parser can {choice}")
        }
        (Verdict::LalrMerge, _) => {
            format!("made by LALR merging: at `{so_far}`, the parser no longer knows whether to {choice}")
        }
        (Verdict::NeedsLookahead(tokens) | Verdict::NeedsLalrLookahead(tokens), _) => {
            format!("needs {tokens} tokens of lookahead: at `{so_far}`, one does not tell whether to {choice}")
        }
        (Verdict::UnboundedLookahead, _) => {
            format!("no fixed lookahead is enough: at `{so_far}`, only input far ahead tells whether to {choice}")
        }
        (Verdict::Spurious, _) => {
            format!("made by `lr.type`: at `{so_far}`, the parser could {choice}, though no input allows both")
        }
        (Verdict::Unknown, _) => format!("conflict of unknown cause: at `{so_far}`, the parser could {choice}"),
    };
    let is_about_grouping =
        cause.verdict == Verdict::Ambiguous && matches!(culprit, Culprit::Operators | Culprit::Dangling);
    let grouped = if is_about_grouping { groupings.map(|[_, other]| other) } else { None };
    Description { headline, outcome: outcome(model, explained, &moves[1], grouped), advice: advice(model, explained) }
}

fn outcome(model: &Model, explained: &Explained, rival: &str, grouped: Option<String>) -> String {
    let rejection = |text: &String| format!(", and so it rejects `{}`", shortened(text, MAX_LEN));
    let loss = explained.rejected.as_ref().map(rejection).unwrap_or_default();
    match (explained.resolution, grouped) {
        (Resolution::TriesBoth, _) => "a GLR parser tries both".to_owned(),
        (Resolution::Refuses, _) => format!("as things stand it does neither, because of `%nonassoc`{loss}"),
        (Resolution::Takes(taken), _) if taken != explained.cause.rival_move() => {
            format!("as things stand it does neither, but reads {}{loss}", model.spell(explained.cause.at.1))
        }
        (_, Some(grouped)) => format!("as things stand the parser will {rival}, which gives `{grouped}`"),
        (_, None) => format!("as things stand the parser will {rival}{loss}"),
    }
}

fn advice(model: &Model, explained: &Explained) -> String {
    let (cause, culprit) = (&explained.cause, explained.culprit);
    let token = model.spell(cause.at.1);
    let rule = |production: Production| mention(model, model.grammar().lhs(production));
    let is_lr = model.sources().printer(model.origin(cause.reduction).file).lookahead(2).is_some();
    let or_look_further = match cause.verdict {
        Verdict::NeedsLookahead(tokens) if is_lr => format!(", or allow `%lookahead {tokens}`"),
        Verdict::NeedsLalrLookahead(tokens) if is_lr => format!(", or switch to `lalr` and allow it {tokens} tokens"),
        _ => String::new(),
    };
    let or_expect = explained.expectable.map_or_else(String::new, |count| format!(", or declare `%expect {count}`"));
    let keep = format!("to keep this, rank {token} above this alternative{or_expect}");
    match (cause.verdict, culprit) {
        (Verdict::LalrMerge, _) => "LR(1) has no such conflict: use `%define lr.type ielr`".to_owned(),
        (Verdict::Spurious, _) => "LALR(1) has no such conflict: use `%define lr.type lalr`".to_owned(),
        (Verdict::Ambiguous, Culprit::Dangling) => format!("a dangling {token}: {keep}"),
        (Verdict::Ambiguous, Culprit::Operators) => {
            format!("a precedence is missing: {}", missing_precedence(model, cause))
        }
        (Verdict::Ambiguous, Culprit::EmptyRule(empty)) => {
            format!(
                "{} can be empty, and what it leaves out fits elsewhere too: let only one place match it{or_expect}",
                rule(empty)
            )
        }
        (Verdict::Ambiguous, _) if cause.is_shift_reduce => {
            format!("{keep}; else rewrite the rules so that {token} cannot follow {} here", rule(cause.reduction))
        }
        (Verdict::Ambiguous, _) => {
            let winner = model.spell_production(cause.rival);
            format!(
                "precedence cannot choose between reductions: remove `{winner}`, or keep this alternative from matching where that does"
            )
        }
        (_, Culprit::MidRuleAction(action)) => {
            format!("{} forces the choice this early: move it further right{or_look_further}", rule(action))
        }
        (_, Culprit::EmptyRule(empty)) => {
            format!("the empty {} forces the choice this early: inline it{or_look_further}", rule(empty))
        }
        (Verdict::NeedsLookahead(_) | Verdict::NeedsLalrLookahead(_), _) => {
            let body = model.spell_string(model.grammar().rhs(cause.reduction));
            format!(
                "put the choice off: where {token} can follow {}, add an alternative with `{body}` in its place and keep this one out{or_look_further}",
                rule(cause.reduction)
            )
        }
        _ => "put the choice off: let one rule read what both have in common, or use `%glr-parser`".to_owned(),
    }
}

fn missing_precedence(model: &Model, cause: &Cause) -> String {
    let (grammar, token) = (model.grammar(), model.spell(cause.at.1));
    let is_ranked = |token: Token| grammar.precedence(token).is_some();
    match (grammar.ranked_as(cause.reduction), is_ranked(cause.at.1)) {
        (Some(own), _) if own == cause.at.1 => format!("declare {token} with `%left` or `%right`"),
        (Some(own), true) if is_ranked(own) => {
            format!("{token} ties with {} under `%precedence`; use `%left` or `%right`", model.spell(own))
        }
        (Some(own), false) if is_ranked(own) => format!("give {token} a precedence"),
        (Some(own), true) => {
            format!("give {} a precedence, or this alternative a `%prec`", model.spell(own))
        }
        (Some(own), false) => format!("give {} and {token} precedences", model.spell(own)),
        (None, true) => "give this alternative a `%prec`".to_owned(),
        (None, false) => format!("give {token} a precedence, and this alternative a `%prec`"),
    }
}
