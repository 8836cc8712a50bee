//! Notices changes on disk. The server watches for itself, because not every editor will do it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

use super::Workspace;
use crate::{files, git, settings};

const MAX_FOLDERS: usize = 500;

pub(super) struct Watcher {
    /// `None` where the system has no watches to spare. Changes then show at the next edit.
    system: Option<RecommendedWatcher>,
    folders: BTreeSet<PathBuf>,
}

impl Watcher {
    /// Of included files, settings, scanners and sources beside a grammar, and of a repository that is made there.
    pub(super) fn of_files(workspace: Arc<Workspace>) -> Watcher {
        Watcher::new(move |paths| {
            let snapshot = workspace.snapshot();
            let matters = |path: &Path| {
                let is_ours = files::can_include(path) || path.ends_with(settings::FILE_NAME) || path.ends_with(".git");
                (is_ours || snapshot.disk.knows(path)) && snapshot.document(path).is_none()
            };
            if paths.iter().any(|path| matters(path)) {
                workspace.changed_on_disk(paths);
            }
        })
    }

    /// Of what git's revisions mean.
    pub(super) fn of_history(workspace: Arc<Workspace>) -> Watcher {
        Watcher::new(move |paths| {
            if paths.iter().any(|path| git::names_commits(path)) {
                workspace.history_changed();
            }
        })
    }

    fn new(on_change: impl Fn(&[PathBuf]) + Send + 'static) -> Watcher {
        let system = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if let Some(event) = event.ok().filter(|event| !event.kind.is_access()) {
                on_change(&event.paths);
            }
        });
        Watcher { system: system.ok(), folders: BTreeSet::new() }
    }

    /// Says whether a folder is newly watched, in which case a change there may just have been missed.
    pub(super) fn watch(&mut self, wanted: BTreeSet<PathBuf>) -> bool {
        let Some(system) = &mut self.system else { return false };
        let wanted: BTreeSet<PathBuf> = wanted.into_iter().take(MAX_FOLDERS).collect();
        // Both fail for a folder that is gone, which needs no watching.
        self.folders.difference(&wanted).for_each(|folder| _ = system.unwatch(folder));
        let added = wanted
            .difference(&self.folders)
            .filter(|folder| system.watch(folder, RecursiveMode::NonRecursive).is_ok())
            .count();
        self.folders = wanted;
        added > 0
    }
}
