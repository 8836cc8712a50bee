//! One grammar: a root file and what it includes, at one moment.

use std::sync::{Arc, Mutex, OnceLock};

use grammar_analysis::checks::Checked;
use grammar_analysis::{Analysis, Reusable, Sources, checks};
use grammar_core::Budget;

use crate::lock;

pub(crate) struct Project {
    sources: Arc<Sources>,
    analysis: OnceLock<Analysis>,
    findings: Mutex<Option<Arc<Checked>>>,
    /// Shared by all revisions of this grammar, so that an equal one finds its tables built.
    last_reusable: Arc<Mutex<Option<Arc<Reusable>>>>,
}

impl Project {
    pub(super) fn after(previous: Option<&Arc<Project>>, sources: Sources) -> Arc<Project> {
        match previous {
            Some(previous) if previous.sources.is_same_as(&sources) => previous.clone(),
            _ => Arc::new(Project {
                sources: Arc::new(sources),
                analysis: OnceLock::new(),
                findings: Mutex::default(),
                last_reusable: previous.map(|previous| previous.last_reusable.clone()).unwrap_or_default(),
            }),
        }
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.sources
    }

    pub(crate) fn analysis(&self) -> &Analysis {
        self.analysis.get_or_init(|| {
            let previous = lock(&self.last_reusable).clone();
            let analysis = Analysis::new(self.sources.clone(), previous);
            *lock(&self.last_reusable) = Some(analysis.reusable().clone());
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
