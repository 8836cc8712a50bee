//! The message about the conflicts of one alternative.

use grammar_core::lr::{ConflictKind, Move};
use grammar_core::{Options, Production, Token};

use super::describe;
use super::english::{counted, headed, listed};
use super::terms::{conflict_noun, mention};
use crate::model::{Model, Provenance};
use crate::notation::method_name;
use crate::problem::{Conflicts, Explained, LookaheadNeed, NearestChoice, Resolution, Rival};

const TOKENS_IN_FIRST_LINE: usize = 4;
const TOKENS_IN_DETAIL: usize = 12;

pub(super) fn message(model: &Model, conflicts: &Conflicts) -> String {
    let tokens = model.spell_tokens(conflicts.tokens.iter().copied());
    let mut message = match conflicts.causes.split_first() {
        Some((first, others)) => {
            let headline = |it: &Explained| describe(model, it).headline.lines().next().unwrap_or_default().to_owned();
            describe(model, first).text()
                + &others.iter().map(|it| format!("\nalso {}", headline(it))).collect::<String>()
        }
        None => {
            let place = model.spell_around_dot(&conflicts.nearest.way, &[conflicts.nearest.token.into()]);
            let choice = choice(model, conflicts.kind, &conflicts.nearest);
            let (label, rule) = (
                format!("conflict on {}", listed(tokens.iter(), TOKENS_IN_FIRST_LINE)),
                model.grammar().lhs(conflicts.nearest.production),
            );
            headed(
                &label,
                &format!("at `{place}`, {choice}"),
                &[format!("at `{place}`"), format!("after {}", mention(model, rule))],
            )
        }
    };
    message += &format!(
        "\n{} in {}",
        counted(conflicts.count, conflict_noun(conflicts.kind)),
        counted(conflicts.states, "state")
    );
    if tokens.len() > 1 {
        message += &format!(", on {}", listed(tokens.iter(), TOKENS_IN_DETAIL));
    }
    message.extend(conflicts.need.map(|need| format!("\n{}", lookahead_need(&model.grammar().options, need))));
    if !conflicts.followers.is_empty() {
        message += &format!(
            "\nthe same remedy ends the conflicts of {}",
            counted(conflicts.followers.len(), "more alternative")
        );
    }
    message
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
fn choice(model: &Model, kind: ConflictKind, choice: &NearestChoice) -> String {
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
    format!("the parser could {} or {rival}; it {outcome}", reducing(model, choice.production, "this "))
}

fn reducing(model: &Model, production: Production, article: &str) -> String {
    let rule = mention(model, model.grammar().lhs(production));
    match model.grammar().rhs(production) {
        _ if model.provenance(production) == Provenance::MidRuleAction => format!("run {rule}"),
        [] => format!("take {article}{rule} as empty"),
        _ => format!("end {article}{rule}"),
    }
}

pub(super) fn rival(model: &Model, Rival { production, position }: Rival) -> String {
    let verb = if position < model.grammar().rhs(production).len() { "reads on" } else { "ends" };
    match model.provenance(production) {
        Provenance::Added => "the input can end after the start symbol".to_owned(),
        Provenance::MidRuleAction => "the rival is this action".to_owned(),
        _ => format!("the rival {verb}: `{}`", model.spell_item(production, position)),
    }
}
