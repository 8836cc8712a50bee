//! A grammar's findings as its baseline changes them: new conflicts stand where they were caused.

use grammar_core::compare::{Clash, ConflictChanges, Difference, Trigger};
use grammar_core::lr::{ConflictKind, Table};
use grammar_core::remedy::Remedies;
use grammar_core::search::Cause;
use grammar_core::{Budget, Stop};
use rustc_hash::{FxHashMap, FxHashSet};

use super::baseline::Diff;
use crate::Span;
use crate::checks::expectations::{Tally, tallies};
use crate::checks::{Checked, conflicts};
use crate::problem::{Finding, Problem, Unmet};

impl Diff<'_> {
    /// `None` where the baseline changes nothing. It has the examples of a search only if that has ended.
    pub fn findings(&self, checked: &Checked, budget: &Budget) -> Result<Option<Vec<Finding>>, Stop> {
        let (Some(tables), Some(changes)) = (self.tables(budget)?, self.conflicts(budget)?) else { return Ok(None) };
        let budget = Budget::new(budget.cancel());
        let inputs = self.input_changes(&budget).into_iter().filter(|it| it.told.difference != Difference::Gained);
        let mut findings: Vec<Finding> =
            inputs.map(|it| Problem::ChangedInput(Box::new(it.told)).at(it.span)).collect();
        if changes.added.is_empty() {
            return Ok((!findings.is_empty()).then(|| [&checked.findings[..], &findings].concat()));
        }
        let searched = checked.searched.clone().unwrap_or_default();
        let conflicts = self.conflict_findings(tables, changes, &searched, &budget);
        let unmet: FxHashSet<(Span, ConflictKind)> = conflicts
            .iter()
            .filter_map(|it| it.problem.conflicts())
            .flat_map(|it| it.novelty.iter().flat_map(|novelty| &novelty.unmet).map(|unmet| (unmet.directive, it.kind)))
            .collect();
        let is_replaced = |finding: &&Finding| match finding.problem {
            Problem::Conflicts(_) => true,
            Problem::ExpectMismatch { kind, .. } => unmet.contains(&(finding.span, kind)),
            _ => false,
        };
        findings.extend(checked.findings.iter().filter(|it| !is_replaced(it)).cloned().chain(conflicts));
        budget.spend(0).map(|()| Some(findings))
    }

    /// Each of `causes` that has a new conflict, with the place of that conflict's finding.
    pub fn places_of_causes(&self, causes: &[Cause], budget: &Budget) -> Result<Vec<(usize, Span)>, Stop> {
        let blamed = self.conflicts(budget)?.map(|changes| self.blamed(changes)).unwrap_or_default();
        let places =
            |(index, cause)| conflicts::clashes_of(cause).filter_map(|it| blamed.get(&it)).map(move |&it| (index, it));
        let mut found: Vec<(usize, Span)> = causes.iter().enumerate().flat_map(places).collect();
        found.dedup();
        Ok(found)
    }

    fn blamed(&self, changes: &ConflictChanges) -> FxHashMap<Clash, Span> {
        let mut places: FxHashMap<Trigger, Span> = FxHashMap::default();
        let mut place = |trigger: Trigger| *places.entry(trigger).or_insert_with(|| self.place_of(trigger));
        changes.added.iter().map(|&(clash, trigger)| (clash, place(trigger))).collect()
    }

    /// For all conflicts of the new version.
    pub(super) fn conflict_findings(
        &self,
        [old_table, table]: [&Table; 2],
        changes: &ConflictChanges,
        searched: &Remedies,
        budget: &Budget,
    ) -> Vec<Finding> {
        let (model, mut findings) = (self.new.model(), Vec::new());
        conflicts::report(model, table, searched, &self.blamed(changes), budget, &mut findings);
        let (before, now) = (tallies(self.old.model(), old_table), tallies(model, table));
        for finding in &mut findings {
            let Problem::Conflicts(conflicts) = &mut finding.problem else { continue };
            let kind = conflicts.kind;
            let tallies = now.iter().filter(|it| it.kind == kind);
            let Some(novelty) = &mut conflicts.novelty else {
                // They were expected, and only the new ones are too many.
                let added = changes.added.iter().filter(|(clash, _)| clash.kind == kind).count();
                let mut own = tallies.filter(|it| it.alternative.is_none_or(|it| it == finding.span));
                conflicts.is_expected |= own.any(|it| it.found <= it.expected + added);
                continue;
            };
            let parties = novelty.reductions.iter().copied().chain(conflicts.rivals.iter().map(|it| it.production));
            let places: FxHashSet<Span> = parties.map(|it| model.origin(it)).collect();
            let own: Vec<&Tally> = tallies.filter(|it| it.alternative.is_none_or(|it| places.contains(&it))).collect();
            let unmet = own.iter().filter(|it| it.found > it.expected);
            novelty.unmet = unmet
                .map(|it| Unmet { directive: it.directive, kind, found: it.found, expected: it.expected })
                .collect();
            let used_to_expect =
                before.iter().find(|it| it.kind == kind && it.alternative.is_none()).map_or(0, |it| it.expected);
            let is_raised = |it: &&Tally| it.expected > if it.alternative.is_none() { used_to_expect } else { 0 };
            novelty.is_acknowledged = novelty.unmet.is_empty() && own.iter().any(is_raised);
            novelty.since = self.revision.map(str::to_owned);
            conflicts.is_expected = false;
        }
        findings
    }
}
