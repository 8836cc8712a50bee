//! The thread that keeps diagnostics up to date. It always takes the newest snapshot, with no debounce.
//! All publishing holds its lock and stops at an outdated snapshot, so older diagnostics never replace newer ones.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use grammar_analysis::checks::Checked;
use grammar_analysis::problem::Finding;
use grammar_analysis::{Code, Severity, SourceFile, checks};
use grammar_core::Budget;

use super::{Project, Snapshot, Workspace, moving, searcher};
use crate::report::Report;
use crate::settings::Settings;
use crate::{encoding, files, lock, report};

/// Several times what the largest real grammars need. Past it, the other diagnostics are sent ahead.
const PROMPT_STEPS: u64 = 30_000_000;
/// Well under a millisecond. Past it, the diagnostics are sent as they are, and again once they are compared.
const PROMPT_COMPARISON_STEPS: u64 = 150_000;
/// The editor may need this very core to read diagnostics, so work that can wait does.
const HEAD_START: Duration = Duration::from_millis(2);

pub(crate) trait Publisher: Clone + Send + 'static {
    fn publish(&self, snapshot: &Snapshot, file: &SourceFile, reports: &[Report]);
    /// `uri` is the client's spelling, for a file that was open.
    fn clear(&self, path: &Path, uri: Option<&str>);
    fn warn(&self, message: &str);
    /// Says that answers have changed for another reason than an edit to the document that they are about.
    fn outdate_answers(&self);
    /// Starts to show a search. The function is told how many conflicts are done, of how many; dropping it ends that.
    fn start_progress(&self) -> impl FnMut(usize, usize) + 'static;
}

/// What the diagnostics that a file shows were made from.
struct Shown {
    uri: Option<Arc<str>>,
    findings: Vec<Weak<Checked>>,
    settings: Arc<Settings>,
    /// The diagnostics themselves, and the text that they are about. `None` until they are complete.
    reports: Option<(Arc<SourceFile>, Vec<Report>)>,
}

struct Worker<P> {
    publisher: P,
    shown: BTreeMap<PathBuf, Shown>,
    warnings: BTreeSet<String>,
}

pub(super) fn spawn(workspace: Arc<Workspace>, publisher: impl Publisher) {
    let mut snapshot = workspace.snapshot();
    let worker = Arc::new(Mutex::new(Worker {
        publisher: publisher.clone(),
        shown: BTreeMap::new(),
        warnings: BTreeSet::new(),
    }));
    let shared = worker.clone();
    searcher::spawn(workspace.clone(), publisher, move |snapshot| _ = lock(&shared).refresh(snapshot));
    std::thread::spawn(move || {
        loop {
            snapshot = workspace.snapshot_after(&snapshot);
            if lock(&worker).refresh(&snapshot).is_some() {
                snapshot.drop_unused_projects();
            }
        }
    });
}

impl<P: Publisher> Worker<P> {
    /// `None` if a newer snapshot has cut the work short.
    fn refresh(&mut self, snapshot: &Snapshot) -> Option<()> {
        if snapshot.outdated.is_cancelled() {
            return None;
        }
        let mut pending = snapshot.paths_by_urgency();
        let mut wanted: BTreeSet<PathBuf> = pending.iter().cloned().collect();
        let mut warnings = BTreeSet::from_iter(snapshot.baselines.complaints());
        while let Some(path) = pending.pop() {
            let (settings, messages) = snapshot.settings_for(&path);
            warnings.extend(messages.into_iter().chain(snapshot.complaint_about_scanner(&path)));
            // The panic has been logged. The other files must not suffer for it.
            let projects = catch_unwind(AssertUnwindSafe(|| self.refresh_file(snapshot, &path, settings)))
                .unwrap_or(Some(Vec::new()))?;
            // An error in an included file matters even while that file is not open.
            if snapshot.document(&path).is_none() {
                continue;
            }
            for project in &projects {
                let paths = project.sources().files().map(|(_, file)| file.path().to_owned());
                pending.splice(..0, paths.filter(|path| wanted.insert(path.clone())));
            }
        }
        for (path, shown) in self.shown.extract_if(.., |path, _| !wanted.contains(path)) {
            self.publisher.clear(&path, shown.uri.as_deref());
        }
        warnings.difference(&self.warnings).for_each(|message| self.publisher.warn(message));
        self.warnings = warnings;
        Some(())
    }

