//! The thread that keeps diagnostics up to date. It always takes the newest snapshot, with no debounce.
//! All publishing holds its lock and stops at an outdated snapshot, so older diagnostics never replace newer ones.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use grammar_analysis::{Code, Severity, SourceFile};

use super::refresh::{Refresh, Shown};
use super::{Project, Snapshot, Workspace, searcher};
use crate::report::Report;
use crate::settings::Settings;
use crate::{encoding, files, lock};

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
        let (document, projects) = (snapshot.document(path), snapshot.projects_of(path));
        let Some(file) = document.map(|document| document.file().clone()).or_else(|| snapshot.file(path).ok()) else {
            return Some(projects);
        };
        let uri = document.map(|document| document.uri.clone());
        let blank = Shown { uri, findings: Vec::new(), settings, diagnosed: None };
        let shown = self.shown.entry(path.to_owned()).or_insert_with(|| blank.clone());
        let notice = notice(&file, &projects);
        if shown.uri != blank.uri || shown.settings != blank.settings || notice.is_some() {
            *shown = blank;
        }
        if snapshot.outdated.is_cancelled() {
            return None;
        }
        match notice {
            Some(notice) => self.publisher.publish(snapshot, &file, &[notice]),
            None => Refresh { publisher: &self.publisher, snapshot, file: &file, projects: &projects, shown }.run()?,
        }
        Some(projects)
    }
}

/// What is said of a file that is not analysed.
fn notice(file: &SourceFile, projects: &[Arc<Project>]) -> Option<Report> {
    if projects.is_empty() {
        let message = format!("this file is not analysed: {}", files::too_large());
        return Some(Report::notice(Code::Limit, Severity::Warning, message));
    }
    let message = "this is a binary file, not a grammar";
    encoding::looks_binary(file.text())
        .then(|| Report::notice(Code::UnsupportedDialect, Severity::Information, message.to_owned()))
}
