//! What remedies are called, and why some are withheld or left to the author.

use grammar_core::lr::{Outcome, outcome};
use grammar_core::remedy::{Change, Group, Level, Member, Objection, Proposal, Rung, Tactic, apply};
use grammar_core::search::{Cause, Verdict};
use grammar_core::{Associativity, Nonterminal, Sentence, Symbol, Token};

use super::english::listed;
use super::terms::mention;
use super::titles;
use crate::model::{Model, Provenance};
use crate::rewrite::{Obstacle, shortened_sugar};
use crate::shortened;

const MAX_QUOTE_LEN: usize = 48;
const MAX_INPUT_LEN: usize = 100;
const MAX_NAMED: usize = 3;

/// `cause` is one that the remedy is meant to end.
pub(crate) fn title(model: &Model, cause: &Cause, tactics: &[Tactic], changes: &[Change]) -> String {
    let mut steps: Vec<String> = tactics.iter().map(|tactic| step(model, tactic, changes)).collect();
    steps.dedup();
    let text = steps.join(", then ");
    let meaning = if tactics == [Tactic::Rank] { meaning(model, cause, changes) } else { None };
    text[..1].to_uppercase() + &text[1..] + &meaning.map_or_else(String::new, |it| format!(": {it}"))
}

/// With what it gives up.
pub(crate) fn title_of(model: &Model, cause: &Cause, proposal: &Proposal) -> String {
    let title = title(model, cause, &proposal.tactics, &proposal.changes);
    let may_lose = |it: &Tactic| matches!(it, Tactic::Rank | Tactic::Narrow { .. });
    match (&proposal.judgement.loses, &proposal.judgement.regroups) {
        (Some(lost), _) => format!("{title}; gives up {}", quoted(model, lost)),
        (None, Some(input)) if proposal.tactics != [Tactic::Rank] => {
            format!("{title}; regroups {}", quoted(model, input))
        }
        (None, _) if proposal.is_choice && proposal.tactics.iter().any(may_lose) => {
            format!("{title}; may give up input")
        }
        (None, _) => title,
    }
}

fn quoted(model: &Model, sentence: &Sentence) -> String {
    let words: Vec<_> = sentence.tokens.iter().map(|&token| model.spell(token)).collect();
    if words.is_empty() {
        "the empty input".to_owned()
    } else {
        format!("`{}`", shortened(&words.join(" "), MAX_INPUT_LEN))
    }
}

fn step(model: &Model, tactic: &Tactic, changes: &[Change]) -> String {
    let name = |rule: Nonterminal| mention(model, rule);
    let alternative = |symbols: &[Symbol]| match symbols {
        [] => "the empty case".to_owned(),
        _ => format!("`{}`", shortened(&model.spell_string(symbols), MAX_QUOTE_LEN)),
    };
    match *tactic {
        Tactic::Inline { rule, is_everywhere: true } => format!("inline {}", name(rule)),
        Tactic::Inline { rule, .. } => format!("inline {} where it conflicts", name(rule)),
        Tactic::SplitOff { rule, ref symbols } => format!("split {} off {}", alternative(symbols), name(rule)),
        Tactic::DropCovered { rule, ref symbols, .. } => sugar_without(model, rule, symbols)
            .unwrap_or_else(|| format!("drop {} from {}, as the rest covers it", alternative(symbols), name(rule))),
        Tactic::MergeTwins { kept, merged } => format!("merge {} into its twin {}", name(merged), name(kept)),
        Tactic::TurnList { list, to_left: true } => format!("make {} left-recursive", name(list)),
        Tactic::TurnList { list, .. } => format!("make {} right-recursive (the stack grows with it)", name(list)),
        Tactic::Absorb { list } => format!("join the list {} with its neighbour", name(list)),
        Tactic::MoveAction { action, past } => format!("move {} past {}", name(action), mention(model, past)),
        Tactic::Narrow { rule, ref symbols, is_everywhere } => match (&symbols[..], is_everywhere) {
            (&[only], true) if only.token().is_some() => {
                format!("reserve {}: remove it from {}", model.spell(only), name(rule))
            }
            (_, true) => sugar_without(model, rule, symbols)
                .unwrap_or_else(|| format!("remove {} from {}", alternative(symbols), name(rule))),
            (_, false) => format!("forbid {} as {} where it conflicts", alternative(symbols), name(rule)),
        },
        Tactic::Rank => ranking(model, changes),
        Tactic::Prefer(winner) => format!("prefer `{}`", shortened(&model.spell_production(winner), MAX_QUOTE_LEN)),
        Tactic::Method(method) => titles::method(method),
        Tactic::Lookahead(tokens) => format!("let the parser look {tokens} tokens ahead where it must"),
    }
}

