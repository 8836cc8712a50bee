//! Searches for a short sequence of transformations that ends a conflict and makes no new one.
//!
//! Each transformation keeps the language, so any sequence does. A draft's table shows which conflicts are still
//! open, and the next step is aimed at the first of those. A postponed choice often only moves the conflict one
//! rule outwards, so a draft is not dropped for having as many. The search is best first, by steps taken, conflicts
//! open and alternatives added.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::change::{Change, Recipe, apply};
use super::clashes::{Balance, Clash, Ledger};
use super::draft::{DRAFT_STEPS, Draft};
use super::moves::Spot;
use crate::search::Automaton;
use crate::{Budget, Derived, Production, Stop};

/// Experts' remedies take up to three or four.
const MAX_STEPS: usize = 4;
/// How many tables are built for one conflict, however small they are.
const MAX_TABLES: usize = 400;
/// After the first result, so many more are built to look for a better one.
const MAX_FURTHER_TABLES: usize = 40;
const MAX_RESULTS: usize = 4;
/// The weights of a draft's priority.
const STEP_COST: usize = 8;
const OPEN_COST: usize = 3;
const MAX_OPEN_COUNTED: usize = 6;
/// For following one conflict into a draft's table.
const CONFLICT_STEPS: usize = 30;

/// A draft with its table.
pub(super) struct Built<'a> {
    pub(super) draft: Draft<'a>,
    pub(super) changes: Vec<Change>,
    pub(super) derived: Derived,
    pub(super) balance: Balance,
}

pub(super) struct Rewriter<'r> {
    pub(super) ledger: &'r Ledger,
    pub(super) targets: FxHashSet<Clash>,
}

impl Rewriter<'_> {
    /// `rankings` are made on top of the draft. `None` where no sentence is left.
    pub(super) fn build<'a>(
        &self,
        draft: Draft<'a>,
        rankings: Vec<Change>,
        budget: &Budget,
    ) -> Result<Option<Built<'a>>, Stop> {
        budget.spend(DRAFT_STEPS * draft.base.grammar().item_count())?;
        let replacement = draft.replacement();
        let is_rewritten = !replacement.removed.is_empty() || !replacement.added.is_empty();
        let changes: Vec<Change> =
            is_rewritten.then_some(Change::Replace(replacement)).into_iter().chain(rankings).collect();
        let derived = Derived::new(apply(draft.base.grammar(), &changes));
        let Some(table) = derived.table(budget)? else { return Ok(None) };
        budget.spend(CONFLICT_STEPS * (table.shift_reduce + table.reduce_reduce))?;
        let balance =
            self.ledger.balance(table, &self.targets, |it| draft.alternatives[it.index()].recipe.productions());
        Ok(Some(Built { draft, changes, derived, balance }))
    }

    pub(super) fn is_solved(&self, built: &Built<'_>) -> bool {
        built.balance.open.is_empty() && built.balance.count < self.ledger.count
    }

    /// Adds to `found` as it goes, so that the results outlive the budget.
    pub(super) fn search<'a>(
        &self,
        first: &Spot<'_, 'a>,
        suspects: &[Production],
        found: &mut Vec<Built<'a>>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut queue = Queue::default();
        queue.seen.insert(first.draft.key());
        queue.add(first.steps(suspects, budget)?, 1, budget)?;
        let mut tables_left = MAX_TABLES;
        while let Some(draft) = queue.pop() {
            // One more step is worth it only to find a remedy that actions can follow.
            let is_wanted = |known: &Built<'_>| {
                draft.tactics.len() <= known.draft.tactics.len() + usize::from(is_reshaping(&known.draft))
            };
            if !found.iter().all(is_wanted) {
                continue;
            } else if tables_left == 0 || found.len() == MAX_RESULTS {
                break;
            }
            tables_left -= 1;
            let Some(built) = self.build(draft, Vec::new(), budget)? else { continue };
            if self.is_solved(&built) {
                tables_left = tables_left.min(MAX_FURTHER_TABLES);
                found.push(built);
            } else if let (Some(open), Some(automaton)) =
                (built.balance.open.first(), Automaton::of(&built.derived, budget)?)
                && built.draft.tactics.len() < MAX_STEPS
            {
                let steps = Spot { draft: &built.draft, automaton, at: open.at }.steps(&[], budget)?;
                let reductions: FxHashSet<Production> = built.balance.open.iter().map(|it| it.production).collect();
                queue.add(steps, reductions.len(), budget)?;
            }
        }
        Ok(())
    }
}

pub(super) fn is_reshaping(draft: &Draft<'_>) -> bool {
    draft.alternatives.iter().any(|it| matches!(it.recipe, Recipe::Reshaped(_)))
}

/// How many alternatives a draft has more than the grammar.
pub(super) fn growth(draft: &Draft<'_>) -> usize {
    draft.alternatives.len().saturating_sub(draft.base.grammar().production_count())
}

#[derive(Default)]
struct Queue<'a> {
    /// By priority, then by arrival.
    drafts: BTreeMap<(usize, usize), Draft<'a>>,
    seen: FxHashSet<u64>,
}

impl<'a> Queue<'a> {
    /// `open` is the number of reductions in conflict before the step.
    fn add(&mut self, drafts: Vec<Draft<'a>>, open: usize, budget: &Budget) -> Result<(), Stop> {
        for draft in drafts {
            budget.spend(DRAFT_STEPS * draft.alternatives.len())?;
            budget.reserve(size_of_val(&draft.alternatives[..]))?;
            if self.seen.insert(draft.key()) {
                let steps = draft.tactics.len();
                let priority = if steps == 1 {
                    0
                } else {
                    STEP_COST * steps + OPEN_COST * open.min(MAX_OPEN_COUNTED) + growth(&draft)
                };
                self.drafts.insert((priority, self.seen.len()), draft);
            }
        }
        Ok(())
    }

    fn pop(&mut self) -> Option<Draft<'a>> {
        self.drafts.pop_first().map(|(_, draft)| draft)
    }
}
