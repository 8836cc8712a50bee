//! The terms that many messages share.

use grammar_core::lr::ConflictKind;
use grammar_core::search::{Explanations, MAX_CAUSES, MAX_CONFLICTS, Verdict};
use grammar_core::{Classes, Nonterminal, Stop, Symbol};

use super::english::counted;
use crate::model::Model;
use crate::rewrite::RenameRefusal;

/// The simplest method that fits, and the next simpler one if it is known not to.
pub fn class(classes: &Classes) -> String {
    let aids = match (classes.aids.precedence, classes.aids.preferences) {
        (false, false) => "",
        (true, false) => " with precedence",
        (false, true) => " with %prefer",
        (true, true) => " with precedence and %prefer",
    };
    match (classes.lr0, classes.slr, classes.lalr, classes.lr1) {
        (Some(true), ..) => format!("LR(0){aids}"),
        (Some(false), Some(Some(1)), ..) => format!("SLR(1){aids}, not LR(0)"),
        (_, Some(Some(1)), ..) => format!("SLR(1){aids}"),
        (_, Some(_), Some(Some(1)), _) => format!("LALR(1){aids}, not SLR(1)"),
        (_, None, Some(Some(1)), _) => format!("LALR(1){aids}"),
        (_, _, Some(_), Some(true)) => format!("LR(1){aids}, not LALR(1)"),
        (_, _, None, Some(true)) => format!("LR(1){aids}"),
        (_, Some(Some(slr)), Some(Some(lalr)), _) if slr == lalr => format!("SLR({slr}){aids}, not LALR(1)"),
        (_, _, Some(Some(lalr)), _) => format!("LALR({lalr}){aids}, not LALR(1)"),
        (_, _, _, Some(false)) => "not LR(1)".to_owned(),
        (_, _, Some(None), None) => "not LALR(1)".to_owned(),
        (_, _, None, None) => "class unknown".to_owned(),
    }
}

/// What follows the subject in a sentence about work that ended without a result.
pub fn stopped(stop: Stop) -> String {
    match stop {
        Stop::Cancelled => "was cancelled".to_owned(),
        Stop::Steps(steps) => format!("needs more than the limit of {} million steps", steps / 1_000_000),
        Stop::Memory(bytes) => format!("needs more than the limit of {} MB", bytes >> 20),
        Stop::Tokens(tokens) => format!("needs more than the limit of {} million tokens", tokens / 1_000_000),
        Stop::States(states) => format!("needs more than the limit of {states} states"),
    }
}

/// `None` if every conflict has a cause.
pub fn unexplained(explanations: &Explanations) -> Option<String> {
    let limits = format!("the limit is {MAX_CONFLICTS} conflicts and {MAX_CAUSES} causes");
    (explanations.left_out > 0).then(|| format!("{} left out: {limits}", counted(explanations.left_out, "conflict")))
}

pub fn verdict_name(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Ambiguous => "ambiguous",
        Verdict::LalrMerge => "lalr-merge",
        Verdict::NeedsLookahead(_) | Verdict::NeedsLalrLookahead(_) => "needs-lookahead",
        Verdict::UnboundedLookahead => "unbounded-lookahead",
        Verdict::Spurious | Verdict::Unknown => "unknown",
    }
}

pub fn conflict_noun(kind: ConflictKind) -> &'static str {
    match kind {
        ConflictKind::ShiftReduce => "shift/reduce conflict",
        ConflictKind::ReduceReduce => "reduce/reduce conflict",
    }
}

/// The symbol as a noun in a sentence.
pub(crate) fn mention(model: &Model, symbol: impl Into<Symbol>) -> String {
    let symbol = symbol.into();
    if model.is_action(symbol) { model.spell(symbol).into_owned() } else { format!("`{}`", model.spell(symbol)) }
}

/// The rule that a user means by `text`, or why there is none.
pub fn rule_spelled(model: &Model, text: &str) -> Result<Nonterminal, String> {
    match model.symbols_spelled(text)[..] {
        [only] => only.nonterminal().ok_or_else(|| format!("`{text}` is a token, not a rule")),
        [] => Err(format!("the grammar has no rule `{text}`")),
        [first, ..] => Err(format!("`{text}` is a template; name an instance, such as `{}`", model.spell(first))),
    }
}

pub fn rename_refusal(refusal: RenameRefusal) -> String {
    match refusal {
        RenameRefusal::NoName => "there is no name here".to_owned(),
        RenameRefusal::Literal => "a literal is the token's own text, and cannot be renamed".to_owned(),
        RenameRefusal::Predefined(name) => format!("`{name}` is predefined"),
        RenameRefusal::Invalid(name) => format!("`{name}` is not a valid name"),
        RenameRefusal::Taken(name) => format!("`{name}` is taken"),
        RenameRefusal::Captured(name) => format!("`{name}` is taken, by a label or a parameter"),
        RenameRefusal::InOpaqueCode(name) => {
            format!("this grammar's code may use `{name}`, and lr-lsp cannot tell where; rename it by hand")
        }
        RenameRefusal::WrongCase => "here a token starts with a capital letter, and a rule with a small one".to_owned(),
        RenameRefusal::Pasted(name) => format!("a macro in the scanner may put `{name}` together with `##`"),
    }
}
