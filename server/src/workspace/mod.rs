//! The open documents and the files around them, as a series of immutable snapshots.
//!
//! An edit only updates a rope, makes a new snapshot and wakes the worker. All else is computed on demand,
//! off the thread that reads messages.

mod baselines;
mod disk;
mod document;
mod history;
mod moving;
mod project;
mod refresh;
mod searcher;
mod sightings;
mod snapshot;
mod surroundings;
mod watcher;
mod worker;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

pub(crate) use document::{Change, Document};
pub(crate) use history::Earlier;
pub(crate) use project::Project;
pub(crate) use snapshot::Snapshot;
pub(crate) use worker::Publisher;

pub(crate) use self::disk::find_grammars;
use crate::lock;
use crate::settings::Settings;

/// How long typing must have stopped before slow work starts.
const PAUSE: Duration = Duration::from_millis(150);

#[derive(Default)]
pub(crate) struct Workspace {
    current: Mutex<Arc<Snapshot>>,
    changed: Condvar,
}

impl Workspace {
    /// Starts the worker that keeps `publisher` up to date.
    pub(crate) fn start(publisher: impl Publisher) -> Arc<Workspace> {
        let workspace = Arc::new(Workspace::default());
        worker::spawn(workspace.clone(), publisher);
        watcher::spawn(workspace.clone());
        workspace
    }

    pub(crate) fn snapshot(&self) -> Arc<Snapshot> {
        lock(&self.current).clone()
    }

    /// For a request, which must not be answered from a file that has changed since the watcher last looked.
    pub(crate) fn fresh_snapshot(&self) -> Arc<Snapshot> {
        if self.snapshot().has_changed_on_disk() {
            self.changed_on_disk();
        }
        self.snapshot()
    }

    /// Ends once nothing has changed for a moment.
    pub(crate) async fn pause_in_typing(&self) {
        loop {
            let outdated = self.snapshot().outdated.clone();
            tokio::time::sleep(PAUSE).await;
            if !outdated.is_cancelled() {
                return;
            }
        }
    }

    fn snapshot_after(&self, seen: &Arc<Snapshot>) -> Arc<Snapshot> {
        let current = self.changed.wait_while(lock(&self.current), |current| Arc::ptr_eq(current, seen));
        current.unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn update(&self, change: impl FnOnce(&mut Snapshot)) {
        let mut current = lock(&self.current);
        let mut next = current.successor();
        change(&mut next);
        current.outdated.cancel();
        *current = Arc::new(next);
        self.changed.notify_all();
    }

    pub(crate) fn open(&self, document: Document) {
        self.update(|snapshot| {
            snapshot.focus = Some(document.path.clone());
            snapshot.documents.insert(document.path.clone(), Arc::new(document));
            snapshot.look_at_disk_again();
            snapshot.generation_at_opening = snapshot.generation;
        });
    }

    pub(crate) fn edit(&self, path: &Path, version: i32, changes: impl Iterator<Item = Change>) {
        self.update(|snapshot| {
            if let Some(document) = snapshot.documents.get_mut(path) {
                *document = Arc::new(document.edited(version, changes));
                snapshot.focus = Some(path.to_owned());
            }
        });
    }

    pub(crate) fn close(&self, path: &Path) {
        self.update(|snapshot| {
            snapshot.documents.remove(path);
            snapshot.look_at_disk_again();
        });
    }

    pub(crate) fn set_settings(&self, settings: Settings) {
        self.update(|snapshot| {
            snapshot.editor_settings = Arc::new(settings);
            snapshot.look_at_disk_again();
        });
    }

    pub(crate) fn change_folders(&self, added: Vec<PathBuf>, removed: &[PathBuf]) {
        self.update(|snapshot| {
            snapshot.folders =
                snapshot.folders.iter().filter(|folder| !removed.contains(folder)).cloned().chain(added).collect();
            snapshot.look_at_disk_again();
        });
    }

    /// After a commit, a checkout or the like.
    fn history_changed(&self) {
        self.update(|snapshot| snapshot.generation += 1);
    }

    fn changed_on_disk(&self) {
        self.update(Snapshot::look_at_disk_again);
    }

    /// What an editor's watchers report. They cover the whole workspace, and so see a new includer anywhere.
    pub(crate) fn told_of_changes(&self, paths: &[PathBuf]) {
        let snapshot = self.snapshot();
        let closed: Vec<&PathBuf> = paths.iter().filter(|path| snapshot.document_of(path).is_none()).collect();
        closed.iter().for_each(|path| snapshot.disk.doubt(path));
        if !closed.is_empty() {
            self.changed_on_disk();
        }
    }
}
