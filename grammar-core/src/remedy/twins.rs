//! Merges two rules that have one body.
//!
//! Two rules are twins if their alternatives are equal, one for one, once some pairs of rules count as the same, and
//! those pairs are twins too. By induction on derivations, twins have one language.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::change::NewProduction;
use super::draft::Draft;
use super::proposal::Tactic;
use crate::{Nonterminal, Symbol, Token};

/// More pairs of rules than a copied part of a grammar has.
const MAX_PAIRS: usize = 16;

pub(super) fn merge<'a>(draft: &Draft<'a>, one: Nonterminal, other: Nonterminal) -> Option<Draft<'a>> {
    let (kept, merged) = (one.min(other), one.max(other));
    // For each rule that goes, the one that stays.
    let mut heirs: BTreeMap<Nonterminal, Nonterminal> = BTreeMap::new();
    let heir = |heirs: &BTreeMap<Nonterminal, Nonterminal>, rule| {
        std::iter::successors(Some(rule), |it| heirs.get(it).copied()).last().unwrap_or(rule)
    };
    let (mut new, mut pending) = (draft.clone(), vec![(kept, merged)]);
    while let Some((one, other)) = pending.pop() {
        let (one, other) = (heir(&heirs, one), heir(&heirs, other));
        if one == other {
            continue;
        }
        let (kept, merged) = (one.min(other), one.max(other));
        heirs.insert(merged, kept);
        let is_action = |rule: Nonterminal| draft.customs.is_action(rule.into());
        if heirs.len() > MAX_PAIRS || is_action(kept) || is_action(merged) {
            return None;
        }
        let (ours, theirs) = (sorted(draft, kept), sorted(draft, merged));
        if ours.len() != theirs.len() {
            return None;
        }
        for (ours, theirs) in ours.into_iter().zip(theirs) {
            if shape(ours) != shape(theirs) || ours.ranked_as != theirs.ranked_as {
                return None;
            }
            pending.extend(
                ours.rhs.iter().zip(&theirs.rhs).filter_map(|(one, other)| one.nonterminal().zip(other.nonterminal())),
            );
            new.merged.push((theirs.place, ours.place));
        }
    }
    for user in &mut new.alternatives {
        let renamed: Vec<Symbol> =
            user.rhs.iter().map(|&it| it.nonterminal().map_or(it, |rule| heir(&heirs, rule).into())).collect();
        if renamed != user.rhs && user.lhs == Nonterminal::ACCEPT {
            return None;
        } else if renamed != user.rhs {
            Rc::make_mut(user).rhs = renamed;
        }
    }
    (kept != merged).then(|| new.finish(Tactic::MergeTwins { kept: draft.kin(kept), merged: draft.kin(merged) }))
}

/// The tokens of an alternative, with a gap for each nonterminal.
fn shape(alternative: &NewProduction) -> Vec<Option<Token>> {
    alternative.rhs.iter().map(|symbol| symbol.token()).collect()
}

fn sorted<'d>(draft: &'d Draft<'_>, rule: Nonterminal) -> Vec<&'d NewProduction> {
    let mut alternatives: Vec<&NewProduction> = draft.of(rule).map(|it| &**it).collect();
    alternatives.sort_by_cached_key(|it| shape(it));
    alternatives
}
