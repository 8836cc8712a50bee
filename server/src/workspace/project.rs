//! One grammar: a root file and what it includes, at one moment.

use std::sync::{Arc, Mutex, OnceLock, Weak};

use grammar_analysis::checks::Checked;
use grammar_analysis::diff::Baseline;
use grammar_analysis::{Analysis, FileId, Legacy, SourceFile, Sources, checks};
use grammar_core::Budget;

use crate::lock;

pub(crate) struct Project {
    sources: Arc<Sources>,
    analysis: OnceLock<Analysis>,
    findings: Mutex<Option<Arc<Checked>>>,
    compared: Mutex<Option<Compared>>,
    /// Shared by all revisions of this grammar, so that each starts from the work of the last.
    legacy: Arc<Mutex<Option<Legacy>>>,
}

/// Findings as a baseline changes them, with what they were made from.
struct Compared {
    checked: Arc<Checked>,
    baseline: Weak<Baseline>,
    has_examples: bool,
    result: Arc<Checked>,
}

impl Project {
    pub(super) fn after(previous: Option<&Arc<Project>>, sources: Sources) -> Arc<Project> {
        match previous {
            Some(previous) if previous.sources.is_same_as(&sources) => previous.clone(),
            _ => Arc::new(Project {
                sources: Arc::new(sources),
                analysis: OnceLock::new(),
                findings: Mutex::default(),
                compared: Mutex::default(),
                legacy: previous.map(|previous| previous.legacy.clone()).unwrap_or_default(),
            }),
        }
    }

    pub(crate) fn sources(&self) -> &Arc<Sources> {
        &self.sources
    }

    /// Those of the grammar, and its scanner.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Arc<SourceFile>> {
        self.sources.files().map(|(_, file)| file).chain(self.sources.scanner())
    }

    pub(super) fn root(&self) -> &SourceFile {
        self.sources.file(FileId::ROOT)
    }

    /// `checked` itself where the baseline changes nothing, and where the comparison is past a limit.
    pub(super) fn compared(
        &self,
        checked: &Arc<Checked>,
        baseline: &Arc<Baseline>,
        budget: &Budget,
    ) -> Option<Arc<Checked>> {
        let has_conflicts = checked.summary.is_some_and(|it| it.shift_reduce + it.reduce_reduce > 0);
        let has_examples = baseline.has_examples_for(self.analysis());
        if !(has_conflicts || has_examples)
            || !self.analysis().model().is_whole()
            || baseline.has_text_of(&self.sources)
        {
            return Some(checked.clone());
        }
        let is_current = |it: &&Compared| {
            Arc::ptr_eq(&it.checked, checked)
                && it.baseline.ptr_eq(&Arc::downgrade(baseline))
                && it.has_examples == has_examples
        };
        if let Some(known) = lock(&self.compared).as_ref().filter(is_current) {
            return Some(known.result.clone());
        }
        let result = match baseline.diff(self.analysis(), budget).and_then(|diff| diff.findings(checked, budget)) {
            Ok(Some(findings)) => Arc::new(Checked { findings, searched: checked.searched.clone(), ..**checked }),
            Err(stop) if !stop.is_final() => return None,
            _ => checked.clone(),
        };
        let (checked, baseline) = (checked.clone(), Arc::downgrade(baseline));
        *lock(&self.compared) = Some(Compared { checked, baseline, has_examples, result: result.clone() });
        Some(result)
    }

    pub(crate) fn analysis(&self) -> &Analysis {
        self.analysis.get_or_init(|| {
            let previous = lock(&self.legacy).clone();
            let analysis = Analysis::new(self.sources.clone(), previous);
            *lock(&self.legacy) = Some(analysis.legacy());
            analysis
        })
    }

    /// `None` if `budget` was cancelled, or was a short one and ran out.
    pub(crate) fn findings(&self, budget: &Budget) -> Option<Arc<Checked>> {
        let searched = self.analysis().searched().filter(|it| !it.explanations.is_empty());
        let is_current = |known: &Arc<Checked>| {
            searched.as_ref().is_none_or(|new| known.searched.as_ref().is_some_and(|old| old.is_same_as(new)))
        };
        if let Some(known) = lock(&self.findings).clone().filter(is_current) {
            return Some(known);
        }
        let findings = Arc::new(checks::all(self.analysis(), budget));
        let is_final = !findings.is_provisional && !budget.is_cancelled();
        is_final.then(|| lock(&self.findings).insert(findings).clone())
    }
}
