//! Drops an alternative that the others cover.
//!
//! If a rule derives the symbols of one of its alternatives without using that alternative, then every use of it can
//! be replaced by that derivation, and the language stays. The question is put to Earley's recogniser, on symbols in
//! place of tokens.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use super::lists::is_plain_repetition;
use super::proposal::Tactic;
use crate::{Budget, Grammar, Item, Nonterminal, Production, Stop, Symbol};

/// Longer alternatives are constructs of their own.
const MAX_LENGTH: usize = 8;
/// For each entry of the chart.
const ENTRY_STEPS: usize = 10;

/// `grammar` is the draft's own.
pub(super) fn drop_covered<'a>(
    draft: &Draft<'a>,
    grammar: &Grammar,
    alternative: usize,
    budget: &Budget,
) -> Result<Option<Draft<'a>>, Stop> {
    let dropped = &draft.alternatives[alternative];
    let is_duplicate = draft.of(dropped.lhs).filter(|it| it.rhs == dropped.rhs).count() > 1;
    // What inlining has spelled out with tokens of its own is a construct that the author meant, even if a
    // more general one reads the same input.
    let is_construct = dropped.recipe.productions().len() > 1
        && dropped.rhs.len() > 1
        && dropped.rhs.iter().any(|it| it.token().is_some());
    let has_action = dropped.rhs.iter().any(|&it| draft.customs.is_action(it));
    if dropped.lhs == Nonterminal::ACCEPT
        || dropped.rhs.len() > MAX_LENGTH
        || has_action
        || (is_construct && !is_duplicate)
    {
        return Ok(None);
    }
    // Two of `x+` in a row are one, although no derivation shows it.
    let mut symbols = dropped.rhs.clone();
    symbols.dedup_by(|one, other| {
        one == other && one.nonterminal().is_some_and(|it| it != dropped.lhs && is_plain_repetition(draft, it))
    });
    if !derives(grammar, Production::new(alternative), &symbols, budget)? {
        return Ok(None);
    }
    let mut new = draft.clone();
    new.alternatives.remove(alternative);
    new.bypassed.extend(dropped.recipe.productions());
    Ok(Some(new.finish(Tactic::DropCovered { rule: draft.kin(dropped.lhs), symbols: draft.old_symbols(&dropped.rhs) })))
}

/// Whether the rule of `without` derives `symbols`, by other productions alone.
fn derives(grammar: &Grammar, without: Production, symbols: &[Symbol], budget: &Budget) -> Result<bool, Stop> {
    let rule = grammar.lhs(without);
    let starts = |rule: Nonterminal, origin: usize| {
        grammar
            .productions_of(rule)
            .iter()
            .filter(move |&&it| it != without)
            .map(move |&it| (grammar.first_item(it), origin))
    };
    // For each position, the items that wait there for a nonterminal, with their origins.
    let mut waiting: Vec<FxHashMap<Nonterminal, Vec<(Item, usize)>>> = Vec::new();
    let mut pending: Vec<(Item, usize)> = starts(rule, 0).collect();
    for position in 0..=symbols.len() {
        let (mut seen, mut completed, mut next) = (FxHashSet::default(), FxHashSet::default(), Vec::new());
        waiting.push(FxHashMap::default());
        while let Some((item, origin)) = pending.pop() {
            budget.spend(ENTRY_STEPS)?;
            if !seen.insert((item, origin)) {
                continue;
            }
            let Some(symbol) = grammar.next_symbol(item) else {
                let done = grammar.lhs(grammar.production_of(item));
                if completed.insert((done, origin)) {
                    pending.extend(
                        waiting[origin].get(&done).into_iter().flatten().map(|&(it, origin)| (it.advanced(), origin)),
                    );
                }
                continue;
            };
            if symbols.get(position) == Some(&symbol) {
                next.push((item.advanced(), origin));
            }
            if let Some(inner) = symbol.nonterminal() {
                let waiters = waiting[position].entry(inner).or_default();
                if waiters.is_empty() {
                    pending.extend(starts(inner, position));
                }
                waiters.push((item, origin));
                if completed.contains(&(inner, position)) {
                    pending.push((item.advanced(), origin));
                }
            }
        }
        if position == symbols.len() {
            return Ok(symbols == [rule.into()] || completed.contains(&(rule, 0)));
        }
        pending = next;
    }
    Ok(false)
}