/// Nobody wrote the production, if it is one of several that sugar stands for.
fn sugar_without(model: &Model, rule: Nonterminal, symbols: &[Symbol]) -> Option<String> {
    let &dropped = model.grammar().productions_of(rule).iter().find(|&&it| model.grammar().rhs(it) == symbols)?;
    let written = model.sources().text(model.origin(dropped)).split_whitespace().collect::<Vec<_>>().join(" ");
    if model.provenance(dropped) != Provenance::Sugar {
        return None;
    }
    let rest = shortened_sugar(model, dropped)?;
    Some(format!("write `{}` as `{}`", shortened(&written, MAX_QUOTE_LEN), shortened(&rest, MAX_QUOTE_LEN)))
}

fn ranking(model: &Model, changes: &[Change]) -> String {
    let members = |members: &[Member]| {
        let name = |member: &Member| match *member {
            Member::Token(token) => model.write_token(token).to_owned(),
            Member::Production(it) => format!("`{}`", shortened(&model.spell_production(it), MAX_QUOTE_LEN)),
        };
        listed(members.iter().map(name), if members.len() == MAX_NAMED + 1 { members.len() } else { MAX_NAMED })
    };
    let rankings: Vec<&Change> = changes.iter().filter(|it| !matches!(it, Change::Replace(_))).collect();
    let all: Vec<Member> = rankings.iter().flat_map(|it| it.members()).collect();
    let joins =
        |beside: Token| rankings.iter().all(|it| matches!(it, Change::Join { beside: other, .. } if *other == beside));
    match rankings[..] {
        [&Change::Associate { token, associativity }] => {
            format!("make {} {}", model.write_token(token), grouping_word(associativity))
        }
        [&Change::Join { beside, .. }, ..] if joins(beside) => {
            format!("rank {} like {}", members(&all), model.write_token(beside))
        }
        [Change::AddLevels { levels, rung }] => {
            let how = |level: &Level| match level.associativity {
                Associativity::Unstated => String::new(),
                associativity => format!(", {}", grouping_word(associativity)),
            };
            match (&levels[..], *rung) {
                ([only], Rung::First) => format!("make {} {}", members(&all), grouping_word(only.associativity)),
                ([only], Rung::Above(token)) => {
                    format!("rank {} above {}{}", members(&all), model.write_token(token), how(only))
                }
                ([only], Rung::Below(token)) => {
                    format!("rank {} below {}{}", members(&all), model.write_token(token), how(only))
                }
                ([low, high], _) => format!("rank {} above {}", members(&high.members), members(&low.members)),
                _ => format!("rank {}, the loosest first", members(&all)),
            }
        }
        _ => format!("give {} their places in the ladder", members(&all)),
    }
}

pub(super) fn grouping_word(associativity: Associativity) -> &'static str {
    match associativity {
        Associativity::Left => "left-associative",
        Associativity::Right => "right-associative",
        Associativity::Nonassoc => "non-associative",
        Associativity::Unstated => "one level",
    }
}