    /// Returns the grammars that the file is part of.
    fn refresh_file(&mut self, snapshot: &Snapshot, path: &Path, settings: Arc<Settings>) -> Option<Vec<Arc<Project>>> {
        let document = snapshot.document(path);
        let Some(file) = document.map(|document| document.file().clone()).or_else(|| snapshot.file(path).ok()) else {
            return Some(snapshot.projects_of(path));
        };
        let uri = document.map(|document| document.uri.clone());
        let mut shown = Shown { uri: uri.clone(), findings: Vec::new(), settings: settings.clone(), reports: None };
        let mut earlier = self.shown.remove(path).filter(|it| it.settings == settings && it.uri == uri);
        let mut last = earlier.as_mut().and_then(|it| it.reports.take());
        let moved = last.as_ref().and_then(|(old, reports)| moving::moved(reports, old, &file));
        if let Some(reports) = &moved {
            self.publisher.publish(snapshot, &file, reports);
        }
        // The analysis follows all the same, as the disk or a search may have more to say.
        let reports = moved.clone().map(|it| (file.clone(), it));
        self.shown.insert(path.to_owned(), Shown { uri, findings: Vec::new(), settings: settings.clone(), reports });

        let projects = snapshot.projects_of(path);
        let reports_of = |findings: Vec<&[Finding]>| {
            let grammars: Vec<_> = projects.iter().map(|project| project.analysis().model()).zip(findings).collect();
            report::without_followers(report::for_file(&file, &grammars, &settings), |it| it)
        };
        let findings =
            |budget: Budget| projects.iter().map(|project| project.findings(&budget)).collect::<Option<Vec<_>>>();
        let reports = if projects.is_empty() {
            vec![Report::notice(
                Code::Limit,
                Severity::Warning,
                format!("this file is not analysed: {}", files::too_large()),
            )]
        } else if encoding::looks_binary(file.text()) {
            vec![Report::notice(
                Code::UnsupportedDialect,
                Severity::Information,
                "this is a binary file, not a grammar".to_owned(),
            )]
        } else {
            let findings = findings(Budget::with_steps(&snapshot.outdated, PROMPT_STEPS)).or_else(|| {
                if snapshot.outdated.is_cancelled() {
                    return None;
                }
                if moved.is_none() {
                    let quick: Vec<_> =
                        projects.iter().map(|project| checks::without_automaton(project.analysis())).collect();
                    self.publisher.publish(snapshot, &file, &reports_of(quick.iter().map(Vec::as_slice).collect()));
                }
                findings(Budget::new(&snapshot.outdated))
            })?;
            let compared = |budget: Budget| {
                let each = projects
                    .iter()
                    .zip(&findings)
                    .map(|(project, checked)| snapshot.compared(project, checked, &budget));
                each.collect::<Option<Vec<_>>>()
            };
            let mut earlier = earlier.map(|it| it.findings);
            let findings = compared(Budget::with_steps(&snapshot.outdated, PROMPT_COMPARISON_STEPS)).or_else(|| {
                if moved.is_none() && !snapshot.outdated.is_cancelled() && !is_shown(earlier.as_deref(), &findings) {
                    let uncompared = reports_of(lists(&findings));
                    self.publisher.publish(snapshot, &file, &uncompared);
                    last = Some((file.clone(), uncompared));
                    earlier = Some(findings.iter().map(Arc::downgrade).collect());
                    std::thread::sleep(HEAD_START);
                }
                compared(Budget::new(&snapshot.outdated))
            })?;
            shown.findings = findings.iter().map(Arc::downgrade).collect();
            if is_shown(earlier.as_deref(), &findings) {
                self.shown.insert(path.to_owned(), Shown { reports: last, ..shown });
                return Some(projects);
            }
            reports_of(lists(&findings))
        };
        if snapshot.outdated.is_cancelled() {
            return None;
        }
        if moved.as_ref() != Some(&reports) {
            self.publisher.publish(snapshot, &file, &reports);
        }
        self.shown.insert(path.to_owned(), Shown { reports: Some((file, reports)), ..shown });
        Some(projects)
    }
}

fn is_shown(shown: Option<&[Weak<Checked>]>, findings: &[Arc<Checked>]) -> bool {
    shown.is_some_and(|shown| shown.iter().map(Weak::as_ptr).eq(findings.iter().map(Arc::as_ptr)))
}

fn lists(findings: &[Arc<Checked>]) -> Vec<&[Finding]> {
    findings.iter().map(|checked| &checked.findings[..]).collect()
}
