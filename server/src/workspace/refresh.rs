//! Brings the diagnostics of one file up to date. What is ready early is sent ahead of what is slow.

use std::sync::{Arc, Weak};
use std::time::Duration;

use grammar_analysis::checks::Checked;
use grammar_analysis::problem::Finding;
use grammar_analysis::{SourceFile, checks};
use grammar_core::Budget;

use super::moving::Diagnosed;
use super::worker::Publisher;
use super::{Project, Snapshot};
use crate::report::{self, Report};
use crate::settings::Settings;

/// Several times what the largest real grammars need. Past it, the other diagnostics are sent ahead.
const PROMPT_STEPS: u64 = 30_000_000;
/// Well under a millisecond. Past it, the diagnostics are sent as they are, and again once they are compared.
const PROMPT_COMPARISON_STEPS: u64 = 150_000;
/// The editor may need this very core to read diagnostics, so work that can wait does.
const HEAD_START: Duration = Duration::from_millis(2);

/// What the diagnostics that a file shows were made from.
#[derive(Clone)]
pub(super) struct Shown {
    pub(super) uri: Option<Arc<str>>,
    pub(super) findings: Vec<Weak<Checked>>,
    pub(super) settings: Arc<Settings>,
    /// `None` until they are complete.
    pub(super) diagnosed: Option<Diagnosed>,
}

/// The work on one file of one snapshot.
pub(super) struct Refresh<'a, P> {
    pub(super) publisher: &'a P,
    pub(super) snapshot: &'a Snapshot,
    pub(super) file: &'a Arc<SourceFile>,
    pub(super) projects: &'a [Arc<Project>],
    pub(super) shown: &'a mut Shown,
}

impl<P: Publisher> Refresh<'_, P> {
    /// `None` if a newer snapshot has cut the work short.
    pub(super) fn run(&mut self) -> Option<()> {
        let Refresh { snapshot, projects, .. } = *self;
        let outdated = &snapshot.outdated;
        let moved = self.shown.diagnosed.as_ref().and_then(|it| it.moved(self.file, projects));
        // The analysis follows all the same, as a search may have more to say.
        if let Some(reports) = &moved {
            self.publish(reports.clone(), &[]);
        }
        let may_send_ahead = || moved.is_none() && !outdated.is_cancelled();

        let findings = |budget: Budget| projects.iter().map(|it| it.findings(&budget)).collect::<Option<Vec<_>>>();
        let findings = findings(Budget::with_steps(outdated, PROMPT_STEPS)).or_else(|| {
            if may_send_ahead() {
                let quick: Vec<_> = projects.iter().map(|it| checks::without_automaton(it.analysis())).collect();
                self.publish(self.reports_of(quick.iter().map(Vec::as_slice)), &[]);
                self.shown.diagnosed = None;
            }
            findings(Budget::new(outdated))
        })?;

        let compared = |budget: Budget| {
            let each =
                projects.iter().zip(&findings).map(|(project, checked)| snapshot.compared(project, checked, &budget));
            each.collect::<Option<Vec<_>>>()
        };
        let compared = compared(Budget::with_steps(outdated, PROMPT_COMPARISON_STEPS)).or_else(|| {
            if may_send_ahead() && !self.is_shown(&findings) {
                self.publish(self.reports_of(findings.iter().map(|it| &it.findings[..])), &findings);
                std::thread::sleep(HEAD_START);
            }
            compared(Budget::new(outdated))
        })?;
        if self.is_shown(&compared) {
            return Some(());
        }
        let reports = self.reports_of(compared.iter().map(|it| &it.findings[..]));
        if outdated.is_cancelled() {
            return None;
        } else if moved.as_ref() == Some(&reports) {
            self.shown.findings = compared.iter().map(Arc::downgrade).collect();
        } else {
            self.publish(reports, &compared);
        }
        Some(())
    }

    /// There is one list of findings for each grammar.
    fn reports_of<'f>(&self, findings: impl Iterator<Item = &'f [Finding]>) -> Vec<Report> {
        let grammars: Vec<_> = self.projects.iter().map(|project| project.analysis().model()).zip(findings).collect();
        report::without_followers(report::for_file(self.file, &grammars, &self.shown.settings), |it| it)
    }

    fn is_shown(&self, findings: &[Arc<Checked>]) -> bool {
        self.shown.findings.iter().map(Weak::as_ptr).eq(findings.iter().map(Arc::as_ptr))
    }

    fn publish(&mut self, reports: Vec<Report>, made_from: &[Arc<Checked>]) {
        self.publisher.publish(self.snapshot, self.file, &reports);
        self.shown.findings = made_from.iter().map(Arc::downgrade).collect();
        let grammars = self.projects.iter().map(|it| it.sources().clone()).collect();
        self.shown.diagnosed = Some(Diagnosed { file: self.file.clone(), grammars, reports });
    }
}