/// What a ranking means for the cause's example.
fn meaning(model: &Model, cause: &Cause, changes: &[Change]) -> Option<String> {
    if cause.verdict != Verdict::Ambiguous {
        return None;
    }
    let [one, other] = cause.examples.as_ref()?.each_ref().map(|tree| model.spell_grouping(tree));
    Some(match (outcome(&apply(model.grammar(), changes), cause.reduction, cause.at.1)?, one == other) {
        (Outcome::Reduce, false) => format!("groups as {one}"),
        (Outcome::Shift, false) => format!("groups as {other}"),
        (Outcome::Reduce, true) => {
            format!("the parser ends {} first", mention(model, model.grammar().lhs(cause.reduction)))
        }
        (Outcome::Shift, true) => "the parser reads on, as it does now".to_owned(),
        _ => return None,
    })
}

/// What follows "it" in a sentence about a remedy that failed.
pub(crate) fn objection(model: &Model, objection: &Objection) -> String {
    match objection {
        Objection::LeavesConflict => "leaves the conflict standing".to_owned(),
        Objection::NewConflict { rule, token } => {
            format!("makes a new conflict, of {} on {}", mention(model, *rule), model.spell(*token))
        }
        Objection::Loses(input) => {
            format!("makes the parser reject {}, with no conflict to warn of it", quoted(model, input))
        }
        Objection::Regroups(input) => format!("also regroups {}, which is not in this conflict", quoted(model, input)),
        Objection::IgnoresPrecedence(rule) => {
            format!("ranks all operators of {} alike, against their declared precedence", mention(model, *rule))
        }
        Objection::ShutsOut(production) => {
            format!("keeps the parser from ever using `{}`", model.spell_production(*production))
        }
        Objection::Hushes => "silences a conflict that is no ambiguity, which can hide lost input".to_owned(),
        Objection::OutOfBudget => "could not be checked within `search.seconds`".to_owned(),
    }
}

pub(crate) const FAILS_SAMPLE: &str = "makes a sample fail that passes now";

/// One line on the best that the search found.
pub(super) fn advice(model: &Model, cause: &Cause, group: &Group) -> String {
    match (group.proposals.first(), group.refused.first()) {
        (Some(best), _) => {
            format!("{}: {}", if best.is_choice { "choice" } else { "remedy" }, title_of(model, cause, best))
        }
        (None, Some(it)) => format!(
            "withheld: {}; it {}",
            title(model, cause, &it.tactics, &it.changes),
            objection(model, &it.objection)
        ),
        (None, None) => format!("no remedy: {}", nothing_found(group)),
    }
}

pub(crate) const ANY_REWRITING: &str = "Rewrite the rules";

pub(crate) fn nothing_found(group: &Group) -> &'static str {
    match group.is_searched_out {
        true => "no short sequence of rewritings ends this conflict without making another",
        false => "the search ran out of budget; a greater `search.seconds` may find one",
    }
}

/// What is left to the author of a sketch.
pub(crate) fn left_to_do(obstacle: Obstacle) -> &'static str {
    match obstacle {
        Obstacle::ListActions => "rewrite the actions of these rules: the list is now built in other steps",
        Obstacle::TwinActions => {
            "give the merged rule one action and one type, and tell the two uses apart where it is used"
        }
        Obstacle::Order => "move the actions yourself: one would run after others that it now precedes",
        Obstacle::Stack => "carry the actions over: one reads under its alternative, with `$0`",
        Obstacle::Location => "carry the actions over: one needs the location of a rule that goes",
        Obstacle::Control => "carry the actions over: one steers the parser, jumps, or has a static variable",
        Obstacle::Value => "carry the actions over: one reads a value that is never set, or that cannot be copied",
        Obstacle::Language => "carry the actions over: they need a variable, and are not in C or C++",
        Obstacle::Opaque => "make the change yourself, and carry the actions over: lr-lsp cannot follow their values",
        Obstacle::Annotation => {
            "decide which of the new alternatives get the `%as`, `%prefer`, `%dprec`, `%merge` or `%expect`"
        }
        Obstacle::Sugar => "carry the actions over: one stands in an alternative with sugar, or in a template",
        Obstacle::Shared => "make the change yourself: an included file or a sample names one of these rules",
        Obstacle::Layout => "make the change yourself: it does not fit the way that these rules are written",
    }
}
