//! The thread that keeps diagnostics up to date. It always takes the newest snapshot, with no debounce.
//! As the only one to publish, it cannot replace newer diagnostics with older ones.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use grammar_analysis::{Budget, Code, Diagnostic, Severity, SourceFile};

use super::watcher::Watcher;
use super::{Project, Snapshot, Workspace};
use crate::report::{self, Report};
use crate::settings::Settings;
use crate::{encoding, files};

/// Several times what the largest real grammars need. Past it, the other diagnostics are sent ahead.
const PROMPT_STEPS: u64 = 30_000_000;

pub(crate) trait Publisher: Send + 'static {
    fn publish(&self, snapshot: &Snapshot, file: &SourceFile, reports: &[Report]);
    /// `uri` is the client's spelling, for a file that was open.
    fn clear(&self, path: &Path, uri: Option<&str>);
    fn warn(&self, message: &str);
}

/// What the diagnostics that a file shows were made from.
struct Shown {
    uri: Option<Arc<str>>,
    projects: Vec<Weak<Project>>,
    settings: Arc<Settings>,
}

struct Worker<P> {
    publisher: P,
    shown: BTreeMap<PathBuf, Shown>,
    warnings: BTreeSet<String>,
}

pub(super) fn spawn(workspace: Arc<Workspace>, publisher: impl Publisher) {
    let mut snapshot = workspace.snapshot();
    std::thread::spawn(move || {
        let mut worker = Worker { publisher, shown: BTreeMap::new(), warnings: BTreeSet::new() };
        let mut watcher = Watcher::new(workspace.clone());
        loop {
            snapshot = workspace.snapshot_after(&snapshot);
            if worker.refresh(&snapshot).is_some() {
                snapshot.drop_unused_projects();
                if watcher.watch(snapshot.folders_to_watch()) {
                    workspace.update(|_| {});
                }
            }
        }
    });
}

impl<P: Publisher> Worker<P> {
    /// `None` if a newer snapshot has cut the work short.
    fn refresh(&mut self, snapshot: &Snapshot) -> Option<()> {
        let mut pending: Vec<PathBuf> = snapshot.documents.keys().cloned().collect();
        pending.sort_by_key(|path| Some(path) == snapshot.focus.as_ref());
        let mut wanted: BTreeSet<PathBuf> = pending.iter().cloned().collect();
        let mut warnings = BTreeSet::new();
        while let Some(path) = pending.pop() {
            let (settings, messages) = snapshot.settings_for(&path);
            warnings.extend(messages);
            // The panic has been logged. The other files must not suffer for it.
            let projects = catch_unwind(AssertUnwindSafe(|| self.refresh_file(snapshot, &path, settings)))
                .unwrap_or(Some(Vec::new()))?;
            // An error in an included file matters even while that file is not open.
            for project in projects.iter().filter(|_| snapshot.document(&path).is_some()) {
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
        let (document, projects) = (snapshot.document(path), snapshot.projects_of(path));
        let Some(file) = document.map(|document| document.file().clone()).or_else(|| snapshot.file(path).ok()) else {
            return Some(projects);
        };
        let is_shown = self.shown.get(path).is_some_and(|shown| {
            shown.settings == settings && shown.projects.iter().map(Weak::as_ptr).eq(projects.iter().map(Arc::as_ptr))
        });
        if is_shown && !projects.is_empty() {
            return Some(projects);
        }
        let uri = document.map(|document| document.uri.clone());
        self.shown
            .insert(path.to_owned(), Shown { uri: uri.clone(), projects: Vec::new(), settings: settings.clone() });

        let reports_of = |diagnostics: Vec<&[Diagnostic]>| {
            report::for_file(
                &file,
                &projects.iter().map(|project| project.sources()).zip(diagnostics).collect::<Vec<_>>(),
                &settings,
            )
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
                let quick: Vec<_> = projects.iter().map(|project| project.analysis().quick_diagnostics()).collect();
                self.publisher.publish(snapshot, &file, &reports_of(quick.iter().map(Vec::as_slice).collect()));
                findings(Budget::new(&snapshot.outdated))
            })?;
            reports_of(findings.iter().map(|findings| &findings.diagnostics[..]).collect())
        };
        if snapshot.outdated.is_cancelled() {
            return None;
        }
        self.publisher.publish(snapshot, &file, &reports);
        self.shown
            .insert(path.to_owned(), Shown { uri, projects: projects.iter().map(Arc::downgrade).collect(), settings });
        Some(projects)
    }
}
