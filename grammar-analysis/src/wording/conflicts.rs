//! The message about the conflicts of one alternative.

use grammar_core::compare::Side;
use grammar_core::lr::{ConflictKind, Move};
use grammar_core::{Options, Production, Token};

use super::causes::{describe, describe_with_mark};
use super::changes::since;
use super::english::{counted, headed, listed};
use super::terms::{conflict_noun, mention};
use crate::model::{Model, Provenance};
use crate::notation::method_name;
use crate::problem::{Conflicts, Explained, LookaheadNeed, Resolution, Rival, Unmet};
use crate::shortened;

const TOKENS_IN_FIRST_LINE: usize = 4;
const TOKENS_IN_DETAIL: usize = 12;
const MAX_RIVALS: usize = 4;
const MAX_DIRECTIVE_LEN: usize = 40;

pub(super) fn message(model: &Model, conflicts: &Conflicts) -> String {
    let tokens = model.spell_tokens(conflicts.tokens.iter().copied());
    let is_new = conflicts.novelty.is_some();
    let mut message = match conflicts.causes.split_first() {
        Some((first, others)) => {
            let headline = |it: &Explained| describe(model, it).headline.lines().next().unwrap_or_default().to_owned();
            describe_with_mark(model, first, if is_new { "new, " } else { "" }).text()
                + &others.iter().map(|it| format!("\nalso {}", headline(it))).collect::<String>()
        }
        None => {
            let place = model.spell_around_dot(&conflicts.nearest.way, &[conflicts.nearest.token.into()]);
            let choice = choice(model, conflicts);
            let (label, rule) = (
                format!(
                    "{}conflict on {}",
                    if is_new { "new " } else { "" },
                    listed(tokens.iter(), TOKENS_IN_FIRST_LINE)
                ),
                model.grammar().lhs(conflicts.nearest.production),
            );
            headed(
                &label,
                &format!("at `{place}`, {choice}"),
                &[format!("at `{place}`"), format!("after {}", mention(model, rule))],
            )
        }
    };
    message += &format!("\n{}", tally(conflicts));
    if tokens.len() > 1 {
        message += &format!(", on {}", listed(tokens.iter(), TOKENS_IN_DETAIL));
    }
    if let Some(novelty) = &conflicts.novelty {
        message += &format!("; new {}", since(novelty.since.as_deref()));
        message.extend(novelty.unmet.last().map(|it| format!("\n{}", unmet(model, it))));
    }
    message.extend(
        (tokens.len() > TOKENS_IN_DETAIL)
            .then_some("\nthe conflict view and `lr-lsp explain --format json` list every token"),
    );
    message.extend(conflicts.need.map(|need| format!("\n{}", lookahead_need(&model.grammar().options, need))));
    if !conflicts.followers.is_empty() {
        message += &format!(
            "\nthe same remedy ends the conflicts of {}",
            counted(conflicts.followers.len(), "more alternative")
        );
    }
    message
}

fn tally(conflicts: &Conflicts) -> String {
    format!("{} in {}", counted(conflicts.count, conflict_noun(conflicts.kind)), counted(conflicts.states, "state"))
}

pub(super) fn unmet(model: &Model, unmet: &Unmet) -> String {
    let directive = shortened(model.sources().text(unmet.directive), MAX_DIRECTIVE_LEN);
    let found = counted(unmet.found, conflict_noun(unmet.kind));
    format!("that makes {found}, and `{directive}` allows {}", unmet.expected)
}

/// For a list of conflicts: the place of the nearest choice, and lines about it. One on the old `side` is gone.
pub fn conflicts_in_short(model: &Model, conflicts: &Conflicts, side: Side) -> (String, Vec<String>) {
    let tokens = listed(model.spell_tokens(conflicts.tokens.iter().copied()).iter(), usize::MAX);
    let mut lines = vec![format!("{}, on {tokens}", tally(conflicts))];
    lines.extend((side == Side::New).then(|| choice(model, conflicts)));
    lines.extend(conflicts.novelty.iter().filter_map(|it| it.unmet.last()).map(|it| unmet(model, it)));
    (model.spell_around_dot(&conflicts.nearest.way, &[conflicts.nearest.token.into()]), lines)
}

