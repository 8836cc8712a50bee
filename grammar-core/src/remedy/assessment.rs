//! Decides what a change that ends a conflict is: a fix, a choice, or harmful.

use super::judge::judge;
use super::operators::{cells, hidden_operators};
use super::proposal::{Objection, Proposal, Tactic};
use super::rewriting::{Built, is_reshaping};
use crate::compare::{Key, Versions, compare};
use crate::lr::{Outcome, outcome};
use crate::search::{Automaton, Cause, Verdict};
use crate::{Budget, Grammar, Stop, Symbol, Token};

/// The version that a change makes keeps the numbers of all symbols, so those are their keys.
fn numbers_as_keys(grammar: &Grammar) -> Vec<Key> {
    let tokens = Token::below(grammar.token_count()).map(Symbol::from);
    tokens.chain(grammar.nonterminals().map(Symbol::from)).map(Key::of).collect()
}

pub(super) fn assess(
    old: Automaton<'_>,
    causes: &[Cause],
    built: &Built<'_>,
    budget: &Budget,
) -> Result<Result<Proposal, Objection>, Stop> {
    let Some(new) = Automaton::of(&built.derived, budget)? else { return Ok(Err(Objection::LeavesConflict)) };
    let comparison =
        &compare(old.grammar(), &numbers_as_keys(old.grammar()), new.grammar(), &numbers_as_keys(new.grammar()));
    let (tactics, ends) = (&built.draft.tactics, built.balance.ended(causes));
    let ended: Vec<&Cause> = ends.iter().map(|&it| &causes[it]).collect();
    let mut judgement = judge(&Versions { old, new, comparison }, &ended, budget)?;

    let has = |wanted: fn(&Tactic) -> bool| tactics.iter().any(wanted);
    let (narrows, ranks) =
        (has(|it| matches!(it, Tactic::Narrow { .. } | Tactic::Prefer(_))), has(|it| *it == Tactic::Rank));
    let is_ambiguous = ended.iter().any(|it| it.verdict == Verdict::Ambiguous);
    let frees_operators = ended.iter().any(|it| hidden_operators(old.grammar(), it.reduction).is_some())
        && has(|it| matches!(it, Tactic::Inline { .. }));
    if is_reshaping(&built.draft) {
        // A list that is written another way has another tree, whatever its input.
        judgement.strays = None;
        if !is_ambiguous {
            judgement.regroups = None;
        }
    }
    judgement.is_proved &= !narrows;
    if let Some(stray) = judgement.strays {
        return Ok(Err(Objection::Regroups(stray)));
    }
    let is_doubtful = ranks && ended.iter().any(|it| it.verdict != Verdict::Ambiguous);
    let is_proved_no_ambiguity =
        ended.iter().any(|it| it.verdict.lookahead().is_some() || matches!(it.verdict, Verdict::LalrMerge));
    match &judgement.loses {
        Some(lost) if !narrows && !ranks && !frees_operators => return Ok(Err(Objection::Loses(lost.clone()))),
        None if is_doubtful && is_proved_no_ambiguity => return Ok(Err(Objection::Hushes)),
        _ => {}
    }
    let picks_a_meaning =
        has(|it| matches!(it, Tactic::DropCovered { symbols, .. } if symbols.iter().any(|it| it.token().is_some())));
    let is_choice =
        judgement.loses.is_some() || narrows || is_doubtful || (picks_a_meaning && judgement.regroups.is_some());
    let decides = match ranks {
        true => *tactics != [Tactic::Rank] || !reads_on(old, new.grammar()),
        false => {
            (judgement.regroups.is_some() && !frees_operators) || has(|it| matches!(it, Tactic::MoveAction { .. }))
        }
    };
    let (tactics, changes, conflicts_left) = (tactics.clone(), built.changes.clone(), built.balance.count);
    Ok(Ok(Proposal { tactics, changes, ends, conflicts_left, judgement, is_choice, is_safe: !is_choice && !decides }))
}

/// Whether `ranked` settles conflicts only as the parser did, and none between operators, where that is an accident.
fn reads_on(old: Automaton<'_>, ranked: &Grammar) -> bool {
    cells(old).into_iter().all(|cell| match outcome(ranked, cell.production, cell.token) {
        None => true,
        Some(outcome) => outcome == Outcome::Shift && cell.operator.is_none(),
    })
}
