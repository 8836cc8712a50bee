//! Tells the findings that the baseline has too from those that it lacks.
//!
//! Places and messages change with every edit above them. A finding is known by its kind, the rule that it is in,
//! and the names in its text, each under its new spelling.

use std::mem::{Discriminant, discriminant};

use grammar_core::compare::Side;
use grammar_core::lr::outcome;
use grammar_core::run::Misstep;
use grammar_core::{Budget, Stop};
use rustc_hash::{FxHashMap, FxHashSet};

use super::baseline::Diff;
use crate::checks::Checked;
use crate::names::{NameId, NameKind};
use crate::problem::{Finding, Problem};
use crate::{Code, checks};

type Identity = (Code, Discriminant<Problem>, Vec<String>);

impl Diff<'_> {
    /// Those of the new version's findings that the old version lacks. Changed input is no finding of either.
    pub fn new_findings(&self, checked: &Checked, budget: &Budget) -> Result<Vec<Finding>, Stop> {
        let has_compared_conflicts = self.conflicts(budget)?.is_some();
        let mut known: FxHashMap<Identity, usize> = FxHashMap::default();
        // Where the conflicts stand that an `%expect` used to keep quiet.
        let mut were_expected = FxHashSet::default();
        for finding in &checks::all(self.old, budget).findings {
            if let Some(conflicts) = finding.problem.conflicts().filter(|it| it.is_expected) {
                let successor = self.pairing().successor(conflicts.nearest.production);
                were_expected.extend(successor.map(|it| (self.new.model().origin(it), conflicts.kind)));
            }
            *known.entry(self.identity(Side::Old, finding)).or_default() += 1;
        }
        let mut findings = self.findings(checked, budget)?.unwrap_or_else(|| checked.findings.clone());
        findings.sort_by_key(|it| it.span.key());
        findings.retain(|finding| match &finding.problem {
            Problem::Conflicts(conflicts) if has_compared_conflicts => {
                conflicts.novelty.is_some()
                    || (!conflicts.is_expected && were_expected.contains(&(finding.span, conflicts.kind)))
            }
            Problem::LostInput(lost) => !self.was_decided_alike(&lost.misstep),
            Problem::ChangedInput(_) => false,
            _ => match known.get_mut(&self.identity(Side::New, finding)) {
                Some(count @ 1..) => {
                    *count -= 1;
                    false
                }
                _ => true,
            },
        });
        Ok(findings)
    }

    fn identity(&self, side: Side, finding: &Finding) -> Identity {
        let model = self.analysis(side).model();
        let (sources, names) = (model.sources(), model.names());
        let rule = sources
            .item_at(finding.span.file, finding.span.range.start())
            .and_then(|at| Some(at.span(at.item.rule()?.name)));
        let inner = names.occurrences_in(finding.span);
        let all = rule.and_then(|span| names.spelled_at(span)).into_iter().chain(inner.iter().map(|it| it.name));
        let mut words: Vec<String> = all.map(|name| self.new_spelling(side, name).to_owned()).collect();
        if inner.is_empty() {
            words.extend(sources.text(finding.span).split_whitespace().map(str::to_owned));
        }
        if let Problem::ExpectMismatch { kind, .. } = finding.problem {
            words.push(format!("{kind:?}"));
        }
        (finding.problem.code(), discriminant(&finding.problem), words)
    }

    fn new_spelling(&self, side: Side, name: NameId) -> &str {
        let (model, new) = (self.analysis(side).model(), self.new.model());
        let symbol =
            model.names()[name].symbol.filter(|_| side == Side::Old && model.names()[name].kind != NameKind::Undefined);
        match symbol.and_then(|it| new.name_of(self.pairing().comparison.to_new.symbol(it)?)) {
            Some(renamed) => new.names()[renamed].declared_spelling(new.sources()),
            None => model.names()[name].declared_spelling(model.sources()),
        }
    }

    /// The search for lost input is a sample, so the old version may have the fault without the finding.
    fn was_decided_alike(&self, misstep: &Misstep) -> bool {
        let (old, new, to_old) = (self.old.grammar(), self.new.grammar(), &self.pairing().comparison.to_old);
        let Some((is, was)) = misstep.production.and_then(|it| Some((it, to_old.production(it)?))) else {
            return false;
        };
        to_old.token(misstep.token).is_some_and(|token| outcome(old, was, token) == outcome(new, is, misstep.token))
            && old.bias(was) == new.bias(is)
    }
}
