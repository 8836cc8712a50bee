//! One grammar: a root file and what it includes, at one moment.

use std::sync::{Arc, Mutex, OnceLock};

use grammar_analysis::{Analysis, Budget, Derived, Findings, Sources, Stop};

use crate::lock;

pub(crate) struct Project {
    sources: Arc<Sources>,
    analysis: OnceLock<Analysis>,
    findings: OnceLock<Arc<Findings>>,
    /// Shared by all revisions of this grammar, so that an equal one finds its tables built.
    last_derived: Arc<Mutex<Option<Arc<Derived>>>>,
}

impl Project {
    pub(super) fn after(previous: Option<&Arc<Project>>, sources: Sources) -> Arc<Project> {
        match previous {
            Some(previous) if previous.sources.is_same_as(&sources) => previous.clone(),
            _ => Arc::new(Project {
                sources: Arc::new(sources),
                analysis: OnceLock::new(),
                findings: OnceLock::new(),
                last_derived: previous.map(|previous| previous.last_derived.clone()).unwrap_or_default(),
            }),
        }
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.sources
    }

    pub(crate) fn analysis(&self) -> &Analysis {
        self.analysis.get_or_init(|| {
            let previous = lock(&self.last_derived).clone();
            let analysis = Analysis::new(self.sources.clone(), previous);
            *lock(&self.last_derived) = Some(analysis.derived().clone());
            analysis
        })
    }

    /// `None` if `budget` was cancelled, or was a short one and ran out.
    pub(crate) fn findings(&self, budget: &Budget) -> Option<Arc<Findings>> {
        if let Some(known) = self.findings.get() {
            return Some(known.clone());
        }
        let findings = self.analysis().findings(budget);
        let is_final = findings.stopped.is_none_or(Stop::is_final);
        is_final.then(|| self.findings.get_or_init(|| Arc::new(findings)).clone())
    }
}