fn lookahead_need(options: &Options, need: LookaheadNeed) -> String {
    let (allowed, method) = (options.lookahead.unwrap_or(1), method_name(options.method).to_uppercase());
    match need {
        LookaheadNeed::Tokens(tokens) => format!("it needs {tokens} tokens, and `%lookahead` allows {allowed}"),
        LookaheadNeed::PastTheLimit => format!("it needs more than the {allowed} tokens that `%lookahead` allows"),
        LookaheadNeed::NoneWillDo => format!("no `%lookahead` will do: {method}(k) has this conflict for every k"),
    }
}

/// What the parser can do, and what it does as things stand.
fn choice(model: &Model, conflicts: &Conflicts) -> String {
    let (kind, choice) = (conflicts.kind, &conflicts.nearest);
    // The finding of a new conflict may stand at another alternative.
    let article = if conflicts.novelty.is_some() { "" } else { "this " };
    let shifting = if choice.token == Token::END { "read the end of the input" } else { "read on" };
    let is_same_rule = model.grammar().lhs(choice.earliest) == model.grammar().lhs(choice.production);
    let rival = match kind {
        ConflictKind::ShiftReduce => shifting.to_owned(),
        ConflictKind::ReduceReduce => reducing(model, choice.earliest, if is_same_rule { "another " } else { "" }),
    };
    let outcome = match choice.resolution {
        Resolution::TriesBoth => "tries both".to_owned(),
        Resolution::Refuses => "will do neither, because of `%nonassoc`".to_owned(),
        Resolution::Takes(Move::Shift) => format!("will {shifting}"),
        Resolution::Takes(Move::Reduce(_)) => format!("will {rival}"),
    };
    format!("the parser could {} or {rival}; it {outcome}", reducing(model, choice.production, article))
}

fn reducing(model: &Model, production: Production, article: &str) -> String {
    let rule = mention(model, model.grammar().lhs(production));
    match model.grammar().rhs(production) {
        _ if model.provenance(production) == Provenance::MidRuleAction => format!("run {rule}"),
        [] => format!("take {article}{rule} as empty"),
        _ => format!("end {article}{rule}"),
    }
}

/// A line for each rival. Where there are many, the first of each rule speaks for the others.
pub(super) fn rivals(model: &Model, all: &[Rival]) -> Vec<(Production, String)> {
    if all.len() <= MAX_RIVALS {
        return all.iter().map(|&it| (it.production, rival(model, it))).collect();
    }
    let rule_of = |it: &Rival| model.grammar().lhs(it.production);
    let mut by_rule: Vec<Vec<Rival>> = Vec::new();
    for one in all {
        match by_rule.iter_mut().find(|known| rule_of(&known[0]) == rule_of(one)) {
            Some(known) => known.push(*one),
            None => by_rule.push(vec![*one]),
        }
    }
    let line = |same: &Vec<Rival>| {
        let others = if same.len() > 1 { ", like others of that rule" } else { "" };
        (same[0].production, rival(model, same[0]) + others)
    };
    let mut lines: Vec<_> = by_rule.iter().take(MAX_RIVALS).map(line).collect();
    if let Some((_, last)) = lines.last_mut() {
        *last += "; the conflict view has every rival";
    }
    lines
}

fn rival(model: &Model, Rival { production, position }: Rival) -> String {
    let verb = if position < model.grammar().rhs(production).len() { "reads on" } else { "ends" };
    match model.provenance(production) {
        Provenance::Added => "the input can end after the start symbol".to_owned(),
        Provenance::MidRuleAction => "the rival is this action".to_owned(),
        _ => format!("the rival {verb}: `{}`", model.spell_item(production, position)),
    }
}
